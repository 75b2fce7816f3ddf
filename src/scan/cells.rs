//! Splits and decodes one line eight bytes at a time, in safe code, where there is no vector path.

use super::record::{Record, Span};
use crate::grammar::token::is_digits;
use crate::model::Field;

const ONES: u64 = u64::MAX / 0xFF;
const TOP_BITS: u64 = ONES << 7;

/// Where the cells of a line start, and where one more would. Each ends a byte before the next.
pub(super) type Starts = [u16; 13];

/// Splits the line that is the first `len` of `bytes`, and says how many cells it has. `None` if
/// they are too many, or too few bytes follow the line.
#[inline(always)]
pub(super) fn split(bytes: &[u8], len: usize, separator: u8, starts: &mut Starts) -> Option<usize> {
    let mut cells = 1;
    for base in (0..len).step_by(64) {
        let mut places = places_of(separator, bytes.get(base..)?.first_chunk()?);
        places &= u64::MAX >> 64usize.saturating_sub(len - base);
        while places != 0 {
            *starts.get_mut(cells)? = (base + places.trailing_zeros() as usize + 1) as u16;
            (places, cells) = (places & (places - 1), cells + 1);
        }
    }
    *starts.get_mut(cells)? = u16::try_from(len + 1).ok()?;
    Some(cells)
}

/// Bit `i` is set if byte `i` is `byte`.
#[inline(always)]
fn places_of(byte: u8, chunk: &[u8; 64]) -> u64 {
    let mut found = [0; 64];
    found.iter_mut().zip(chunk).for_each(|(found, &other)| *found = u8::from(other == byte));
    let packed = |&word| u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    found.as_chunks().0.iter().rev().fold(0, |bits, word| bits << 8 | packed(word))
}

/// Decodes the line that is the first `len` of `bytes`, and says whether it has a country. `None`
/// leaves it to the grammar.
#[inline(always)]
pub(super) fn decode_line(bytes: &[u8], len: usize, record: &mut Record) -> Option<bool> {
    let mut starts = [0; _];
    split(bytes, len, b',', &mut starts).filter(|&cells| cells >= Field::LINE.len())?;
    let span = |field: Field| {
        let start = starts[field as usize];
        Span { start, len: starts[field as usize + 1] - start - 1 }
    };
    let has_area_code = decode_fields(bytes, span, record)?;
    let [_, area_code, _, dun_name] = &mut record.texts;
    area_code.len = if has_area_code { area_code.len } else { 0 };
    dun_name.len = dun_name.len.min(Field::DunName.limit() as u16);
    Some(span(Field::CountryCode).len > 0)
}

/// Fills `record` with the fields as they are written, unless one overflows, is no number or
/// saturates. Says whether the area code is digits.
#[inline(always)]
pub(super) fn decode_fields(
    bytes: &[u8],
    span: impl Fn(Field) -> Span,
    record: &mut Record,
) -> Option<bool> {
    let fitting =
        |field: Field| Some(span(field)).filter(|span| usize::from(span.len) <= field.limit());
    record.texts = [
        fitting(Field::Name)?,
        fitting(Field::AreaCode)?,
        fitting(Field::AccessNumber)?,
        span(Field::DunName),
    ];
    let mut non_digits = 0;
    for (value, field) in record.numbers.iter_mut().zip(Record::NUMBERS) {
        *value = number(bytes, span(field), &mut non_digits)?;
    }
    if non_digits != 0 {
        return None;
    }
    let Span { start, len } = span(Field::AreaCode);
    up_to_8_digits(bytes, start, len.min(8), &mut non_digits)?;
    Some(non_digits == 0 && (len <= 8 || is_digits(&bytes[start.into()..][..len.into()])))
}

/// The value of a field. It means nothing if a bit is added to `non_digits`.
#[inline(always)]
fn number(bytes: &[u8], Span { start, len }: Span, non_digits: &mut u64) -> Option<u32> {
    if len <= 8 {
        return up_to_8_digits(bytes, start, len, non_digits);
    }
    let high = up_to_8_digits(bytes, start, Some(len - 8).filter(|&high| high <= 8)?, non_digits)?;
    high.checked_mul(100_000_000)?.checked_add(up_to_8_digits(
        bytes,
        start + len - 8,
        8,
        non_digits,
    )?)
}

#[inline(always)]
fn up_to_8_digits(bytes: &[u8], start: u16, len: u16, non_digits: &mut u64) -> Option<u32> {
    let word = u64::from_le_bytes(*bytes.get(start.into()..)?.first_chunk()?);
    // In two halves, because an empty field shifts by all 64 bits.
    let half_shift = 32 - 4 * len;
    let digits = (word ^ (ONES * b'0' as u64)) << half_shift << half_shift;
    *non_digits |= (digits | digits.wrapping_add(ONES * (127 - 9))) & TOP_BITS;
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32)
}
