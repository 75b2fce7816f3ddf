//! The properties of the differences on Windows.

use std::io::{self, Read};
use std::ops::ControlFlow;

use cpsp::windows::{self, Checker, Difference, Report};
use cpsp::{Diagnostic, Options};

/// Gives at most `self.1` bytes to each read, so that blocks end anywhere.
struct Trickle<'a>(&'a [u8], u64);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1).read(buffer)
    }
}

/// The quick count of a block gives what the search field by field does, wherever blocks end, and
/// `check` can merge the differences with the diagnostics.
pub(super) fn blocks_give_the_differences_of_the_slice(bytes: &[u8]) {
    let region_file = Some(&b"50\r\nNorth"[..]);
    let (checker, whole) = (Checker::new(region_file), windows::check(bytes, region_file));
    let (in_lines, report) = read_in_blocks(&checker, Trickle(bytes, u64::MAX));
    let all: Vec<_> = in_lines.iter().copied().chain(whole.of_whole_book()).collect();
    assert_can_be_merged(&in_lines, cpsp::diagnostics(bytes));
    assert_can_be_merged(
        &Checker::new(Some(bytes)).in_region_file().collect::<Vec<_>>(),
        cpsp::region_diagnostics(bytes),
    );
    let counted = |kind| whole.differences().find(|(first, _)| first.kind == kind);
    for &kind in windows::Kind::ALL {
        let mut of_kind = all.iter().copied().filter(|found| found.kind == kind);
        let expected = of_kind.next().map(|first| (first, 1 + of_kind.count() as u64));
        assert_eq!(counted(kind), expected, "{}", bytes.escape_ascii());
    }
    let in_small_blocks = read_in_blocks(&checker, Trickle(bytes, 1 + bytes.len() as u64 / 50));
    assert_eq!(report, whole, "{}", bytes.escape_ascii());
    assert_eq!(in_small_blocks, (in_lines, whole), "{}", bytes.escape_ascii());
}

/// Every difference in the lines, and the report from the quick count. With debug assertions,
/// `in_block` searches every line field by field, and panics if one that it skips has a difference.
fn read_in_blocks(checker: &Checker<'_>, stream: Trickle<'_>) -> (Vec<Difference>, Report) {
    let (mut found, mut report) = (Vec::new(), checker.start_report());
    let ended = Options::new().blocks(stream).for_each_block(
        1,
        |block, part| *part = checker.check_block(block),
        |block, part| {
            found.extend(checker.in_block(block));
            report.append(part);
            if part.tally().is_cut_short() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        },
    );
    ended.unwrap();
    (found, report)
}

fn assert_can_be_merged(differences: &[Difference], diagnostics: impl Iterator<Item = Diagnostic>) {
    assert!(differences.is_sorted_by_key(|found| found.offset), "{differences:?}");
    assert!(diagnostics.is_sorted_by_key(|found| found.offset));
}

/// Windows reads what `fix` has written as we do, but for what only a loss could repair.
#[cfg(feature = "lenient")]
pub(super) fn assert_loads(book: &[u8], fixed: &cpsp::lenient::Fixed) {
    use windows::Kind::*;
    let region_file = fixed.region_file.as_deref().unwrap_or(b"0\r\n");
    for (found, _) in windows::check(book, Some(region_file)).differences() {
        // Text in a guessed code page keeps its bytes, even if some of them pass for UTF-8.
        let is_unrepairable = (found.kind == Utf8 && fixed.guessed_encoding.is_some())
            || [FullRegionName, NoEntries, Nul, UnknownCountry].contains(&found.kind)
            || [RegionPastCount, NothingToDial, AreaCodeNotDialled, ZeroDialledTwice]
                .contains(&found.kind)
            || [RepeatedRegionName, NamelessRegions, OutdatedDialling].contains(&found.kind)
            || [NumberWithoutDigits, PlusInNumber, WordInNumber].contains(&found.kind);
        assert!(is_unrepairable, "{found}: {} {}", book.escape_ascii(), region_file.escape_ascii());
    }
}
