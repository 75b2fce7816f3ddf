//! What to dial for an entry.

use core::fmt;

use super::text::pad;
use super::{Country, PopEntry, Text};

impl<'a> PopEntry<'a> {
    /// The country that [`Self::country_code`] stands for, if it is known.
    #[must_use]
    pub fn country(&self) -> Option<Country> {
        Country::from_id(self.country_code)
    }

    /// What is dialled after the `+`: 1 for Canada's id 107. An unknown id is itself.
    #[must_use]
    pub fn calling_code(&self) -> u32 {
        self.country().map_or(self.country_code, Country::calling_code)
    }

    /// The whole number, in the form that Windows' dialler takes.
    ///
    /// ```
    /// use cpsp::PopEntry;
    ///
    /// let regina = PopEntry::parse(b"1,107,0,Regina,306,555-0101,,,,,")?;
    /// assert_eq!(regina.canonical_number().to_string(), "+1 (306) 555-0101");
    /// let oslo = PopEntry::parse(b"2,47,0,Oslo,,5550 1010,,,,,")?;
    /// assert_eq!(oslo.canonical_number().to_string(), "+47 5550 1010");
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    #[must_use]
    pub fn canonical_number(&self) -> CanonicalNumber<'a> {
        CanonicalNumber {
            calling_code: self.calling_code(),
            area_code: self.area_code,
            access_number: self.access_number,
        }
    }
}

/// A number in TAPI's canonical form, such as `+1 (306) 555-0101`, for `Display`.
///
/// The area code is as written, and is left out with its brackets if it is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CanonicalNumber<'a> {
    calling_code: u32,
    area_code: Text<'a>,
    access_number: Text<'a>,
}

impl fmt::Display for CanonicalNumber<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { calling_code, area_code, access_number } = *self;
        let powers = (0..=calling_code.checked_ilog10().unwrap_or(0)).rev();
        let digits = powers.filter_map(|n| char::from_digit(calling_code / 10u32.pow(n) % 10, 10));
        let (open, close) = if area_code.is_empty() { ("", " ") } else { (" (", ") ") };
        let country = "+".chars().chain(digits);
        let area = open.chars().chain(area_code.readable_chars()).chain(close.chars());
        pad(country.chain(area).chain(access_number.readable_chars()), f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn canonical_number_dials_the_calling_code() {
        for (country_code, area_code, expected) in [
            (107, "306", "+1 (306) 555"),
            (39, "02", "+39 (02) 555"),
            (705, "", "+7 555"),
            (0, "", "+0 555"),
            (u32::MAX, "", "+4294967295 555"),
        ] {
            let pop = PopEntry {
                country_code,
                area_code: area_code.into(),
                access_number: "555".into(),
                ..PopEntry::default()
            };
            assert_eq!(format!("{:>16}", pop.canonical_number()), format!("{expected:>16}"));
        }
    }
}
