//! Formats one entry on the stack. `write!` would take several times as long.

use crate::model::PopEntry;

/// The longest entry has 208 bytes, and a number is written eight bytes at a time.
pub(super) struct LineBuffer {
    bytes: [u8; 256],
    len: usize,
}

impl LineBuffer {
    #[inline]
    pub(super) fn new() -> Self {
        Self { bytes: [0; _], len: 0 }
    }

    #[inline]
    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// The texts must be within their limits.
    #[inline]
    pub(super) fn push_entry(&mut self, pop: &PopEntry<'_>, line_end: &[u8; 2]) {
        for number in [pop.index, pop.country_code, pop.region_id] {
            self.push_number(number);
        }
        for text in [pop.name, pop.area_code, pop.access_number] {
            self.push(&text);
            self.push(b",");
        }
        for number in [pop.min_speed, pop.max_speed, pop.reserved, pop.flags.bits().into()] {
            self.push_number(number);
        }
        self.push(&pop.dun_name);
        self.push(line_end);
    }

    #[inline(always)]
    fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// With its comma.
    #[inline(always)]
    fn push_number(&mut self, number: u32) {
        const STEP: u32 = 100_000_000;
        if number < STEP {
            self.push_digits(number, 1);
        } else {
            self.push_digits(number / STEP, 1);
            self.push_digits(number % STEP, 8);
        }
        self.push(b",");
    }

    /// Up to eight digits, of which at least `least` are written. No branch depends on how many.
    #[inline(always)]
    fn push_digits(&mut self, number: u32, least: u32) {
        // Each step halves the lanes of one word: into fours, pairs and single digits.
        let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
        let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
        let pairs = hundreds | (fours - hundreds * 100) << 16;
        let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
        let digits = tens | (pairs - tens * 10) << 8;
        let zeros = (digits.trailing_zeros() / 8).min(8 - least);
        self.push(&((digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros)).to_le_bytes());
        self.len -= zeros as usize;
    }
}
