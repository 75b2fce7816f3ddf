//! An ordinary line, in which one field after another can be replaced.

use super::format::limit;
use crate::model::Field;

/// The fields that reject the file if they are not numeric.
pub(super) const REJECTING_FIELDS: [Field; 6] = [
    Field::CountryCode,
    Field::RegionId,
    Field::MinSpeed,
    Field::MaxSpeed,
    Field::Reserved,
    Field::Flags,
];

/// The fields that overflow into the next one.
pub(super) const OVERFLOWING_FIELDS: [Field; 3] =
    [Field::Name, Field::AreaCode, Field::AccessNumber];

/// The fields that keep any text.
pub(super) const FREE_TEXT_FIELDS: [Field; 3] = [Field::Name, Field::AccessNumber, Field::DunName];

/// The eleven fields of a line, as they are written.
#[derive(Clone)]
pub(super) struct Row([String; 11]);

impl Row {
    /// A row of a line with ten commas.
    pub(super) fn of(line: &str) -> Self {
        let mut cells = line.split(',');
        Self(Field::LINE.map(|_| cells.next().unwrap_or_default().to_owned()))
    }

    pub(super) fn get(&self, field: Field) -> &str {
        &self.0[field as usize]
    }

    pub(super) fn with(&self, field: Field, text: impl ToString) -> Self {
        let mut row = self.clone();
        row.0[field as usize] = text.to_string();
        row
    }

    /// Puts the field's digits into `pattern`, one of [`NOT_NUMBERS`](super::habits::NOT_NUMBERS).
    pub(super) fn with_pattern(&self, field: Field, pattern: &str) -> Self {
        self.with(field, pattern.replace("{}", self.get(field)))
    }

    /// Fills `field` with `len` bytes. Those past its limit are digits, which the next field takes.
    pub(super) fn with_len(&self, field: Field, len: usize) -> Self {
        let has_letters = matches!(field, Field::Name | Field::DunName);
        let kept = text_of_len(if has_letters { LETTERS } else { DIGITS }, len.min(limit(field)));
        self.with(field, kept + &text_of_len("987654321", len.saturating_sub(limit(field))))
    }

    pub(super) fn line(&self) -> String {
        self.0.join(",")
    }

    /// The line with so many commas. With too few it has no country either, since the specification
    /// does not say whether such an entry itself is kept.
    pub(super) fn line_with_commas(&self, commas: usize) -> String {
        match commas.checked_sub(self.0.len() - 1) {
            Some(extra) => self.line() + &",".repeat(extra),
            None => self.with(Field::CountryCode, "").0[..=commas].join(","),
        }
    }
}

pub(super) const LETTERS: &str = "Abcdefghijklmnopqrstuvwxyz";
const DIGITS: &str = "1234567890";

pub(super) fn text_of_len(alphabet: &str, len: usize) -> String {
    alphabet.chars().cycle().take(len).collect()
}
