//! Splits one row at its separators, and takes the quotes and the padding off each cell.

use std::borrow::Cow;
use std::ops::Range;

use nom::Offset;

use super::SEPARATORS;
use super::shape::is_blank;
use crate::scan::find_near;

/// How the cells of a row are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    /// An ASCII byte.
    pub(crate) separator: u8,
    pub(crate) quoting: Quoting,
    pub(crate) padding: Padding,
    /// Whether a bar stands before the first cell and after the last, as in a Markdown table.
    pub(crate) is_framed: bool,
}

/// How a quote is written within a quoted cell. Quotes that do not enclose a whole cell are text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quoting {
    /// `""`, as in CSV.
    Doubled,
    /// `\"`, as some databases write it.
    Backslash,
    /// Quotes enclose nothing, as in a phonebook.
    None,
}

/// What is trimmed from both ends of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Padding {
    Unicode,
    /// For text in a guessed code page, where a seeming no-break space may be a letter or half of one.
    Ascii,
}

impl Padding {
    pub(crate) fn includes(self, c: char) -> bool {
        let is_padding = c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}');
        is_padding && (self == Self::Unicode || c.is_ascii())
    }

    pub(crate) fn trim(self, text: &str) -> &str {
        text.trim_matches(|c| self.includes(c))
    }

    /// The part of `span` that is left when the padding is trimmed.
    fn trim_span(self, row: &str, span: Range<usize>) -> Range<usize> {
        let text = self.trim(&row[span]);
        row.offset(text)..row.offset(text) + text.len()
    }
}

/// The bar of a table that is drawn with box characters.
const BOX_BAR: char = '│';

impl Dialect {
    pub(crate) const CSV: Self = Self::with_separator(b',');

    pub(crate) const fn with_separator(separator: u8) -> Self {
        Self { separator, quoting: Quoting::Doubled, padding: Padding::Unicode, is_framed: false }
    }

    /// `row` with plain bars between its cells, and none around them.
    pub(super) fn without_frame(self, row: &str) -> Cow<'_, str> {
        let is_bar = |c| c == '|' || c == BOX_BAR;
        let mut row = row;
        if self.is_framed {
            row = row.trim();
            row = row.strip_prefix(is_bar).unwrap_or(row);
            row = row.strip_suffix(is_bar).unwrap_or(row);
        }
        if self.separator == b'|' && !row.contains('|') {
            return row.replace(BOX_BAR, "|").into();
        }
        row.into()
    }
}

/// Where a cell is in its row, and how it was written.
pub(crate) struct Cell {
    /// Without quotes and padding.
    pub(super) span: Range<usize>,
    /// Where its separator is, or the end of the row.
    pub(crate) end: usize,
    pub(crate) had_quotes: bool,
    pub(crate) had_spaces: bool,
}

impl Cell {
    /// The cell that starts at `at`.
    #[inline(always)]
    pub(super) fn at(row: &str, at: usize, dialect: Dialect) -> Self {
        let bytes = row.as_bytes();
        let start = after_spaces(bytes, at, dialect);
        if bytes.get(start) == Some(&b'"')
            && let Some(cell) = Self::quoted(row, at, start, dialect)
        {
            return cell;
        }
        let end = find_near(dialect.separator, &bytes[at..]).map_or(row.len(), |len| at + len);
        let span = dialect.padding.trim_span(row, start..end);
        Self { had_spaces: span != (at..end), span, end, had_quotes: false }
    }

    /// `None` unless the quote at `start` encloses all of the cell.
    #[inline(always)]
    fn quoted(row: &str, at: usize, start: usize, dialect: Dialect) -> Option<Self> {
        let bytes = row.as_bytes();
        let after_quote = start + quoted_len(&bytes[start..], dialect.quoting)?;
        let end = after_spaces(bytes, after_quote, dialect);
        let span = dialect.padding.trim_span(row, start + 1..after_quote - 1);
        let had_spaces = span != (at + 1..end - 1);
        let is_whole = bytes.get(end).is_none_or(|&next| next == dialect.separator);
        is_whole.then_some(Self { span, end, had_quotes: true, had_spaces })
    }

    pub(crate) fn text<'a>(&self, row: &'a str, dialect: Dialect) -> Cow<'a, str> {
        let text = &row[self.span.clone()];
        if self.had_quotes { unescape(text, dialect.quoting) } else { text.into() }
    }
}

#[inline(always)]
fn after_spaces(bytes: &[u8], at: usize, dialect: Dialect) -> usize {
    let is_space = |&&byte: &&u8| matches!(byte, b' ' | b'\t') && byte != dialect.separator;
    at + bytes[at..].iter().take_while(is_space).count()
}

/// The cells of `row`, one at a time.
pub(crate) fn split(row: &str, dialect: Dialect) -> impl Iterator<Item = Cell> {
    let next =
        move |last: &Cell| (last.end < row.len()).then(|| Cell::at(row, last.end + 1, dialect));
    std::iter::successors(Some(Cell::at(row, 0, dialect)), next)
}

/// The texts of the cells of `row`.
pub(crate) fn texts(row: &str, dialect: Dialect) -> impl Iterator<Item = Cow<'_, str>> {
    split(row, dialect).map(move |cell| cell.text(row, dialect))
}

/// The length of the quoted text that `bytes` start with, quotes included.
#[inline(always)]
fn quoted_len(bytes: &[u8], quoting: Quoting) -> Option<usize> {
    let mut rest = bytes.strip_prefix(b"\"")?;
    loop {
        let (text, from_quote) = rest.split_at(find_near(b'"', rest)?);
        let backslashes = || text.iter().rev().take_while(|&&byte| byte == b'\\').count();
        rest = match quoting {
            Quoting::None => return None,
            Quoting::Doubled if from_quote.starts_with(b"\"\"") => &from_quote[2..],
            Quoting::Backslash if backslashes() % 2 == 1 => &from_quote[1..],
            _ => return Some(bytes.len() - from_quote.len() + 1),
        };
    }
}

/// The text that stood between a cell's quotes.
fn unescape(inner: &str, quoting: Quoting) -> Cow<'_, str> {
    match quoting {
        Quoting::Doubled if find_near(b'"', inner.as_bytes()).is_some() => {
            inner.replace("\"\"", "\"").into()
        }
        Quoting::Backslash if inner.contains('\\') => {
            let pieces: Vec<_> =
                inner.split(r"\\").map(|piece| piece.replace("\\\"", "\"")).collect();
            pieces.join("\\").into()
        }
        _ => inner.into(),
    }
}

/// Is this exactly one quoted cell, with its inner quotes doubled?
pub(crate) fn is_quoted(cell: &[u8]) -> bool {
    quoted_len(cell, Quoting::Doubled) == Some(cell.len())
}

/// Whether `cell` is in quotes and the text inside is not: true for `"a"`, and false for `"""a"""`.
pub(crate) fn is_quoted_once(cell: &[u8]) -> bool {
    let inner = || String::from_utf8_lossy(&cell[1..cell.len() - 1]);
    is_quoted(cell) && !is_quoted(unescape(inner().trim(), Quoting::Doubled).as_bytes())
}

/// What is within the quotes, if a whole row was saved as one cell.
pub(crate) fn unwrapped(row: &str) -> Option<Cow<'_, str>> {
    let (quoted, rest) = row.split_at(quoted_len(row.as_bytes(), Quoting::Doubled)?);
    let has_cells = quoted.bytes().any(|byte| SEPARATORS.contains(&byte));
    (has_cells && is_blank(rest)).then(|| unescape(&quoted[1..quoted.len() - 1], Quoting::Doubled))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(row: &str, dialect: Dialect) -> Vec<Cow<'_, str>> {
        super::texts(row, dialect).collect()
    }

    #[test]
    fn quotes_protect_only_a_whole_cell() {
        let row = r#" "a,""b""" ,"Big" Apple,"open,"#;
        assert_eq!(texts(row, Dialect::CSV), [r#"a,"b""#, r#""Big" Apple"#, r#""open"#, ""]);
    }

    #[test]
    fn backslash_escapes_a_quote_and_itself() {
        let dialect = Dialect { quoting: Quoting::Backslash, ..Dialect::CSV };
        assert_eq!(texts(r#""a\",b","c\\","\N""#, dialect), [r#"a",b"#, r"c\", r"\N"]);
    }

    #[test]
    fn no_break_space_is_padding_only_in_unicode() {
        let ascii = Dialect { padding: Padding::Ascii, ..Dialect::CSV };
        assert_eq!(texts(" a\u{a0}", Dialect::CSV), ["a"]);
        assert_eq!(texts(" a\u{a0}", ascii), ["a\u{a0}"]);
    }
}
