//! Decides once how a region file is written: as the format asks, as a list of names, or as rows of id and name.

use std::borrow::Cow;

use crate::encoding::Decoder;
use crate::grammar::region::{is_separator, padded_number};
use crate::grammar::token::is_number;
use crate::lenient::cells::SEPARATORS;
use crate::lenient::cells::shape::{declared_separator, is_blank};
use crate::lenient::cells::{self, Dialect};
use crate::lenient::layout::heads_regions;
use crate::lenient::values::number;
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
    /// The strict reader accepts it, so quotes and other separators are part of a name.
    Valid {
        /// Whether the count is right without the names that are only spaces or separators. Those
        /// are then a spreadsheet's empty rows.
        has_blank_rows: bool,
    },
    Names(Names),
    Pairs(Pairs),
}

/// Names in the order of their ids.
pub(super) struct Names {
    pub(super) dialect: Dialect,
    pub(super) top: Top,
}

/// What stands above the names.
#[derive(Clone, Copy)]
pub(super) enum Top {
    Nothing,
    /// This line is a header, or a count that cannot be read.
    NoName {
        line: u64,
    },
    Count(Count),
}

#[derive(Clone, Copy)]
pub(super) struct Count {
    pub(super) line: u64,
    pub(super) value: u32,
    /// Whether the rows above it are surely titles, because it adds up. If it does not, they and the
    /// count itself may be names.
    pub(super) is_certain: bool,
    /// Whether it is higher than the names that are not blank, and so counts blank ones too.
    pub(super) counts_blanks: bool,
}

/// Rows of id and name.
pub(super) struct Pairs {
    pub(super) dialect: Dialect,
    pub(super) first_line: u64,
    pub(super) rows: usize,
    /// Whether some row has the id 1 (or 0). If none does, the row above them may be region 1 with a
    /// typo in its id, and must not be dropped as a header.
    pub(super) has_first_id: bool,
}

impl Shape {
    pub(super) fn find(file: File<'_>) -> Self {
        if crate::region_names(file.bytes).is_ok() {
            let pieces = file.bytes.split(|&byte| is_separator(byte));
            let mut filled = pieces.filter(|piece| !is_blank(piece));
            let count = filled.next().and_then(padded_number).and_then(|count| count.exact());
            return Self::Valid { has_blank_rows: count == Some(filled.count() as u32) };
        }
        let first_line = file.lines().next().and_then(|(_, line)| std::str::from_utf8(line).ok());
        let declared = first_line.and_then(declared_separator);
        let dialects = declared.into_iter().chain(SEPARATORS).map(Dialect::with_separator);
        if let Some(pairs) = dialects.clone().find_map(|dialect| Pairs::find(file, dialect)) {
            return Self::Pairs(pairs);
        }
        Self::Names(
            Names::with_count(file, dialects)
                .unwrap_or_else(|| Names::without_count(file, declared)),
        )
    }
}

impl Names {
    fn with_count(file: File<'_>, dialects: impl Iterator<Item = Dialect> + Clone) -> Option<Self> {
        file.rows().take(ROWS_SEARCHED).enumerate().find_map(|(rows_above, (line, row))| {
            let (dialect, value) =
                dialects.clone().find_map(|dialect| Some((dialect, count(&row, dialect)?)))?;
            let below = || file.rows().skip(rows_above + 1);
            let names_in =
                |row: &str| cells::texts(row, dialect).filter(|name| !is_blank(&**name)).count();
            let count = Count {
                line,
                value,
                is_certain: rows_above == 0 || below().count() == value as usize,
                counts_blanks: value as usize > below().map(|(_, row)| names_in(&row)).sum(),
            };
            Some(Self { dialect, top: Top::Count(count) })
        })
    }

    fn without_count(file: File<'_>, declared: Option<u8>) -> Self {
        let (line, first) = file.rows().next().unwrap_or_default();
        let padded_with = first.bytes().last().filter(|byte| SEPARATORS.contains(byte));
        let dialect = Dialect::with_separator(declared.or(padded_with).unwrap_or(b','));
        let cell = first_cell(&first, dialect);
        let starts_like_a_count =
            cell.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
        let is_no_name = heads_regions(&cell) || starts_like_a_count;
        Self { dialect, top: if is_no_name { Top::NoName { line } } else { Top::Nothing } }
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
        (is_mostly_pairs && above <= pairs + 1).then(|| {
            let has_first_id =
                file.rows().any(|(_, line)| pair(&line, dialect).is_some_and(|pair| pair.id <= 1));
            Self { dialect, first_line, rows, has_first_id }
        })
    }
}

/// Whether a row has text in its second cell, and none that a header would have.
pub(super) fn may_be_a_pair(line: &str, dialect: Dialect) -> bool {
    cells::texts(line, dialect).nth(1).is_some_and(|cell| !cell.is_empty())
        && !cells::texts(line, dialect).any(|cell| heads_regions(&cell))
}

pub(super) fn first_cell(line: &str, dialect: Dialect) -> Cow<'_, str> {
    cells::texts(line, dialect).next().unwrap_or_default()
}

/// The value of a cell that is a whole number.
fn integer(cell: &str) -> Option<u32> {
    let ascii = if cell.is_ascii() { cell.into() } else { Cow::Owned(number::ascii_form(cell)?) };
    let digits = number::without_zero_fraction(&ascii, true).unwrap_or(&ascii);
    is_number(digits).then(|| digits.parse().unwrap_or(u32::MAX))
}

/// The number that is all of a row.
fn count(line: &str, dialect: Dialect) -> Option<u32> {
    let mut cells = cells::texts(line.trim_end_matches('\0'), dialect);
    integer(&cells.next()?).filter(|_| cells.all(|cell| cell.is_empty()))
}

/// A row that starts with an id and a name, in either order.
pub(crate) struct Pair {
    pub(super) id: u32,
    pub(super) name: String,
    /// The first cell after them, which may be the rest of the name.
    pub(super) extra: Option<String>,
}

pub(crate) fn pair(line: &str, dialect: Dialect) -> Option<Pair> {
    let line = line.trim_matches('\0');
    let line = cells::unwrapped(line).unwrap_or(line.into());
    let mut cells = cells::texts(&line, dialect).filter(|text| !text.is_empty());
    let (first, second) = (cells.next()?, cells.next()?);
    let (id, name) = match integer(&first) {
        Some(id) => (id, second),
        None => (integer(&second)?, first),
    };
    Some(Pair { id, name: name.into_owned(), extra: cells.next().map(Cow::into_owned) })
}
