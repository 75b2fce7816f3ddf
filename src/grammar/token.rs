//! The pieces that the fields of both files are made of.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till, take_while_m_n};
use nom::character::complete::{char, digit0};
use nom::combinator::{all_consuming, peek, rest, value};
use nom::sequence::terminated;
use nom::{IResult, Parser};

use crate::model::{Code, Field};

/// Parsers fail without a reason: what is wrong with a field is part of its value.
pub(crate) type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

pub(crate) const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The byte-order marks, and what each one draws.
pub(crate) const MARKS: [(&[u8], Code); 3] =
    [(UTF_8_MARK, Code::Bom), (b"\xFF\xFE", Code::Utf16), (b"\xFE\xFF", Code::Utf16)];

/// The byte-order mark at the start of a file, as its code and its length.
pub(crate) fn mark(input: &[u8]) -> Option<(Code, usize)> {
    let mut choices = MARKS.map(|(bytes, code)| value((code, bytes.len()), tag::<_, _, ()>(bytes)));
    alt(&mut choices[..]).parse_complete(input).ok().map(|(_, found)| found)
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
pub(crate) fn is_dialable(number: &[u8]) -> bool {
    number.iter().any(u8::is_ascii_digit)
        && number.iter().all(|byte| byte.is_ascii_digit() || DIAL_SIGNS.contains(byte))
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
pub(crate) struct Number<'a>(pub(crate) &'a [u8]);

impl Number<'_> {
    /// The value; `None` above `u32::MAX`.
    #[inline]
    pub(crate) fn exact(self) -> Option<u32> {
        let append =
            |value: u32, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
        self.0.iter().try_fold(0, append)
    }

    /// The low 8 bits of the value, however long it is.
    #[inline]
    pub(crate) fn low_byte(self) -> u8 {
        self.0.iter().fold(0, |value, digit| value.wrapping_mul(10).wrapping_add(digit - b'0'))
    }
}

/// A number that is all of `text`.
#[inline]
pub(crate) fn whole_number(text: &[u8]) -> Option<Number<'_>> {
    let parsed: Parsed<'_, _> = all_consuming(digit0).parse_complete(text);
    parsed.ok().map(|(_, digits)| Number(digits))
}

/// Everything up to the next comma, or to the end.
#[inline]
pub(crate) fn text(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_till(|byte| byte == b',').parse_complete(input)
}

/// A field that should be digits, and its comma.
#[inline]
pub(super) fn numeric(input: &[u8]) -> Parsed<'_, Result<Number<'_>, &[u8]>> {
    alt((terminated(digit0, char(',')).map(Number).map(Ok), terminated(text, char(',')).map(Err)))
        .parse_complete(input)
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

/// Text and its comma. What is past the limit is left for the next field, as if a comma stood there.
#[inline]
pub(super) fn overflowing<'a>(
    field: Field,
) -> impl Parser<&'a [u8], Output = Limited<'a>, Error = ()> {
    let fitting = take_while_m_n(0, field.limit(), |byte| byte != b',');
    alt((
        terminated(fitting, char(',')).map(|kept| Limited { written: kept, kept }),
        (peek(text), take(field.limit())).map(|(written, kept)| Limited { written, kept }),
    ))
}

/// The text that `piece` finds. What is past the limit is dropped.
#[inline]
pub(super) fn truncating<'a>(
    field: Field,
    piece: impl Parser<&'a [u8], Output = &'a [u8], Error = ()>,
) -> impl Parser<&'a [u8], Output = Limited<'a>, Error = ()> {
    piece
        .and_then((peek(rest), alt((take(field.limit()), rest))))
        .map(|(written, kept)| Limited { written, kept })
}
