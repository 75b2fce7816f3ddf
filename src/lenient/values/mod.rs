//! Turns the cells of a row into an entry in UTF-8.
//!
//! It is handed the cells and their [`Layout`], and hands on the entry and a note for every change.
//! In a phonebook, a value that the format accepts stays as it is written. In a list, each cell is
//! read for what its author meant, and the number is made to dial.

mod address;
mod country;
mod damage;
mod dial;
mod flags;
mod guard;
pub(crate) mod number;
mod other_columns;
mod region;
mod region_column;
mod services;
mod tsv;

use std::borrow::Cow;

pub use country::countries_named;
pub(crate) use dial::is_too_long;
pub use guard::guard;
pub(crate) use region_column::RegionColumn;

use super::cells::{Cells, Dialect, Padding, is_quoted_once, texts};
use super::layout::{Columns, Kind, Layout};
use super::note::{NoteKind, Notes};
use super::text::composed;
use crate::grammar::token::whole_number;
use crate::model::{Field, OwnedPopEntry, PopFlags};

/// What databases, spreadsheets and data frames write for no value. `NA` is Namibia, and `Nan` a town.
const NULLS: [&str; 10] =
    ["NULL", "null", "(null)", r"\N", "#N/A", "N/A", "n/a", "<NA>", "NaN", "nan"];

/// The row gives no entry, and a note says why.
pub(crate) struct Dropped;

/// Reads the values of one row.
pub(crate) struct Values<'a> {
    cells: &'a Cells,
    columns: &'a Columns,
    kind: Kind,
    /// Guards are undone only under a header: in a `.pbk` file an apostrophe is text.
    has_guards: bool,
    is_ascii: bool,
    notes: &'a mut Notes,
}

impl<'a> Values<'a> {
    pub(crate) fn new(cells: &'a Cells, layout: &'a Layout, notes: &'a mut Notes) -> Self {
        let Layout { columns, kind, .. } = layout;
        let has_guards = columns.has_header() && guard::may_be_guarded(cells.as_str());
        Self { cells, columns, kind: *kind, has_guards, is_ascii: cells.as_str().is_ascii(), notes }
    }

    /// Fills `pop` and `region_name`, reusing their buffers. Returns the POP Flag with all its bits.
    pub(crate) fn read(
        &mut self,
        regions: &mut RegionColumn,
        pop: &mut OwnedPopEntry,
        region_name: &mut String,
    ) -> Result<u32, Dropped> {
        for &key in &self.columns.deleted {
            self.notes.about_column(NoteKind::DeletedColumn, None, key.to_owned(), "");
        }
        if let Some(missing) = &self.columns.missing {
            self.notes.about_column(NoteKind::NoSuchColumn, None, missing.clone(), "");
            return Err(Dropped);
        }
        let address = match self.kind {
            Kind::Phonebook => self.written_address()?,
            Kind::List => self.dialled_address()?,
        };
        pop.index = self.number(Field::Index)?;
        pop.country_code = address.country_code;
        pop.min_speed = self.speed(Field::MinSpeed)?;
        pop.max_speed = self.speed(Field::MaxSpeed)?;
        pop.reserved = self.number(Field::Reserved)?;
        let flag = self.flag()?;
        pop.flags = PopFlags::from(flag as u8);
        // This must be the last step that can fail, or a dropped row would use up a region id.
        pop.region_id = self.region(regions, region_name)?;

        let (name, dun_name) = (self.cell(Field::Name), self.cell(Field::DunName));
        for (field, text, out) in [
            (Field::Name, &name, &mut pop.name),
            (Field::AreaCode, &address.area_code, &mut pop.area_code),
            (Field::AccessNumber, &address.number, &mut pop.access_number),
            (Field::DunName, &dun_name, &mut pop.dun_name),
        ] {
            let is_whole = self.is_ascii && !self.has_guards && field.holds(text.len());
            out.clear();
            match is_whole {
                true => out.extend_from_slice(text.as_bytes()),
                false => out.extend_from_slice(cut(field, text, self.notes).as_bytes()),
            }
        }
        self.check_for_lost_letters();
        other_columns::note(self.cells, self.columns, self.notes);
        Ok(flag)
    }

    fn drop_line(&mut self, kind: NoteKind, field: Option<Field>, value: &str) -> Dropped {
        self.notes.add(kind, field, value);
        Dropped
    }

    /// The text that the row gives for `field`, or else the caller's default.
    #[inline(always)]
    fn cell(&mut self, field: Field) -> Cow<'a, str> {
        let cell = self.cell_at(self.columns.position(field), field);
        match cell.as_bytes() {
            [] => self.default_cell(field),
            [b'"', ..] if self.columns.is_sheet => self.without_the_books_quotes(field, cell),
            _ => cell,
        }
    }

    /// A sheet has its book's values as they are written, so their quotes are dropped here as they
    /// would be in that book.
    #[cold]
    fn without_the_books_quotes(&mut self, field: Field, cell: Cow<'a, str>) -> Cow<'a, str> {
        if field == Field::RegionName || !is_quoted_once(cell.as_bytes()) {
            return cell;
        }
        self.notes.change(NoteKind::Quotes);
        texts(&cell, Dialect::CSV).collect::<String>().into()
    }

    /// The text in `column`, which holds `field`.
    #[inline(always)]
    fn cell_at(&mut self, column: Option<usize>, field: Field) -> Cow<'a, str> {
        let cell = column.map_or("", |column| self.cells.get(column));
        if self.kind == Kind::List
            && (NULLS.contains(&cell) || (field == Field::RegionName && cell == "(all)"))
        {
            self.notes.change(NoteKind::Null);
            return "".into();
        }
        if self.is_ascii && !self.has_guards { cell.into() } else { self.normalised(field, cell) }
    }

    fn default_cell(&mut self, field: Field) -> Cow<'a, str> {
        let Some(default) = self.columns.default_of(field) else { return "".into() };
        self.notes.set_value(field);
        self.normalised(field, default)
    }

    /// `cell` with ASCII digits if it is a number, and without the CSV guard. Escapes are undone
    /// last, so that what they stand for is kept as it is.
    #[inline(never)]
    fn normalised(&mut self, field: Field, cell: &'a str) -> Cow<'a, str> {
        let is_words = matches!(field, Field::Name | Field::DunName | Field::RegionName);
        let mut text = Cow::Borrowed(cell);
        if !is_words
            && !cell.is_ascii()
            && let Some(ascii) = number::ascii_form(cell)
        {
            self.notes.change(NoteKind::NumberCharacters);
            text = ascii.into();
        }
        let is_of_digits = field == Field::AreaCode
            || (field == Field::AccessNumber && !self.columns.has_numbers_as_written);
        if self.has_guards
            && let unguarded = guard::unguard(&text, is_of_digits)
            && unguarded != text
        {
            self.notes.change(NoteKind::FormulaGuard);
            return unguarded.into_owned().into();
        }
        text
    }

    #[inline(always)]
    fn number(&mut self, field: Field) -> Result<u32, Dropped> {
        match self.bare_digits_value(field) {
            Some(value) => Ok(value),
            None => {
                let cell = self.cell(field);
                self.value(field, &cell)
            }
        }
    }

    /// The value of a cell that is a few bare digits, as nearly all are, and so needs no note.
    ///
    /// This, `needs_no_fitting` and the `inline` attributes in this file spare an ordinary cell the
    /// general way. Together they save a fifth of the work of `fix` on a sheet.
    #[inline(always)]
    fn bare_digits_value(&self, field: Field) -> Option<u32> {
        const DIGITS_THAT_ALWAYS_FIT: usize = u32::MAX.ilog10() as usize;
        let append = |value: u32, digit: &u8| {
            digit.is_ascii_digit().then(|| value * 10 + u32::from(digit - b'0'))
        };
        let digits = self.cells.bytes(self.columns.position(field)?);
        let value = (1..=DIGITS_THAT_ALWAYS_FIT)
            .contains(&digits.len())
            .then(|| digits.iter().try_fold(0, append))?;
        value.filter(|&value| field != Field::Flags || value <= u8::MAX.into())
    }

    /// The number in `cell`, reduced to fit its field.
    fn value(&mut self, field: Field, cell: &str) -> Result<u32, Dropped> {
        let Some(digits) = whole_number(cell.as_bytes()) else {
            let (digits, notation) = number::digits(cell, field)
                .map_err(|kind| self.drop_line(kind, Some(field), cell))?;
            self.notes.change(notation);
            return self.value(field, &digits);
        };
        let exact = digits.exact();
        let value = match field {
            // A large flag in a list is more likely a value from another column.
            Field::Flags => {
                exact.filter(|_| self.kind == Kind::Phonebook).unwrap_or(digits.low_byte().into())
            }
            _ => exact.unwrap_or(u32::MAX),
        };
        if exact != Some(value) {
            self.notes.add(NoteKind::NumberTooLarge, Some(field), cell);
        }
        Ok(value)
    }

    fn speed(&mut self, field: Field) -> Result<u32, Dropped> {
        if self.kind == Kind::Phonebook || !self.columns.is_in_kilobits(field) {
            return self.number(field);
        }
        let cell = self.cell(field);
        match number::kilobits(&cell) {
            Some(bits) => {
                self.notes.change(NoteKind::Kilobits);
                self.value(field, &bits)
            }
            None => self.value(field, &cell),
        }
    }
}

/// `text`, cut at its field's limit in characters. A letter and its accents count as one.
pub(crate) fn cut<'t>(field: Field, text: &'t str, notes: &mut Notes) -> Cow<'t, str> {
    if !text.is_ascii() && text.contains(char::REPLACEMENT_CHARACTER) {
        notes.add(NoteKind::Undecodable, Some(field), text);
    }
    let fits = |text: &str| field.holds(text.len()) || field.holds(text.chars().count());
    if fits(text) {
        return text.into();
    }
    let whole = composed(text);
    if fits(&whole) {
        return whole;
    }
    notes.add(NoteKind::TooLong, Some(field), text);
    let kept: String = whole.chars().take(cut_len(field)).collect();
    kept.trim_end_matches(|c| Padding::Unicode.includes(c)).to_owned().into()
}

/// The length to which a text that is too long is cut, so that Windows shows all that is left.
pub(crate) const fn cut_len(field: Field) -> usize {
    if matches!(field, Field::RegionName) {
        crate::windows::LONGEST_REGION_NAME
    } else {
        field.limit()
    }
}
