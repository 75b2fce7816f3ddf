//! Tells a row whose values stand in their neighbours' columns.

use super::Columns;
use crate::lenient::rows::Cells;
use crate::model::Field;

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
#[inline]
pub(crate) fn extra_comma(cells: &Cells, columns: &Columns) -> Option<ExtraComma> {
    let width = columns.roles.len();
    if cells.len() <= width {
        return None;
    }
    let is_number = |cell: &str| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
    let cell = |field| columns.cell(cells, field);
    let after = |field| columns.position(field).map_or("", |column| cells.get(column + 1));
    let has_moved = cells.width() > width
        || is_number(cell(Field::DunName))
        || cell(Field::Reserved).trim_start_matches('0').len() > 2;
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
