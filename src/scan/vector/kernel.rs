//! A scan, for any instruction set.
//!
//! A scalar parser is slow because it branches on the length of every field. A scan does not:
//!
//! 1. [`Index`] compares 64 bytes at a time, and lists the offsets of all commas and line ends.
//! 2. For each line, its part of that list is one vector. Subtracting each comma's offset from the
//!    next gives all the fields' lengths, and one comparison checks them against their limits.
//! 3. The seven numbers are loaded into 8 bytes each, with zeros before them. One comparison
//!    checks that all are digits, and three multiply-adds turn them into values.
//!
//! ```text
//! line      7,44,0,Hull,1482,496-0999,,56000,,8,ISP
//! starts    0 2  5 7    12   17       26 27  33 34 36
//! lengths   1 2  1 4    4    8        0  5   0  1  3
//! numbers   00000007 00000044 00000000 00000000 00056000 00000000 00000008
//! ```
//!
//! That is a *common* line. One that fails step 2 or 3 gets a second try in `general.rs`, and after
//! that it is the grammar's. If warnings are wanted, `warnings.rs` then goes over the simple lines.

use core::ops::Range;

use super::index::Index;
use super::simd::{COMMON, Commas, Padded, Simd, WORD, reload, start_of};
use super::{BATCH_LINES, Scanned, general, warnings};
use crate::grammar::token::{is_line_end, line_end_len, partner};
use crate::grammar::{MAX_COMMAS, MIN_COMMAS};
use crate::model::Field;
use crate::scan::Purpose;
use crate::scan::record::Record;
use crate::scan::scanned::{Gap, LineSets};

/// The most bytes in one scan: enough for a batch of the longest common lines.
const MAX_SCANNED: usize = 14 << 10;

// Offsets are `u16`, and x86's intrinsics take them as `i16`.
const _: () = assert!(MAX_SCANNED + WORD <= i16::MAX as usize);
// One comparison of 16 bytes judges an area code.
const _: () = assert!(Field::AreaCode.limit() < 16);

/// Input shorter than this is scanned in a padded copy, so that loads may run past its end.
const SHORT: usize = 6 * WORD;

// The copy has a word after the last word that holds input.
const _: () = assert!(SHORT.is_multiple_of(WORD) && SHORT <= MAX_SCANNED);

/// A line that follows more than this many empty lines is not marked simple. `Cursor` then reads
/// those itself, and limits how many of them are reported.
const LONGEST_GAP: u16 = 8;

#[inline(always)]
pub(super) fn scan<S: Simd>(simd: S, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
    let mut copy;
    let (padded, scannable) = if input.len() < SHORT {
        copy = [0; SHORT + WORD];
        copy[..input.len()].copy_from_slice(input);
        (&copy[..], input.len().next_multiple_of(WORD))
    } else {
        (input, (input.len() - WORD).min(MAX_SCANNED))
    };
    let mut index = Index::new();
    index.fill(simd, &padded[..scannable]);
    // A line end in the last byte may be half of a pair, which only the framer can wait for.
    if index.ends[..index.lines].last().is_some_and(|&end| usize::from(end) + 1 == input.len()) {
        index.lines -= 1;
    }
    let padded = Padded(padded);
    // SAFETY: the index covers `scannable` bytes, and in both cases `padded` has a word more.
    // `warnings::find` gets the lines that were just decoded from `padded`, with their records.
    unsafe {
        if matches!(purpose, Purpose::Count) {
            decode::<S, false>(simd, padded, &index, lines);
        } else {
            decode::<S, true>(simd, padded, &index, lines);
            warnings::find(simd, padded, &index, lines, purpose);
        }
    }
}

/// Steps 2 and 3. Without `RECORDS`, it finds the simple lines but skips the common ones' values.
///
/// # Safety
///
/// `index` must have been built from `padded`, and `padded` must extend at least [`WORD`] bytes
/// past the indexed bytes.
#[inline(always)]
unsafe fn decode<S: Simd, const RECORDS: bool>(
    simd: S,
    padded: Padded<'_>,
    index: &Index,
    lines: &mut Scanned,
) {
    let count = index.lines.min(BATCH_LINES);
    lines.count = count;
    lines.sets = LineSets { simple: (1 << count) - 1, ..LineSets::default() };
    // Where the line starts, and the place in the index of the last comma before it.
    let (mut start, mut comma_before) = (0, 0);
    // Shifted left for each line, so its bits are in reverse until the end.
    let mut hidden = 0u64;
    for i in 0..count {
        let end = index.ends[i];
        debug_assert!(start <= end && padded.has_word_at(end));
        let commas: &Commas =
            index.commas[comma_before..].first_chunk().expect("the index has room to spare");
        // SAFETY: `start` is not after `end`, which was indexed, so a word follows both. Every
        // field of a simple line starts within it or at its end.
        unsafe {
            // `<= b'\r'` tests for CR and LF at once. It also matches other control bytes, for
            // which `skip_gap` skips nothing.
            if padded.bytes::<1>(start)[0] <= b'\r' {
                start += skip_gap(&padded.0[start.into()..end.into()], i, lines);
            }
            let (record, line) = (&mut lines.records[i], start..end);
            let is_simple = common_line::<S, RECORDS>(simd, padded, commas, line.clone(), record)
                || general::line(simd, padded, commas, line, record, 1 << i, &mut lines.sets);
            hidden <<= 1;
            if is_simple {
                let (area_code, access_number) =
                    (start_of(Field::AreaCode, commas), start_of(Field::AccessNumber, commas));
                if RECORDS
                    && !simd
                        .starts_with_digits(padded.bytes(area_code), access_number - area_code - 1)
                {
                    record.texts[Record::AREA_CODE].len = 0;
                    lines.sets.bad_area_code |= 1 << i;
                }
                debug_assert!(start_of(Field::DunName, commas) <= end);
                // An entry is hidden if bit 0 of its flag is set. That equals bit 0 of the flag's
                // last ASCII digit. For an empty flag we read the comma (0x2C), whose bit 0 is
                // clear.
                let [last_of_flag] = *padded.bytes(start_of(Field::DunName, commas) - 2);
                hidden |= u64::from(last_of_flag & 1);
                let has_last_comma = reload(&commas[MAX_COMMAS]) <= end;
                comma_before += MIN_COMMAS + usize::from(has_last_comma);
            } else {
                lines.sets.simple &= !(1 << i);
                comma_before += commas_up_to(&index.commas[comma_before + 1..], end);
            }
            let [first, second] = *padded.bytes(end);
            start = end + 1 + u16::from(second == partner(first));
        }
        lines.starts[i + 1] = start;
    }
    // The shift is by `64 - count`, in two steps because the count may be 0.
    lines.sets.hidden |= hidden.reverse_bits() >> 1 >> (BATCH_LINES - count);
}

/// Records the empty lines before line `i`, which `text` starts with. Returns their length.
#[inline(always)]
fn skip_gap(text: &[u8], i: usize, lines: &mut Scanned) -> u16 {
    let mut gap = Gap::default();
    while text.get(usize::from(gap.len)).is_some_and(|&byte| is_line_end(byte)) {
        gap = Gap {
            lines: gap.lines + 1,
            len: gap.len + line_end_len(&text[gap.len.into()..]) as u16,
        };
    }
    lines.gaps[i] = gap;
    lines.sets.follows_gap |= 1 << i;
    lines.sets.simple &= !(u64::from(gap.lines > LONGEST_GAP) << i);
    gap.len
}

/// Decodes a line if it is common, and says whether it is.
///
/// # Safety
///
/// `padded` must extend a word past `line`.
#[inline(always)]
unsafe fn common_line<S: Simd, const RECORDS: bool>(
    simd: S,
    padded: Padded<'_>,
    commas: &Commas,
    line: Range<u16>,
    record: &mut Record,
) -> bool {
    debug_assert!(padded.has_word_at(line.end));
    let Some(bounds) = simd.bounds(commas, line.start, line.end, &COMMON) else { return false };
    // SAFETY: the bounds are common, and the caller vouches for a word after the line.
    let numbers = unsafe { simd.gather(padded, commas, line.start, bounds) };
    if RECORDS {
        simd.values(numbers, &mut record.numbers);
        simd.texts(bounds, &mut record.texts);
    }
    simd.are_digits(numbers)
}

#[cold]
fn commas_up_to(commas: &[u16], end: u16) -> usize {
    commas.iter().take_while(|&&after| after <= end).count()
}
