//! Formats one entry on the stack. `write!` would take several times as long.

use crate::model::PopEntry;

/// The longest entry has 208 bytes. With a length of one byte, a short write needs no bounds check.
pub(super) struct LineBuffer {
    bytes: [u8; 256 + 8],
    len: u8,
}

impl LineBuffer {
    #[inline]
    pub(super) fn new() -> Self {
        Self { bytes: [0; _], len: 0 }
    }

    #[inline]
    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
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
        self.bytes[self.len.into()..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len() as u8;
    }

    /// With its comma. It is written in groups of three digits, of which the first may be shorter.
    #[inline(always)]
    fn push_number(&mut self, number: u32) {
        match number {
            ..1_000 => self.push_first_group(number),
            1_000..1_000_000 => {
                self.push_first_group(number / 1_000);
                self.push_group(number);
            }
            _ => self.push_long_number(number),
        }
        self.push(b",");
    }

    fn push_long_number(&mut self, number: u32) {
        if number < 1_000_000_000 {
            self.push_first_group(number / 1_000_000);
        } else {
            self.push_first_group(number / 1_000_000_000);
            self.push_group(number / 1_000_000);
        }
        self.push_group(number / 1_000);
        self.push_group(number);
    }

    #[inline(always)]
    fn push_first_group(&mut self, group: u32) {
        let digits @ [.., zeros] = GROUPS[group as usize];
        self.push(&(u32::from_le_bytes(digits) >> (8 * zeros)).to_le_bytes());
        self.len -= zeros + 1;
    }

    #[inline(always)]
    fn push_group(&mut self, number: u32) {
        self.push(&GROUPS[(number % 1_000) as usize]);
        self.len -= 1;
    }
}

/// Three digits, and how many of them are leading zeros.
static GROUPS: [[u8; 4]; 1_000] = {
    let (mut groups, mut n) = ([[0; 4]; _], 0);
    while n < groups.len() {
        let zeros = (n < 100) as u8 + (n < 10) as u8;
        groups[n] =
            [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, zeros];
        n += 1;
    }
    groups
};
