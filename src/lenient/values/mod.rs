//! Stage 5: from the cells of a row to an entry.

mod guard;
pub(crate) mod number;
mod other_columns;
mod phone;
mod region_column;

use std::borrow::Cow;

pub use guard::guard;
pub(crate) use region_column::RegionColumn;

use super::cells::shape::digit_count;
use super::cells::{Cells, Padding};
use super::layout::{Columns, Kind, Layout, Role};
use super::note::{NoteKind, Notes};
use crate::grammar::token::{is_digits, is_number, whole_number};
use crate::model::{Country, Field, OwnedPopEntry, PopFlags};

/// Each method gives `None`, after a note, if the line has to be dropped.
pub(crate) struct Values<'a> {
    cells: &'a Cells,
    columns: &'a Columns,
    kind: Kind,
    /// Guards are undone only under a header: in a `.pbk` file an apostrophe is text.
    has_guards: bool,
    regions: &'a mut RegionColumn,
    notes: &'a mut Notes,
}

/// The country that a row names, if that is plain to see.
pub(crate) fn country_of_row(cells: &Cells, layout: &Layout) -> Option<Country> {
    let (mut regions, mut notes) = Default::default();
    let mut values = Values::new(cells, layout, &mut regions, &mut notes);
    let calling_code =
        phone::international(&values.cell(Field::AccessNumber)).map(|(code, _)| code);
    Country::from_id(values.country_code(calling_code)?)
}

impl<'a> Values<'a> {
    pub(crate) fn new(
        cells: &'a Cells,
        layout: &'a Layout,
        regions: &'a mut RegionColumn,
        notes: &'a mut Notes,
    ) -> Self {
        let Layout { columns, kind, .. } = layout;
        let has_guards = columns.has_header() && guard::may_be_guarded(cells.as_str());
        Self { cells, columns, kind: *kind, has_guards, regions, notes }
    }

    /// Fills `pop` and `region`, reusing their buffers.
    pub(crate) fn read(&mut self, pop: &mut OwnedPopEntry, region: &mut String) -> Option<()> {
        if let Some(missing) = &self.columns.missing {
            self.notes.about_column(NoteKind::NoSuchColumn, None, missing.clone(), "");
            return None;
        }
        let (mut area_code, mut number) =
            (self.cell(Field::AreaCode), self.cell(Field::AccessNumber));
        if self.kind == Kind::List && self.is_heading_or_total(&number) {
            let row: Vec<_> = self.cells.filled().collect();
            self.notes.add(NoteKind::NoNumber, None, &row.join(" "));
            return None;
        }
        let calling_code = self.split_number(&mut area_code, &mut number);
        pop.index = self.number(Field::Index)?;
        pop.country_code = self.country_code(calling_code)?;
        pop.min_speed = self.number(Field::MinSpeed)?;
        pop.max_speed = self.number(Field::MaxSpeed)?;
        pop.reserved = self.number(Field::Reserved)?;
        pop.flags = PopFlags::from_bits_retain(self.number(Field::Flags)? as u8);
        let (area_code, number) =
            (self.area_code(area_code)?, self.dialled(Field::AccessNumber, number)?);
        pop.region_id = self.region(region)?;
        let (name, dun_name) = (self.cell(Field::Name), self.cell(Field::DunName));
        cut(Field::Name, &name, self.notes).as_bytes().clone_into(&mut pop.name);
        cut(Field::AreaCode, &area_code, self.notes).as_bytes().clone_into(&mut pop.area_code);
        cut(Field::AccessNumber, &number, self.notes).as_bytes().clone_into(&mut pop.access_number);
        cut(Field::DunName, &dun_name, self.notes).as_bytes().clone_into(&mut pop.dun_name);
        other_columns::note(self.cells, self.columns, self.notes);
        Some(())
    }

    /// Whether a row of a list has no digit in the column of numbers, or only a count.
    fn is_heading_or_total(&self, number: &str) -> bool {
        const TOTALS: [&str; 7] =
            ["total", "totals", "subtotal", "grand total", "sum", "count", "entries"];
        let says_total = |cell: &str| {
            let word = cell.trim_end_matches(|c: char| !c.is_alphabetic());
            TOTALS.iter().any(|total| word.eq_ignore_ascii_case(total))
        };
        let is_total = digit_count(number) < "5550101".len() && self.cells.iter().any(says_total);
        self.columns.position(Field::AccessNumber).is_some()
            && (digit_count(number) == 0 || is_total)
    }

    fn drop_line<T>(&mut self, kind: NoteKind, field: Field, value: &str) -> Option<T> {
        self.notes.add(kind, Some(field), value);
        None
    }

    /// The text that the row gives for `field`, or else the choices.
    #[inline(always)]
    fn cell(&mut self, field: Field) -> Cow<'a, str> {
        let mut cell = self.columns.cell(self.cells, field);
        if cell.is_empty()
            && let Some(value) = self.columns.default_of(field)
        {
            self.notes.change(NoteKind::SetValue);
            cell = value;
        }
        if self.has_guards || !cell.is_ascii() { self.unmarked(field, cell) } else { cell.into() }
    }

    /// Escapes are undone last, so that what they stand for is kept as it is.
    #[inline(never)]
    fn unmarked(&mut self, field: Field, cell: &'a str) -> Cow<'a, str> {
        let is_words = matches!(field, Field::Name | Field::DunName | Field::RegionName);
        let mut text = Cow::Borrowed(cell);
        if !is_words
            && !cell.is_ascii()
            && let Some(plain) = number::ascii_form(cell)
        {
            self.notes.change(NoteKind::NumberCharacters);
            text = plain.into();
        }
        match guard::unguard(&text) {
            unguarded if self.has_guards && unguarded != text => {
                self.notes.change(NoteKind::FormulaGuard);
                unguarded.into_owned().into()
            }
            _ => text,
        }
    }

    #[inline(always)]
    fn number(&mut self, field: Field) -> Option<u32> {
        let cell = self.cell(field);
        self.value(field, &cell)
    }

    /// The number in `cell`, reduced to fit its field.
    #[inline(always)]
    fn value(&mut self, field: Field, cell: &str) -> Option<u32> {
        let Some(digits) = whole_number(cell.as_bytes()) else {
            return self.notated_value(field, cell);
        };
        let exact = digits.exact();
        let value = if field == Field::Flags {
            digits.low_byte().into()
        } else {
            exact.unwrap_or(u32::MAX)
        };
        if exact != Some(value) {
            self.notes.add(NoteKind::NumberTooLarge, Some(field), cell);
        }
        Some(value)
    }

    #[inline(never)]
    fn notated_value(&mut self, field: Field, cell: &str) -> Option<u32> {
        let (digits, kind) = match number::digits(cell, field) {
            Ok(read) => read,
            Err(kind) if field != Field::CountryCode => return self.drop_line(kind, field, cell),
            Err(kind) => match (phone::bracketed(cell), phone::named_country(cell)) {
                (Some((digits, "")), _) => (digits.into(), NoteKind::NumberNotation),
                (_, Some(country)) => (country.id().to_string().into(), NoteKind::CountryName),
                _ => return self.drop_line(kind, field, cell),
            },
        };
        self.notes.change(kind);
        self.value(field, &digits)
    }

    /// Takes from a whole number the parts that have no column. Returns its calling code.
    #[inline]
    fn split_number(
        &mut self,
        area_code: &mut Cow<'a, str>,
        number: &mut Cow<'a, str>,
    ) -> Option<u32> {
        if !number.starts_with(['+', '(']) {
            return None;
        }
        let lacks = |field| self.columns.position(field).is_none();
        let international = phone::international(number).filter(|_| lacks(Field::CountryCode));
        let mut local = international.map_or(&**number, |(_, rest)| rest);
        if international.is_some() || lacks(Field::AreaCode) && !number.starts_with("(+") {
            match phone::bracketed(local) {
                Some((digits, rest))
                    if lacks(Field::AreaCode) || area_code.is_empty() || area_code == digits =>
                {
                    (*area_code, local) = (digits.to_owned().into(), rest);
                }
                _ => local = phone::without_area_code(local, area_code),
            }
        }
        let calling_code = international.map(|(code, _)| code);
        if local != number {
            self.notes.change(NoteKind::WholeNumber);
            *number = local.to_owned().into();
        }
        calling_code
    }

    #[inline]
    fn country_code(&mut self, calling_code: Option<u32>) -> Option<u32> {
        let mut cell = self.cell(Field::CountryCode);
        if cell.is_empty() {
            let beside = self.columns.with_role(Role::Backup(Field::CountryCode));
            cell = beside.map_or("", |column| self.cells.get(column)).into();
        }
        match calling_code {
            // A chosen Canada says more than +1 does.
            Some(code) => {
                let chosen =
                    (!cell.is_empty()).then(|| self.value(Field::CountryCode, &cell)).flatten();
                let dials_it = |&id: &u32| {
                    Country::from_id(id).is_some_and(|country| country.calling_code() == code)
                };
                chosen.filter(dials_it).or(Some(code))
            }
            None if !cell.is_empty() => self.value(Field::CountryCode, &cell),
            None if self.columns.position(Field::CountryCode).is_some() => {
                self.drop_line(NoteKind::MissingCountry, Field::CountryCode, "")
            }
            None => {
                let unknown = self.columns.list(|role| (role == Role::Unknown).then(String::new));
                self.notes.about_column(NoteKind::NoCountryColumn, None, String::new(), &unknown);
                None
            }
        }
    }

    /// A lone column of regions holds ids or names. Beside a column of ids, it names them.
    #[inline]
    fn region(&mut self, name: &mut String) -> Option<u32> {
        name.clear();
        let cell = self.cell(Field::RegionName);
        if cell.is_empty() {
            return self.number(Field::RegionId);
        }
        if self.columns.position(Field::RegionId).is_some()
            && !self.columns.cell(self.cells, Field::RegionName).is_empty()
        {
            let id = self.number(Field::RegionId)?;
            name.push_str(cut(Field::RegionName, &cell, self.notes));
            if !self.regions.agrees(id, name) {
                self.notes.add(NoteKind::RegionNameDiffers, Some(Field::RegionName), name);
            }
            return Some(id);
        }
        if !self.columns.cell(self.cells, Field::RegionId).is_empty() {
            return self.number(Field::RegionId);
        }
        let plain = if cell.is_ascii() {
            Cow::Borrowed(&*cell)
        } else {
            number::ascii_form(&cell).unwrap_or_default().into()
        };
        let digits = number::without_zero_fraction(&plain, true).unwrap_or(&plain);
        if is_number(digits) && self.regions.takes_as_id(digits) {
            return self.value(Field::RegionId, &plain);
        }
        self.notes.change(NoteKind::RegionName);
        name.push_str(cut(Field::RegionName, &cell, self.notes));
        self.regions
            .id_of(name)
            .or_else(|| self.drop_line(NoteKind::BadNumber, Field::RegionId, &cell))
    }

    /// Text that a spreadsheet may have taken for a number.
    #[inline]
    fn dialled(&mut self, field: Field, cell: Cow<'a, str>) -> Option<Cow<'a, str>> {
        if !cell.bytes().any(|byte| matches!(byte, b'.' | b',' | b'+')) {
            return Some(cell);
        }
        // An escaped space or a quoted comma at its end does not make it any less a number.
        let bare = cell.trim_matches(|c| Padding::Unicode.includes(c) || c == ',');
        if let Some(digits) = number::without_zero_fraction(bare, false) {
            self.notes.change(NoteKind::ZeroFraction);
            return Some(digits.to_owned().into());
        }
        if number::is_scientific(bare) {
            return self.drop_line(NoteKind::AmbiguousNumber, field, bare);
        }
        Some(cell)
    }

    #[inline]
    fn area_code(&mut self, cell: Cow<'a, str>) -> Option<Cow<'a, str>> {
        if is_digits(cell.as_bytes()) {
            return Some(cell);
        }
        let cell = self.dialled(Field::AreaCode, cell)?;
        let joined = cell.replace(|c: char| c == '-' || c.is_whitespace(), "");
        let digits = match phone::bracketed(&joined) {
            Some((digits, "")) => digits,
            _ => &joined,
        };
        if !is_digits(digits.as_bytes()) {
            self.notes.add(NoteKind::BadAreaCode, Some(Field::AreaCode), &cell);
            return Some("".into());
        }
        self.notes.change_if(joined != cell, NoteKind::AreaCodeSpacing);
        self.notes.change_if(digits != joined, NoteKind::NumberNotation);
        Some(digits.to_owned().into())
    }
}

/// `text`, cut at its field's limit in characters.
#[inline]
pub(crate) fn cut<'t>(field: Field, text: &'t str, notes: &mut Notes) -> &'t str {
    if !text.is_ascii() && text.contains(char::REPLACEMENT_CHARACTER) {
        notes.add(NoteKind::Undecodable, Some(field), text);
    }
    if text.len() > field.limit()
        && let Some((end, _)) = text.char_indices().nth(field.limit())
    {
        notes.add(NoteKind::TooLong, Some(field), text);
        return text[..end].trim_end_matches(|c| Padding::Unicode.includes(c));
    }
    text
}
