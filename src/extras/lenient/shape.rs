//! Tells rows that are no entries, and entries whose fields have moved.

use super::cells::Cells;
use super::columns::Columns;
use super::values::is_number;
use crate::model::Field;

pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";

/// The separator that a `sep=;` line declares.
pub(crate) fn declared_separator(line: &[u8]) -> Option<u8> {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    let (keyword, rest) = line.split_at_checked(4)?;
    let (&separator, padding) = rest.split_first()?;
    let is_declaration = keyword.eq_ignore_ascii_case(b"sep=") && is_empty_row(padding);
    (is_declaration && separator.is_ascii() && separator != b'"').then_some(separator)
}

/// Nothing but separators, quotes, spaces and Ctrl-Z.
pub(crate) fn is_empty_row(line: &[u8]) -> bool {
    line.iter().all(|byte| SEPARATORS.contains(byte) || b" \"\x1a".contains(byte))
}

/// Could this row, at the top of a file, be words for people? A damaged entry must not pass.
pub(crate) fn is_title(cells: &Cells) -> bool {
    let first = cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default();
    let numbers = cells
        .iter()
        .flat_map(|cell| cell.split(|c: char| !c.is_ascii_digit()))
        .filter(|digits| !digits.is_empty())
        .count();
    let starts_like_an_entry = first.starts_with(|c: char| c.is_ascii_digit()) && numbers > 1;
    let has_a_country = is_number(cells.get(Field::CountryCode as usize)) && numbers > 1;
    let has_a_phone =
        cells.get(Field::AccessNumber as usize).contains(|c: char| c.is_ascii_digit());
    !(starts_like_an_entry || has_a_country || has_a_phone)
}

/// A comma that was meant as part of a value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ExtraComma {
    InName,
    Thousands(Field),
}

impl ExtraComma {
    pub(crate) fn field(self) -> Field {
        match self {
            Self::InName => Field::Name,
            Self::Thousands(field) => field,
        }
    }
}

/// Looks for the comma that gave a row a cell too many. An empty last cell is allowed by the
/// format, so it also takes a sign that values have moved.
pub(crate) fn extra_comma(cells: &Cells, columns: &Columns) -> Option<ExtraComma> {
    let width = columns.all.len();
    if cells.len() <= width {
        return None;
    }
    let cell = |field| columns.cell(cells, field);
    let after = |field| columns.position(field).map_or("", |column| cells.get(column + 1));
    let has_surplus = cells.iter().skip(width).any(|cell| !cell.is_empty());
    let has_moved =
        has_surplus || is_number(cell(Field::DunName)) || cell(Field::Reserved).len() > 2;
    let area_follows_name =
        columns.position(Field::AreaCode) == columns.position(Field::Name).map(|name| name + 1);
    let has_phone_for_speed = cell(Field::MinSpeed).len() > "128000".len();
    if area_follows_name
        && cell(Field::AreaCode).contains(char::is_alphabetic)
        && (has_moved || has_phone_for_speed)
    {
        return Some(ExtraComma::InName);
    }
    let is_split = |&field: &Field| {
        let (thousands, rest) = (cell(field), after(field));
        is_number(thousands)
            && !thousands.starts_with('0')
            && thousands.len() <= 3
            && is_number(rest)
            && rest.len() == 3
    };
    [Field::MinSpeed, Field::MaxSpeed]
        .into_iter()
        .find(is_split)
        .filter(|_| has_moved)
        .map(ExtraComma::Thousands)
}
