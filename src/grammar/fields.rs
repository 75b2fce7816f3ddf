//! One parser for each field of a line, in the order of section 2.1 of the specification.
//!
//! Each takes the comma that ends its field, and fails only where the line has run out of commas.

use nom::Parser;
use nom::combinator::{opt, rest};
use nom::sequence::preceded;

use super::findings::Judged;
use super::token::{
    Number, Parsed, comma, is_comma, is_dial_symbol, numeric, overflowing, truncating,
};
use crate::model::{Code, Country, Field, PopFlags, Text};

type Read<'a, T> = Parsed<'a, Judged<'a, T>>;

/// An unsigned integer, or empty. Anything else stops the reading.
#[inline(always)]
pub(super) fn pop_index(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadIndex, saturated).parse_complete(input)
}

/// A calling code. Without one the entry is skipped, and a non-digit rejects the file.
#[inline(always)]
pub(super) fn country_code(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, |digits| {
        let (code, is_missing) = (saturated(digits), digits.written.is_empty());
        code.draws(Code::MissingCountry, is_missing)
            .draws(Code::UnknownCountry, !is_missing && Country::from_id(code.value).is_none())
    })
    .parse_complete(input)
}

/// A position in the region file, or 0 for all regions. Past `last_region`, the entry stays.
#[inline(always)]
pub(super) fn region_id(last_region: u32, input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, |digits| {
        let id = saturated(digits);
        id.draws(Code::UnknownRegion, id.value > last_region)
    })
    .parse_complete(input)
}

/// ASCII text. What is too long for it is read as the next field.
#[inline(always)]
pub(super) fn pop_name(input: &[u8]) -> Read<'_, Text<'_>> {
    overflowing(Field::Name, u8::is_ascii)
        .map(|name| {
            Judged::new(name.written, Text::new(name.kept))
                .draws(Code::FieldOverflow, name.is_too_long())
                .draws(Code::NonAscii, name.has_other_bytes)
        })
        .parse_complete(input)
}

/// Digits, which overflow like the name. With anything else in it, it is read as empty.
#[inline(always)]
pub(super) fn area_code(input: &[u8]) -> Read<'_, Text<'_>> {
    overflowing(Field::AreaCode, u8::is_ascii_digit)
        .map(|code| {
            let digits = if code.has_other_bytes { &code.kept[..0] } else { code.kept };
            Judged::new(code.written, Text::new(digits))
                .draws(Code::FieldOverflow, code.is_too_long())
                .draws(Code::BadAreaCode, code.has_other_bytes)
        })
        .parse_complete(input)
}

/// Digits and dial signs, which overflow like the name. It is read even if it cannot be dialled.
#[inline(always)]
pub(super) fn access_number(input: &[u8]) -> Read<'_, Text<'_>> {
    overflowing(Field::AccessNumber, is_dial_symbol)
        .map(|number| {
            let has_digit = number.kept.iter().any(u8::is_ascii_digit);
            Judged::new(number.written, Text::new(number.kept))
                .draws(Code::FieldOverflow, number.is_too_long())
                .draws(Code::BadAccessNumber, number.has_other_bytes || !has_digit)
                .draws(Code::NonAscii, number.has_other_bytes && !number.kept.is_ascii())
        })
        .parse_complete(input)
}

/// An unsigned integer, or empty. Anything else rejects the file.
#[inline(always)]
pub(super) fn min_speed(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, saturated).parse_complete(input)
}

/// As the minimum speed.
#[inline(always)]
pub(super) fn max_speed(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, saturated).parse_complete(input)
}

/// As the speeds.
#[inline(always)]
pub(super) fn reserved_flag(input: &[u8]) -> Read<'_, u32> {
    digits_or(Code::BadNumber, saturated).parse_complete(input)
}

/// Eight bits as a decimal number, 0 if empty. The Sign On bit skips the entry.
#[inline(always)]
pub(super) fn pop_flag(input: &[u8]) -> Read<'_, PopFlags> {
    digits_or(Code::BadNumber, |digits| {
        let (number, flags) = (digits.exact(), PopFlags::from_bits_retain(digits.low_byte()));
        let has_more_bits = number != Some(flags.bits().into());
        Judged::new(digits.written, flags)
            .draws(Code::NumberTooLarge, number.is_none())
            .draws(Code::ReservedFlagBits, has_more_bits || flags.intersects(PopFlags::RESERVED))
            .draws(Code::NotSignOn, !flags.supports_sign_on())
    })
    .parse_complete(input)
}

/// ASCII text up to a comma or the line's end. What is too long for it is dropped.
#[inline(always)]
pub(super) fn dun_name(input: &[u8]) -> Read<'_, Text<'_>> {
    truncating(Field::DunName, u8::is_ascii, is_comma)
        .map(|name| {
            Judged::new(name.written, Text::new(name.kept))
                .draws(Code::DunNameTruncated, name.is_too_long())
                .draws(Code::NonAscii, name.has_other_bytes)
        })
        .parse_complete(input)
}

/// The optional eleventh comma. Text after it is dropped.
#[inline(always)]
pub(super) fn last_comma(input: &[u8]) -> Read<'_, ()> {
    preceded(opt(comma), rest)
        .map(|after: &[u8]| Judged::new(after, ()).draws(Code::TrailingText, !after.is_empty()))
        .parse_complete(input)
}

/// A field of digits, which `judge` makes a value of. Any other text draws `code`.
#[inline(always)]
fn digits_or<'a, T: Default>(
    code: Code,
    judge: impl Fn(Number<'a>) -> Judged<'a, T>,
) -> impl Parser<&'a [u8], Output = Judged<'a, T>, Error = ()> {
    numeric().map(move |cell| match cell {
        Ok(digits) => judge(digits),
        Err(text) => Judged::new(text, T::default()).draws(code, true),
    })
}

/// Empty is 0, and a number never wraps.
#[inline(always)]
pub(super) fn saturated(digits: Number<'_>) -> Judged<'_, u32> {
    let number = digits.exact();
    Judged::new(digits.written, number.unwrap_or(u32::MAX))
        .draws(Code::NumberTooLarge, number.is_none())
}
