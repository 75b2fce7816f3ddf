//! What the kernel needs from an instruction set.

use crate::model::Field;
use crate::scan::record::{Record, Span};

/// Input is classified this many bytes at a time, one bit for each.
pub(super) const WORD: usize = 64;

pub(super) type Word = [u8; WORD];

/// The offsets just after 17 consecutive commas: the one before a line, then the line's own.
/// So item `i` is where field `i` starts, except for the first.
pub(super) type Commas = [u16; 17];

/// One item for each field.
pub(super) type Lanes = [u16; 16];

/// How wide the fields of a line may be. A field's width is its length plus its separator, so 0
/// means that the line lacks it.
pub(super) struct Widths {
    pub(super) least: Lanes,
    /// How much wider each may be.
    pub(super) extra: Lanes,
}

impl Widths {
    /// Eleven fields that do not overflow, and perhaps a twelfth.
    const fn new(country: u16, number: u16, flag: u16, dun_name: u16, twelfth: u16) -> Self {
        let mut widths = Self { least: [0; _], extra: [0; _] };
        let mut i = 0;
        while i < Field::LINE.len() {
            let (shortest, longest) = match Field::LINE[i] {
                Field::CountryCode => (country, number),
                Field::Flags => (0, flag),
                Field::DunName => (0, dun_name),
                field @ (Field::Name | Field::AreaCode | Field::AccessNumber) => {
                    (0, field.limit() as u16)
                }
                _ => (0, number),
            };
            (widths.least[i], widths.extra[i]) = (shortest + 1, longest - shortest);
            i += 1;
        }
        widths.extra[i] = twelfth + 1;
        widths
    }
}

/// A plain line has a country, and nothing to cut. Each number fits 8 bytes, and the last four 32.
pub(super) static PLAIN: Widths = Widths::new(1, 8, 5, Field::DunName.limit() as u16, 0);

const ANY: u16 = i16::MAX as u16;

/// Any line that neither stops nor rejects, if its numbers are digits.
pub(super) static ROOMY: Widths = Widths::new(0, ANY, ANY, ANY, ANY);

/// All ones for the fields that are numbers.
pub(super) static NUMBERS: Lanes = {
    let (mut lanes, mut i) = ([0; _], 0);
    while i < Record::NUMBERS.len() {
        lanes[Record::NUMBERS[i] as usize] = u16::MAX;
        i += 1;
    }
    lanes
};

/// For each byte value, the positions of its set bits, lowest first.
pub(super) static SET_BITS: [[u16; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut bits, mut found) = (byte as u8, 0);
        while bits != 0 {
            table[byte][found] = bits.trailing_zeros() as u16;
            (bits, found) = (bits & (bits - 1), found + 1);
        }
        byte += 1;
    }
    table
};

/// Bytes that may be loaded from without a bounds check, up to a word past any line in them.
#[derive(Clone, Copy)]
pub(super) struct Block<'a>(pub(super) &'a [u8]);

impl<'a> Block<'a> {
    /// # Safety
    ///
    /// `at + N` must not exceed the block's length.
    #[inline(always)]
    pub(super) unsafe fn bytes<const N: usize>(self, at: u16) -> &'a [u8; N] {
        debug_assert!(usize::from(at) + N <= self.0.len());
        // SAFETY: the caller keeps the `N` bytes inside the slice, and bytes need no alignment.
        unsafe { &*self.0.as_ptr().add(at.into()).cast() }
    }
}

/// A value of an implementing type is proof that the processor has its instructions.
pub(super) trait Simd: Copy {
    /// The starts and lengths of a line's fields, in registers.
    type Layout: Copy;

    /// Eight numbers, less `b'0'` in each byte, each right-aligned in 8 bytes with zeros before it.
    type Numbers: Copy;

    /// Bit `i` is set if byte `i` is one of `values`.
    fn any_of<const N: usize>(self, word: &Word, values: [u8; N]) -> u64;

    /// Bit `i` is set if byte `i` is a digit.
    fn digits(self, word: &Word) -> u64;

    /// Bit `i` is set if byte `i` is above 127.
    fn non_ascii(self, word: &Word) -> u64;

    /// Are the first `len` bytes digits? `len` is below 16.
    fn starts_with_digits(self, bytes: &[u8; 16], len: u16) -> bool;

    /// Writes `base` plus the position of each set bit to the front of `out`, and anything to
    /// the rest of it.
    fn positions(self, bits: u64, base: u16, out: &mut [u16; WORD]);

    /// As [`Self::positions`], for a word with few bits set and never two in a row.
    #[inline(always)]
    fn sparse_positions(self, mut bits: u64, base: u16, out: &mut [u16; WORD]) {
        // Writing three whether or not they exist avoids a branch that would be mispredicted.
        for group in out.as_chunks_mut::<3>().0 {
            for slot in group {
                *slot = base + bits.trailing_zeros() as u16;
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
    }

    /// The fields of the line `start..end`, if every width is allowed.
    fn layout(self, commas: &Commas, start: u16, end: u16, widths: &Widths)
    -> Option<Self::Layout>;

    /// Writes the four text fields.
    fn texts(self, layout: Self::Layout, out: &mut [Span; 4]);

    /// Gathers the bytes of the seven numbers.
    ///
    /// # Safety
    ///
    /// `layout` must be plain and come from `commas` and `start`, and `block` must go on for a word after
    /// the end of that line.
    unsafe fn gather(
        self,
        block: Block<'_>,
        commas: &Commas,
        start: u16,
        layout: Self::Layout,
    ) -> Self::Numbers;

    /// Are the numbers all digits?
    fn are_digits(self, numbers: Self::Numbers) -> bool;

    /// Writes the values of numbers that are all digits, in a record's order.
    fn values(self, numbers: Self::Numbers, out: &mut [u32; 8]);

    /// Takes up to 8 bytes off the end of each number of `layout`. Returns their values if they
    /// are digits, and whether any bytes are left.
    ///
    /// # Safety
    ///
    /// `layout` must be of a line, and `block` must go on for a word after the end of that.
    unsafe fn take_last_digits(
        self,
        block: Block<'_>,
        layout: &mut Self::Layout,
    ) -> Option<([u32; 8], bool)>;

    /// Hints that the byte `ahead` of `word` will be needed.
    #[inline(always)]
    fn prefetch(self, _word: &Word, _ahead: usize) {}
}

/// Reads an item again from memory. Left to itself, the compiler extracts it from the vector that
/// holds the same list, which is slower than a load.
#[inline(always)]
pub(super) fn reload<T: Copy>(item: &T) -> T {
    // SAFETY: a reference is valid and aligned.
    unsafe { core::ptr::read_volatile(item) }
}
