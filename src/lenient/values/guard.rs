//! The markers that keep a CSV cell text: an apostrophe before a formula, and `\u{..}`.

use std::borrow::Cow;

use crate::model::Text;

const ESCAPE: &str = "\\u{";
const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];
const WIDE_FORMULA_SIGNS: [char; 4] = ['＝', '＋', '－', '＠'];

/// Makes `text` safe as a cell of CSV, by escaping what could command a terminal. With `formulas`,
/// it also disarms what a spreadsheet would run, even one that splits at semicolons. Quoting is
/// left to the caller.
///
/// [`Reader`](crate::lenient::Reader) undoes all this under a header. Without `formulas`, text that
/// looks disarmed already, such as `'=1`, comes back as `=1`.
///
/// ```
/// use cpsp::lenient::guard;
///
/// assert_eq!(guard("=1+1", true), "'=1+1");
/// assert_eq!(guard("x;=1+1", true), r"x\u{3b}=1+1");
/// assert_eq!(guard("=1+1\t", false), r"=1+1\u{9}");
/// ```
#[must_use]
pub fn guard(text: &str, formulas: bool) -> Cow<'_, str> {
    // A spreadsheet looks past spaces, and one that has split a quoted cell past quotes too.
    let is_skipped = |c: char| c.is_whitespace() || c == '"';
    let first = text.len() - text.trim_start_matches(is_skipped).len();
    let is_escaped = |at: usize, c: char| match c {
        // Text that looks like an escape is escaped itself, so that undoing escapes is always right.
        '\\' => text[at..].starts_with(ESCAPE),
        ';' => {
            let next = text[at + 1..].trim_start_matches(is_skipped);
            formulas && (next.starts_with(FORMULA_SIGNS) || next.starts_with(WIDE_FORMULA_SIGNS))
        }
        // A reader takes `??` for letters that a spreadsheet could not save.
        '?' => formulas && text[..at].ends_with('?'),
        // These get an escape and no apostrophe, because release 0.1 wrote an apostrophe before
        // them only where the text had one.
        _ if WIDE_FORMULA_SIGNS.contains(&c) => formulas && at == first,
        _ => Text::is_unsafe(c),
    };
    let mut cell = Cow::Borrowed(text);
    if text.char_indices().any(|(at, c)| is_escaped(at, c)) {
        let piece = |(at, c): (usize, char)| {
            if is_escaped(at, c) { c.escape_unicode().to_string() } else { c.into() }
        };
        cell = text.char_indices().map(piece).collect();
    }
    if formulas && needs_apostrophe(&cell) {
        cell.to_mut().insert(0, '\'');
    }
    cell
}

/// Whether a spreadsheet would run this cell. Text such as `'=1` needs an apostrophe too, so that
/// taking one off is always right.
fn needs_apostrophe(cell: &str) -> bool {
    let cell = cell.trim_start_matches('\'');
    cell.starts_with('\t') || cell.trim_start().starts_with(FORMULA_SIGNS)
}

/// Whether [`unguard`] might change this text.
pub(super) fn may_be_guarded(text: &str) -> bool {
    memchr::memchr3(b'\'', b'=', b'\\', text.as_bytes()).is_some()
}

/// Undoes [`guard`], and the two ways to keep a zero in a spreadsheet: `="02"`, and, if
/// `is_of_digits`, `'02`.
pub(super) fn unguard(cell: &str, is_of_digits: bool) -> Cow<'_, str> {
    let in_formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    // The sheet of release 0.5 has `="'5"` for a number that starts with an apostrophe.
    let is_marker = |rest: &&str| (is_of_digits && in_formula.is_none()) || needs_apostrophe(rest);
    let cell = in_formula.unwrap_or(cell);
    let cell = cell.strip_prefix('\'').filter(is_marker).unwrap_or(cell);
    let mut pieces = cell.split(ESCAPE);
    let mut text = Cow::Borrowed(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escaped = piece.split_once('}').and_then(|(hex, rest)| {
            Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, rest))
        });
        match escaped {
            Some((c, rest)) => text.to_mut().extend([c].into_iter().chain(rest.chars())),
            None => text.to_mut().extend([ESCAPE, piece]),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guard_is_undone_exactly() {
        for text in ["=1+1", "'=1+1", "'plain", "a;@b", "＝1", "tab\t", r"\u{41}", r"\u{oops"] {
            assert_eq!(unguard(&guard(text, true), false), text);
        }
    }

    #[test]
    fn digits_lose_one_apostrophe_unless_they_are_in_a_formula() {
        let cells = ["'02", "''02", "'+5", "=\"02\"", "=\"'02\"", "=\"'+5\""];
        assert_eq!(cells.map(|cell| unguard(cell, true)), ["02", "'02", "+5", "02", "'02", "+5"]);
        assert_eq!(unguard("'02", false), "'02");
    }
}
