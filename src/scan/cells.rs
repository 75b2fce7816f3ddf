//! Decodes one line eight bytes at a time, in safe code. It serves where there is no vector path,
//! and for the lines whose fields are too long for that.

use super::record::{Record, Span};
use super::scanned::Marks;
use crate::model::Field;

/// Where each field starts, then where a twelfth would. A field ends one byte before the next.
pub(super) type Starts = [u16; 12];

const ONES: u64 = u64::MAX / 0xFF;
const TOP_BITS: u64 = ONES << 7;

/// The fields of the line that is the first `len` of `bytes`, if it has 10 or 11 commas and
/// enough bytes follow it.
#[inline(always)]
pub(super) fn split(bytes: &[u8], len: u16) -> Option<Starts> {
    let (mut starts, mut found) = ([0; _], 1);
    starts[11] = len.checked_add(1)?;
    for base in (0..len).step_by(64) {
        let chunk: &[u8; 64] = bytes.get(base.into()..)?.first_chunk()?;
        let words = chunk.as_chunks().0.iter().rev();
        let mut commas =
            words.fold(0, |bits, &word| bits << 8 | commas_in(u64::from_le_bytes(word)));
        commas &= u64::MAX >> 64u16.saturating_sub(len - base);
        while commas != 0 {
            *starts.get_mut(found)? = base + commas.trailing_zeros() as u16 + 1;
            (commas, found) = (commas & (commas - 1), found + 1);
        }
    }
    (found > 10).then_some(starts)
}

/// Bit `i` is set if byte `i` is a comma.
#[inline(always)]
fn commas_in(word: u64) -> u64 {
    let zero_at_commas = word ^ (ONES * b',' as u64);
    let top_at_commas = !(((zero_at_commas & !TOP_BITS) + !TOP_BITS) | zero_at_commas) & TOP_BITS;
    top_at_commas.wrapping_mul(0x0002_0408_1020_4081) >> 56
}

/// Decodes the line that ends at `end`, and adds `line`, its bit, to the marks that it earns.
/// `None` leaves it to the grammar.
#[inline(always)]
pub(super) fn decode(
    bytes: &[u8],
    starts: &Starts,
    end: u16,
    line: u64,
    marks: &mut Marks,
) -> Option<Record> {
    let span = |field: Field| {
        let start = starts[field as usize];
        Span { start, len: starts[field as usize + 1] - start - 1 }
    };
    let fitting =
        |field: Field| Some(span(field)).filter(|span| usize::from(span.len) <= field.limit());
    let (name, mut area_code, access_number) =
        (fitting(Field::Name)?, fitting(Field::AreaCode)?, fitting(Field::AccessNumber)?);

    let (mut non_digits, mut highest) = (0, 0);
    let mut value = |field| {
        let value = number(bytes, span(field), &mut non_digits)?;
        highest |= value;
        Some(value.try_into().unwrap_or(u32::MAX))
    };
    let (index, country, region) =
        (value(Field::Index)?, value(Field::CountryCode)?, value(Field::RegionId)?);
    let (min, max) = (value(Field::MinSpeed)?, value(Field::MaxSpeed)?);
    let (reserved, flags) = (value(Field::Reserved)?, value(Field::Flags)?);
    if non_digits != 0 || flags == u32::MAX {
        return None;
    }
    number(bytes, area_code, &mut non_digits)?;

    let mut dun_name = span(Field::DunName);
    let mark = |set: &mut u64, applies: bool| *set |= if applies { line } else { 0 };
    mark(&mut marks.hidden, flags % 2 == 1);
    mark(&mut marks.missing_country, span(Field::CountryCode).len == 0);
    mark(&mut marks.bad_area_code, non_digits != 0);
    mark(&mut marks.long_dun_name, usize::from(dun_name.len) > Field::DunName.limit());
    mark(&mut marks.trailing_text, starts[11] < end);
    mark(&mut marks.saturates, highest > u32::MAX.into());
    area_code.len = if non_digits == 0 { area_code.len } else { 0 };
    dun_name.len = dun_name.len.min(Field::DunName.limit() as u16);
    Some(Record {
        numbers: [index, country, region, min, max, reserved, flags, 0],
        texts: [name, area_code, access_number, dun_name],
    })
}

/// The value of a field, saturating. It means nothing if a bit is added to `non_digits`.
#[inline(always)]
fn number(bytes: &[u8], Span { mut start, mut len }: Span, non_digits: &mut u64) -> Option<u64> {
    let mut value = 0u64;
    // The odd digits come first, so that every later step has eight.
    while len > 8 {
        let step = (len - 1) % 8 + 1;
        value = value
            .saturating_add(up_to_8_digits(bytes, start, step, non_digits)?)
            .saturating_mul(100_000_000);
        (start, len) = (start + step, len - step);
    }
    Some(value.saturating_add(up_to_8_digits(bytes, start, len, non_digits)?))
}

#[inline(always)]
fn up_to_8_digits(bytes: &[u8], start: u16, len: u16, non_digits: &mut u64) -> Option<u64> {
    let word = u64::from_le_bytes(*bytes.get(start.into()..)?.first_chunk()?);
    // In two halves, because an empty field shifts by all 64 bits.
    let half_shift = 32 - 4 * len;
    let digits = (word ^ (ONES * b'0' as u64)) << half_shift << half_shift;
    *non_digits |= (digits | digits.wrapping_add(ONES * (127 - 9))) & TOP_BITS;
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some(fours.wrapping_mul(10_000 << 32 | 1) >> 32)
}
