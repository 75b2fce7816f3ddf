//! Checks a whole book, or one block of it at a time.

use alloc::vec::Vec;
use core::fmt;

use nom::Offset;

use super::entry::{self, Context, Reach};
use super::phonebook::{self, Edges};
use super::report::{BlockReport, Counts, Report};
use super::{Difference, Kind, countries, region_file};
use crate::cascade::{Observer, Start, Tally};
use crate::model::{Code, PopEntry, Position, Severity};
#[cfg(feature = "std")]
use crate::read::Block;
use crate::read::{Options, region_diagnostics};
use crate::scan::{count_line_ends, has_padding_or_nul, has_utf_8_pair};

/// Checks a phonebook and its region file, as `cpsp check` does. `region_file` is `None`
/// if there is no such file.
///
/// ```
/// let files = cpsp::PhonebookFiles::open("samples/contoso.pbk")?;
/// let report = cpsp::windows::check(files.phonebook_bytes(), files.region_file_bytes());
/// assert_eq!((report.passes(), report.shown()), (true, Some(6)));
/// # Ok::<(), cpsp::OpenError>(())
/// ```
#[must_use]
pub fn check(phonebook: &[u8], region_file: Option<&[u8]>) -> Report {
    Checker::new(region_file).check(phonebook, Options::new())
}

/// The steps of [`check`], for a phonebook that is too large to hold in memory.
///
/// ```
/// use std::ops::ControlFlow;
///
/// # let bytes = "1,44,0,Leeds,113,496-0123,,,,,\r\n".repeat(10_000);
/// # let file = bytes.as_bytes();
/// let checker = cpsp::windows::Checker::new(Some(b"0\r\n"));
/// let mut report = checker.start_report();
/// cpsp::Blocks::new(file).for_each_block(
///     2,
///     |block, found| *found = checker.check_block(block),
///     |_, found| {
///         report.append(found);
///         ControlFlow::<()>::Continue(())
///     },
/// )?;
/// assert_eq!(report.shown(), Some(10_000));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone)]
pub struct Checker<'a> {
    region_file: Option<&'a [u8]>,
    repeated_names: Vec<u32>,
    was_utf_16: bool,
    is_in_code_page: bool,
    context: Context,
}

impl<'a> Checker<'a> {
    /// A checker for the phonebook that has this region file, or none.
    pub fn new(region_file: Option<&'a [u8]>) -> Self {
        let repeated_names = region_file.map(region_file::repeated_names).unwrap_or_default();
        Self {
            region_file,
            repeated_names,
            was_utf_16: false,
            is_in_code_page: false,
            context: region_file::context(region_file),
        }
    }

    /// Says whether you have transcoded either file from UTF-16. Such a book does not pass, and its
    /// text is not reported as UTF-8.
    #[must_use]
    pub fn was_utf_16(mut self, was_utf_16: bool) -> Self {
        self.was_utf_16 = was_utf_16;
        self.context.may_be_utf_8 = !was_utf_16 && !self.is_in_code_page;
        self
    }

    /// Says whether you know the text to be in a code page. A name that looks like UTF-8 is then so
    /// by chance, as some East Asian names are, and is not reported.
    #[must_use]
    pub fn is_in_code_page(mut self, is_in_code_page: bool) -> Self {
        self.is_in_code_page = is_in_code_page;
        self.context.may_be_utf_8 = !self.was_utf_16 && !is_in_code_page;
        self
    }

    /// As [`check`], for a whole phonebook that is read with `options`.
    #[must_use]
    pub fn check(&self, phonebook: &[u8], options: Options) -> Report {
        let lines = WholeLines {
            bytes: phonebook,
            start: options.start(),
            edges: Edges::OF_FILE,
            has_lone_cr_or_lf: count_line_ends(phonebook).1,
            options,
        };
        let mut report = self.start_report();
        report.append(&lines.check(self.context));
        report
    }

    /// A report on the region file, to which the blocks of the phonebook are then appended.
    #[must_use]
    pub fn start_report(&self) -> Report {
        let mut diagnostics = region_diagnostics(self.region_file.unwrap_or_default());
        Report {
            so_far: BlockReport {
                counts: self.in_region_file().collect(),
                ..BlockReport::default()
            },
            has_region_file: self.region_file.is_some(),
            has_other_error: self.was_utf_16
                || diagnostics.any(|found| found.severity() == Severity::Error),
        }
    }

    /// Counts the diagnostics and the differences of one block, mostly in a single pass.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn check_block(&self, block: &Block) -> BlockReport {
        WholeLines::from(block).check(self.context)
    }

    /// Every difference in the region file, in order.
    pub fn in_region_file(&self) -> impl Iterator<Item = Difference> {
        self.region_file.into_iter().flat_map(|bytes| {
            region_file::differences(bytes, &self.repeated_names, self.context.may_be_utf_8)
        })
    }

    /// Every difference in one block, in order. This reads the block again, so call it only where
    /// [`Self::check_block`] has found some.
    #[cfg(feature = "std")]
    pub fn in_block<'b>(&self, block: &'b Block) -> impl Iterator<Item = Difference> + use<'b> {
        WholeLines::from(block).differences(self.context)
    }
}

impl fmt::Debug for Checker<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checker").finish_non_exhaustive()
    }
}

/// A whole phonebook, or one of its blocks.
#[derive(Clone, Copy)]
struct WholeLines<'a> {
    bytes: &'a [u8],
    start: Start,
    edges: Edges,
    /// Whether one of the lines ends in a CR or LF alone.
    has_lone_cr_or_lf: bool,
    options: Options,
}

#[cfg(feature = "std")]
impl<'a> From<&'a Block> for WholeLines<'a> {
    fn from(block: &'a Block) -> Self {
        let &Block { start, has_lone_cr_or_lf, options, byte_before, byte_after, .. } = block;
        let edges = Edges { before: byte_before, after: byte_after };
        Self { bytes: block.as_bytes(), start, edges, has_lone_cr_or_lf, options }
    }
}

impl<'a> WholeLines<'a> {
    /// The pass that counts the diagnostics also counts the differences in the entries' values. Only
    /// lines that may be oddly written are read again field by field, which takes ten times as long.
    fn check(self, context: Context) -> BlockReport {
        // For each kind of difference: its count, and an offset in the first line that has it.
        let mut value_differences = [(0, usize::MAX); Kind::ALL.len()];
        let (tally, mut reach) = self.check_values(context, &mut |kind, offset| {
            let (times, first) = &mut value_differences[kind as usize];
            (*times, *first) = (*times + 1, offset.min(*first));
        });

        if tally.is_decided() {
            // `check_values` has also counted the entries after a stop or a rejection, so count anew.
            reach = Reach::default();
            let entries = self.options.keep_hidden(true).entries_from(self.start, self.bytes);
            entries.flatten().for_each(|pop| reach.add(&pop, context));
        }
        if self.may_be_oddly_written(&tally) {
            return BlockReport {
                tally,
                reach,
                counts: self.differences_from(0, context, |_| true).collect(),
            };
        }
        let mut counts = Counts::default();
        for (&kind, (times, offset)) in
            Kind::ALL.iter().zip(value_differences).filter(|it| it.1.0 > 0)
        {
            let first =
                self.differences_from(offset, context, |_| true).find(|found| found.kind == kind);
            counts.add(first.expect("the rules for values are applied field by field too"), times);
        }
        BlockReport { tally, counts, reach }
    }

    /// Every difference, in order. Only the lines that can have one are read field by field, which
    /// saves over half of the time of `check --format jsonl`.
    #[cfg(feature = "std")]
    fn differences(self, context: Context) -> impl Iterator<Item = Difference> {
        let (start, mut offsets) = (self.start.position.offset, Vec::new());
        let (tally, _) =
            self.check_values(context, &mut |_, offset| offsets.push(start + offset as u64));
        offsets.sort_unstable();
        let (is_oddly_written, mut offsets) =
            (self.may_be_oddly_written(&tally), offsets.into_iter().peekable());
        self.differences_from(0, context, move |line_end| {
            // `count` takes all of this line's offsets, so that none is left for the next line.
            let in_line = core::iter::from_fn(|| offsets.next_if(|&offset| offset <= line_end));
            in_line.count() > 0 || is_oddly_written
        })
    }

    /// Reads the lines once, and calls `found` for each difference in the values of an entry, with
    /// an offset in its line.
    fn check_values(
        self,
        mut context: Context,
        found: &mut dyn FnMut(Kind, usize),
    ) -> (Tally, Reach) {
        // One search here, in place of a test of each name, saves a fifth of the time of `check`.
        context.may_be_utf_8 &= has_utf_8_pair(self.bytes);
        let mut values =
            ValueChecker { lines: self.bytes, context, reach: Reach::default(), found };
        let tally = self.options.tally_from(self.start, self.bytes, Some(&mut values));
        (tally, values.reach)
    }

    /// False if the only differences that the lines can have are those in their entries' values.
    fn may_be_oddly_written(self, tally: &Tally) -> bool {
        use Code::{BadAccessNumber, BadAreaCode, LoneLineEnd, NonAscii, UnknownRegion};
        // These codes are too common to force the slow path. The differences that they can indicate
        // are found by the byte searches below, or by the `ValueChecker`.
        let forces_slow_path = |code: &&Code| {
            ![LoneLineEnd, BadAreaCode, BadAccessNumber, NonAscii, UnknownRegion].contains(code)
        };
        let mut codes = Kind::ALL.iter().flat_map(|kind| kind.codes()).filter(forces_slow_path);
        codes.any(|&code| tally.count(code) > 0)
            || (self.has_lone_cr_or_lf && memchr::memchr(b'\r', self.bytes).is_some())
            || has_padding_or_nul(self.bytes)
    }

    /// As [`phonebook::differences`], from the line that holds `offset` on.
    fn differences_from(
        self,
        offset: usize,
        context: Context,
        may_differ: impl FnMut(u64) -> bool,
    ) -> impl Iterator<Item = Difference> {
        let line_start =
            memchr::memrchr2(b'\r', b'\n', &self.bytes[..offset]).map_or(0, |end| end + 1);
        let (earlier, lines) = self.bytes.split_at(line_start);
        let Position { line, offset } = self.start.position;
        let start = Position {
            line: line + count_line_ends(earlier).0,
            offset: offset + line_start as u64,
        };
        phonebook::differences(lines, start, self.edges, context, may_differ)
    }
}

/// Finds the differences in the values of entries, and counts the entries that a user can reach.
struct ValueChecker<'a, 'f> {
    lines: &'a [u8],
    context: Context,
    reach: Reach,
    found: &'f mut dyn FnMut(Kind, usize),
}

impl ValueChecker<'_, '_> {
    #[inline(always)]
    fn report(&mut self, kind: Kind, pop: &PopEntry<'_>) {
        (self.found)(kind, self.lines.offset(&pop.access_number));
    }
}

impl<'a> Observer<'a> for ValueChecker<'a, '_> {
    #[inline(always)]
    fn entry(&mut self, pop: PopEntry<'a>) {
        // Skip country code 0, since an empty field also parses as 0. A written 0 gets a diagnostic,
        // which forces the slow path.
        if pop.country_code != 0 && !countries::has(pop.country_code) {
            self.report(Kind::UnknownCountry, &pop);
        }
        entry::for_each_difference(&pop, self.context, |kind, _| self.report(kind, &pop));
        self.reach.add(&pop, self.context);
    }

    fn odd_phone_number(&mut self, pop: PopEntry<'a>, has_bad_area_code: bool) {
        entry::for_each_fault_of_phone_number(&pop, has_bad_area_code, |kind, _| {
            self.report(kind, &pop)
        });
    }
}
