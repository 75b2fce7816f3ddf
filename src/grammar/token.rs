//! The pieces that the fields of both files are made of.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::combinator::value;
use nom::{IResult, Parser};

use crate::model::Code;

/// Parsers fail without a reason: the caller knows which rule it was applying.
pub(crate) type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

/// The byte-order marks, and what each one draws.
pub(crate) const MARKS: [(&[u8], Code); 3] =
    [(b"\xEF\xBB\xBF", Code::Bom), (b"\xFF\xFE", Code::Utf16), (b"\xFE\xFF", Code::Utf16)];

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
    match first {
        b'\r' => b'\n',
        _ => b'\r',
    }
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

pub(crate) fn is_dialable(number: &[u8]) -> bool {
    number.iter().any(u8::is_ascii_digit)
        && number.iter().all(|byte| byte.is_ascii_digit() || DIAL_SIGNS.contains(byte))
}

#[inline]
pub(crate) fn is_digits(text: &[u8]) -> bool {
    text.iter().all(u8::is_ascii_digit)
}

/// A run of digits, perhaps empty.
#[derive(Clone, Copy)]
pub(crate) struct Number<'a>(pub(crate) &'a [u8]);

impl Number<'_> {
    /// The value; `None` above `u32::MAX`.
    #[inline]
    pub(crate) fn exact(self) -> Option<u32> {
        const NEVER_OVERFLOWS: usize = u32::MAX.ilog10() as usize;
        if self.0.len() <= NEVER_OVERFLOWS {
            return Some(self.wrapped());
        }
        self.0
            .iter()
            .try_fold(0u32, |n, digit| n.checked_mul(10)?.checked_add(u32::from(digit - b'0')))
    }

    /// The low 32 bits of the value, however long it is.
    #[inline]
    pub(crate) fn wrapped(self) -> u32 {
        self.0
            .iter()
            .fold(0u32, |n, digit| n.wrapping_mul(10).wrapping_add(u32::from(digit - b'0')))
    }
}

#[inline]
pub(crate) fn number(input: &[u8]) -> Parsed<'_, Number<'_>> {
    take_while(|byte: u8| byte.is_ascii_digit()).map(Number).parse_complete(input)
}

#[inline]
pub(crate) fn comma(input: &[u8]) -> Parsed<'_, ()> {
    match input {
        [b',', rest @ ..] => Ok((rest, ())),
        _ => Err(nom::Err::Error(())),
    }
}

/// Everything up to the next comma, or to the end.
#[inline]
pub(crate) fn cell(input: &[u8]) -> &[u8] {
    &input[..memchr::memchr(b',', input).unwrap_or(input.len())]
}

/// [`cell`], as a parser.
#[inline]
pub(crate) fn text(input: &[u8]) -> Parsed<'_, &[u8]> {
    let found = cell(input);
    Ok((&input[found.len()..], found))
}
