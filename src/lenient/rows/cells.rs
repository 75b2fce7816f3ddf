//! Splits one line into unquoted and trimmed cells.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;

use nom::Offset;

use crate::lenient::note::{NoteKind, Notes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// An ASCII byte.
    pub(crate) separator: u8,
    /// Whether quotes around a whole cell protect it. Other quotes are always text.
    pub(crate) has_quotes: bool,
}

impl Dialect {
    pub(crate) const CSV: Self = Self::quoting(b',');

    pub(crate) const fn quoting(separator: u8) -> Self {
        Self { separator, has_quotes: true }
    }
}

/// What is trimmed from both ends of a cell.
pub(crate) fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}')
}

/// Is this exactly one quoted cell, with its inner quotes doubled?
pub(crate) fn is_quoted(cell: &[u8]) -> bool {
    quoted_len(cell) == Some(cell.len())
}

/// The length of the quoted text that `rest` starts with, quotes included.
#[inline]
pub(super) fn quoted_len(rest: &[u8]) -> Option<usize> {
    let mut len = 0;
    while rest.get(len) == Some(&b'"') {
        len += memchr::memchr(b'"', &rest[len + 1..])? + 2;
    }
    (len > 0).then_some(len)
}

#[inline]
pub(super) fn unquote(quoted: &str) -> Cow<'_, str> {
    thread_local! {
        /// Building one takes far longer than reading a row.
        static READER: RefCell<csv_core::Reader> = RefCell::new(csv_core::Reader::new());
    }
    let inner = &quoted[1..quoted.len() - 1];
    if !inner.as_bytes().contains(&b'"') {
        return inner.into();
    }
    let mut text = vec![0; quoted.len()];
    let (_, _, len) = READER.with_borrow_mut(|reader| {
        reader.reset();
        reader.read_field(quoted.as_bytes(), &mut text)
    });
    String::from_utf8_lossy(&text[..len]).into_owned().into()
}

pub(crate) struct Cell<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) had_quotes: bool,
    pub(crate) had_spaces: bool,
}

/// The cells of `line`, one at a time. A stray quote is text, so it cannot swallow the others.
#[inline]
pub(crate) fn split(line: &str, dialect: Dialect) -> impl Iterator<Item = Cell<'_>> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let (cell, len) = first_cell(rest?, dialect);
        rest = rest?.get(len + 1..);
        Some(cell)
    })
}

/// Also returns how much of `line` it takes.
#[inline]
fn first_cell(line: &str, Dialect { separator, has_quotes }: Dialect) -> (Cell<'_>, usize) {
    let bytes = line.as_bytes();
    let spaces = |from: usize| {
        bytes[from..]
            .iter()
            .take_while(|&&byte| byte != separator && b" \t".contains(&byte))
            .count()
    };
    let start = spaces(0);
    if has_quotes && let Some(quoted) = quoted_len(&bytes[start..]) {
        let len = start + quoted + spaces(start + quoted);
        if bytes.get(len).is_none_or(|&next| next == separator) {
            let (text, had_spaces) = match unquote(&line[start..start + quoted]) {
                Cow::Borrowed(text) => (trim(text).into(), trim(text) != text),
                Cow::Owned(text) => (trim(&text).to_owned().into(), trim(&text) != text),
            };
            return (Cell { text, had_quotes: true, had_spaces: had_spaces || quoted < len }, len);
        }
    }
    let len = bytes.iter().take_while(|&&byte| byte != separator).count();
    let text = trim(&line[start..len]);
    (Cell { text: text.into(), had_quotes: false, had_spaces: text.len() < len }, len)
}

#[inline]
fn trim(text: &str) -> &str {
    let is_graphic = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    let is_bare = is_graphic(text.as_bytes().first()) && is_graphic(text.as_bytes().last());
    if is_bare { text } else { text.trim_matches(is_padding) }
}

/// The cells of the last line that was split.
#[derive(Default)]
pub(crate) struct Cells {
    /// The line, then the cells that are not a part of it.
    text: String,
    spans: Vec<Range<usize>>,
    pub(super) had_quotes: bool,
    had_spaces: bool,
}

impl Cells {
    pub(crate) fn split(&mut self, line: &str, dialect: Dialect) {
        line.clone_into(&mut self.text);
        self.spans.clear();
        (self.had_quotes, self.had_spaces) = (false, false);
        for cell in split(line, dialect) {
            let start = match &cell.text {
                Cow::Borrowed(text) => line.offset(text),
                Cow::Owned(text) => {
                    self.text.push_str(text);
                    self.text.len() - text.len()
                }
            };
            self.spans.push(start..start + cell.text.len());
            self.had_quotes |= cell.had_quotes;
            self.had_spaces |= cell.had_spaces;
        }
    }

    #[inline]
    pub(crate) fn note_changes(&self, notes: &mut Notes) {
        notes.change_if(self.had_quotes, NoteKind::Quotes);
        notes.change_if(self.had_spaces, NoteKind::Spaces);
    }

    pub(crate) fn had_quotes(&self) -> bool {
        self.had_quotes
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// How many there are without the empty ones at the end.
    pub(crate) fn width(&self) -> usize {
        self.spans.iter().rposition(|span| !span.is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell past the end is empty.
    #[inline]
    pub(crate) fn get(&self, column: usize) -> &str {
        self.spans.get(column).map_or("", |span| &self.text[span.clone()])
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.get(column))
    }
}
