//! Decides which column holds which field. [`sniff`] looks at the top of a table and gives its
//! [`Layout`].
//!
//! It is handed lines of text and the caller's [`Choices`](super::Choices), and is a pure function
//! of them. Later stages follow the layout and guess nothing about the table. Only where the rows
//! stop suiting it, as in joined files, does the reader ask for another.

mod columns;
mod dialect;
mod header;
mod names;
mod sample;
mod separator;
mod sniff;

pub(crate) use columns::{Columns, Role};
pub(crate) use header::is_known_header;
pub(crate) use names::heads_regions;
pub(crate) use sample::LAYOUT_SAMPLE_LEN;
pub(crate) use separator::is_header_line;
pub(crate) use sniff::{refit, sniff, sniff_bytes, starts_table};

use super::cells::{Cells, Dialect, Padding, Quoting, is_plain_line};
use crate::model::Field;

/// What a table is, and so how its values are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It has all eleven fields, or is taken to for want of a header. A value that the format
    /// accepts stays as it is written.
    Phonebook,
    /// Any other table. Its values are read for what their author meant.
    List,
}

/// All that has to be known of a table to read its rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) kind: Kind,
    pub(crate) dialect: Dialect,
    /// Where the columns are aligned with spaces and have no separator: the gaps between them, as
    /// positions in a terminal. Otherwise empty.
    pub(crate) gaps: Vec<usize>,
    /// The line of the header or the first entry. The rows above it are titles. Without
    /// `has_table`, it is the line after the sample.
    pub(crate) first_line: u64,
    pub(crate) header_line: Option<u64>,
    /// False if the sample held only titles, so that the table is yet to be sniffed.
    pub(crate) has_table: bool,
    /// The most cells that a row can have if none has moved. A phonebook with no header has no
    /// limit, since its values show a move.
    pub(crate) most_cells: usize,
    pub(crate) columns: Columns,
}

impl Layout {
    /// The layout of a `.pbk` file: commas, no header, and the eleven fields in order.
    pub(crate) fn standard() -> Self {
        Self {
            kind: Kind::Phonebook,
            dialect: Dialect::CSV,
            gaps: Vec::new(),
            first_line: 0,
            header_line: None,
            has_table: true,
            most_cells: usize::MAX,
            columns: Columns::standard(),
        }
    }

    /// Whether the table has to be sniffed from this line on.
    pub(crate) fn is_unknown_at(&self, line: u64) -> bool {
        !self.has_table && line >= self.first_line
    }

    /// Whether it has no header, and the format's separator and columns.
    pub(crate) fn is_standard(&self) -> bool {
        self.dialect.separator == b',' && self.gaps.is_empty() && self.columns.are_standard
    }

    /// Splits `row` into `cells`. `is_guessed` says that its text rests on a guessed code page.
    pub(crate) fn split(&self, row: &str, is_guessed: bool, cells: &mut Cells) {
        let padding = if is_guessed { Padding::Ascii } else { Padding::Unicode };
        if !self.gaps.is_empty() {
            return cells.split_aligned(row, &self.gaps, padding);
        }
        let dialect = Dialect { padding, ..self.dialect };
        cells.split(row, dialect);
        // A `.pbk` file has no quoting. So if reading the quotes leaves too few cells, they are
        // text.
        let is_short = |cells: &Cells| cells.len() < self.columns.fewest_cells;
        if self.kind == Kind::Phonebook && cells.had_quotes && is_short(cells) {
            let unquoted = Cells::of(row, Dialect { quoting: Quoting::None, ..dialect });
            if !is_short(&unquoted) {
                *cells = unquoted;
            }
        }
        self.set_as_line(cells);
        if cells.had_quotes && cells.strict_parse.is_entry() && is_plain_line(row) {
            cells.keep_double_quotes();
        }
    }

    /// Stores in `cells` what the grammar makes of their row. In any other layout than the format's
    /// own, the row is no phonebook line, so the grammar is not asked.
    fn set_as_line(&self, cells: &mut Cells) {
        if self.is_standard() {
            cells.strict_parse = cells.by_grammar();
        }
    }

    /// As [`Self::suits`], for a row that is split in `dialect`.
    pub(crate) fn suits_in(&self, dialect: Dialect, row: &str) -> bool {
        let mut cells = Cells::of(row, dialect);
        self.set_as_line(&mut cells);
        cells.len() > 1 && self.suits(&cells)
    }

    /// Whether a row is as this table's entries are. One that is not may start another table.
    pub(crate) fn suits(&self, cells: &Cells) -> bool {
        let Columns { fewest_cells, .. } = self.columns;
        let looks_so = || {
            cells.len() <= self.most_cells
                && !cells.has_stray_quote
                && cells
                    .look_like_an_entry(fewest_cells, self.columns.position(Field::AccessNumber))
        };
        cells.strict_parse.is_entry() || looks_so()
    }

    /// What stands between the cells, for a message.
    pub(crate) fn separator_name(&self) -> &'static str {
        match self.dialect.separator {
            _ if !self.gaps.is_empty() => "space",
            b',' => "comma",
            b';' => "semicolon",
            b'\t' => "tab",
            b'|' => "bar",
            _ => "separator",
        }
    }
}
