//! Stage 2: from lines to cells. It decides separator and quoting once, and again only where they
//! stop fitting, as in files that were joined.

mod cells;
mod shape;

use std::borrow::Cow;

pub(crate) use cells::{Cells, Dialect, is_padding, is_quoted, split};
pub(crate) use shape::{
    MOST_TITLES, SEPARATORS, declared_separator, is_empty_row, is_title, is_value, is_words,
};

use super::note::{NoteKind, Notes};

impl Cells {
    /// Splits `line` in the `usual` dialect if that `fits`, and otherwise in the likeliest one.
    #[inline]
    pub(crate) fn split_to_fit(
        &mut self,
        line: &str,
        usual: Dialect,
        fits: impl Fn(&Self) -> bool,
    ) -> Dialect {
        let (line, was_wrapped) =
            unwrapped(line).map_or((line.into(), false), |inner| (inner, true));
        self.split(&line, usual);
        let dialect = if fits(self) { usual } else { self.sniff(&line, usual, fits) };
        self.had_quotes |= was_wrapped;
        dialect
    }

    fn sniff(&mut self, line: &str, usual: Dialect, fits: impl Fn(&Self) -> bool) -> Dialect {
        // The count of cells is not enough to go by, since a name may be full of semicolons.
        let score = |cells: &Self| {
            (
                fits(cells),
                cells
                    .iter()
                    .filter(|cell| is_value(cell) && !cell.contains([';', '\t', '|']))
                    .count(),
                cells.len(),
            )
        };
        let mut best = (score(self), usual);
        let others = SEPARATORS.map(Dialect::quoting).into_iter().filter(|&other| other != usual);
        for dialect in others.chain([Dialect { has_quotes: false, ..usual }]) {
            if !line.as_bytes().contains(&dialect.separator) {
                continue;
            }
            self.split(line, dialect);
            // Quotes are text only if they cost the row some of its cells.
            if score(self) > best.0 && (dialect.has_quotes || fits(self)) {
                best = (score(self), dialect);
            }
        }
        self.split(line, best.1);
        best.1
    }
}

/// What is within the quotes, if a whole row was saved as one cell.
#[inline]
pub(crate) fn unwrapped(line: &str) -> Option<Cow<'_, str>> {
    let (quoted, rest) = line.split_at(cells::quoted_len(line.as_bytes())?);
    let has_cells = quoted.bytes().any(|byte| SEPARATORS.contains(&byte));
    (has_cells && is_empty_row(rest)).then(|| cells::unquote(quoted))
}

/// Whether a quoted cell may go on in the next line.
#[inline]
pub(crate) fn has_open_quote(line: &[u8]) -> bool {
    line.iter().fold(false, |is_open, &byte| is_open ^ (byte == b'"'))
}

/// `line` and the lines that its open quotes reach into, joined by spaces, and how many of those
/// there are. A line that `is_a_row` by itself is never swallowed.
pub(crate) fn join<'a>(
    line: &str,
    following: impl Iterator<Item = Cow<'a, str>>,
    mut is_a_row: impl FnMut(&str) -> bool,
) -> Option<(String, usize)> {
    let (mut joined, mut rows) = (line.to_owned(), usize::from(is_a_row(line)));
    for (count, next) in (1..).zip(following) {
        let closes = has_open_quote(next.as_bytes());
        // A break in the first or the last cell leaves the other end whole.
        if is_a_row(&next) {
            rows += if closes { 1 } else { 2 };
        }
        if rows > 1 {
            return None;
        }
        joined.extend([" ", &next]);
        if closes {
            return Some((joined, count));
        }
    }
    None
}

/// `line` without what DOS and fixed-size records leave at the end of a file.
#[inline]
pub(crate) fn without_filler<'a>(line: &'a str, notes: &mut Notes) -> &'a str {
    let text = line.trim_end_matches(['\0', '\u{1a}']);
    for (filler, kind) in [('\0', NoteKind::NulPadding), ('\u{1a}', NoteKind::CtrlZ)] {
        if text.len() < line.len() && line[text.len()..].contains(filler) {
            notes.change(kind);
        }
    }
    // Files that were joined have it before the next line.
    let after_padding = text.trim_start_matches('\0');
    if after_padding.len() < text.len() {
        notes.change(NoteKind::NulPadding);
    }
    after_padding
}
