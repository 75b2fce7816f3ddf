//! Notes the cells of an entry's row that give no field, and the lack of a column of numbers.

use crate::grammar::token::is_number;
use crate::lenient::cells::Cells;
use crate::lenient::cells::shape::holds_a_phone_number;
use crate::lenient::layout::{Columns, Role};
use crate::lenient::note::{NoteKind, Notes};
use crate::model::Field;

pub(super) fn note(cells: &Cells, columns: &Columns, notes: &mut Notes) {
    if columns.are_standard && cells.len() == columns.len() {
        return;
    }
    let likely_numbers = note_missing_number(cells, columns, notes);
    let mut left_out = columns.roles.iter().skip(cells.len());
    notes.change_if(left_out.any(|role| matches!(role, Role::Field(_))), NoteKind::ShortRow);
    let is_read = |role: &Role| {
        matches!(role, Role::Field(_) | Role::Backup(_) | Role::Services | Role::Skipped)
    };
    let first_other = columns.roles.iter().take_while(|role| is_read(role)).count();
    for column in first_other..cells.len() {
        let role = columns.roles.get(column);
        if role.is_some_and(is_read) || Some(column) == likely_numbers {
            continue;
        }
        let (cell, name) = (cells.get(column), || columns.name(column));
        match role {
            // The format itself allows one empty cell after the last field.
            None if cell.is_empty() => {
                notes.change_if(column > Field::LINE.len(), NoteKind::EmptyColumns)
            }
            _ if cell.is_empty() => {}
            Some(Role::RowNumbers) if is_number(cell) => notes.change(NoteKind::RowNumbers),
            Some(Role::Further) => notes.about_column(NoteKind::FurtherColumn, None, name(), cell),
            Some(&Role::Duplicate(field)) => {
                let first = columns.name(columns.position(field).unwrap_or_default());
                notes.about_column(NoteKind::TwoColumns, Some(field), name(), &first);
            }
            _ => notes.about_column(NoteKind::ExtraText, None, name(), cell),
        }
    }
}

/// If nothing gives the number, notes that, and returns the unknown column that seems to hold it.
/// That column gets no other note, whose remedy would be to leave it out.
fn note_missing_number(cells: &Cells, columns: &Columns, notes: &mut Notes) -> Option<usize> {
    let field = Field::AccessNumber;
    if columns.position(field).is_some() || columns.default_of(field).is_some() {
        return None;
    }
    let likely = (0..columns.len()).find(|&column| {
        columns.roles[column] == Role::Unknown && holds_a_phone_number(cells.get(column))
    });
    let (name, cell) =
        likely.map(|column| (columns.name(column), cells.get(column))).unwrap_or_default();
    notes.about_column(NoteKind::NoNumberColumn, Some(field), name, cell);
    likely
}
