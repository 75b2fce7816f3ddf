//! Formats one entry on the stack, so that it takes one write.

use crate::model::PopEntry;

/// More than the longest entry needs.
const LINE_CAPACITY: usize = 256;

pub(super) struct LineBuffer {
    bytes: [u8; LINE_CAPACITY],
    len: usize,
}

impl LineBuffer {
    /// The texts of `pop` must be within their limits.
    pub(super) fn new(pop: &PopEntry<'_>, line_end: &[u8]) -> Self {
        let mut line = Self { bytes: [0; _], len: 0 };
        for number in [pop.index, pop.country_code, pop.region_id] {
            line.push_number(number);
        }
        for text in [pop.name, pop.area_code, pop.access_number] {
            line.push(&text);
            line.push(b",");
        }
        for number in [pop.min_speed, pop.max_speed, pop.reserved, pop.flags.bits().into()] {
            line.push_number(number);
        }
        line.push(&pop.dun_name);
        line.push(line_end);
        line
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }

    /// With its comma.
    fn push_number(&mut self, mut number: u32) {
        let digit_count = number.checked_ilog10().unwrap_or(0) as usize + 1;
        for digit in self.bytes[self.len..][..digit_count].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.len += digit_count;
        self.push(b",");
    }
}
