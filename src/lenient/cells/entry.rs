//! The one place that says whether a row is an entry.
//!
//! The grammar judges first: a line of which it makes an entry is one, however odd its values look.
//! Only for other rows does anything depend on what the cells look like.

use nom::Offset;

use super::{Cells, is_quoted, shape};
use crate::grammar;
use crate::grammar::token::is_number;
use crate::model::{Code, Field};

/// What the grammar makes of a row, taken as a line of a phonebook.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum StrictParse {
    #[default]
    NoEntry,
    /// An entry, perhaps a hidden one, that triggers a diagnostic.
    Entry,
    /// An entry in which `check` finds nothing.
    Valid,
}

impl StrictParse {
    pub(crate) fn of(row: &str) -> Self {
        // The grammar takes only digits for the index and the country. Looking at those first saves
        // a fifth of the time for a book with a space after each comma.
        let after_index = row.trim_start_matches(|c: char| c.is_ascii_digit());
        if !matches!(after_index.as_bytes(), [b',', b'0'..=b'9', ..]) {
            return Self::NoEntry;
        }
        if row.is_ascii() {
            return Self::of_bytes(row.as_bytes());
        }
        // The row is decoded already, and each character was at least one byte in the file.
        let one_byte = |c: char| if c.is_ascii() { c as u8 } else { 0x80 };
        Self::of_bytes(&row.chars().map(one_byte).collect::<Vec<_>>())
    }

    pub(crate) fn of_bytes(line: &[u8]) -> Self {
        match grammar::line_alone(line) {
            (None, _) => Self::NoEntry,
            (_, findings) if findings.codes().contains(Code::MissingCountry) => Self::NoEntry,
            (_, mut findings) => findings.next().map_or(Self::Valid, |_| Self::Entry),
        }
    }

    pub(crate) fn is_entry(self) -> bool {
        self != Self::NoEntry
    }
}

/// Whether a row is a phonebook's line that no program has exported as CSV, since its number has no
/// quotes. A backslash or a doubled quote in it is text.
pub(crate) fn is_plain_line(row: &str) -> bool {
    let number = row.split(',').nth(Field::AccessNumber as usize);
    number.is_some_and(|cell| !cell.starts_with('"')) && StrictParse::of(row).is_entry()
}

impl Cells {
    /// What the grammar makes of the row, if it was split at commas.
    pub(crate) fn by_grammar(&self) -> StrictParse {
        if self.is_split_at_commas {
            StrictParse::of(&self.text[..self.row_len])
        } else {
            StrictParse::NoEntry
        }
    }

    /// For a [plain line](is_plain_line): puts back the quotes of an ASCII value that is quoted twice. With one pair off, the
    /// next run would change it again, and a valid line must not be refused for that.
    pub(crate) fn keep_double_quotes(&mut self) {
        let row = &self.text[..self.row_len];
        self.had_quotes = false;
        for (span, written) in self.spans.iter_mut().zip(row.split(',').map(str::trim)) {
            if is_quoted(self.text[span.clone()].as_bytes()) && written.is_ascii() {
                *span = row.offset(written)..row.offset(written) + written.len();
            } else {
                self.had_quotes |= self.text[span.clone()] != *written;
            }
        }
    }

    /// Whether the row is an entry, perhaps a damaged one, and not a title or a header.
    pub(crate) fn are_an_entry(&self, fewest_cells: usize, number_column: Option<usize>) -> bool {
        self.by_grammar().is_entry() || self.look_like_an_entry(fewest_cells, number_column)
    }

    /// The row has at least `fewest_cells`, and a number in `number_column` or several numbers.
    /// Where that column is not known, any phone number will do. A date or a lone year will not.
    pub(crate) fn look_like_an_entry(
        &self,
        fewest_cells: usize,
        number_column: Option<usize>,
    ) -> bool {
        let is_value =
            |cell: &str| is_number(cell) || (shape::is_numeric(cell) && !shape::is_date(cell));
        let has_its_number = || match number_column.map(|column| self.get(column)) {
            Some(cell) => is_value(cell) || shape::holds_a_phone_number(cell),
            None => self.iter().any(shape::is_like_a_phone_number),
        };
        let has_several = || self.iter().filter(|cell| is_value(cell)).nth(1).is_some();
        // With the wrong separator, as in `7 44 1 Hull`, they are all in the first cell.
        let starts_with_several = || {
            let first = self.filled().next().filter(|cell| cell.starts_with(char::is_numeric));
            let is_gap = |c: char| !c.is_numeric();
            first.is_some_and(|cell| {
                !shape::is_date(cell) && cell.trim_end_matches(is_gap).contains(is_gap)
            })
        };
        self.len() >= fewest_cells && (has_several() || has_its_number() || starts_with_several())
    }
}
