//! Tells the header and the titles above it from the entries.

use std::cmp::Reverse;

use super::Columns;
use super::names::role_of;
use crate::lenient::Choices;
use crate::lenient::cells::Cells;
use crate::lenient::cells::shape::{is_date, is_like_a_phone_number, is_numeric};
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
}

/// A row of words above the first entry, about as wide as that. Of several, it is the one with
/// the most known names, or else the first: a wrong pick then gives an error, and loses no entry.
fn unknown_header(rows: &[Cells], usual_len: usize, choices: &Choices) -> Option<usize> {
    let first_entry = rows.iter().position(|cells| is_like_an_entry(cells, usual_len))?;
    let entry = &rows[first_entry];
    let known_count = |row: usize| named_fields(&rows[row], choices).len();
    let could_head_it = |&row: &usize| {
        let (cells, known) = (&rows[row], known_count(row));
        let titles = cells.filled().count();
        let is_as_wide = cells.len() >= entry.used_len() && cells.used_len() <= entry.len() + known;
        let is_mostly_filled = 2 * titles > entry.used_len() && (titles > 1 || known == 1);
        cells.are_words() && ((is_as_wide && is_mostly_filled) || (known > 1 && titles > 3))
    };
    (0..first_entry).filter(could_head_it).min_by_key(|&row| Reverse(known_count(row)))
}

/// A spreadsheet pads a title to the table's width, so a date or a lone year makes no entry.
fn is_like_an_entry(cells: &Cells, usual_len: usize) -> bool {
    let numbers = cells.iter().filter(|cell| is_numeric(cell) && !is_date(cell)).count();
    let is_mostly_filled = 2 * cells.filled().count() > usual_len;
    cells.len() >= usual_len
        && (numbers > 1
            || (numbers == 1 && is_mostly_filled)
            || cells.iter().any(is_like_a_phone_number))
}

/// Whether a row above a header is words for people. It may also be an entry, where a sheet was
/// sorted with its header, or a damaged one, which must not vanish without a warning.
pub(super) fn is_title_above(cells: &Cells, columns: &Columns) -> bool {
    let is_an_entry = cells.len() >= columns.fewest_cells
        && is_like_a_phone_number(columns.cell(cells, Field::AccessNumber));
    // A letterhead has `Support,555-0100` and `Exported,2026,1,31`, but no more than that.
    let is_a_damaged_entry = cells.numeric_count() > 3
        || (cells.filled().count() > 2 && cells.iter().any(is_like_a_phone_number));
    !is_an_entry && !is_a_damaged_entry
}

/// Whether a row at the top of a phonebook is words for people. A damaged entry must not pass.
pub(crate) fn is_like_a_title(cells: &Cells) -> bool {
    let pieces = cells.iter().flat_map(|cell| cell.split(|c: char| !c.is_numeric()));
    let has_several_numbers = pieces.filter(|digits| !digits.is_empty()).count() > 1;
    let has_index = cells.filled().next().is_some_and(|first| first.starts_with(char::is_numeric));
    let country = cells.get(Field::CountryCode as usize);
    let has_country = !country.is_empty() && country.chars().all(char::is_numeric);
    let has_access_number = cells.get(Field::AccessNumber as usize).contains(char::is_numeric);
    let is_a_damaged_entry =
        has_access_number || (has_several_numbers && (has_index || has_country));
    !is_a_damaged_entry
}
