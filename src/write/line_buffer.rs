//! Formats one entry on the stack, so that it takes one write.

use crate::model::PopEntry;

/// Builds a line backwards, from its last byte to its first. Division yields a number's digits in
/// that order, so they can be written without counting them first.
pub(super) struct LineBuffer {
    /// More than the longest entry needs. Any `u8` is an index into it, with no bounds check.
    bytes: [u8; 256],
    start: u8,
}

impl LineBuffer {
    const END: u8 = u8::MAX;

    pub(super) const fn new() -> Self {
        Self { bytes: [0; _], start: Self::END }
    }

    /// Returns the line. The texts of `pop` must be within their limits.
    #[inline]
    pub(super) fn format(
        &mut self,
        pop: &PopEntry<'_>,
        high_flag_bits: u32,
        line_end: &[u8; 2],
    ) -> &[u8] {
        self.prepend(line_end);
        self.prepend(&pop.dun_name);
        for number in [
            u32::from(pop.flags.bits()) | high_flag_bits,
            pop.reserved,
            pop.max_speed,
            pop.min_speed,
        ] {
            self.prepend_number(number);
        }
        for text in [pop.access_number, pop.area_code, pop.name] {
            self.prepend_byte(b',');
            self.prepend(&text);
        }
        for number in [pop.region_id, pop.country_code, pop.index] {
            self.prepend_number(number);
        }
        &self.bytes[self.start.into()..Self::END.into()]
    }

    #[inline]
    fn prepend(&mut self, bytes: &[u8]) {
        self.start -= bytes.len() as u8;
        self.bytes[self.start.into()..][..bytes.len()].copy_from_slice(bytes);
    }

    #[inline]
    fn prepend_byte(&mut self, byte: u8) {
        self.start -= 1;
        self.bytes[usize::from(self.start)] = byte;
    }

    /// Prepends `number` in decimal, and the comma that follows it.
    #[inline]
    fn prepend_number(&mut self, mut number: u32) {
        self.prepend_byte(b',');
        loop {
            self.prepend_byte(b'0' + (number % 10) as u8);
            number /= 10;
            if number == 0 {
                return;
            }
        }
    }
}
