//! The two stages of a scan, for any instruction set.
//!
//! The first lists the offsets of all commas and line ends. The second takes each line's commas
//! from that list as one vector. Neither branches on the length of a field.

use core::ops::Range;

use super::simd::{Block, Commas, Simd, WORD, reload};
use super::{BATCH_LINES, Scanned};
use crate::grammar::Warnings;
use crate::grammar::token::{DIAL_SIGNS, partner};
use crate::model::PopFlags;
use crate::scan::record::{Plain, Purpose, Record};

/// The most bytes in one scan: enough for a batch of the longest plain lines, and within `u16`.
const MAX_SCANNED: usize = 14 << 10;

/// More commas than a batch of plain lines can have.
const MAX_COMMAS: usize = (BATCH_LINES + 1) * 11;

/// About one batch ahead, so that memory is not idle during the second stage.
const PREFETCH_DISTANCE: usize = 4096;

/// Input shorter than this is scanned in a padded copy, so that loads may run past its end.
const SHORT: usize = 6 * WORD;

#[inline(always)]
pub(super) fn scan<S: Simd>(simd: S, input: &[u8], plain: Plain, lines: &mut Scanned) {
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
    // SAFETY: the index covers `scannable` bytes, and in both cases `block` has a word more.
    unsafe {
        // One copy of the loop for each purpose, so that none tests for it on each line.
        let (block, index, hidden) = (Block(block), &index, plain.hidden_bit);
        match plain.purpose {
            Purpose::Count => decode(simd, block, index, hidden, Purpose::Count, lines),
            Purpose::Entries => decode(simd, block, index, hidden, Purpose::Entries, lines),
            purpose @ Purpose::Diagnostics(_) => decode(simd, block, index, hidden, purpose, lines),
        }
    }
}

/// The separators of a block, in ascending order.
struct Index {
    /// A 0 for the comma before the block, the offset after each comma, then `u16::MAX`s.
    commas: [u16; MAX_COMMAS + 2 * WORD],
    /// The offset of the first byte of each run of line ends.
    ends: [u16; BATCH_LINES + WORD],
    lines: usize,
}

impl Index {
    #[inline(always)]
    fn new() -> Self {
        Self { commas: [0; _], ends: [0; _], lines: 0 }
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, bytes: &[u8]) {
        let (mut commas, mut lines, mut after_line_end) = (1, 0, 0);
        for (i, word) in bytes.as_chunks().0.iter().enumerate() {
            let (Some(commas_out), Some(ends_out)) = (
                room(&mut self.commas, commas, MAX_COMMAS),
                room(&mut self.ends, lines, BATCH_LINES),
            ) else {
                break;
            };
            simd.prefetch(word, PREFETCH_DISTANCE);
            let base = (i * WORD) as u16;
            let comma_bits = simd.any_of(word, [b',']);
            let line_end_bits = simd.any_of(word, [b'\r', b'\n']);
            let end_bits = line_end_bits & !(line_end_bits << 1 | after_line_end);
            after_line_end = line_end_bits >> (WORD - 1);

            simd.positions(comma_bits, base + 1, commas_out);
            simd.sparse_positions(end_bits, base, ends_out);
            commas += comma_bits.count_ones() as usize;
            lines += end_bits.count_ones() as usize;
        }
        self.commas[commas..][..16].fill(u16::MAX);
        self.lines = lines.min(BATCH_LINES);
    }
}

/// A word's worth of slots after the `used` ones, unless the list is full.
#[inline(always)]
fn room(list: &mut [u16], used: usize, full: usize) -> Option<&mut [u16; WORD]> {
    if used < full { list[used..].first_chunk_mut() } else { None }
}

/// # Safety
///
/// `index` must be of `block`, which must go on for a word after the bytes that were indexed.
#[inline(always)]
unsafe fn decode<S: Simd>(
    simd: S,
    block: Block<'_>,
    index: &Index,
    hidden_bit: u8,
    purpose: Purpose,
    lines: &mut Scanned,
) {
    let count = index.lines.min(BATCH_LINES);
    let mut plain_lines = (1 << count) - 1;
    let (mut start, mut comma_before) = (0, 0);
    for i in 0..count {
        let end = index.ends[i];
        let commas: &Commas = index.commas[comma_before..][..17].try_into().expect("17 items");
        let record = &mut lines.records[i];
        // SAFETY: `end` was indexed, so a word follows it.
        if unsafe { plain_line(simd, block, commas, start..end, hidden_bit, purpose, record) } {
            comma_before += 10 + usize::from(reload(&commas[11]) <= end);
        } else {
            plain_lines &= !(1 << i);
            comma_before += commas_up_to(&index.commas[comma_before + 1..], end);
        }
        // After an empty line, `start` is on a line end. That is no digit, so the line is not plain.
        // SAFETY: as above.
        let [first, second] = *unsafe { block.bytes(end) };
        start = end + 1 + u16::from(second == partner(first));
        lines.starts[i + 1] = start;
    }
    (lines.count, lines.plain) = (count, plain_lines);
}

#[cold]
fn commas_up_to(commas: &[u16], end: u16) -> usize {
    commas.iter().take_while(|&&after| after <= end).count()
}

/// Is the line plain? If so, and unless lines are only counted, `record` is its entry.
///
/// # Safety
///
/// `block` must go on for a word after `line`.
#[inline(always)]
unsafe fn plain_line<S: Simd>(
    simd: S,
    block: Block<'_>,
    commas: &Commas,
    line: Range<u16>,
    hidden_bit: u8,
    purpose: Purpose,
    record: &mut Record,
) -> bool {
    let Some(layout) = simd.layout(commas, line.start, line.end) else {
        return false;
    };
    let (area_code, access_number) = (reload(&commas[4]), reload(&commas[5]));
    // SAFETY: the layout proves that all eleven fields start within the line or at its end, and
    // no load from the start of a field is longer than a word.
    let (numbers, area_bytes) =
        unsafe { (simd.gather(block, commas, line.start, layout), block.bytes(area_code)) };
    // A number is odd if its last digit is, so the Sign On bit can be tested before converting.
    if !simd.are_digits(numbers, hidden_bit)
        || !simd.starts_with_digits(area_bytes, access_number - area_code - 1)
    {
        return false;
    }
    if !matches!(purpose, Purpose::Count) {
        simd.values(numbers, &mut record.numbers);
        simd.texts(layout, &mut record.texts);
    }
    match purpose {
        // SAFETY: as above.
        Purpose::Diagnostics(warnings) => unsafe {
            draws_no_warning(simd, block, record, warnings)
        },
        Purpose::Count | Purpose::Entries => true,
    }
}

/// # Safety
///
/// `block` must go on for a word after the start of each text of `record`.
#[inline(always)]
unsafe fn draws_no_warning<S: Simd>(
    simd: S,
    block: Block<'_>,
    record: &Record,
    warnings: Warnings,
) -> bool {
    let (region_id, flags) = (reload(&record.numbers[2]), reload(&record.numbers[6]));
    let [name, _, number, dun_name] = &record.texts;
    // SAFETY: passed on from the caller.
    let (name_word, number_word, dun_word) = unsafe {
        (block.bytes(name.start), block.bytes(number.start), block.bytes(dun_name.start))
    };
    let digits = simd.digits(number_word);
    let not_dialable = !(digits | simd.any_of(number_word, DIAL_SIGNS));
    let offending = first_bits(simd.non_ascii(name_word), name.len)
        | first_bits(simd.non_ascii(dun_word), dun_name.len)
        | first_bits(not_dialable, number.len);
    let meaningless_flags = flags & !u32::from(PopFlags::RESERVED.complement().bits());
    offending == 0
        && meaningless_flags == 0
        && first_bits(digits, number.len) != 0
        && region_id <= warnings.last_region
}

#[inline(always)]
fn first_bits(bits: u64, count: u16) -> u64 {
    bits & ((1 << count) - 1)
}
