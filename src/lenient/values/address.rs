//! The three cells that say what to dial: country, area code and number.

use std::borrow::Cow;

use super::country::{self, CountryLookupError};
use super::dial::{Dialled, Refusal, dial, iso_code_of};
use super::{Dropped, Values, number};
use crate::grammar::token::{is_digits, is_number};
use crate::lenient::NoteKind;
use crate::lenient::cells::Padding;
use crate::lenient::cells::shape::digit_count;
use crate::lenient::layout::{Kind, Role};
use crate::lenient::note::Note;
use crate::model::{Country, Field};
use crate::windows;

pub(super) struct Address<'a> {
    pub(super) country_code: u32,
    pub(super) area_code: Cow<'a, str>,
    pub(super) number: Cow<'a, str>,
}

impl<'a> Values<'a> {
    /// A phonebook's, as it is written.
    pub(super) fn written_address(&mut self) -> Result<Address<'a>, Dropped> {
        let country_code = match self.bare_digits_value(Field::CountryCode) {
            Some(code) => code,
            None => match self.country_cell() {
                cell if cell.is_empty() => {
                    self.default_country()?.ok_or_else(|| self.no_country())?
                }
                cell => self.country_code(&cell)?,
            },
        };
        let (area_code, number) = (self.area_code()?, self.access_number()?);
        let address = Address { country_code, area_code, number };
        self.check_for_damage(&address).map(|()| address)
    }

    /// Reads the country, area code and number of a list's row, in the form that Windows dials.
    pub(super) fn dialled_address(&mut self) -> Result<Address<'a>, Dropped> {
        let number = self.access_number()?;
        if self.is_heading_or_total(&number) {
            let row: Vec<_> = self.cells.filled().collect();
            return Err(self.drop_line(NoteKind::NoNumber, None, &row.join(" ")));
        }
        let cell = self.country_cell();
        let own = if cell.is_empty() { None } else { Some(self.known_country(&cell)?) };
        let given = match own {
            Some(own) => Some(own),
            None => self.default_country()?.and_then(Country::from_id),
        };
        let area_code = self.area_code()?;
        if number.is_empty() {
            // The table has no column of numbers, which has a note of its own.
            let country_code = given.ok_or_else(|| self.no_country())?.id();
            return Ok(Address { country_code, area_code, number });
        }
        let contradicts_row = |code| own.is_some_and(|own| own.calling_code() != code);

        // The given country is kept if it has the number's code, since Canada says more than +1 does.
        // Otherwise it was only a default, and the number overrules it.
        let kept_id = |code| given.filter(|given| given.calling_code() == code).map(Country::id);

        let (calling_code, id, area_code, dialled) =
            match dial(given.map(Country::calling_code), &area_code, &number) {
                Ok(dialled) => {
                    dialled.changes.iter().for_each(|&change| self.notes.change(change));
                    let kept = kept_id(dialled.calling_code);
                    // A bare calling code that Windows lacks, such as 599, gives way to an id it has.
                    let gives_way = |id| id == dialled.calling_code && !windows::countries::has(id);
                    let id =
                        kept.filter(|&id| !gives_way(id)).or_else(|| own_id(&dialled)).or(kept);
                    (dialled.calling_code, id, dialled.area_code.into(), dialled.number.into())
                }
                Err(Refusal::Impossible { calling_code, .. }) if contradicts_row(calling_code) => {
                    return Err(self.drop_contradiction(&cell, &number));
                }
                Err(Refusal::Impossible { calling_code, cause }) => {
                    let written = [&*area_code, &*number].join(" ");
                    let cause = format!("{cause}, and is left as it stands");
                    self.notes.add_with_cause(
                        NoteKind::ImpossibleNumber,
                        Some(Field::AccessNumber),
                        written.trim(),
                        cause,
                    );
                    (calling_code, kept_id(calling_code), area_code, number.clone())
                }
                Err(refusal) => return Err(self.refuse(refusal, &number)),
            };
        if contradicts_row(calling_code) {
            return Err(self.drop_contradiction(&cell, &number));
        }
        Ok(Address { country_code: id.unwrap_or(calling_code), area_code, number: dialled })
    }

    pub(super) fn refuse(&mut self, refusal: Refusal, number: &str) -> Dropped {
        let (kind, cause) = match refusal {
            Refusal::UnknownCallingCode => {
                (NoteKind::UnknownCountry, "starts with no known calling code".to_owned())
            }
            Refusal::Subtracted => (
                NoteKind::AmbiguousNumber,
                "is negative, as if a spreadsheet had subtracted its parts".to_owned(),
            ),
            Refusal::BracketedCallingCode => (
                NoteKind::AmbiguousNumber,
                "has a plus, but what is in its brackets is no calling code".to_owned(),
            ),
            Refusal::TwoReadings([one, other]) => {
                (NoteKind::AmbiguousNumber, format!("could be {one} or {other}"))
            }
            Refusal::NoCountry | Refusal::Impossible { .. } => return self.no_country(),
        };
        self.notes.add_with_cause(
            kind,
            Some(Field::AccessNumber),
            number,
            format!("{cause}, so the line is dropped"),
        );
        Dropped
    }

    /// Whether a row has no digit in the column of numbers, or only a count.
    fn is_heading_or_total(&self, number: &str) -> bool {
        const TOTALS: [&str; 7] =
            ["total", "totals", "subtotal", "grand total", "sum", "count", "entries"];
        let says_total = |cell: &str| {
            let word = cell.trim_end_matches(|c: char| !c.is_alphabetic());
            TOTALS.iter().any(|total| word.eq_ignore_ascii_case(total))
        };
        let digits = digit_count(number);
        let is_total = digits < "5550101".len() && self.cells.iter().any(says_total);
        self.columns.position(Field::AccessNumber).is_some() && (digits == 0 || is_total)
    }

    /// The row's own country, from the column of codes or else from that of names.
    fn country_cell(&mut self) -> Cow<'a, str> {
        let cell = self.cell_at(self.columns.position(Field::CountryCode), Field::CountryCode);
        if cell.is_empty() { self.country_name_cell() } else { cell }
    }

    fn country_name_cell(&mut self) -> Cow<'a, str> {
        self.cell_at(self.columns.with_role(Role::Backup(Field::CountryCode)), Field::CountryCode)
    }

    fn default_country(&mut self) -> Result<Option<u32>, Dropped> {
        match self.default_cell(Field::CountryCode) {
            cell if cell.is_empty() => Ok(None),
            cell if self.kind == Kind::List => {
                self.known_country(&cell).map(|country| Some(country.id()))
            }
            cell => self.country_code(&cell).map(Some),
        }
    }

    /// A list's country has to be known, and to agree with a name in another column.
    fn known_country(&mut self, cell: &str) -> Result<Country, Dropped> {
        let Some(country) = Country::from_id(self.country_code(cell)?) else {
            return Err(self.drop_line(NoteKind::UnknownCountry, Some(Field::CountryCode), cell));
        };
        let name = self.country_name_cell();
        if !name.is_empty() && country::named(&name).is_ok_and(|named| !named.agrees_with(country))
        {
            return Err(self.drop_contradiction(&name, cell));
        }
        Ok(country)
    }

    fn country_code(&mut self, cell: &str) -> Result<u32, Dropped> {
        let field = Field::CountryCode;
        if let Some(digits) = number::bracketed(cell) {
            self.notes.change(NoteKind::NumberNotation);
            return self.value(field, digits);
        }
        if is_number(cell) || number::digits(cell, field).is_ok() {
            return self.value(field, cell);
        }
        match country::named(cell) {
            Ok(named) => {
                self.notes.change(NoteKind::CountryName);
                Ok(named.country.id())
            }
            Err(_) if self.kind == Kind::Phonebook => self.value(field, cell),
            Err(CountryLookupError::Unknown) => {
                Err(self.drop_line(NoteKind::UnknownCountry, Some(field), cell))
            }
            Err(CountryLookupError::Contradictory) => {
                Err(self.drop_line(NoteKind::CountryDiffers, Some(field), cell))
            }
        }
    }

    fn drop_contradiction(&mut self, country: &str, other: &str) -> Dropped {
        let cause = format!(
            "and {} are of different countries, so the line is dropped",
            Note::quote(other)
        );
        self.notes.add_with_cause(NoteKind::CountryDiffers, None, country, cause);
        Dropped
    }

    fn no_country(&mut self) -> Dropped {
        if self.columns.position(Field::CountryCode).is_some() {
            return self.drop_line(NoteKind::MissingCountry, Some(Field::CountryCode), "");
        }
        let unknown = self.columns.list(|role| (role == Role::Unknown).then(String::new));
        self.notes.about_column(NoteKind::NoCountryColumn, None, String::new(), &unknown);
        Dropped
    }

    /// Digits, or else empty.
    fn area_code(&mut self) -> Result<Cow<'a, str>, Dropped> {
        let cell = self.cell(Field::AreaCode);
        if is_digits(cell.as_bytes()) {
            return Ok(cell);
        }
        let cell = self.without_spreadsheet_format(Field::AreaCode, cell)?;
        let joined = cell.replace(|c: char| c == '-' || c.is_whitespace(), "");
        let digits = match self.kind {
            Kind::Phonebook => number::bracketed(&joined).unwrap_or(&joined).to_owned(),
            Kind::List => joined.replace(['(', ')', '/'], ""),
        };
        if !is_digits(digits.as_bytes()) {
            self.notes.add(NoteKind::BadAreaCode, Some(Field::AreaCode), &cell);
            return Ok("".into());
        }
        self.notes.change_if(joined != cell, NoteKind::AreaCodeSpacing);
        self.notes.change_if(digits != joined, NoteKind::NumberNotation);
        Ok(digits.into())
    }

    fn access_number(&mut self) -> Result<Cow<'a, str>, Dropped> {
        let cell = self.cell(Field::AccessNumber);
        self.without_spreadsheet_format(Field::AccessNumber, cell)
    }

    /// Digits that a spreadsheet took for a quantity: `4960123.0` is undone, `5.55E+09` cannot be.
    fn without_spreadsheet_format(
        &mut self,
        field: Field,
        cell: Cow<'a, str>,
    ) -> Result<Cow<'a, str>, Dropped> {
        if !cell.bytes().any(|byte| matches!(byte, b'.' | b',' | b'+')) {
            return Ok(cell);
        }
        // An escaped space or a quoted comma at its end does not make it any less a number.
        let bare = cell.trim_matches(|c| Padding::Unicode.includes(c) || c == ',');
        if let Some(digits) = number::without_zero_fraction(bare, false) {
            self.notes.change(NoteKind::ZeroFraction);
            return Ok(digits.to_owned().into());
        }
        if number::is_scientific(bare) {
            return Err(self.drop_line(NoteKind::AmbiguousNumber, Some(field), bare));
        }
        Ok(cell)
    }

    /// The country that the row names or that its number gives, whatever else is wrong with it.
    pub(crate) fn country(&mut self) -> Option<Country> {
        let cell = self.country_cell();
        let id = match cell.is_empty() {
            true if self.kind == Kind::Phonebook => self.default_country().ok()??,
            true => {
                let number = self.cell(Field::AccessNumber);
                let dialled = dial(None, "", &number).map(|dialled| dialled.calling_code);
                dialled.ok().or_else(|| self.default_country().ok()?)?
            }
            false => self.country_code(&cell).ok()?,
        };
        Country::from_id(id)
    }
}

/// The id under which Windows lists the number's own country, such as Canada's for Toronto.
fn own_id(dialled: &Dialled) -> Option<u32> {
    let own = country::named(&iso_code_of(dialled)?).ok()?.country;
    (own.calling_code() == dialled.calling_code && windows::countries::has(own.id()))
        .then(|| own.id())
}
