//! Decodes the harmless lines that are not plain: with no country, with long numbers, or with
//! more text at the end than the dial-up name holds.

use core::ops::Range;

use super::simd::{Block, Commas, ROOMY, Simd, reload};
use crate::model::Field;
use crate::scan::record::Record;
use crate::scan::scanned::Marks;

/// Numbers are read eight digits at a time, from the right.
const STEP: u32 = 100_000_000;

/// Says whether the line is simple, and then adds `bit` to the marks that it earns.
///
/// # Safety
///
/// `commas` must be those of `line`, and `block` must go on for a word after that.
#[inline(always)]
pub(super) unsafe fn line<S: Simd>(
    simd: S,
    block: Block<'_>,
    commas: &Commas,
    line: Range<u16>,
    record: &mut Record,
    bit: u64,
    marks: &mut Marks,
) -> bool {
    let Some(mut layout) = simd.layout(commas, line.start, line.end, &ROOMY) else { return false };
    simd.texts(layout, &mut record.texts);
    // SAFETY: passed on from the caller.
    let Some((mut values, mut has_more)) = (unsafe { simd.take_last_digits(block, &mut layout) })
    else {
        return false;
    };
    let mut most_that_fits = u32::MAX / STEP;
    while has_more {
        // SAFETY: as above.
        let Some((higher, more)) = (unsafe { simd.take_last_digits(block, &mut layout) }) else {
            return false;
        };
        values = core::array::from_fn(|i| {
            let sum = values[i].saturating_add(higher[i].wrapping_mul(STEP));
            if higher[i] > most_that_fits { u32::MAX } else { sum }
        });
        (has_more, most_that_fits) = (more, 0);
        if values.iter().fold(false, |any, &value| any | (value == u32::MAX)) {
            marks.saturates |= bit;
        }
    }
    record.numbers = values;

    let [country, region, dun_name, twelfth] = [1, 2, 10, 11].map(|field| reload(&commas[field]));
    if region - country == 1 {
        marks.missing_country |= bit;
    }
    if usize::from(line.end.min(twelfth - 1) - dun_name) > Field::DunName.limit() {
        record.texts[3].len = Field::DunName.limit() as u16;
        marks.long_dun_name |= bit;
    }
    if twelfth < line.end {
        marks.trailing_text |= bit;
    }
    // The low bits of a flag that saturates are lost.
    record.flags() != u32::MAX
}
