//! One parser for each field of a line, in the order of section 2.1 of the specification.
//!
//! Each parser consumes the comma after its field, except for the last field and for a text that
//! overflows. It fails only if the line has too few commas, or too many.

use nom::Parser;
use nom::combinator::{eof, opt};
use nom::sequence::{delimited, terminated};

use super::findings::FieldResult;
use super::input::Bytes;
use super::token::{
    Number, Parsed, comma, is_dialable, is_digits, numeric, overflowing, text, truncating,
};
use crate::model::{Code, Country, Field, PopFlags, Text};

pub(crate) type Read<'a, T> = Parsed<'a, FieldResult<'a, T>>;

/// An unsigned integer, or empty. Anything else stops the reading.
#[inline(always)]
pub(crate) fn pop_index(input: Bytes<'_>) -> Read<'_, u32> {
    digits_or(Code::BadIndex, within_u32).parse_complete(input)
}

/// A calling code. Without one the entry is skipped, and a non-digit rejects the file.
#[inline(always)]
pub(crate) fn country_code(input: Bytes<'_>) -> Read<'_, u32> {
    digits_or(Code::BadNumber, |digits| {
        let (code, is_missing) = (within_u32(digits), digits.written.is_empty());
        let is_unknown = !is_missing && digits.exact().is_some_and(|id| !Country::is_id(id));
        code.report_if(Code::MissingCountry, is_missing).report_if(Code::UnknownCountry, is_unknown)
    })
    .parse_complete(input)
}

/// A position in the region file, or 0 for all regions. An id above `last_region` is reported, but
/// the entry is kept.
#[inline(always)]
pub(crate) fn region_id(last_region: u32, input: Bytes<'_>) -> Read<'_, u32> {
    digits_or(Code::BadNumber, |digits| {
        let id = within_u32(digits);
        id.report_if(Code::UnknownRegion, id.value > last_region)
    })
    .parse_complete(input)
}

/// ASCII text. What is too long for it is read as the next field.
#[inline(always)]
pub(crate) fn pop_name(input: Bytes<'_>) -> Read<'_, Text<'_>> {
    let (rest, name) = overflowing(Field::Name, input)?;
    let result = FieldResult::new(name.written, Text::new(name.kept))
        .report_if(Code::FieldOverflow, name.is_too_long())
        .report_if(Code::NonAscii, !name.kept.is_ascii());
    Ok((rest, result))
}

/// Digits, which overflow like the name. With anything else in it, it is read as empty.
#[inline(always)]
pub(crate) fn area_code(input: Bytes<'_>) -> Read<'_, Text<'_>> {
    let (rest, code) = overflowing(Field::AreaCode, input)?;
    let is_numeric = is_digits(code.kept);
    // Use an empty slice of the line, and not an empty literal, because texts are later stored as
    // offsets into the line.
    let digits = if is_numeric { code.kept } else { &code.kept[..0] };
    let result = FieldResult::new(code.written, Text::new(digits))
        .report_if(Code::FieldOverflow, code.is_too_long())
        .report_if(Code::BadAreaCode, !is_numeric);
    Ok((rest, result))
}

/// Digits and dial signs, which overflow like the name. It is read even if it cannot be dialled.
#[inline(always)]
pub(crate) fn access_number(input: Bytes<'_>) -> Read<'_, Text<'_>> {
    let (rest, number) = overflowing(Field::AccessNumber, input)?;
    let can_be_dialled = is_dialable(number.kept);
    let result = FieldResult::new(number.written, Text::new(number.kept))
        .report_if(Code::FieldOverflow, number.is_too_long())
        .report_if(Code::BadAccessNumber, !can_be_dialled)
        .report_if(Code::NonAscii, !can_be_dialled && !number.kept.is_ascii());
    Ok((rest, result))
}

/// An unsigned integer, or empty. Anything else rejects the file.
#[inline(always)]
pub(crate) fn min_speed(input: Bytes<'_>) -> Read<'_, u32> {
    digits_or(Code::BadNumber, within_u32).parse_complete(input)
}

/// As the minimum speed.
#[inline(always)]
pub(crate) fn max_speed(input: Bytes<'_>) -> Read<'_, u32> {
    digits_or(Code::BadNumber, within_u32).parse_complete(input)
}

/// As the speeds.
#[inline(always)]
pub(crate) fn reserved_flag(input: Bytes<'_>) -> Read<'_, u32> {
    digits_or(Code::BadNumber, within_u32).parse_complete(input)
}

/// Eight bits as a decimal number, 0 if empty. If the Sign On bit is set, users cannot sign on
/// here, and the entry is hidden.
#[inline(always)]
pub(crate) fn pop_flag(input: Bytes<'_>) -> Read<'_, PopFlags> {
    digits_or(Code::BadNumber, |digits| {
        let flags = PopFlags::from_bits_retain(digits.low_byte());
        let has_more_bits = digits.exact() != Some(flags.bits().into());
        FieldResult::new(digits.written, flags)
            .report_if(
                Code::ReservedFlagBits,
                has_more_bits || flags.intersects(PopFlags::RESERVED),
            )
            .report_if(Code::NotSignOn, !flags.supports_sign_on())
    })
    .parse_complete(input)
}

/// ASCII text up to a comma or the line's end. What is too long for it is dropped.
#[inline(always)]
pub(super) fn dun_name(input: Bytes<'_>) -> Read<'_, Text<'_>> {
    let (rest, name) = truncating(Field::DunName, text(), input)?;
    let result = FieldResult::new(name.written, Text::new(name.kept))
        .report_if(Code::DunNameTruncated, name.is_too_long())
        .report_if(Code::NonAscii, !name.kept.is_ascii());
    Ok((rest, result))
}

/// [`dun_name`] for a caller that reads no further.
pub(crate) fn dun_name_and_comma(input: Bytes<'_>) -> Read<'_, Text<'_>> {
    terminated(dun_name, opt(comma())).parse_complete(input)
}

/// The optional eleventh comma. Text after it is dropped, and a twelfth comma fails.
#[inline(always)]
pub(super) fn last_comma(input: Bytes<'_>) -> Read<'_, ()> {
    delimited(opt(comma()), text(), eof)
        .map(|after| FieldResult::new(after, ()).report_if(Code::TrailingText, !after.is_empty()))
        .parse_complete(input)
}

/// A field of digits, which `convert` makes a value of. Any other text triggers `code`.
#[inline(always)]
fn digits_or<'a, T: Default>(
    code: Code,
    convert: impl Fn(Number<'a>) -> FieldResult<'a, T>,
) -> impl Parser<Bytes<'a>, Output = FieldResult<'a, T>, Error = ()> {
    numeric().map(move |cell| match cell {
        Ok(digits) => convert(digits),
        Err(text) => FieldResult::new(text, T::default()).report_if(code, true),
    })
}

/// Empty is 0. A number that no entry could hold rejects the file.
#[inline(always)]
fn within_u32(digits: Number<'_>) -> FieldResult<'_, u32> {
    let number = digits.exact();
    FieldResult::new(digits.written, number.unwrap_or(0))
        .report_if(Code::NumberTooLarge, number.is_none())
}

#[cfg(test)]
mod tests {
    use super::*;
    use Code::*;

    /// The value, the codes in the order of their report, and the input that is left.
    fn read<'a, T>(
        parser: impl Fn(Bytes<'a>) -> Read<'a, T>,
        input: &'a str,
    ) -> (T, Vec<Code>, &'a str) {
        let (Bytes(rest), result) = parser(Bytes(input.as_bytes())).unwrap();
        let codes = result.findings(Field::Name, input.as_bytes()).map(|found| found.code);
        (result.value, codes.collect(), &input[input.len() - rest.len()..])
    }

    #[test]
    fn numbers_are_digits_or_empty() {
        let parsers: [(fn(_) -> _, _); 4] = [
            (pop_index, BadIndex),
            (min_speed, BadNumber),
            (max_speed, BadNumber),
            (reserved_flag, BadNumber),
        ];
        for (parser, code) in parsers {
            assert_eq!(read(parser, "0096,7"), (96, vec![], "7"));
            assert_eq!(read(parser, ",7"), (0, vec![], "7"));
            assert_eq!(read(parser, "9k6,7"), (0, vec![code], "7"));
            assert_eq!(read(parser, "4294967295,"), (u32::MAX, vec![], ""));
            assert_eq!(read(parser, "4294967296,"), (0, vec![NumberTooLarge], ""));
            assert!(parser(Bytes(b"96")).is_err());
        }
    }

    #[test]
    fn country_is_needed_and_should_be_known() {
        assert_eq!(read(country_code, "107,"), (107, vec![], ""));
        assert_eq!(read(country_code, ","), (0, vec![MissingCountry], ""));
        assert_eq!(read(country_code, "0,"), (0, vec![UnknownCountry], ""));
        assert_eq!(read(country_code, "+44,"), (0, vec![BadNumber], ""));
    }

    #[test]
    fn region_may_be_the_last() {
        assert_eq!(read(|input| region_id(2, input), "2,"), (2, vec![], ""));
        assert_eq!(read(|input| region_id(2, input), "3,"), (3, vec![UnknownRegion], ""));
    }

    #[test]
    fn name_overflows_and_is_judged_by_what_it_keeps() {
        let full = "n".repeat(31);
        assert_eq!(read(pop_name, &format!("{full},5")), (full.as_str().into(), vec![], "5"));
        let overlong = format!("{full}é,5");
        assert_eq!(read(pop_name, &overlong), (full.as_str().into(), vec![FieldOverflow], "é,5"));
        assert_eq!(read(pop_name, "é,"), ("é".into(), vec![NonAscii], ""));
        assert!(pop_name(Bytes(b"Leeds")).is_err());
    }

    #[test]
    fn area_code_is_digits_or_nothing() {
        assert_eq!(read(area_code, "0113,"), ("0113".into(), vec![], ""));
        assert_eq!(read(area_code, "(113),"), ("".into(), vec![BadAreaCode], ""));
        let kept = "01234567890".into();
        assert_eq!(read(area_code, "01234567890x,"), (kept, vec![FieldOverflow], "x,"));
    }

    #[test]
    fn access_number_is_kept_even_if_it_cannot_be_dialled() {
        for (number, codes) in [
            ("*70 555-0123#", &[][..]),
            ("", &[BadAccessNumber]),
            ("#*- ", &[BadAccessNumber]),
            ("+5", &[BadAccessNumber]),
            ("5–5", &[BadAccessNumber, NonAscii]),
        ] {
            assert_eq!(
                read(access_number, &format!("{number},")),
                (number.into(), codes.into(), "")
            );
        }
    }

    #[test]
    fn flag_is_the_low_byte() {
        for (input, bits, codes) in [
            ("96,", 96, &[][..]),
            ("3,", 3, &[NotSignOn]),
            ("16,", 16, &[ReservedFlagBits]),
            ("258,", 2, &[ReservedFlagBits]),
            ("4294967297,", 1, &[ReservedFlagBits, NotSignOn]),
        ] {
            let (flags, mut reported, _) = read(pop_flag, input);
            reported.sort_by_key(|code| codes.iter().position(|expected| expected == code));
            assert_eq!((flags.bits(), &reported[..]), (bits, codes));
        }
    }

    #[test]
    fn dun_name_is_cut_and_leaves_its_comma() {
        let full = "d".repeat(50);
        assert_eq!(read(dun_name, &full), (full.as_str().into(), vec![], ""));
        let overlong = format!("{full}é,x");
        assert_eq!(read(dun_name, &overlong), (full.as_str().into(), vec![DunNameTruncated], ",x"));
        assert_eq!(read(dun_name, "é"), ("é".into(), vec![NonAscii], ""));
    }

    #[test]
    fn only_text_after_the_last_comma_is_reported() {
        let codes = ["", ",", ",x"].map(|input| read(last_comma, input).1);
        assert_eq!(codes, [vec![], vec![], vec![TrailingText]]);
        assert!(last_comma(Bytes(b",x,")).is_err());
    }
}
