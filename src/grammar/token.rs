//! The pieces that the fields of both files are made of.

use nom::branch::alt;
use nom::bytes::{take, take_till};
use nom::character::{char, satisfy};
use nom::combinator::{all_consuming, consumed};
use nom::multi::fold_many0;
use nom::sequence::terminated;
use nom::{IResult, Parser};

use super::input::Bytes;
use crate::model::{Code, Field};

/// Parsers fail without a reason: what is wrong with a field is part of its value.
pub(crate) type Parsed<'a, T> = IResult<Bytes<'a>, T, ()>;

pub(crate) const UTF_8_BOM: &[u8] = b"\xEF\xBB\xBF";

/// The byte-order marks, and what each one triggers.
pub(crate) const BOMS: [(&[u8], Code); 3] =
    [(UTF_8_BOM, Code::Bom), (b"\xFF\xFE", Code::Utf16), (b"\xFE\xFF", Code::Utf16)];

/// The byte-order mark at the start of a file, as its code and its length.
#[inline]
pub(crate) fn find_bom(input: &[u8]) -> Option<(Code, usize)> {
    BOMS.iter().find(|(bom, _)| input.starts_with(bom)).map(|&(bom, code)| (code, bom.len()))
}

#[inline]
pub(crate) const fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Returns LF for CR, and CR for LF. CR LF and LF CR each count as a single line end.
#[inline]
pub(crate) const fn partner(first: u8) -> u8 {
    first ^ b'\r' ^ b'\n'
}

/// The length of the line end that `input` starts with; 0 if there is none.
#[inline]
pub(crate) fn line_end_len(input: &[u8]) -> usize {
    match *input {
        [first, second, ..] if is_line_end(first) && second == partner(first) => 2,
        [first, ..] if is_line_end(first) => 1,
        _ => 0,
    }
}

/// What an access number may hold besides digits.
pub(crate) const DIAL_SIGNS: [u8; 4] = *b"#*- ";

#[inline]
pub(crate) fn is_dial_symbol(byte: &u8) -> bool {
    byte.is_ascii_digit() || DIAL_SIGNS.contains(byte)
}

#[inline(always)]
pub(crate) fn is_dialable(access_number: &[u8]) -> bool {
    access_number.iter().all(is_dial_symbol) && access_number.iter().any(u8::is_ascii_digit)
}

#[inline]
pub(crate) fn is_digits(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

/// One digit or more, and nothing else.
#[cfg(feature = "lenient")]
pub(crate) fn is_number(text: &str) -> bool {
    !text.is_empty() && is_digits(text.as_bytes())
}

/// A run of digits, perhaps empty.
#[derive(Clone, Copy)]
pub(crate) struct Number<'a> {
    pub(super) written: &'a [u8],
    /// The low 64 bits of the value.
    wrapped: u64,
}

impl Number<'_> {
    /// The value; `None` above `u32::MAX`.
    #[inline]
    pub(crate) fn exact(self) -> Option<u32> {
        const DIGITS_THAT_ALWAYS_FIT: usize = u64::MAX.ilog10() as usize;
        if self.written.len() <= DIGITS_THAT_ALWAYS_FIT {
            return u32::try_from(self.wrapped).ok();
        }
        let mut digits = self.written.iter().map(|digit| u32::from(digit - b'0'));
        digits.try_fold(0u32, |value, digit| value.checked_mul(10)?.checked_add(digit))
    }

    /// The low 8 bits of the value, however long it is.
    #[inline]
    pub(crate) fn low_byte(self) -> u8 {
        self.wrapped as u8
    }
}

/// Takes what `digit0` would, and works out the value on the way.
#[inline(always)]
pub(super) fn number<'a>() -> impl Parser<Bytes<'a>, Output = Number<'a>, Error = ()> {
    let digit = satisfy(|c| c.is_ascii_digit()).map(|c| u64::from(c) - u64::from('0'));
    let value = fold_many0(digit, || 0u64, |sum, digit| sum.wrapping_mul(10).wrapping_add(digit));
    consumed(value).map(|(Bytes(written), wrapped)| Number { written, wrapped })
}

/// Parses all of `text` as a number. Empty text is 0.
#[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "the grammar itself does not ask"))]
pub(crate) fn whole_number(text: &[u8]) -> Option<Number<'_>> {
    all_consuming(number()).parse_complete(Bytes(text)).ok().map(|(_, number)| number)
}

#[inline(always)]
pub(super) fn comma<'a>() -> impl Parser<Bytes<'a>, Output = char, Error = ()> {
    char(',')
}

/// All up to the next comma, or to the end.
#[inline(always)]
pub(super) fn text<'a>() -> impl Parser<Bytes<'a>, Output = &'a [u8], Error = ()> {
    take_till(|byte| byte == b',').map(|Bytes(text)| text)
}

/// A field that should be digits, and its comma. `Err` has the text that it holds instead.
#[inline(always)]
pub(super) fn numeric<'a>()
-> impl Parser<Bytes<'a>, Output = Result<Number<'a>, &'a [u8]>, Error = ()> {
    alt((terminated(number(), comma()).map(Ok), terminated(text(), comma()).map(Err)))
}

/// A text, and as much of it as its field holds.
#[derive(Clone, Copy)]
pub(super) struct Limited<'a> {
    pub(super) written: &'a [u8],
    pub(super) kept: &'a [u8],
}

impl Limited<'_> {
    pub(super) fn is_too_long(self) -> bool {
        self.kept.len() < self.written.len()
    }
}

/// All that `text` takes. What is past the field's limit is dropped.
#[inline(always)]
pub(super) fn truncating<'a>(
    field: Field,
    mut text: impl Parser<Bytes<'a>, Output = &'a [u8], Error = ()>,
    input: Bytes<'a>,
) -> Parsed<'a, Limited<'a>> {
    let (rest, written) = text.parse_complete(input)?;
    if field.holds(written.len()) {
        return Ok((rest, Limited { written, kept: written }));
    }
    let (_, Bytes(kept)) = take(field.limit()).parse_complete(Bytes(written))?;
    Ok((rest, Limited { written, kept }))
}

/// Text and its comma. What is past the limit is left for the next field, as if a comma stood there.
#[inline(always)]
pub(super) fn overflowing(field: Field, input: Bytes<'_>) -> Parsed<'_, Limited<'_>> {
    let (after_text, written) = text().parse_complete(input)?;
    let (rest, kept) = if field.holds(written.len()) {
        comma().map(|_| written).parse_complete(after_text)?
    } else {
        take(field.limit()).map(|Bytes(kept)| kept).parse_complete(input)?
    };
    Ok((rest, Limited { written, kept }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn number_above_u32_has_no_exact_value_but_a_low_byte() {
        let read =
            |text: &[u8]| whole_number(text).map(|number| (number.exact(), number.low_byte()));
        assert_eq!(read(b""), Some((Some(0), 0)));
        assert_eq!(read(b"00000000000258"), Some((Some(258), 2)));
        assert_eq!(read(b"4294967297"), Some((None, 1)));
        assert_eq!(read(b"18446744073709551617"), Some((None, 1)));
        assert_eq!(read(b"000000000004294967295"), Some((Some(u32::MAX), 255)));
        assert_eq!(read(b"+1"), None);
    }

    #[test]
    fn overflow_leaves_its_rest_for_the_next_field() {
        let read = |input: &'static [u8]| {
            let (Bytes(rest), text) = overflowing(Field::AreaCode, Bytes(input)).unwrap();
            (text.kept, rest)
        };
        assert_eq!(read(b"1-3,5"), (&b"1-3"[..], &b"5"[..]));
        assert_eq!(read(b"01234567890x,5"), (&b"01234567890"[..], &b"x,5"[..]));
    }
}
