//! What libphonenumber knows of each country's numbers. No other file talks to it.
//!
//! A *national number* is the digits after the calling code: area code and number, with no trunk
//! prefix. The library judges those. Its own parser settles in silence what is ambiguous, so it is
//! only asked for a second opinion. It starts on first use.

use std::sync::OnceLock;

use rlibphonenumber::{
    NumberFormat, NumberLengthType, PHONE_NUMBER_UTIL as LIBRARY, PhoneNumber, PhoneNumberFormat,
    PhoneNumberType, Region, ValidationError,
};

use super::digits::{count, first_group, only_digits, skip};

/// The most digits of a number, by E.164.
const LONGEST_NUMBER: usize = 15;

/// How well digits fit a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    /// Today's plan has such a number.
    Valid,
    /// It has a length that the plan has, as a number of an older plan often does.
    Possible,
}

/// How a national number is written for callers in its own country.
pub(super) struct NationalFormat {
    /// Whether they dial the trunk prefix before it; `None` if the library has no format for it.
    pub(super) takes_prefix: Option<bool>,
    /// The digits that they dial before it.
    pub(super) prefix: String,
    /// The length of its first group of digits, if it has several.
    pub(super) area_code_len: Option<usize>,
}

/// The numbers of one calling code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Plan {
    pub(super) calling_code: u32,
}

impl Plan {
    fn main_region(self) -> Option<Region> {
        LIBRARY.get_region_for_country_code(self.calling_code as i32)
    }

    /// False for a code that is no longer given out, such as Inmarsat's 871.
    pub(super) fn is_in_use(self) -> bool {
        self.main_region().is_some()
    }

    /// Whether the code is of no country, as 800 is.
    pub(super) fn is_worldwide(self) -> bool {
        self.main_region() == Some(Region::World)
    }

    /// What a caller at home dials before an area code; empty in countries such as Italy.
    pub(super) fn trunk_prefix(self) -> &'static str {
        static BY_CODE: [OnceLock<String>; 1000] = [const { OnceLock::new() }; _];
        // The library tells it only as a part of a formatted number.
        let ask = || {
            #[allow(
                deprecated,
                reason = "the library warns against reading `pattern`, not against setting it"
            )]
            let with_prefix = NumberFormat {
                pattern: r"^(?:(\d+))$".into(),
                format: "$1".into(),
                national_prefix_formatting_rule: Some("$NP/$FG".into()),
                ..NumberFormat::default()
            };
            // Any digits will do, since only what stands before the slash is read.
            let formatted = LIBRARY.format_by_pattern(
                &self.number("23")?,
                PhoneNumberFormat::National,
                &[with_prefix.into()],
            );
            formatted.split_once('/').map(|(prefix, _)| only_digits(prefix))
        };
        let known = BY_CODE.get(self.calling_code as usize);
        known.map_or("", |prefix| prefix.get_or_init(|| ask().unwrap_or_default()))
    }

    pub(super) fn fits(self, national: &str, fit: Fit) -> bool {
        let Some(number) = self.number(national) else { return false };
        match (LIBRARY.is_possible_number_with_reason(&number), fit) {
            (Err(ValidationError::InvalidCountryCode), Fit::Possible) => {
                national.len() <= LONGEST_NUMBER
            }
            (length, Fit::Possible) => length == Ok(NumberLengthType::IsPossible),
            (_, Fit::Valid) => LIBRARY.is_valid_number(&number),
        }
    }

    /// The national number that the library's parser makes of `digits`, if that is valid. It knows
    /// the carriers' codes, which may stand before a number.
    pub(super) fn parse_valid(self, digits: &str) -> Option<String> {
        let parsed = LIBRARY.parse(self.in_full(digits), None).ok()?;
        LIBRARY.is_valid_number(&parsed).then(|| parsed.get_national_significant_number())
    }

    pub(super) fn iso_code_of(self, national: &str) -> Option<String> {
        LIBRARY.get_region_for_number(&self.number(national)?).map(|region| region.to_string())
    }

    pub(super) fn in_full(self, national: &str) -> String {
        format!("+{} {national}", self.calling_code)
    }

    pub(super) fn is_too_long(self, national: &str) -> bool {
        let length = |number| LIBRARY.is_possible_number_with_reason(&number);
        national.len() > LONGEST_NUMBER
            || self.number(national).map(length) == Some(Err(ValidationError::TooLong))
    }

    /// Whether a number is of a place, and not a service or a mobile network.
    pub(super) fn is_geographic(self, national: &str) -> bool {
        self.number(national).is_some_and(|number| LIBRARY.is_number_geographical(&number))
    }

    /// Whether a number is of a fixed line or a mobile phone in today's plan.
    pub(super) fn is_of_a_subscriber(self, national: &str) -> bool {
        use PhoneNumberType::{FixedLine, FixedLineOrMobile, Mobile};
        let kind = self.number(national).map(|number| LIBRARY.get_number_type(&number));
        matches!(kind, Some(FixedLine | Mobile | FixedLineOrMobile))
    }

    pub(super) fn national_format(self, national: &str) -> NationalFormat {
        let number = self.number(national).unwrap_or_default();
        let written = LIBRARY.format(&number, PhoneNumberFormat::National);
        let prefix_len = count(&written).saturating_sub(national.len());
        let (group, rest) = first_group(skip(&written, prefix_len));
        // North America and Brazil leave the prefix out, and show by brackets that there is one.
        let takes_prefix = prefix_len > 0 || written.starts_with('(');
        NationalFormat {
            prefix: only_digits(&written)[..prefix_len].to_owned(),
            takes_prefix: (written != national).then_some(takes_prefix),
            area_code_len: (!rest.is_empty() && national.starts_with(group)).then_some(group.len()),
        }
    }

    /// `None` if the digits are too many for any plan, or all zeros.
    fn number(self, national: &str) -> Option<PhoneNumber> {
        // The library's own limit. Some German numbers are longer than E.164 allows.
        const MOST_NATIONAL_DIGITS: usize = 17;
        if national.len() > MOST_NATIONAL_DIGITS {
            return None;
        }
        let zeros = national.len() - national.trim_start_matches('0').len();
        Some(PhoneNumber {
            country_code: self.calling_code as i32,
            national_number: national.parse().ok().filter(|&value| value > 0)?,
            italian_leading_zero: Some(zeros > 0),
            number_of_leading_zeros: (zeros > 0).then_some(zeros as i32),
            ..PhoneNumber::default()
        })
    }
}
