//! Splits one line into decoded, unquoted and trimmed cells.

use std::ops::Range;

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

use super::encoding::{Encoding, decode, resembles_utf_8};
use super::note::{NoteKind, Notes};

/// What is trimmed from both ends of a cell.
pub(crate) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}')
}

/// Is this exactly one quoted cell, with its inner quotes doubled? Other quotes are text.
#[cfg(feature = "cli")]
pub(crate) fn is_quoted(cell: &[u8]) -> bool {
    quoted_len(cell) == Some(cell.len())
}

/// The length of the quoted text that `rest` starts with, quotes included.
fn quoted_len(rest: &[u8]) -> Option<usize> {
    let mut len = 0;
    while rest.get(len) == Some(&b'"') {
        len += memchr::memchr(b'"', &rest[len + 1..])? + 2;
    }
    (len > 0).then_some(len)
}

/// The quoted text, and the length of the cell, if only spaces stand around it.
fn quoted_cell(line: &[u8], separator: u8) -> Option<(&[u8], usize)> {
    let spaces = |bytes: &[u8]| {
        bytes.iter().take_while(|&&byte| byte != separator && b" \t\x1a".contains(&byte)).count()
    };
    let start = spaces(line);
    let end = start + quoted_len(&line[start..])?;
    let len = end + spaces(&line[end..]);
    line.get(len).is_none_or(|&next| next == separator).then_some((&line[start..end], len))
}

/// The cells of the last line that was split.
pub(crate) struct Cells {
    encoding: Option<Encoding>,
    text: String,
    spans: Vec<Range<usize>>,
    /// Built on first use, because most files have no quotes.
    unquoter: Option<Box<csv_core::Reader>>,
    unquoted: Vec<u8>,
    had_quotes: bool,
    had_spaces: bool,
    assumed_encoding: bool,
}

impl Cells {
    pub(crate) fn new(encoding: Option<Encoding>) -> Self {
        Self {
            encoding,
            text: String::new(),
            spans: Vec::new(),
            unquoter: None,
            unquoted: Vec::new(),
            had_quotes: false,
            had_spaces: false,
            assumed_encoding: false,
        }
    }

    /// Splits `line`. A quote never reaches past it, so a stray one cannot swallow other lines.
    pub(crate) fn split(&mut self, mut line: &[u8], separator: u8, honour_quotes: bool) {
        self.text.clear();
        self.spans.clear();
        (self.had_quotes, self.had_spaces, self.assumed_encoding) = (false, false, false);
        loop {
            let len = match quoted_cell(line, separator).filter(|_| honour_quotes) {
                Some((quoted, len)) => {
                    self.had_spaces |= quoted.len() < len;
                    self.push_unquoted(quoted);
                    len
                }
                None => {
                    let len = line.iter().take_while(|&&byte| byte != separator).count();
                    self.push(&line[..len]);
                    len
                }
            };
            match line.get(len + 1..) {
                Some(rest) => line = rest,
                None => return,
            }
        }
    }

    fn push_unquoted(&mut self, quoted: &[u8]) {
        let unquoter = self.unquoter.get_or_insert_with(|| {
            Box::new(ReaderBuilder::new().terminator(Terminator::Any(b'\n')).build())
        });
        let mut unquoted = std::mem::take(&mut self.unquoted);
        unquoted.resize(quoted.len(), 0);
        unquoter.reset();
        let (result, _, len) = unquoter.read_field(quoted, &mut unquoted);
        debug_assert_eq!(result, ReadFieldResult::InputEmpty);
        self.push(&unquoted[..len]);
        (self.unquoted, self.had_quotes) = (unquoted, true);
    }

    fn push(&mut self, cell: &[u8]) {
        let (mut text, assumed) = decode(cell, self.encoding);
        if assumed && resembles_utf_8(cell) {
            // Better to mark the damage than to garble every letter.
            text = String::from_utf8_lossy(cell);
        }
        let trimmed = text.trim_matches(is_padding);
        self.assumed_encoding |= assumed;
        self.had_spaces |= trimmed.len() < text.trim_end_matches('\u{1a}').len();
        let start = self.text.len();
        self.text.push_str(trimmed);
        self.spans.push(start..self.text.len());
    }

    pub(super) fn note_changes(&self, notes: &mut Notes) {
        let changes = [
            (self.assumed_encoding, NoteKind::AssumedEncoding),
            (self.had_quotes, NoteKind::Quotes),
            (self.had_spaces, NoteKind::Spaces),
        ];
        changes.into_iter().filter(|change| change.0).for_each(|change| notes.change(change.1));
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// A cell past the end is empty.
    pub(crate) fn get(&self, column: usize) -> &str {
        self.spans.get(column).map_or("", |span| &self.text[span.clone()])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.get(column))
    }
}
