//! Which separator a row shows, or a sample of rows suggests.

use std::cmp::Reverse;

use super::header::is_known_header;
use crate::lenient::Choices;
use crate::lenient::cells::SEPARATORS;
use crate::lenient::cells::{Cells, Dialect, StrictParse};
use crate::model::Field;

/// `first`, then the other usual separators.
pub(super) fn separators(first: u8) -> impl Iterator<Item = u8> {
    [first].into_iter().chain(SEPARATORS.into_iter().filter(move |&other| other != first))
}

/// Whether `row` is a header of known names, with any of the usual separators.
pub(crate) fn is_header_line(row: &str) -> bool {
    header_separator(row, &SEPARATORS, &Choices::new()).is_some()
}

/// The separator with which `row` is a header of known names.
pub(super) fn header_separator(row: &str, separators: &[u8], choices: &Choices) -> Option<u8> {
    let split = |separator| Cells::of(row, Dialect::with_separator(separator));
    let found = separators
        .iter()
        .copied()
        .find(|&separator| is_known_header(&split(separator), choices))?;
    // An entry's text may hold `name;phone`, but its own separator sets its numbers apart.
    separators.iter().all(|&separator| split(separator).are_words()).then_some(found)
}

/// The separator that sets the most numbers apart. The count of cells is not enough to go by,
/// since a name may be full of semicolons.
pub(super) fn likeliest_separator<'a>(
    rows: impl Iterator<Item = &'a str> + Clone,
    separators: &[u8],
) -> u8 {
    let score = |separator: u8| {
        let (mut numbers, mut cell_count) = (0, 0);
        for row in rows.clone() {
            let cells = Cells::of(row, Dialect::with_separator(separator));
            // Decimal commas set numbers apart too, but leave the real separator in the cells.
            if cells.len() > 1 && !cells.get(1).contains([';', '\t', '|']) {
                numbers += cells.numeric_count();
            }
            cell_count += cells.len();
        }
        (numbers, cell_count)
    };
    // Of equal scores, `min_by_key` takes the first.
    separators.iter().copied().min_by_key(|&separator| Reverse(score(separator))).unwrap_or(b',')
}

/// The separator of `row`, if that makes it a whole line of a phonebook.
pub(super) fn separator_of_a_line(row: &str, separators: &[u8]) -> Option<u8> {
    if separators.contains(&b',') && StrictParse::of(row).is_entry() {
        return Some(b',');
    }
    let separator = likeliest_separator([row].into_iter(), separators);
    let cells = Cells::of(row, Dialect::with_separator(separator));
    let has_no_word_for_index = !cells.get(Field::Index as usize).contains(char::is_alphabetic);
    let is_entry = cells.are_an_entry(Field::LINE.len(), Some(Field::AccessNumber as usize));
    (is_entry && has_no_word_for_index).then_some(separator)
}
