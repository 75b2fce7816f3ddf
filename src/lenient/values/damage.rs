//! Finds what a spreadsheet has done to the cells that no marker protects.
//!
//! Only a table with a header can have been through one. A list's numbers need nothing here, since
//! `dial` judges all of each.

use super::address::Address;
use super::dial::{Refusal, with_lost_zero};
use super::{Dropped, Values};
use crate::grammar::token::is_number;
use crate::lenient::NoteKind;
use crate::model::{Country, Field};

impl<'a> Values<'a> {
    /// The cell of `field` as the file has it; `None` if it is marked as text, or there is no header.
    fn unmarked(&self, field: Field) -> Option<&'a str> {
        let cell = self.columns.cell(self.cells, field);
        let is_marked = cell.starts_with('\'') || cell.starts_with("=\"");
        (self.columns.has_header() && !is_marked).then_some(cell)
    }

    /// Refuses a number that was worked out as a subtraction, and notes one that has lost a 0.
    pub(super) fn check_for_damage(&mut self, address: &Address<'_>) -> Result<(), Dropped> {
        let Address { country_code, area_code, number } = address;
        let mut cells =
            [Field::AreaCode, Field::AccessNumber].into_iter().filter_map(|it| self.unmarked(it));
        if let Some(negative) = cells.find(|cell| cell.strip_prefix('-').is_some_and(is_number)) {
            return Err(self.refuse(Refusal::Subtracted, negative));
        }
        let first = if area_code.is_empty() { Field::AccessNumber } else { Field::AreaCode };
        let may_have_lost_zero =
            self.unmarked(first).is_some_and(|it| is_number(it) && !it.starts_with('0'));
        // The CSV of `list` has no markers, so there only a number that is no longer valid counts.
        let is_typed = !self.columns.has_numbers_as_written;
        if may_have_lost_zero
            && let Some(country) = Country::from_id(*country_code)
            && let Some(cause) = with_lost_zero(country.calling_code(), area_code, number, is_typed)
        {
            let written = [&**area_code, number].join(" ");
            let cause = format!("{cause}, and is left as it stands");
            self.notes.add_with_cause(
                NoteKind::LostZero,
                Some(Field::AccessNumber),
                written.trim(),
                cause,
            );
        }
        Ok(())
    }

    /// Notes a text with `??`, which a spreadsheet writes for letters that it cannot save.
    pub(super) fn check_for_lost_letters(&mut self) {
        if !self.cells.as_str().contains('?') {
            return;
        }
        for field in [Field::RegionName, Field::Name, Field::DunName] {
            if let Some(cell) = self.unmarked(field).filter(|cell| cell.contains("??")) {
                self.notes.add(NoteKind::LostLetters, Some(field), cell);
            }
        }
    }
}
