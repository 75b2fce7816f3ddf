//! One parser for each field of a line, in the order of section 2.1 of the specification.
//!
//! Each takes the comma that ends its field, and fails only where the line has run out of commas.

use nom::Parser;
use nom::combinator::{opt, rest};
use nom::sequence::preceded;

use super::findings::Judged;
use super::token::{
    Number, Parsed, comma, is_dial_symbol, is_digits, numeric, overflowing, text, truncating,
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
            .draws(Code::UnknownCountry, !is_missing && !Country::is_id(code.value))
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
    let (rest, name) = overflowing(Field::Name, input)?;
    let judged = Judged::new(name.written, Text::new(name.kept))
        .draws(Code::FieldOverflow, name.is_too_long())
        .draws(Code::NonAscii, !name.kept.is_ascii());
    Ok((rest, judged))
}

/// Digits, which overflow like the name. With anything else in it, it is read as empty.
#[inline(always)]
pub(super) fn area_code(input: &[u8]) -> Read<'_, Text<'_>> {
    let (rest, code) = overflowing(Field::AreaCode, input)?;
    let is_numeric = is_digits(code.kept);
    // Even an empty text is a part of the line, since it is stored by its place there.
    let digits = if is_numeric { code.kept } else { &code.kept[..0] };
    let judged = Judged::new(code.written, Text::new(digits))
        .draws(Code::FieldOverflow, code.is_too_long())
        .draws(Code::BadAreaCode, !is_numeric);
    Ok((rest, judged))
}

/// Digits and dial signs, which overflow like the name. It is read even if it cannot be dialled.
#[inline(always)]
pub(super) fn access_number(input: &[u8]) -> Read<'_, Text<'_>> {
    let (rest, number) = overflowing(Field::AccessNumber, input)?;
    let can_be_dialled =
        number.kept.iter().all(is_dial_symbol) && number.kept.iter().any(u8::is_ascii_digit);
    let judged = Judged::new(number.written, Text::new(number.kept))
        .draws(Code::FieldOverflow, number.is_too_long())
        .draws(Code::BadAccessNumber, !can_be_dialled)
        .draws(Code::NonAscii, !can_be_dialled && !number.kept.is_ascii());
    Ok((rest, judged))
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
    let (rest, name) = truncating(Field::DunName, text(), input)?;
    let judged = Judged::new(name.written, Text::new(name.kept))
        .draws(Code::DunNameTruncated, name.is_too_long())
        .draws(Code::NonAscii, !name.kept.is_ascii());
    Ok((rest, judged))
}

/// The optional eleventh comma. Text after it is dropped.
#[inline(always)]
pub(super) fn last_comma(input: &[u8]) -> Read<'_, ()> {
    preceded(opt(comma()), rest)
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
