//! Splits and decodes one short line eight bytes at a time, in safe code.
//!
//! It gets the lines that no vector path has taken, and is 1.5 times as fast as the grammar.

use super::record::{Record, Span};
use crate::grammar::token::is_digits;
use crate::grammar::{MAX_COMMAS, MIN_COMMAS};
use crate::model::Field;

/// The bytes from the start of a line on. An offset into it is a `u8`, and 8 bytes follow the
/// largest, so no load needs a bounds check.
type View = [u8; 256 + 8];

/// Where the cells of a line start, and where one more would. Each ends a byte before the next.
type Starts = [u8; 16];

/// A field's start and length.
type Cell = (u8, u8);

/// A 1 in each byte, and the top bit of each byte.
const ONES: u64 = u64::MAX / 0xFF;
const TOP_BITS: u64 = ONES << 7;

/// Splits the line that is the first `len` bytes, and says how many cells it has. `None` if it is
/// too long, or has too many.
#[inline(always)]
fn split(view: &View, len: usize, starts: &mut Starts) -> Option<usize> {
    let (end, mut cells) = (u8::try_from(len + 1).ok()?, 1);
    for (base, chunk) in (0..len).step_by(64).zip(view.as_chunks().0) {
        let within_line = u64::MAX >> 64usize.saturating_sub(len - base);
        let mut places = places_of(b',', chunk) & within_line;
        while places != 0 {
            *starts.get_mut(cells)? = (base + places.trailing_zeros() as usize + 1) as u8;
            places &= places - 1;
            cells += 1;
        }
    }
    *starts.get_mut(cells)? = end;
    Some(cells)
}

/// Bit `i` is set if byte `i` is `byte`.
#[inline(always)]
fn places_of(byte: u8, chunk: &[u8; 64]) -> u64 {
    let mut found = [0; 64];
    found.iter_mut().zip(chunk).for_each(|(found, &other)| *found = u8::from(other == byte));
    // The multiplication moves the low bit of each of 8 bytes into the top byte.
    let packed = |&word| u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    found.as_chunks().0.iter().rev().fold(0, |bits, word| bits << 8 | packed(word))
}

/// Decodes the line that is the first `len` of `bytes`, and says whether it has a country. `None`
/// leaves it to the grammar.
#[inline(always)]
pub(super) fn decode(bytes: &[u8], len: usize, record: &mut Record) -> Option<bool> {
    let mut starts = [0; _];
    with_view(bytes, |view| {
        split(view, len, &mut starts)
            .filter(|cells| (MIN_COMMAS..=MAX_COMMAS).contains(&(cells - 1)))?;
        let cell = |field: Field| {
            (starts[field as usize], starts[field as usize + 1] - starts[field as usize] - 1)
        };
        let has_area_code = decode_fields(view, cell, record)?;
        let [_, area_code, _, dun_name] = &mut record.texts;
        area_code.len = if has_area_code { area_code.len } else { 0 };
        dun_name.len = Field::DunName.kept_len(dun_name.len.into()) as u16;
        Some(cell(Field::CountryCode).1 > 0)
    })
}

/// Near the end of the input, the view is a padded copy.
#[inline(always)]
fn with_view<T>(bytes: &[u8], use_view: impl FnOnce(&View) -> T) -> T {
    let mut padded: View;
    use_view(match bytes.first_chunk() {
        Some(view) => view,
        None => {
            padded = [0; _];
            padded[..bytes.len()].copy_from_slice(bytes);
            &padded
        }
    })
}

/// Fills `record` with the fields as they are written, unless one overflows, is no number or
/// saturates. Says whether the area code is digits.
#[inline(always)]
fn decode_fields(view: &View, cell: impl Fn(Field) -> Cell, record: &mut Record) -> Option<bool> {
    let span = |field: Field| Span { start: cell(field).0.into(), len: cell(field).1.into() };
    let fitting = |field: Field| Some(span(field)).filter(|span| field.holds(span.len.into()));
    record.texts = [
        fitting(Field::Name)?,
        fitting(Field::AreaCode)?,
        fitting(Field::AccessNumber)?,
        span(Field::DunName),
    ];
    let mut non_digits = 0;
    for (value, field) in record.numbers.iter_mut().zip(Record::NUMBERS) {
        *value = number(view, cell(field), &mut non_digits)?;
    }
    if non_digits & TOP_BITS != 0 {
        return None;
    }
    let (start, len) = cell(Field::AreaCode);
    up_to_8_digits(view, (start, len.min(8)), &mut non_digits);
    Some(non_digits & TOP_BITS == 0 && (len <= 8 || is_digits(&view[start.into()..][..len.into()])))
}

/// The value of a field. It means nothing if one of the `TOP_BITS` is added to `non_digits`.
#[inline(always)]
fn number(view: &View, (start, len): Cell, non_digits: &mut u64) -> Option<u32> {
    match len {
        ..=8 => Some(up_to_8_digits(view, (start, len), non_digits)),
        9..=16 => {
            let high =
                up_to_8_digits(view, (start, len - 8), non_digits).checked_mul(100_000_000)?;
            high.checked_add(up_to_8_digits(view, (start + len - 8, 8), non_digits))
        }
        _ => None,
    }
}

#[inline(always)]
fn up_to_8_digits(view: &View, (start, len): Cell, non_digits: &mut u64) -> u32 {
    let word =
        u64::from_le_bytes(*view[start.into()..].first_chunk().expect("8 bytes follow any start"));
    // Multiplying moves the digits to the top, and unlike a shift can move all of them out.
    const TO_THE_TOP: [u64; 9] =
        [0, 1 << 56, 1 << 48, 1 << 40, 1 << 32, 1 << 24, 1 << 16, 1 << 8, 1];
    let digits = (word ^ (ONES * b'0' as u64)).wrapping_mul(TO_THE_TOP[usize::from(len)]);
    // Adding 118 sets the top bit of each byte above 9.
    *non_digits |= digits | digits.wrapping_add(ONES * (127 - 9));
    // Each multiplication joins neighbours: digits into pairs, pairs into fours, fours into eight.
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}
