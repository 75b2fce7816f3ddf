//! The region of a row: from its id, or from its name.

use std::borrow::Cow;

use super::region_column::NoId;
use super::{Dropped, RegionColumn, Values, cut, number};
use crate::grammar::token::is_number;
use crate::lenient::layout::Kind;
use crate::lenient::{Note, NoteKind};
use crate::model::Field;

impl Values<'_> {
    /// A lone column of regions holds ids or names. Beside a column of ids, it names them.
    pub(super) fn region(
        &mut self,
        regions: &mut RegionColumn,
        name: &mut String,
    ) -> Result<u32, Dropped> {
        let has_own_name =
            !self.cell_at(self.columns.position(Field::RegionName), Field::RegionName).is_empty();
        let has_own_id =
            !self.cell_at(self.columns.position(Field::RegionId), Field::RegionId).is_empty();
        if has_own_id && !has_own_name {
            return self.own_region_id(regions);
        }
        let cell = self.cell(Field::RegionName);
        if cell.is_empty() {
            return self.number(Field::RegionId);
        }
        if has_own_name && self.columns.position(Field::RegionId).is_some() {
            let id = self.number(Field::RegionId)?;
            name.push_str(&cut(Field::RegionName, &cell, self.notes));
            if regions.agrees(id, name) {
                self.spell_region(regions, id, name);
            } else {
                self.notes.add(NoteKind::RegionNameDiffers, Some(Field::RegionName), name);
            }
            return Ok(id);
        }
        let ascii = if cell.is_ascii() {
            Cow::Borrowed(&*cell)
        } else {
            number::ascii_form(&cell).unwrap_or_default().into()
        };
        let digits = match is_number(&ascii) {
            true => Some(&*ascii),
            false => number::without_zero_fraction(&ascii, true).filter(|digits| is_number(digits)),
        };
        if self.columns.is_sheet {
            // In a sheet, a bare number is a region id. `list --format sheet` writes a region that
            // is named 12 as `\u{31}2`, so a backslash in the cell marks a name.
            let is_escaped = self.columns.cell(self.cells, Field::RegionName).contains('\\');
            if digits.is_some() && !is_escaped {
                let id = self.value(Field::RegionId, &ascii)?;
                return regions.take_id(id).map(|()| id).map_err(|name| {
                    let cause = format!(
                        "has no name, and no region file says whether it is {}, which got that id, so the line is dropped",
                        Note::quote(name)
                    );
                    self.notes.add_with_cause(NoteKind::BadNumber, Some(Field::RegionId), &ascii, cause);
                    Dropped
                });
            }
        } else if digits.is_some_and(|digits| regions.takes_as_id(digits)) {
            return self.value(Field::RegionId, &ascii);
        }
        self.notes.change(NoteKind::RegionName);
        name.push_str(&cut(Field::RegionName, &cell, self.notes));
        let id = match regions.id_of(name, self.columns.is_sheet, self.notes) {
            Ok(id) => id,
            Err(NoId::Clash) => return Err(self.drop_clash(&cell)),
            Err(NoId::Ambiguous) => {
                return Err(self.drop_line(
                    NoteKind::RepeatedRegionName,
                    Some(Field::RegionName),
                    &cell,
                ));
            }
        };
        self.spell_region(regions, id, name);
        Ok(id)
    }

    /// Lets a phonebook or a sheet change the letter case of a region's name, and notes the change.
    /// A provider's list may write names in any case, so it leaves the region file's spelling alone.
    fn spell_region(&mut self, regions: &mut RegionColumn, id: u32, name: &str) {
        if self.kind == Kind::Phonebook
            && let Some(spellings) = regions.spell(id, name)
        {
            let [loser, winner] = spellings.map(Note::quote);
            let cause = format!("the region {loser} is written {winner}, as in its first row");
            self.notes.add_with_cause(NoteKind::RegionNameCase, None, name, cause);
        }
    }

    /// An id with no name beside it. It must not be one that a name has been given.
    fn own_region_id(&mut self, regions: &mut RegionColumn) -> Result<u32, Dropped> {
        let id = self.number(Field::RegionId)?;
        let may_give_ids = self.columns.default_of(Field::RegionName).is_some();
        if may_give_ids && let Err(name) = regions.take_id(id) {
            return Err(self.drop_clash(name));
        }
        Ok(id)
    }

    fn drop_clash(&mut self, name: &str) -> Dropped {
        let cause = "is a name, and the id that it would get may be that of another row, so the line is dropped";
        self.notes.add_with_cause(NoteKind::BadNumber, Some(Field::RegionId), name, cause);
        Dropped
    }
}
