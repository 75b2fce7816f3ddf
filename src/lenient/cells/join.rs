//! Joins the lines of a row that has a line break in a quoted cell.

use std::borrow::Cow;

use super::{Cells, Dialect, StrictParse, split};

/// Whether a quoted cell may go on in the next line.
pub(crate) fn has_open_quote(line: &[u8]) -> bool {
    line.iter().fold(false, |is_open, &byte| is_open ^ (byte == b'"'))
}

/// A row of several lines.
pub(crate) struct Joined {
    /// The lines, with a space for each break.
    pub(crate) text: String,
    /// How many lines follow the first.
    pub(crate) more_lines: usize,
}

/// Joins `first`, which has an open quote, and the lines up to the one that closes it. `None` if
/// the quote is more likely a stray one.
///
/// Two entries are never joined into one. A line counts as an entry only with as many cells as the
/// joined row or as `enough`.
pub(crate) fn join<'a>(
    first: &str,
    following: impl Iterator<Item = Cow<'a, str>>,
    dialect: Dialect,
    enough: usize,
) -> Option<Joined> {
    let mut lines = vec![Cow::Borrowed(first)];
    let mut following = following;
    while lines.len() == 1 || !has_open_quote(lines[lines.len() - 1].as_bytes()) {
        lines.push(following.next()?);
    }
    let text = lines.join(" ");
    let is_enclosed = split(&text, dialect)
        .all(|cell| cell.had_quotes || !has_open_quote(cell.text(&text, dialect).as_bytes()));
    let enough = enough.min(Cells::of(&text, dialect).len());
    let is_entry = |line: &Cow<'_, str>| Cells::of(line, dialect).are_an_entry(enough, None);
    // A break in the first or the last cell leaves the line at the other end whole.
    let (last, middle) = lines[1..].split_last()?;
    let swallows_an_entry = (is_entry(&lines[0]) && is_entry(last))
        || middle.iter().any(is_entry)
        || lines[1..].iter().any(|line| StrictParse::of(line).is_entry());
    (is_enclosed && !swallows_an_entry).then_some(Joined { text, more_lines: lines.len() - 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn joined(file: &str) -> Option<String> {
        let mut lines = file.lines();
        join(lines.next()?, lines.map(Cow::from), Dialect::CSV, 3).map(|row| row.text)
    }

    #[test]
    fn stray_quotes_swallow_no_row() {
        assert_eq!(joined("1,\"A,5\n1,B\",6"), None);
        assert_eq!(joined("\"A\n1,B,6\nC\",1,7"), None);
        assert_eq!(joined("1,\"A,5\n1,B,6"), None);
    }
}
