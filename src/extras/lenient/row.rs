//! Turns the cells of a row into an entry.

use std::borrow::Cow;

use super::cells::{Cells, is_padding};
use super::columns::{Column, Columns};
use super::guard::unguard;
use super::note::{NoteKind, Notes};
use super::shape::{ExtraComma, extra_comma};
use super::values::{is_ambiguous, is_number, without_zero_fraction};
use crate::grammar::token::{Number, is_digits, whole_number};
use crate::model::{Field, OwnedPopEntry, PopFlags};

/// Each method gives `None`, after a note, if the line has to be dropped.
pub(super) struct RowReader<'a> {
    pub(super) cells: &'a Cells,
    pub(super) columns: &'a Columns,
    pub(super) notes: &'a mut Notes,
}

impl<'a> RowReader<'a> {
    /// Fills `pop` and `region`, reusing their buffers.
    pub(super) fn read(&mut self, pop: &mut OwnedPopEntry, region: &mut String) -> Option<()> {
        self.check_shape()?;
        pop.index = self.number(Field::Index)?;
        if self.columns.cell(self.cells, Field::CountryCode).is_empty() {
            return self.drop_line(NoteKind::MissingCountry, Field::CountryCode, "");
        }
        pop.country_code = self.number(Field::CountryCode)?;
        pop.region_id = self.number(Field::RegionId)?;
        pop.min_speed = self.number(Field::MinSpeed)?;
        pop.max_speed = self.number(Field::MaxSpeed)?;
        pop.reserved = self.number(Field::Reserved)?;
        pop.flags =
            PopFlags::from_bits_retain(self.reduced(Field::Flags, |flags| flags.wrapped as u8)?);
        let (area_code, access_number) = (self.area_code()?, self.dialled(Field::AccessNumber)?);
        let [name, dun_name, region_name] =
            [Field::Name, Field::DunName, Field::RegionName].map(|field| self.cell(field));

        for (field, text, out) in [
            (Field::Name, name, &mut pop.name),
            (Field::AreaCode, area_code, &mut pop.area_code),
            (Field::AccessNumber, access_number, &mut pop.access_number),
            (Field::DunName, dun_name, &mut pop.dun_name),
        ] {
            fit(field, &text, self.notes).as_bytes().clone_into(out);
        }
        fit(Field::RegionName, &region_name, self.notes).clone_into(region);
        self.note_extra_cells();
        Some(())
    }

    fn check_shape(&mut self) -> Option<()> {
        let (cells, width) = (self.cells, self.columns.all.len());
        if let Some(comma) = extra_comma(cells, self.columns) {
            let column = self.columns.position(comma.field())?;
            let value = format!("{},{}", cells.get(column), cells.get(column + 1));
            let kind = match comma {
                ExtraComma::InName => NoteKind::ExtraComma,
                ExtraComma::Thousands(_) => NoteKind::AmbiguousNumber,
            };
            return self.drop_line(kind, comma.field(), &value);
        }
        // Text after a worded last field is only a remark; anywhere else, values have moved.
        let has_surplus = cells.iter().skip(width).any(|cell| !cell.is_empty());
        if has_surplus && (self.columns.has_header || is_number(cells.get(width - 1))) {
            self.notes.loss(
                NoteKind::ExtraComma,
                None,
                &cells.iter().collect::<Vec<_>>().join(","),
            );
            return None;
        }
        Some(())
    }

    fn note_extra_cells(&mut self) {
        for (i, cell) in self.cells.iter().enumerate() {
            match self.columns.all.get(i) {
                None | Some(Column::Unknown) if !cell.is_empty() => {
                    self.notes.loss(NoteKind::ExtraText, None, cell)
                }
                None if i > Field::LINE.len() => self.notes.change(NoteKind::EmptyColumns),
                _ => {}
            }
        }
    }

    fn drop_line<T>(&mut self, kind: NoteKind, field: Field, value: &str) -> Option<T> {
        self.notes.loss(kind, Some(field), value);
        None
    }

    /// Guards are undone only under a header: in a `.pbk` file an apostrophe is text.
    fn cell(&mut self, field: Field) -> Cow<'a, str> {
        let cell = self.columns.cell(self.cells, field);
        let text = if self.columns.has_header { unguard(cell) } else { cell.into() };
        if text.len() != cell.len() {
            self.notes.change(NoteKind::FormulaGuard);
        }
        text
    }

    fn number(&mut self, field: Field) -> Option<u32> {
        self.reduced(field, |number| number.exact().unwrap_or(u32::MAX))
    }

    /// A number, as `reduce` makes it fit its field.
    fn reduced<T: Copy + Into<u32>>(
        &mut self,
        field: Field,
        reduce: impl Fn(Number<'_>) -> T,
    ) -> Option<T> {
        let cell = self.cell(field);
        let digits = self.plain_digits(field, &cell, true)?;
        let Some(number) = whole_number(digits.as_bytes()) else {
            return self.drop_line(NoteKind::BadNumber, field, &cell);
        };
        let value = reduce(number);
        if number.exact() != Some(value.into()) {
            self.notes.loss(NoteKind::NumberTooLarge, Some(field), &cell);
        }
        Some(value)
    }

    /// Text that a spreadsheet may have taken for a number.
    fn dialled(&mut self, field: Field) -> Option<Cow<'a, str>> {
        let cell = self.cell(field);
        // An escaped space or a quoted comma at its end does not make it any less a number.
        let bare = cell.trim_matches(|c| is_padding(c) || c == ',');
        let digits = self.plain_digits(field, bare, false)?;
        Some(if digits == bare { cell } else { digits.to_owned().into() })
    }

    fn plain_digits<'c>(
        &mut self,
        field: Field,
        cell: &'c str,
        is_quantity: bool,
    ) -> Option<&'c str> {
        if is_digits(cell.as_bytes()) {
            return Some(cell);
        }
        if let Some(digits) = without_zero_fraction(cell, is_quantity) {
            self.notes.change(NoteKind::ZeroFraction);
            return Some(digits);
        }
        if is_ambiguous(cell, is_quantity) {
            return self.drop_line(NoteKind::AmbiguousNumber, field, cell);
        }
        Some(cell)
    }

    fn area_code(&mut self) -> Option<Cow<'a, str>> {
        let cell = self.dialled(Field::AreaCode)?;
        if is_digits(cell.as_bytes()) {
            return Some(cell);
        }
        let digits = cell.replace(|c: char| c == '-' || c.is_whitespace(), "");
        if is_digits(digits.as_bytes()) {
            self.notes.change(NoteKind::AreaCodeSpacing);
            return Some(digits.into());
        }
        self.notes.loss(NoteKind::BadAreaCode, Some(Field::AreaCode), &cell);
        Some("".into())
    }
}

/// `text`, cut at its field's limit in characters.
pub(super) fn fit<'t>(field: Field, text: &'t str, notes: &mut Notes) -> &'t str {
    if !text.is_ascii() && text.contains(char::REPLACEMENT_CHARACTER) {
        notes.loss(NoteKind::Undecodable, Some(field), text);
    }
    if text.len() > field.limit()
        && let Some((end, _)) = text.char_indices().nth(field.limit())
    {
        notes.loss(NoteKind::TooLong, Some(field), text);
        return text[..end].trim_end_matches(is_padding);
    }
    text
}
