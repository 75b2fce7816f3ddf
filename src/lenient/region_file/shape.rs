//! Decides once how a region file is written: as a list of names, or as rows of id and name.

use std::borrow::Cow;

use crate::grammar::token::is_number;
use crate::lenient::Decoder;
use crate::lenient::cells::shape::{declared_separator, is_blank};
use crate::lenient::cells::{self, Dialect};
use crate::lenient::layout::heads_regions;
use crate::lenient::text::SEPARATORS;
use crate::lenient::values::number;
use crate::model::Code;
use crate::scan::line_texts;

/// The count is looked for in this many rows.
const ROWS_SEARCHED: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) decoder: Decoder,
}

impl<'a> File<'a> {
    /// The lines with their numbers. A region file has no limit on their length.
    pub(super) fn lines(self) -> impl Iterator<Item = (u64, &'a [u8])> + Clone {
        (1..).zip(line_texts(self.bytes))
    }

    /// The lines that hold a value.
    fn rows(self) -> impl Iterator<Item = (u64, Cow<'a, str>)> + Clone {
        let rows = self.lines().filter(|(_, line)| !is_blank(line));
        rows.map(move |(number, line)| (number, self.decoder.decode(line)))
            .skip_while(|(_, line)| declared_separator(line).is_some())
    }
}

pub(super) enum Shape {
    Names(Names),
    Pairs(Pairs),
}

/// The shape of a region file that lists names in the order of their ids, perhaps after a count.
pub(super) struct Names {
    pub(super) dialect: Dialect,
    pub(super) count: Option<u32>,
    /// The line of the count or of what stands in its place; 0 if the file starts with a name.
    pub(super) count_line: u64,
    /// Whether the rows above the count are surely titles, because the count adds up. If it does
    /// not, they and the count itself may be names.
    pub(super) titles_are_certain: bool,
}

/// Rows of id and name.
pub(super) struct Pairs {
    pub(super) dialect: Dialect,
    pub(super) first_line: u64,
    pub(super) rows: usize,
}

impl Shape {
    pub(super) fn find(file: File<'_>) -> Self {
        let declared = file
            .lines()
            .next()
            .and_then(|(_, line)| declared_separator(std::str::from_utf8(line).ok()?));
        let dialects = || declared.into_iter().chain(SEPARATORS).map(Dialect::with_separator);
        let counted = file.rows().take(ROWS_SEARCHED).find_map(|(count_line, line)| {
            let (dialect, count) =
                dialects().find_map(|dialect| Some((dialect, count(&line, dialect)?)))?;
            let is_first = file.rows().next().is_some_and(|(first, _)| first == count_line);
            let titles_are_certain = is_first
                || file.rows().filter(|&(number, _)| number > count_line).count() == count as usize;
            Some(Names { dialect, count: Some(count), count_line, titles_are_certain })
        });
        // A conforming file may have two names on each line, and one of them a number.
        let is_conforming = crate::region_diagnostics(file.bytes)
            .take_while(|found| found.line <= 1)
            .all(|found| !matches!(found.code, Code::BadRegionCount | Code::RegionCountMismatch))
            && counted.as_ref().is_some_and(|names| names.count_line == 1);
        match dialects().filter(|_| !is_conforming).find_map(|dialect| Pairs::find(file, dialect)) {
            Some(pairs) => Self::Pairs(pairs),
            None => Self::Names(counted.unwrap_or_else(|| Names::without_count(file, declared))),
        }
    }
}

impl Names {
    fn without_count(file: File<'_>, declared: Option<u8>) -> Self {
        let (first_line, first) = file.rows().next().unwrap_or_default();
        let padded_with = first.bytes().last().filter(|byte| SEPARATORS.contains(byte));
        let dialect = Dialect::with_separator(declared.or(padded_with).unwrap_or(b','));
        let cell = first_cell(&first, dialect);
        let is_no_name = heads_regions(&cell)
            || cell.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
        Self {
            dialect,
            count: None,
            count_line: if is_no_name { first_line } else { 0 },
            titles_are_certain: false,
        }
    }
}

impl Pairs {
    /// If most rows from one near the top on are an id and a name.
    fn find(file: File<'_>, dialect: Dialect) -> Option<Self> {
        let is_pair = |line: &str| pair(line, dialect).is_some();
        let (first_line, _) = file.rows().take(ROWS_SEARCHED).find(|(_, line)| is_pair(line))?;
        let body = file.rows().filter(|&(number, _)| number >= first_line);
        let (pairs, rows) = body.fold((0, 0), |(pairs, rows), (_, line)| {
            (pairs + usize::from(is_pair(&line)), rows + 1)
        });
        let above = file.rows().take_while(|&(number, _)| number < first_line).count();
        let is_mostly_pairs = pairs > rows / 2;
        // A list of names that ends in `Region,5` has more rows above its pair than a header takes.
        (is_mostly_pairs && above <= pairs + 1).then_some(Self { dialect, first_line, rows })
    }
}

pub(super) fn first_cell(line: &str, dialect: Dialect) -> Cow<'_, str> {
    cells::texts(line, dialect).next().unwrap_or_default()
}

/// The value of a cell that is a whole number.
fn integer(cell: &str) -> Option<u32> {
    let plain = if cell.is_ascii() { cell.into() } else { Cow::Owned(number::ascii_form(cell)?) };
    let digits = number::without_zero_fraction(&plain, true).unwrap_or(&plain);
    is_number(digits).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// The number that is all of a row.
fn count(line: &str, dialect: Dialect) -> Option<u32> {
    let mut cells = cells::texts(line.trim_end_matches('\0'), dialect);
    integer(&cells.next()?).filter(|_| cells.all(|cell| cell.is_empty()))
}

/// The id and the name that are all of a row, in either order.
pub(crate) fn pair(line: &str, dialect: Dialect) -> Option<(u32, String)> {
    let line = line.trim_matches('\0');
    let line = cells::unwrapped(line).unwrap_or(line.into());
    let mut cells = cells::texts(&line, dialect).filter(|text| !text.is_empty());
    let (first, second) = (cells.next()?, cells.next()?);
    let (id, name) = match integer(&first) {
        Some(id) => (id, second),
        None => (integer(&second)?, first),
    };
    cells.next().is_none().then(|| (id, name.into_owned()))
}

/// Whether a row that is no pair starts with an id all the same, and so is no header.
pub(super) fn is_damaged_pair(line: &str, dialect: Dialect) -> bool {
    integer(&first_cell(line, dialect)).is_some() && count(line, dialect).is_none()
}
