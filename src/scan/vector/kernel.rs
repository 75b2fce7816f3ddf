//! A scan, for any instruction set. After the [`Index`], it takes each line's commas from that
//! list as one vector. Neither stage branches on the length of a field.

use core::ops::Range;

use super::index::Index;
use super::simd::{Block, Commas, PLAIN, Simd, WORD, reload};
use super::{BATCH_LINES, Scanned, roomy, warnings};
use crate::grammar::token::{is_line_end, line_end_len, partner};
use crate::scan::Purpose;
use crate::scan::record::Record;
use crate::scan::scanned::{Gap, Marks};

/// The most bytes in one scan: enough for a batch of the longest plain lines, and within `u16`.
const MAX_SCANNED: usize = 14 << 10;

/// Input shorter than this is scanned in a padded copy, so that loads may run past its end.
const SHORT: usize = 6 * WORD;

/// More empty lines than this in a row are left to the cascade, which reports only so many.
const LONGEST_GAP: u16 = 8;

#[inline(always)]
pub(super) fn scan<S: Simd>(simd: S, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
    let mut padded;
    let (block, scannable) = if input.len() < SHORT {
        padded = [0; SHORT + WORD];
        padded[..input.len()].copy_from_slice(input);
        (&padded[..], input.len().next_multiple_of(WORD))
    } else {
        (input, (input.len() - WORD).min(MAX_SCANNED))
    };
    let mut index = Index::new();
    index.fill(simd, &block[..scannable]);
    // A line end in the last byte may be half of a pair, which only the framer can wait for.
    if index.ends[..index.lines].last().is_some_and(|&end| usize::from(end) + 1 == input.len()) {
        index.lines -= 1;
    }
    let block = Block(block);
    // SAFETY: the index covers `scannable` bytes, and in both cases `block` has a word more.
    unsafe {
        match purpose {
            Purpose::Count => decode::<S, false>(simd, block, &index, lines),
            _ => decode::<S, true>(simd, block, &index, lines),
        }
        warnings::mark(simd, block, &index, purpose, lines);
    }
}

/// Without `RECORDS`, lines are only judged.
///
/// # Safety
///
/// `index` must be of `block`, which must go on for a word after the bytes that were indexed.
#[inline(always)]
unsafe fn decode<S: Simd, const RECORDS: bool>(
    simd: S,
    block: Block<'_>,
    index: &Index,
    lines: &mut Scanned,
) {
    let count = index.lines.min(BATCH_LINES);
    (lines.count, lines.marks) = (count, Marks { simple: (1 << count) - 1, ..Marks::default() });
    let (mut start, mut comma_before, mut hidden) = (0, 0, 0u64);
    for i in 0..count {
        let end = index.ends[i];
        let commas: &Commas = index.commas[comma_before..][..17].try_into().expect("17 items");
        // SAFETY: `start` is not after `end`, which was indexed, so a word follows both. Every
        // field of a simple line starts within it or at its end.
        unsafe {
            if block.bytes::<1>(start)[0] <= b'\r' {
                start += skip_gap(&block.0[start.into()..end.into()], i, lines);
            }
            let (record, line) = (&mut lines.records[i], start..end);
            let is_simple = plain_line::<S, RECORDS>(simd, block, commas, line.clone(), record)
                || roomy::line(simd, block, commas, line, record, 1 << i, &mut lines.marks);
            hidden <<= 1;
            if is_simple {
                let (area_code, access_number) = (reload(&commas[4]), reload(&commas[5]));
                if RECORDS
                    && !simd
                        .starts_with_digits(block.bytes(area_code), access_number - area_code - 1)
                {
                    record.texts[1].len = 0;
                    lines.marks.bad_area_code |= 1 << i;
                }
                // A number is odd if its last digit is, and the comma before an empty one is even.
                let [last_of_flag] = *block.bytes(reload(&commas[10]) - 2);
                hidden |= u64::from(last_of_flag & 1);
                comma_before += 10 + usize::from(reload(&commas[11]) <= end);
            } else {
                lines.marks.simple &= !(1 << i);
                comma_before += commas_up_to(&index.commas[comma_before + 1..], end);
            }
            let [first, second] = *block.bytes(end);
            start = end + 1 + u16::from(second == partner(first));
        }
        lines.starts[i + 1] = start;
    }
    lines.marks.hidden |= hidden.reverse_bits() >> 1 >> (BATCH_LINES - count);
}

/// Notes the empty lines that `text`, the line `i`, starts with. Returns their length.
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
    lines.marks.follows_gap |= 1 << i;
    lines.marks.simple &= !(u64::from(gap.lines > LONGEST_GAP) << i);
    gap.len
}

/// Decodes a line whose fields all fit a vector. Says whether it is one.
///
/// # Safety
///
/// `block` must go on for a word after `line`.
#[inline(always)]
unsafe fn plain_line<S: Simd, const RECORDS: bool>(
    simd: S,
    block: Block<'_>,
    commas: &Commas,
    line: Range<u16>,
    record: &mut Record,
) -> bool {
    let Some(layout) = simd.layout(commas, line.start, line.end, &PLAIN) else { return false };
    // SAFETY: the layout proves that all eleven fields start within the line or at its end, and
    // no load from the start of a field is longer than a word.
    let numbers = unsafe { simd.gather(block, commas, line.start, layout) };
    if RECORDS {
        simd.values(numbers, &mut record.numbers);
        simd.texts(layout, &mut record.texts);
    }
    simd.are_digits(numbers)
}

#[cold]
fn commas_up_to(commas: &[u16], end: u16) -> usize {
    commas.iter().take_while(|&&after| after <= end).count()
}
