//! The primitives in AVX-512. Fields are numbered as in `avx2.rs`.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::avx2::{Avx2, Bounds, JOIN_DIGITS, JOIN_FOURS, JOIN_PAIRS, lanes};
use super::simd::{COMMON, Commas, Padded, Simd, WORD, Widths, Word, are_short_numbers, start_of};
use super::{Scanned, has_features, kernel};
use crate::model::Field;
use crate::scan::Purpose;
use crate::scan::record::Span;

/// Work on 16 fields fits 256 bits, and is left to AVX2.
#[derive(Clone, Copy)]
pub(super) struct Avx512(Avx2);

/// A word in which byte `$i` is `$byte`.
macro_rules! word {
    (|$i:ident| $byte:expr) => {{
        let (mut word, mut $i) = ([0; WORD], 0);
        while $i < WORD {
            word[$i] = $byte as u8;
            $i += 1;
        }
        word
    }};
}

const POSITIONS: Word = word!(|i| i);

// `gather` loads the first three numbers as one half of a vector, and the last four as the other.
// One permutation then moves each number into 8 bytes. These tables have an item for each of
// those 64 bytes.

/// For each gathered byte, where [`Bounds`] has the start and the length of that byte's field.
const LANE: Word = word!(|i| 2 * [0, 1, 2, 6, 7, 8, 9, 9][i / 8]);
/// For each gathered byte, its distance from the end of its field.
const FROM_END: Word = word!(|i| 8 - i % 8);
/// For each gathered byte, the start of the 32-byte half that it is taken from.
const HALF: Word = word!(|i| if i / 8 < 3 { 0 } else { 32 });
/// As [`LANE`], for the first field of that half.
const FIRST_LANE: Word = word!(|i| if i / 8 < 3 { 0 } else { 2 * Field::MinSpeed as usize });

// Each half holds its numbers.
const _: () = assert!(COMMON.longest_span(Field::Index, Field::RegionId) <= 32);
const _: () = assert!(COMMON.longest_span(Field::MinSpeed, Field::Flags) <= 32);

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = has_features!("avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2");
        Avx2::detect().filter(|_| found).map(Self)
    }

    pub(super) fn scan(self, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
        #[target_feature(
            enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2"
        )]
        fn compiled(simd: Avx512, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
            kernel::scan(simd, input, purpose, lines);
        }
        // SAFETY: `self` proves these features.
        unsafe { compiled(self, input, purpose, lines) }
    }

    #[inline(always)]
    fn load(self, word: &Word) -> __m512i {
        // SAFETY: both types are 64 bytes, and every bit pattern is valid in both.
        unsafe { transmute(*word) }
    }

    /// The positions of the set bits, as bytes.
    #[inline(always)]
    fn compressed(self, bits: u64) -> __m512i {
        // SAFETY: `self` proves AVX-512 VBMI2.
        unsafe { _mm512_maskz_compress_epi8(bits, self.load(&POSITIONS)) }
    }

    /// Writes 32 byte positions, each plus `base`, to the front of `out`.
    #[inline(always)]
    fn store_widened(self, positions: __m256i, base: u16, out: &mut [u16]) {
        // SAFETY: `self` proves AVX-512 BW, and the slicing checks that there is room.
        unsafe {
            let offsets =
                _mm512_add_epi16(_mm512_cvtepu8_epi16(positions), _mm512_set1_epi16(base as i16));
            _mm512_storeu_si512(out[..32].as_mut_ptr().cast(), offsets);
        }
    }
}

impl Simd for Avx512 {
    type Bounds = Bounds;
    type Numbers = __m512i;

    #[inline(always)]
    fn any_of<const N: usize>(self, word: &Word, values: [u8; N]) -> u64 {
        let mut bits = 0;
        for value in values {
            // SAFETY: `self` proves AVX-512 BW.
            bits |=
                unsafe { _mm512_cmpeq_epi8_mask(self.load(word), _mm512_set1_epi8(value as i8)) };
        }
        bits
    }

    #[inline(always)]
    fn digits(self, word: &Word) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe {
            let values = _mm512_sub_epi8(self.load(word), _mm512_set1_epi8(b'0' as i8));
            _mm512_cmple_epu8_mask(values, _mm512_set1_epi8(9))
        }
    }

    #[inline(always)]
    fn non_ascii(self, word: &Word) -> u64 {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_movepi8_mask(self.load(word)) }
    }

    #[inline(always)]
    fn starts_with_digits(self, bytes: &[u8; 16], len: u16) -> bool {
        self.0.starts_with_digits(bytes, len)
    }

    #[inline(always)]
    fn positions(self, bits: u64, base: u16, out: &mut [u16; WORD]) {
        let positions = self.compressed(bits);
        // SAFETY: `self` proves AVX-512 F.
        unsafe {
            self.store_widened(_mm512_castsi512_si256(positions), base, out);
            if bits.count_ones() > 32 {
                self.store_widened(_mm512_extracti64x4_epi64::<1>(positions), base, &mut out[32..]);
            }
        }
    }

    #[inline(always)]
    fn sparse_positions(self, bits: u64, base: u16, out: &mut [u16; WORD]) {
        if bits.count_ones() > 8 {
            return self.positions(bits, base, out);
        }
        // SAFETY: `self` proves AVX-512 F, and `out` has room for the 8 items.
        unsafe {
            let positions = _mm_cvtepu8_epi16(_mm512_castsi512_si128(self.compressed(bits)));
            _mm_storeu_si128(
                out.as_mut_ptr().cast(),
                _mm_add_epi16(positions, _mm_set1_epi16(base as i16)),
            );
        }
    }

    #[inline(always)]
    fn bounds(self, commas: &Commas, start: u16, end: u16, widths: &Widths) -> Option<Bounds> {
        self.0.bounds(commas, start, end, widths)
    }

    #[inline(always)]
    fn texts(self, Bounds { starts, lens }: Bounds, out: &mut [Span; 4]) {
        // SAFETY: `self` proves AVX-512 BW and VL. `out` is 16 bytes: four times a start, then a
        // length.
        unsafe {
            let lanes = _mm256_zextsi128_si256(_mm_setr_epi16(
                3,
                16 + 3,
                4,
                16 + 4,
                5,
                16 + 5,
                10,
                16 + 10,
            ));
            let spans = _mm256_permutex2var_epi16(starts, lanes, lens);
            _mm_storeu_si128(out.as_mut_ptr().cast(), _mm256_castsi256_si128(spans));
        }
    }

    #[inline(always)]
    unsafe fn gather(
        self,
        padded: Padded<'_>,
        commas: &Commas,
        start: u16,
        bounds: Bounds,
    ) -> __m512i {
        debug_assert!(are_short_numbers(lanes(bounds.lens)));
        // SAFETY: `self` proves AVX-512 BW and VBMI. Both loads start at a field of the line, and
        // the caller vouches for a word after the line.
        unsafe {
            let head = _mm256_loadu_si256(padded.bytes::<32>(start).as_ptr().cast());
            let tail = _mm256_loadu_si256(
                padded.bytes::<32>(start_of(Field::MinSpeed, commas)).as_ptr().cast(),
            );
            let source = _mm512_inserti64x4::<1>(_mm512_castsi256_si512(head), tail);
            let (starts, lens) =
                (_mm512_zextsi256_si512(bounds.starts), _mm512_zextsi256_si512(bounds.lens));
            let (lane, from_end) = (self.load(&LANE), self.load(&FROM_END));
            let ends = _mm512_permutexvar_epi8(
                lane,
                _mm512_zextsi256_si512(_mm256_add_epi16(bounds.starts, bounds.lens)),
            );
            let ends =
                _mm512_sub_epi8(ends, _mm512_permutexvar_epi8(self.load(&FIRST_LANE), starts));
            let picks = _mm512_add_epi8(ends, _mm512_sub_epi8(self.load(&HALF), from_end));
            let in_field = _mm512_cmple_epu8_mask(from_end, _mm512_permutexvar_epi8(lane, lens));
            _mm512_maskz_sub_epi8(
                in_field,
                _mm512_permutexvar_epi8(picks, source),
                _mm512_set1_epi8(b'0' as i8),
            )
        }
    }

    #[inline(always)]
    fn are_digits(self, numbers: __m512i) -> bool {
        // SAFETY: `self` proves AVX-512 BW.
        unsafe { _mm512_cmpgt_epu8_mask(numbers, _mm512_set1_epi8(9)) == 0 }
    }

    #[inline(always)]
    fn values(self, numbers: __m512i, out: &mut [u32; 8]) {
        // SAFETY: `self` proves AVX-512 BW, and the store is of exactly `out`.
        unsafe {
            let pairs = _mm512_maddubs_epi16(numbers, _mm512_set1_epi16(JOIN_DIGITS));
            let fours =
                _mm512_cvtepi32_epi16(_mm512_madd_epi16(pairs, _mm512_set1_epi32(JOIN_PAIRS)));
            _mm256_storeu_si256(
                out.as_mut_ptr().cast(),
                _mm256_madd_epi16(fours, _mm256_set1_epi32(JOIN_FOURS)),
            );
        }
    }

    #[inline(always)]
    unsafe fn take_last_digits(
        self,
        padded: Padded<'_>,
        bounds: &mut Bounds,
    ) -> Option<([u32; 8], bool)> {
        // SAFETY: passed on from the caller.
        unsafe { self.0.take_last_digits(padded, bounds) }
    }

    #[inline(always)]
    fn prefetch(self, word: &Word, ahead: usize) {
        self.0.prefetch(word, ahead);
    }
}
