//! The pieces that the fields of both files are made of.

use nom::branch::alt;
use nom::combinator::all_consuming;
use nom::sequence::terminated;
use nom::{IResult, Input, Parser};

use crate::model::{Code, Field};

/// Parsers fail without a reason: what is wrong with a field is part of its value.
pub(crate) type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

pub(crate) const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The byte-order marks, and what each one draws.
pub(crate) const MARKS: [(&[u8], Code); 3] =
    [(UTF_8_MARK, Code::Bom), (b"\xFF\xFE", Code::Utf16), (b"\xFE\xFF", Code::Utf16)];

/// The byte-order mark at the start of a file, as its code and its length.
#[inline]
pub(crate) fn mark(input: &[u8]) -> Option<(Code, usize)> {
    MARKS.iter().find(|(mark, _)| input.starts_with(mark)).map(|&(mark, code)| (code, mark.len()))
}

#[inline]
pub(crate) const fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// The byte that makes one line end with `first`: CR LF and LF CR are one each.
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
    /// The low 32 bits of the value.
    wrapped: u32,
}

impl Number<'_> {
    /// The value; `None` above `u32::MAX`.
    #[inline]
    pub(crate) fn exact(self) -> Option<u32> {
        const NEVER_TOO_MANY: usize = u32::MAX.ilog10() as usize;
        if self.written.len() <= NEVER_TOO_MANY {
            return Some(self.wrapped);
        }
        let append =
            |value: u32, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
        self.written.iter().try_fold(0, append)
    }

    /// The low 8 bits of the value, however long it is.
    pub(crate) fn low_byte(self) -> u8 {
        self.wrapped as u8
    }
}

/// As nom's `digit0`, but it works out the value on the way.
#[inline(always)]
fn digits(input: &[u8]) -> Parsed<'_, Number<'_>> {
    let (mut len, mut wrapped) = (0, 0u32);
    while let Some(digit @ b'0'..=b'9') = input.get(len) {
        wrapped = wrapped.wrapping_mul(10).wrapping_add((digit - b'0').into());
        len += 1;
    }
    let (written, rest) = input.split_at(len);
    Ok((rest, Number { written, wrapped }))
}

/// A number that is all of `text`.
pub(crate) fn whole_number(text: &[u8]) -> Option<Number<'_>> {
    all_consuming(digits).parse_complete(text).ok().map(|(_, number)| number)
}

/// One comma. nom's `char` and `tag` would each make a call that cannot be inlined.
#[inline(always)]
pub(super) fn comma(input: &[u8]) -> Parsed<'_, ()> {
    input.strip_prefix(b",").map(|rest| (rest, ())).ok_or(nom::Err::Error(()))
}

/// As nom's `take_till`, which would make such a call too.
#[inline(always)]
fn until(ends: impl Fn(u8) -> bool, input: &[u8]) -> Parsed<'_, &[u8]> {
    input.split_at_position_complete(ends)
}

/// A field that should be digits, and its comma.
#[inline(always)]
pub(super) fn numeric<'a>()
-> impl Parser<&'a [u8], Output = Result<Number<'a>, &'a [u8]>, Error = ()> {
    let other_text = |input| until(is_comma, input);
    alt((terminated(digits, comma).map(Ok), terminated(other_text, comma).map(Err)))
}

pub(super) fn is_comma(byte: u8) -> bool {
    byte == b','
}

/// A text, and as much of it as its field holds.
#[derive(Clone, Copy)]
pub(super) struct Limited<'a> {
    pub(super) written: &'a [u8],
    pub(super) kept: &'a [u8],
    /// Whether `kept` has a byte that the field does not allow.
    pub(super) has_other_bytes: bool,
}

impl Limited<'_> {
    pub(super) fn is_too_long(self) -> bool {
        self.kept.len() < self.written.len()
    }
}

/// Text up to a byte that `ends` it, or to the end. What is past the limit is dropped.
#[inline(always)]
pub(super) fn truncating<'a>(
    field: Field,
    is_allowed: impl Fn(&u8) -> bool,
    ends: impl Fn(u8) -> bool,
) -> impl Parser<&'a [u8], Output = Limited<'a>, Error = ()> {
    #[inline(always)]
    move |input: &'a [u8]| {
        let (rest, allowed) = until(|byte| !is_allowed(&byte) || ends(byte), input)?;
        let (rest, others) = until(&ends, rest)?;
        let written = &input[..allowed.len() + others.len()];
        let kept = &written[..field.kept_len(written.len())];
        Ok((rest, Limited { written, kept, has_other_bytes: allowed.len() < kept.len() }))
    }
}

/// Text and its comma. What is past the limit is left for the next field, as if a comma stood there.
#[inline(always)]
pub(super) fn overflowing<'a>(
    field: Field,
    is_allowed: impl Fn(&u8) -> bool,
) -> impl Parser<&'a [u8], Output = Limited<'a>, Error = ()> {
    #[inline(always)]
    move |input: &'a [u8]| {
        let (after_text, text) = truncating(field, &is_allowed, is_comma).parse_complete(input)?;
        let rest =
            if text.is_too_long() { &input[text.kept.len()..] } else { comma(after_text)?.0 };
        Ok((rest, text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn number_saturates_but_keeps_its_low_byte() {
        let read =
            |text: &[u8]| whole_number(text).map(|number| (number.exact(), number.low_byte()));
        assert_eq!(read(b""), Some((Some(0), 0)));
        assert_eq!(read(b"00000000000258"), Some((Some(258), 2)));
        assert_eq!(read(b"4294967297"), Some((None, 1)));
        assert_eq!(read(b"+1"), None);
    }

    #[test]
    fn overflow_leaves_its_rest_for_the_next_field() {
        let read = |input: &'static [u8]| {
            let (rest, text) =
                overflowing(Field::AreaCode, u8::is_ascii_digit).parse_complete(input).unwrap();
            (text.kept, text.has_other_bytes, rest)
        };
        assert_eq!(read(b"1-3,5"), (&b"1-3"[..], true, &b"5"[..]));
        assert_eq!(read(b"01234567890x,5"), (&b"01234567890"[..], false, &b"x,5"[..]));
    }
}
