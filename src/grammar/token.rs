//! The pieces that the fields of both files are made of.

use core::cell::Cell;

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::combinator::{all_consuming, value};
use nom::{IResult, Input, Parser};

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
pub(crate) struct Number<'a> {
    pub(crate) text: &'a [u8],
    /// The low 32 bits of the value, however long it is.
    pub(crate) wrapped: u32,
}

impl Number<'_> {
    /// The value; `None` above `u32::MAX`.
    #[inline(always)]
    pub(crate) fn exact(self) -> Option<u32> {
        const NEVER_OVERFLOWS: usize = u32::MAX.ilog10() as usize;
        (self.text.len() <= NEVER_OVERFLOWS || fits_u32(self.text)).then_some(self.wrapped)
    }
}

#[cold]
fn fits_u32(digits: &[u8]) -> bool {
    core::str::from_utf8(digits).is_ok_and(|digits| digits.parse::<u32>().is_ok())
}

#[inline(always)]
pub(crate) fn number(input: &[u8]) -> Parsed<'_, Number<'_>> {
    // Summing while taking saves a second loop, whose end would be mispredicted like the first's.
    let wrapped = Cell::new(0u32);
    let ends_number = |byte: u8| {
        if byte.is_ascii_digit() {
            wrapped.set(wrapped.get().wrapping_mul(10).wrapping_add(u32::from(byte - b'0')));
        }
        !byte.is_ascii_digit()
    };
    let (input, text) = input.split_at_position_complete(ends_number)?;
    Ok((input, Number { text, wrapped: wrapped.get() }))
}

/// A number that is all of `text`.
pub(crate) fn whole_number(text: &[u8]) -> Option<Number<'_>> {
    all_consuming(number).parse_complete(text).ok().map(|(_, number)| number)
}

#[inline]
pub(crate) fn comma(input: &[u8]) -> Parsed<'_, ()> {
    match input {
        [b',', rest @ ..] => Ok((rest, ())),
        _ => Err(nom::Err::Error(())),
    }
}

/// Everything up to the next comma, or to the end.
#[inline(always)]
pub(crate) fn cell(input: &[u8]) -> &[u8] {
    // Most cells end within eight bytes, and testing those in place costs less than a call.
    const ONES: u64 = u64::MAX / 0xFF;
    const WORTH_A_CALL: usize = 32;
    let mut searched = 0;
    if let Some(&word) = input.first_chunk() {
        let zero_at_commas = u64::from_le_bytes(word) ^ (ONES * b',' as u64);
        match zero_at_commas.wrapping_sub(ONES) & !zero_at_commas & (ONES << 7) {
            0 => searched = word.len(),
            found => return &input[..found.trailing_zeros() as usize / 8],
        }
    }
    let found = match &input[searched..] {
        rest if input.len() < WORTH_A_CALL => rest.iter().position(|&byte| byte == b','),
        rest => memchr::memchr(b',', rest),
    };
    found.map_or(input, |len| &input[..searched + len])
}

/// [`cell`], as a parser.
#[inline(always)]
pub(crate) fn text(input: &[u8]) -> Parsed<'_, &[u8]> {
    let found = cell(input);
    Ok((&input[found.len()..], found))
}
