//! The properties of the differences on Windows.

use std::io::{self, Read};
use std::ops::ControlFlow;

use cpsp::windows::{self, Difference};
use cpsp::{Diagnostic, Options};

/// Gives at most `self.1` bytes to each read, so that blocks end anywhere.
struct Trickle<'a>(&'a [u8], u64);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1).read(buffer)
    }
}

/// The quick test of a block hides no difference, and `check` can merge them with the diagnostics.
pub(super) fn blocks_give_the_differences_of_the_slice(bytes: &[u8]) {
    let is_in_a_line = |found: &Difference| found.kind != windows::Kind::NoEntries;
    let expected: Vec<_> = windows::differences(bytes, Some(b"0")).filter(is_in_a_line).collect();
    assert_can_be_merged(&expected, cpsp::diagnostics(bytes));
    assert_can_be_merged(
        &windows::in_region_file(bytes).collect::<Vec<_>>(),
        cpsp::region_diagnostics(bytes),
    );
    for chunk_len in [1 + bytes.len() as u64 / 50, u64::MAX] {
        let mut found = Vec::new();
        let ended = Options::new().blocks(Trickle(bytes, chunk_len)).for_each_block(
            1,
            |block, tally| *tally = block.tally(),
            |block, tally: &mut cpsp::Tally| {
                found.extend(windows::in_block(block, tally));
                if tally.is_cut_short() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            },
        );
        ended.unwrap();
        assert_eq!(found, expected, "{}", bytes.escape_ascii());
    }
}

fn assert_can_be_merged(differences: &[Difference], diagnostics: impl Iterator<Item = Diagnostic>) {
    assert!(differences.is_sorted_by_key(|found| found.offset), "{differences:?}");
    assert!(diagnostics.is_sorted_by_key(|found| found.offset));
}

/// Windows reads what `fix` has written as we do, but for what only a loss could repair.
#[cfg(feature = "lenient")]
pub(super) fn assert_loads(book: &[u8], fixed: &cpsp::lenient::Fixed) {
    use windows::Kind::{FullRegionName, NoEntries, Nul, UnknownCountry};
    let region_file = fixed.region_file.as_deref().unwrap_or(b"0\r\n");
    for found in windows::differences(book, Some(region_file)) {
        let is_unrepairable =
            [FullRegionName, NoEntries, Nul, UnknownCountry].contains(&found.kind);
        assert!(is_unrepairable, "{found}: {} {}", book.escape_ascii(), region_file.escape_ascii());
    }
}
