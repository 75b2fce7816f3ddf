//! Decodes the harmless lines that are not common: with no country, with long numbers, or with
//! more text at the end than the dial-up name holds.

use core::ops::Range;

use super::simd::{Commas, GENERAL, Padded, Simd, reload, start_of};
use crate::grammar::MAX_COMMAS;
use crate::model::Field;
use crate::scan::record::Record;
use crate::scan::scanned::LineSets;

/// Numbers are read eight digits at a time, from the right.
const STEP: u32 = 100_000_000;

/// Says whether the line is simple, and adds `bit`, its own, to the sets that it belongs in. For a
/// line that is not simple, those bits mean nothing.
///
/// # Safety
///
/// `commas` must be those of `line`, and `padded` must extend a word past that.
#[inline(always)]
pub(super) unsafe fn line<S: Simd>(
    simd: S,
    padded: Padded<'_>,
    commas: &Commas,
    line: Range<u16>,
    record: &mut Record,
    bit: u64,
    sets: &mut LineSets,
) -> bool {
    debug_assert!(commas[0] <= line.start && padded.has_word_at(line.end));
    let Some(mut bounds) = simd.bounds(commas, line.start, line.end, &GENERAL) else {
        return false;
    };
    simd.texts(bounds, &mut record.texts);
    // SAFETY: passed on from the caller.
    let Some((mut values, mut has_more)) = (unsafe { simd.take_last_digits(padded, &mut bounds) })
    else {
        return false;
    };
    let mut most_that_fits = u32::MAX / STEP;
    while has_more {
        // SAFETY: as above.
        let Some((higher, more)) = (unsafe { simd.take_last_digits(padded, &mut bounds) }) else {
            return false;
        };
        values = core::array::from_fn(|i| {
            let sum = values[i].saturating_add(higher[i].wrapping_mul(STEP));
            if higher[i] > most_that_fits { u32::MAX } else { sum }
        });
        has_more = more;
        // Any digit but 0 before the last sixteen is too much.
        most_that_fits = 0;
        if values.iter().fold(false, |any, &value| any | (value == u32::MAX)) {
            // Only the grammar can tell whether the number is above that, and knows a flag's low bits.
            return false;
        }
    }
    record.numbers = values;

    let [country, region, dun_name] =
        [Field::CountryCode, Field::RegionId, Field::DunName].map(|field| start_of(field, commas));
    // Where the text after an eleventh comma starts; past the line's end if there is no such comma.
    let trailing_text = reload(&commas[MAX_COMMAS]);
    if region - country == 1 {
        sets.missing_country |= bit;
    }
    if !Field::DunName.holds((line.end.min(trailing_text - 1) - dun_name).into()) {
        record.texts[Record::DUN_NAME].len = Field::DunName.limit() as u16;
        sets.long_dun_name |= bit;
    }
    if trailing_text < line.end {
        sets.trailing_text |= bit;
    }
    true
}
