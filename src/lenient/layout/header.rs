//! Finds the header among the first rows of a table.

use std::cmp::Reverse;

use super::names::role_of;
use crate::lenient::Choices;
use crate::lenient::cells::Cells;
use crate::model::Field;

/// The different fields that the cells name, by a known name or by one that the caller chose.
fn named_fields(cells: &Cells, choices: &Choices) -> Vec<Field> {
    let field_of = |title| choices.field_titled(title).or_else(|| role_of(title).field());
    let mut fields: Vec<_> = cells.filled().filter_map(field_of).collect();
    fields.sort_unstable();
    fields.dedup();
    fields
}

/// Whether a row is a header wherever it stands. Two known words are not enough for that, as in
/// the heading `State,Province`, unless one of them names the number.
pub(crate) fn is_known_header(cells: &Cells, choices: &Choices) -> bool {
    if cells.len() < 2 || !cells.are_words() {
        return false;
    }
    let fields = named_fields(cells, choices);
    fields.len() > 2 || (fields.len() == 2 && fields.contains(&Field::AccessNumber))
}

/// Which of `rows` is the header, if any. `usual_len` is how many cells an entry has.
pub(super) fn find(rows: &[Cells], usual_len: usize, choices: &Choices) -> Option<usize> {
    rows.iter()
        .position(|cells| is_known_header(cells, choices))
        .or_else(|| {
            rows.iter().position(|cells| cells.filled().any(|cell| choices.has_title(cell)))
        })
        .or_else(|| unknown_header(rows, usual_len, choices))
        .or_else(|| header_without_number(rows, choices))
}

/// Two known names, such as `Country,City`, above a row of two cells. With no number in it, that row
/// does not look like an entry, but it must not be dropped as a title.
fn header_without_number(rows: &[Cells], choices: &Choices) -> Option<usize> {
    rows.windows(2).position(|pair| {
        pair.iter().all(|cells| cells.len() == 2) && named_fields(&pair[0], choices).len() == 2
    })
}

/// A row of words above the first entry, about as wide as that. Of several, it is the one with
/// the most known names, or else the first: the true header is then read as a bad entry, which is a
/// loss, where a later pick would drop the rows above it as titles.
fn unknown_header(rows: &[Cells], usual_len: usize, choices: &Choices) -> Option<usize> {
    let first_entry = rows.iter().position(|cells| cells.are_an_entry(usual_len, None))?;
    let entry = &rows[first_entry];
    let known_count = |row: usize| named_fields(&rows[row], choices).len();
    let could_head_it = |&row: &usize| {
        let (cells, known) = (&rows[row], known_count(row));
        let titles = cells.filled().count();
        let reaches_last_value = cells.len() >= entry.used_len();
        // An entry may leave out empty cells at its end, but only known names can show that.
        let is_no_wider = cells.used_len() <= entry.len() + known;
        let is_mostly_filled = 2 * titles > entry.used_len() && (titles > 1 || known == 1);
        let fits_the_entry = reaches_last_value && is_no_wider && is_mostly_filled;
        // A title rarely fills four cells. If two of them are known names too, the row is a header,
        // even if it is not as wide as the entry.
        let speaks_for_itself = known > 1 && titles > 3;
        cells.are_words() && (fits_the_entry || speaks_for_itself)
    };
    (0..first_entry).filter(could_head_it).min_by_key(|&row| Reverse(known_count(row)))
}
