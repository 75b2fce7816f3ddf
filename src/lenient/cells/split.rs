//! Splits one row at its separators, and takes the quotes and the padding off each cell.

use std::borrow::Cow;

use super::shape::is_blank;
use crate::lenient::text::SEPARATORS;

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
    /// For text in a guessed code page, where a seeming no-break space may be half of a letter.
    Ascii,
}

impl Padding {
    pub(crate) fn includes(self, c: char) -> bool {
        let is_padding = c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}');
        is_padding && (self == Self::Unicode || c.is_ascii())
    }

    pub(crate) fn trim(self, text: &str) -> &str {
        match text.as_bytes() {
            // Nearly every cell, and then there is no need to decode a character.
            [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] => text,
            _ => text.trim_matches(|c| self.includes(c)),
        }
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

pub(crate) struct Cell<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) had_quotes: bool,
    pub(crate) had_spaces: bool,
}

/// The cells of `row`, one at a time.
pub(crate) fn split(row: &str, dialect: Dialect) -> impl Iterator<Item = Cell<'_>> {
    let mut rest = Some(row);
    std::iter::from_fn(move || {
        let text = rest?;
        let (cell, len) = quoted_cell(text, dialect).unwrap_or_else(|| bare_cell(text, dialect));
        rest = text.get(len + 1..);
        Some(cell)
    })
}

/// The first cell of `row` and its length up to the separator, if quotes enclose all of it.
fn quoted_cell(row: &str, dialect: Dialect) -> Option<(Cell<'_>, usize)> {
    let bytes = row.as_bytes();
    let is_space = |&&byte: &&u8| byte != dialect.separator && matches!(byte, b' ' | b'\t');
    let after_spaces = |at: usize| at + bytes[at..].iter().take_while(is_space).count();
    let start = after_spaces(0);
    let end = start + quoted_len(&bytes[start..], dialect.quoting)?;
    let len = after_spaces(end);
    if bytes.get(len).is_some_and(|&next| next != dialect.separator) {
        return None;
    }
    let inner = &row[start + 1..end - 1];
    let trimmed = dialect.padding.trim(inner);
    let had_spaces = start > 0 || end < len || trimmed.len() < inner.len();
    Some((Cell { text: unescape(trimmed, dialect.quoting), had_quotes: true, had_spaces }, len))
}

/// The first cell of `row` and its length up to the separator, with any quotes as text.
fn bare_cell(row: &str, dialect: Dialect) -> (Cell<'_>, usize) {
    let len = row.bytes().position(|byte| byte == dialect.separator).unwrap_or(row.len());
    let text = dialect.padding.trim(&row[..len]);
    (Cell { text: text.into(), had_quotes: false, had_spaces: text.len() < len }, len)
}

/// The length of the quoted text that `bytes` start with, quotes included.
fn quoted_len(bytes: &[u8], quoting: Quoting) -> Option<usize> {
    let mut rest = bytes.strip_prefix(b"\"")?;
    loop {
        rest = match (quoting, rest) {
            (Quoting::None, _) | (_, []) => return None,
            (Quoting::Doubled, [b'"', b'"', after @ ..]) => after,
            (Quoting::Backslash, [b'\\', _, after @ ..]) => after,
            (_, [b'"', after @ ..]) => return Some(bytes.len() - after.len()),
            (_, [_, after @ ..]) => after,
        };
    }
}

/// The text that stood between a cell's quotes.
fn unescape(inner: &str, quoting: Quoting) -> Cow<'_, str> {
    match quoting {
        Quoting::Doubled if inner.as_bytes().contains(&b'"') => inner.replace("\"\"", "\"").into(),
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
        split(row, dialect).map(|cell| cell.text).collect()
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
