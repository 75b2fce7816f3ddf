//! One parser for each field of a line, in the order of section 2.1 of the specification.
//!
//! Each takes the comma that ends its field, and fails only where the line has run out of commas.

use nom::Parser;
use nom::character::complete::char;
use nom::combinator::{opt, rest};
use nom::sequence::preceded;

use super::findings::Judged;
use super::token::{
    Number, Parsed, is_dialable, is_digits, numeric, overflowing, text, truncating,
};
use crate::model::{Code, Country, Field, PopFlags, Text};

type Read<'a, T> = Parsed<'a, Judged<'a, T>>;

/// An unsigned integer, or empty. Anything else stops the reading.
#[inline]
pub(super) fn pop_index(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadIndex, Field::Index, saturated).parse_complete(input)
}

/// A calling code. Without one the entry is skipped, and a non-digit rejects the file.
#[inline]
pub(super) fn country_code(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, Field::CountryCode, |field, digits| {
        let (code, is_missing) = (saturated(field, digits), digits.0.is_empty());
        code.draws(Code::MissingCountry, is_missing)
            .draws(Code::UnknownCountry, !is_missing && !Country::is_known(code.value))
    })
    .parse_complete(input)
}

/// A position in the region file, or 0 for all regions. Past `last_region`, the entry stays.
#[inline]
pub(super) fn region_id(last_region: u32, input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, Field::RegionId, |field, digits| {
        let id = saturated(field, digits);
        id.draws(Code::UnknownRegion, id.value > last_region)
    })
    .parse_complete(input)
}

/// ASCII text. What is too long for it is read as the next field.
#[inline]
pub(super) fn pop_name(input: &[u8]) -> Read<'_, Text<'_>> {
    overflowing(Field::Name)
        .map(|name| {
            Judged::limited(Field::Name, name, Text::new(name.kept))
                .draws(Code::FieldOverflow, name.is_too_long())
                .draws(Code::NonAscii, !name.kept.is_ascii())
        })
        .parse_complete(input)
}

/// Digits, which overflow like the name. With anything else in it, it is read as empty.
#[inline]
pub(super) fn area_code(input: &[u8]) -> Read<'_, Text<'_>> {
    overflowing(Field::AreaCode)
        .map(|code| {
            let is_bad = !is_digits(code.kept);
            let digits = if is_bad { &code.kept[..0] } else { code.kept };
            Judged::limited(Field::AreaCode, code, Text::new(digits))
                .draws(Code::FieldOverflow, code.is_too_long())
                .draws(Code::BadAreaCode, is_bad)
        })
        .parse_complete(input)
}

/// Digits and dial signs, which overflow like the name. It is read even if it cannot be dialled.
#[inline]
pub(super) fn access_number(input: &[u8]) -> Read<'_, Text<'_>> {
    overflowing(Field::AccessNumber)
        .map(|number| {
            Judged::limited(Field::AccessNumber, number, Text::new(number.kept))
                .draws(Code::FieldOverflow, number.is_too_long())
                .draws(Code::BadAccessNumber, !is_dialable(number.kept))
                .draws(Code::NonAscii, !number.kept.is_ascii())
        })
        .parse_complete(input)
}

/// An unsigned integer, or empty. Anything else rejects the file.
#[inline]
pub(super) fn min_speed(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, Field::MinSpeed, saturated).parse_complete(input)
}

/// As the minimum speed.
#[inline]
pub(super) fn max_speed(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, Field::MaxSpeed, saturated).parse_complete(input)
}

/// As the speeds.
#[inline]
pub(super) fn reserved_flag(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, Field::Reserved, saturated).parse_complete(input)
}

/// Eight bits as a decimal number, 0 if empty. The Sign On bit skips the entry.
#[inline]
pub(super) fn pop_flag(input: &[u8]) -> Read<'_, PopFlags> {
    digits_or(Code::BadNumber, Field::Flags, |field, digits| {
        let (number, flags) = (digits.exact(), PopFlags::from_bits_retain(digits.low_byte()));
        let has_more_bits = number != Some(flags.bits().into());
        Judged::new(field, digits.0, flags)
            .draws(Code::NumberTooLarge, number.is_none())
            .draws(Code::ReservedFlagBits, has_more_bits || flags.intersects(PopFlags::RESERVED))
            .draws(Code::NotSignOn, !flags.supports_sign_on())
    })
    .parse_complete(input)
}

/// ASCII text up to a comma or the line's end. What is too long for it is dropped.
#[inline]
pub(super) fn dun_name(input: &[u8]) -> Read<'_, Text<'_>> {
    truncating(Field::DunName, text)
        .map(|name| {
            Judged::limited(Field::DunName, name, Text::new(name.kept))
                .draws(Code::DunNameTruncated, name.is_too_long())
                .draws(Code::NonAscii, !name.kept.is_ascii())
        })
        .parse_complete(input)
}

/// The optional eleventh comma. Text after it is dropped.
#[inline]
pub(super) fn last_comma(input: &[u8]) -> Read<'_, ()> {
    preceded(opt(char(',')), rest)
        .map(|after: &[u8]| {
            Judged::new(Field::DunName, after, ()).draws(Code::TrailingText, !after.is_empty())
        })
        .parse_complete(input)
}

/// A field of digits, which `judge` makes a value of. Any other text draws `code`.
#[inline]
fn digits_or<'a, T: Default>(
    code: Code,
    field: Field,
    judge: impl Fn(Field, Number<'a>) -> Judged<'a, T>,
) -> impl Parser<&'a [u8], Output = Judged<'a, T>, Error = ()> {
    numeric.map(move |cell| match cell {
        Ok(digits) => judge(field, digits),
        Err(text) => Judged::new(field, text, T::default()).draws(code, true),
    })
}

/// Empty is 0, and a number never wraps.
#[inline]
pub(super) fn saturated(field: Field, digits: Number<'_>) -> Judged<'_, u32> {
    let number = digits.exact();
    Judged::new(field, digits.0, number.unwrap_or(u32::MAX))
        .draws(Code::NumberTooLarge, number.is_none())
}
