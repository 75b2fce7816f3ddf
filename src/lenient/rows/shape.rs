//! Tells the rows that are no entries by their shape.

use super::Cells;
use crate::model::Field;

pub(crate) const SEPARATORS: [u8; 4] = *b",;\t|";

/// More rows of words than this before the first entry are no title.
pub(crate) const MOST_TITLES: u32 = 10;

/// The separator that a `sep=;` line declares.
#[inline]
pub(crate) fn declared_separator(line: &str) -> Option<u8> {
    let (keyword, rest) = line.strip_prefix('"').unwrap_or(line).split_at_checked(4)?;
    let (separator, padding) = rest.split_at_checked(1)?;
    let is_declaration = keyword.eq_ignore_ascii_case("sep=") && is_empty_row(padding);
    separator.bytes().next().filter(|&separator| is_declaration && separator != b'"')
}

/// Nothing but separators, quotes, spaces and what pads a file.
#[inline]
pub(crate) fn is_empty_row(line: impl AsRef<[u8]>) -> bool {
    line.as_ref().iter().all(|byte| SEPARATORS.contains(byte) || b" \"\x1a\0".contains(byte))
}

/// Digits, and no letter.
#[inline]
pub(crate) fn is_value(cell: &str) -> bool {
    cell.contains(char::is_numeric) && !cell.contains(char::is_alphabetic)
}

#[inline]
pub(crate) fn is_words(cells: &Cells) -> bool {
    !cells.iter().any(is_value)
}

/// Could this row, at the top of a file, be words for people? A damaged entry must not pass.
pub(crate) fn is_title(cells: &Cells) -> bool {
    let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default();
    let numbers = cells
        .iter()
        .flat_map(|cell| cell.split(|c: char| !c.is_numeric()))
        .filter(|digits| !digits.is_empty());
    let has_numbers = numbers.count() > 1;
    let country = cells.get(Field::CountryCode as usize);
    let has_a_country = !country.is_empty() && country.chars().all(char::is_numeric);
    let has_a_phone = cells.get(Field::AccessNumber as usize).contains(char::is_numeric);
    !(has_numbers && (first.starts_with(char::is_numeric) || has_a_country) || has_a_phone)
}
