//! Finds how the sampled rows are split: separator, frame and quoting, or else aligned columns.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::sample::Sample;
use super::separator::likeliest_separator;
use crate::lenient::cells::shape::is_row_count;
use crate::lenient::cells::{Cells, Dialect, Quoting, in_terminal, is_plain_line};

pub(super) fn find(sample: &Sample<'_>) -> Dialect {
    let rows = sample.rows.iter().map(|row| &*row.text);
    let separator =
        sample.shown_separator.unwrap_or_else(|| likeliest_separator(rows, &sample.separators));
    let is_framed = separator == b'|' && has_frame(sample);
    let doubled = Dialect { is_framed, ..Dialect::with_separator(separator) };
    let backslash = Dialect { quoting: Quoting::Backslash, ..doubled };
    let rows_with_stray_quotes = |dialect| {
        let escaped =
            sample.rows.iter().filter(|row| row.text.contains("\\\"") && !is_plain_line(&row.text));
        escaped.filter(|row| Cells::of(&row.text, dialect).has_stray_quote).count()
    };
    if rows_with_stray_quotes(backslash) < rows_with_stray_quotes(doubled) {
        backslash
    } else {
        doubled
    }
}

/// A phonebook line may start and end with a bar too, if its first and last fields are empty. So
/// a frame also takes a rule, or a framed header.
fn has_frame(sample: &Sample<'_>) -> bool {
    let bars = ['|', '│'];
    let rows = sample.rows.iter().map(|row| row.text.trim()).filter(|row| row.contains(bars));
    let is_framed = |row: &str| row.starts_with(bars) && row.ends_with(bars);
    let has_header = rows.clone().any(|row| is_framed(row) && !row.contains(char::is_numeric));
    let is_mostly_framed = 2 * rows.clone().filter(|row| is_framed(row)).count() > rows.count();
    is_mostly_framed && (has_header || !sample.rules.is_empty())
}

/// The gaps between columns that are aligned under a rule such as `---- -------`, as positions
/// in a terminal. `None` if the sample has no such table.
pub(super) fn aligned_gaps(sample: &Sample<'_>) -> Option<Vec<usize>> {
    let is_in_pieces =
        |rule: &str| rule.bytes().all(|byte| b"-= ".contains(&byte)) && rule.trim().contains(' ');
    let rule = sample.rules.iter().find(|rule| is_in_pieces(&rule.text))?;
    let header = sample.rows.iter().position(|row| row.line + 1 == rule.line)?;
    let rows = sample.rows[header..].iter().filter(|row| !is_row_count(&row.text));

    // For each position in the rule, how many rows have text there.
    let mut crossings = vec![0; rule.text.len()];
    for row in rows.clone() {
        for (count, (_, c)) in crossings.iter_mut().zip(in_terminal(&row.text)) {
            *count += usize::from(c != ' ');
        }
    }
    // A value may be wider than its piece of the rule, so take each gap's emptiest position.
    let drawn = rule.text.trim_end().as_bytes();
    let positions: Vec<_> = (drawn.len() - rule.text.trim().len()..drawn.len()).collect();
    let spaces =
        positions.chunk_by(|&a, &b| drawn[a] == drawn[b]).filter(|run| drawn[run[0]] == b' ');
    let emptiest = |run: &[usize]| run.iter().copied().rev().min_by_key(|&at| crossings[at]);
    let gaps: Vec<_> = spaces.filter_map(emptiest).collect();

    let row_count = rows.count();
    gaps.iter().all(|&gap| 2 * crossings[gap] < row_count).then_some(gaps)
}

/// The commonest number of cells in the rows that hold numbers; in a tie, the smaller.
pub(super) fn usual_len<'a>(rows: impl Iterator<Item = &'a Cells>) -> Option<usize> {
    let mut counts = BTreeMap::<usize, usize>::new();
    for cells in rows.filter(|cells| !cells.are_words()) {
        *counts.entry(cells.len()).or_default() += 1;
    }
    counts.into_iter().min_by_key(|&(_, count)| Reverse(count)).map(|(len, _)| len)
}
