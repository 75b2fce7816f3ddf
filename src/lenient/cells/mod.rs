//! Splits the text of a row into its cells.
//!
//! It is handed a [`Dialect`], and knows nothing of columns or fields. It also tells what a row or
//! a cell looks like, for the stages that decide what it is.
//!
//! Rows are split here and not by a CSV crate, because a stray quote must cost at most its own
//! line. A CSV reader lets one swallow the rest of the file.

mod entry;
mod join;
pub(crate) mod shape;
mod split;

use std::borrow::Cow;
use std::ops::Range;

use nom::Offset;
use unicode_width::UnicodeWidthChar;

pub(crate) use entry::{StrictParse, is_plain_line};
pub(crate) use join::{has_open_quote, join};
use split::Cell;
pub(crate) use split::{
    Dialect, Padding, Quoting, is_quoted, is_quoted_once, split, texts, unwrapped,
};

use super::note::{NoteKind, Notes};

/// What may stand between cells without being declared.
pub(crate) const SEPARATORS: [u8; 4] = *b",;\t|";

/// For each position that `row` takes in a terminal, the character there and its index. A wide
/// character takes two positions, and an accent none.
pub(crate) fn in_terminal(row: &str) -> impl Iterator<Item = (usize, char)> {
    row.char_indices()
        .flat_map(|indexed| std::iter::repeat_n(indexed, indexed.1.width().unwrap_or(1)))
}

/// The cells of one row, unquoted and trimmed. It reuses its buffers for the next row.
#[derive(Debug, Default)]
pub(crate) struct Cells {
    /// The row, followed by the cells that are no slice of it because they had escapes.
    text: String,
    row_len: usize,
    /// Whether the row was split at its commas, as the grammar would split it.
    is_split_at_commas: bool,
    /// What the grammar makes of the row, if its table is in the format's own layout. That table's
    /// `Layout` sets it when it splits the row, once for all the later stages.
    pub(crate) strict_parse: StrictParse,
    spans: Vec<Range<usize>>,
    pub(crate) had_quotes: bool,
    had_spaces: bool,
    /// A cell starts with a quote that does not enclose it.
    pub(crate) has_stray_quote: bool,
}

impl Cells {
    pub(crate) fn of(row: &str, dialect: Dialect) -> Self {
        let mut cells = Self::default();
        cells.split(row, dialect);
        cells
    }

    /// Takes the cells of `row`, also if a spreadsheet has saved all of it as one quoted cell.
    pub(crate) fn split(&mut self, row: &str, dialect: Dialect) {
        let inner = unwrapped(row).filter(|_| dialect.quoting != Quoting::None);
        let row = dialect.without_frame(inner.as_deref().unwrap_or(row));
        self.start(&row);
        self.had_quotes = inner.is_some();
        self.is_split_at_commas = dialect.separator == b',' && inner.is_none();
        let mut at = 0;
        while at <= row.len() {
            let cell = Cell::at(&row, at, dialect);
            let mut span = cell.span.clone();
            if !cell.had_quotes {
                self.has_stray_quote |= row.as_bytes()[span.clone()].starts_with(b"\"");
            } else if let Cow::Owned(unescaped) = cell.text(&row, dialect) {
                span = self.text.len()..self.text.len() + unescaped.len();
                self.text.push_str(&unescaped);
            }
            self.spans.push(span);
            self.had_quotes |= cell.had_quotes;
            self.had_spaces |= cell.had_spaces;
            at = cell.end + 1;
        }
    }

    /// Takes the cells of a row whose columns are aligned with spaces. `gaps` are the positions between
    /// the columns in a terminal. If one of them holds no space, the row has no cells.
    pub(crate) fn split_aligned(&mut self, row: &str, gaps: &[usize], padding: Padding) {
        self.start(row);
        let mut gaps = gaps.iter().copied().peekable();
        let cuts = in_terminal(row)
            .enumerate()
            .filter_map(|(position, indexed)| gaps.next_if_eq(&position).map(|_| indexed));
        let mut start = 0;
        for (end, c) in cuts.chain([(row.len(), ' ')]) {
            if c != ' ' {
                return self.spans.clear();
            }
            let cell = padding.trim(&row[start..end]);
            self.spans.push(row.offset(cell)..row.offset(cell) + cell.len());
            start = end;
        }
    }

    fn start(&mut self, row: &str) {
        row.clone_into(&mut self.text);
        self.row_len = row.len();
        self.is_split_at_commas = false;
        self.strict_parse = StrictParse::NoEntry;
        self.spans.clear();
        self.had_quotes = false;
        self.had_spaces = false;
        self.has_stray_quote = false;
    }

    pub(crate) fn note_changes(&self, notes: &mut Notes) {
        notes.change_if(self.had_quotes, NoteKind::Quotes);
        notes.change_if(self.had_spaces, NoteKind::Spaces);
    }

    /// A text that holds every cell, for a quick search.
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// How many there are without the empty ones at the end.
    pub(crate) fn used_len(&self) -> usize {
        self.spans.iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell past the end is empty.
    pub(crate) fn get(&self, column: usize) -> &str {
        self.spans.get(column).map_or("", |span| &self.text[span.clone()])
    }

    /// As [`Self::get`], for a caller that looks only at ASCII.
    pub(crate) fn bytes(&self, column: usize) -> &[u8] {
        self.spans.get(column).map_or(b"", |span| &self.text.as_bytes()[span.clone()])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.get(column))
    }

    /// The cells that are not empty.
    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        self.iter().filter(|cell| !cell.is_empty())
    }

    /// How many cells hold a number of some kind.
    pub(crate) fn numeric_count(&self) -> usize {
        self.iter().filter(|cell| shape::is_numeric(cell)).count()
    }

    /// Whether no cell holds a number, as in a header.
    pub(crate) fn are_words(&self) -> bool {
        !self.iter().any(shape::is_numeric)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(cells: &Cells) -> Vec<&str> {
        cells.iter().collect()
    }

    #[test]
    fn entry_is_told_from_words_for_people() {
        let is_entry = |row| Cells::of(row, Dialect::CSV).are_an_entry(0, Some(2));
        let entries = ["US,,555-0101", "US,Bend,555-0101 x12", "7,44,Hull", "7 44 1 Hull"];
        let words = ["Support,555-0100,", "2026,,", "2026-01-31", "Updated,,31.1.2026", "3rd list"];
        assert_eq!((entries.map(is_entry), words.map(is_entry)), ([true; 4], [false; 5]));
    }

    #[test]
    fn frame_of_a_text_table_makes_no_cells() {
        let framed = Dialect { is_framed: true, ..Dialect::with_separator(b'|') };
        for row in ["| Salem |  | 5 |", " │ Salem │  │ 5 │ ", "| Salem || 5"] {
            assert_eq!(texts(&Cells::of(row, framed)), ["Salem", "", "5"], "{row}");
        }
    }

    #[test]
    fn aligned_row_is_cut_only_at_spaces() {
        let mut cells = Cells::default();
        cells.split_aligned("CH São Paulo 555 0101", &[2, 12], Padding::Unicode);
        assert_eq!(texts(&cells), ["CH", "São Paulo", "555 0101"]);
        cells.split_aligned("JP 東京 Ko\u{308}ln 555 0101", &[2, 12], Padding::Unicode);
        assert_eq!(texts(&cells), ["JP", "東京 Ko\u{308}ln", "555 0101"]);
        cells.split_aligned("USA Salem    555 0101", &[2, 12], Padding::Unicode);
        assert_eq!(cells.len(), 0);
    }
}
