//! What the kernel needs from an instruction set.

use core::mem::offset_of;

use crate::model::Field;
use crate::scan::record::{Record, Span};

/// A *word* here is 64 bytes, which are compared at once. Each byte gets one bit of a `u64`.
pub(super) const WORD: usize = 64;

pub(super) type Word = [u8; WORD];

/// The offsets just after 17 consecutive commas. For `i` from 1 to 10, item `i` is the start of
/// field `i`. Item 0 belongs to an earlier line, or is 0. Items past the line's own commas belong
/// to later lines, or are `u16::MAX`.
pub(super) type Commas = [u16; 17];

/// One item for each field, by its place in the line, one for trailing text, and four to spare.
pub(super) type Lanes = [u16; 16];

// `bounds` loads one `Lanes` from the first comma and one from the second.
const _: () = assert!(size_of::<Commas>() == size_of::<Lanes>() + size_of::<u16>());
// One vector store writes a record's four texts, each as a start and then a length.
const _: () = assert!(size_of::<[Span; 4]>() == 16 && offset_of!(Span, start) == 0);

/// The digits of one number that [`Simd::Numbers`] holds.
pub(super) const DIGITS: u16 = 8;

/// How wide the fields of a line may be. A field's width is its length plus its separator, so 0
/// means that the line lacks it.
pub(super) struct Widths {
    pub(super) least: Lanes,
    /// How much wider each may be.
    pub(super) extra: Lanes,
}

/// The longest that each kind of field may be, for [`Widths::new`].
struct Longest {
    number: u16,
    flag: u16,
    dun_name: u16,
    /// What follows an eleventh comma.
    trailing_text: u16,
}

impl Widths {
    /// Eleven fields that do not overflow, and perhaps text after them.
    const fn new(shortest_country: u16, most: Longest) -> Self {
        let mut widths = Self { least: [0; _], extra: [0; _] };
        let mut i = 0;
        while i < Field::LINE.len() {
            let (shortest, longest) = match Field::LINE[i] {
                Field::CountryCode => (shortest_country, most.number),
                Field::Flags => (0, most.flag),
                Field::DunName => (0, most.dun_name),
                field @ (Field::Name | Field::AreaCode | Field::AccessNumber) => {
                    (0, field.limit() as u16)
                }
                _ => (0, most.number),
            };
            widths.least[i] = shortest + 1;
            widths.extra[i] = longest - shortest;
            i += 1;
        }
        widths.extra[i] = most.trailing_text + 1;
        widths
    }

    /// The most bytes from the start of `first` to the end of `last`.
    #[cfg(target_arch = "x86_64")]
    pub(super) const fn longest_span(&self, first: Field, last: Field) -> u16 {
        let (mut width, mut i) = (0, first as usize);
        while i <= last as usize {
            width += self.least[i] + self.extra[i];
            i += 1;
        }
        width - 1
    }
}

/// The limits of a common line: it has a country code, no dial-up name to truncate, and no trailing
/// text. A number has at most 8 digits. The flag has at most 5, so that the last four numbers and
/// their commas fit one load of 32 bytes.
pub(super) static COMMON: Widths = Widths::new(
    1,
    Longest { number: DIGITS, flag: 5, dun_name: Field::DunName.limit() as u16, trailing_text: 0 },
);

const ANY: u16 = i16::MAX as u16;

/// Any line that neither stops nor rejects, if its numbers are digits.
pub(super) static GENERAL: Widths =
    Widths::new(0, Longest { number: ANY, flag: ANY, dun_name: ANY, trailing_text: ANY });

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
            bits &= bits - 1;
            found += 1;
        }
        byte += 1;
    }
    table
};

/// Bytes that may be loaded from without a bounds check, up to a word past any line in them.
#[derive(Clone, Copy)]
pub(super) struct Padded<'a>(pub(super) &'a [u8]);

impl<'a> Padded<'a> {
    /// # Safety
    ///
    /// The slice must extend a word past `at`.
    #[inline(always)]
    pub(super) unsafe fn bytes<const N: usize>(self, at: u16) -> &'a [u8; N] {
        const { assert!(N <= WORD) };
        debug_assert!(self.has_word_at(at));
        // SAFETY: the `N` bytes are within that word, and bytes need no alignment.
        unsafe { &*self.0.as_ptr().add(at.into()).cast() }
    }

    #[inline(always)]
    pub(super) fn has_word_at(self, at: u16) -> bool {
        usize::from(at) + WORD <= self.0.len()
    }
}

/// A value of an implementing type is proof that the processor has its instructions.
pub(super) trait Simd: Copy {
    /// The starts and lengths of a line's fields, in registers.
    type Bounds: Copy;

    /// The seven numeric fields and one filler, 8 bytes each. Each is right-aligned and padded with
    /// zeros, and has `b'0'` subtracted from its characters.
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
    fn bounds(self, commas: &Commas, start: u16, end: u16, widths: &Widths)
    -> Option<Self::Bounds>;

    /// Writes the four text fields.
    fn texts(self, bounds: Self::Bounds, out: &mut [Span; 4]);

    /// Gathers the bytes of the seven numbers.
    ///
    /// # Safety
    ///
    /// `bounds` must be common and come from `commas` and `start`, and `padded` must extend a word past
    /// the end of that line.
    unsafe fn gather(
        self,
        padded: Padded<'_>,
        commas: &Commas,
        start: u16,
        bounds: Self::Bounds,
    ) -> Self::Numbers;

    /// Are the numbers all digits?
    fn are_digits(self, numbers: Self::Numbers) -> bool;

    /// Writes the values of numbers that are all digits, in a record's order.
    fn values(self, numbers: Self::Numbers, out: &mut [u32; 8]);

    /// Takes up to 8 bytes off the end of each number of `bounds`. Returns their values if they
    /// are digits, and whether any bytes are left.
    ///
    /// # Safety
    ///
    /// `bounds` must be of a line, and `padded` must extend a word past the end of that.
    unsafe fn take_last_digits(
        self,
        padded: Padded<'_>,
        bounds: &mut Self::Bounds,
    ) -> Option<([u32; 8], bool)>;

    /// Hints that the byte `ahead` of `word` will be needed.
    #[inline(always)]
    fn prefetch(self, _word: &Word, _ahead: usize) {}
}

/// Whether fields of these lengths have numbers that [`Simd::Numbers`] can hold.
pub(super) fn are_short_numbers(lens: Lanes) -> bool {
    lens.iter().zip(NUMBERS).all(|(len, is_number)| len & is_number <= DIGITS)
}

/// Where `field` starts. It must not be the first of its line.
#[inline(always)]
pub(super) fn start_of(field: Field, commas: &Commas) -> u16 {
    debug_assert!(field != Field::Index);
    reload(&commas[field as usize])
}

/// Reads an item again from memory. Left to itself, the compiler extracts it from the vector that
/// holds the same list, which is slower than a load.
#[inline(always)]
pub(super) fn reload<T: Copy>(item: &T) -> T {
    // SAFETY: a reference is valid and aligned.
    unsafe { core::ptr::read_volatile(item) }
}
