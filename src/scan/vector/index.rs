//! The first stage of a scan: lists the offsets of all commas and line ends.

use super::BATCH_LINES;
use super::simd::{Lanes, Simd, WORD};
use crate::grammar::MAX_COMMAS;

/// More commas than a batch of common lines can have.
const MOST_COMMAS: usize = (BATCH_LINES + 1) * MAX_COMMAS;

/// About one batch ahead, so that memory is not idle during the second stage.
const PREFETCH_DISTANCE: usize = 4096;

/// The separators of the scanned bytes, in ascending order.
pub(super) struct Index {
    /// A 0, as if a comma stood before the bytes, then the offset after each comma, then `u16::MAX`s.
    pub(super) commas: [u16; MOST_COMMAS + 2 * WORD],
    /// The offset of the first byte of each run of line ends.
    pub(super) ends: [u16; BATCH_LINES + WORD],
    pub(super) lines: usize,
}

impl Index {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { commas: [0; _], ends: [0; _], lines: 0 }
    }

    #[inline(always)]
    pub(super) fn fill<S: Simd>(&mut self, simd: S, bytes: &[u8]) {
        let (mut commas, mut lines, mut after_line_end) = (1, 0, 0);
        for (i, word) in bytes.as_chunks().0.iter().enumerate() {
            let (Some(commas_out), Some(ends_out)) = (
                room(&mut self.commas, commas, MOST_COMMAS),
                room(&mut self.ends, lines, BATCH_LINES),
            ) else {
                break;
            };
            simd.prefetch(word, PREFETCH_DISTANCE);
            let base = (i * WORD) as u16;
            let comma_bits = simd.any_of(word, [b',']);
            let line_end_bits = simd.any_of(word, [b'\r', b'\n']);
            // Only the first byte of a run of CRs and LFs ends a line with text.
            let end_bits = line_end_bits & !(line_end_bits << 1 | after_line_end);
            after_line_end = line_end_bits >> (WORD - 1);

            simd.positions(comma_bits, base + 1, commas_out);
            simd.sparse_positions(end_bits, base, ends_out);
            commas += comma_bits.count_ones() as usize;
            lines += end_bits.count_ones() as usize;
        }
        let spare: &mut Lanes =
            self.commas[commas..].first_chunk_mut().expect("the list has room to spare");
        spare.fill(u16::MAX);
        self.lines = lines.min(BATCH_LINES);
    }
}

/// Room for one word's offsets after the `used` items, unless the list is full.
#[inline(always)]
fn room(list: &mut [u16], used: usize, full: usize) -> Option<&mut [u16; WORD]> {
    if used < full { list[used..].first_chunk_mut() } else { None }
}
