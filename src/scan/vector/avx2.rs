//! The primitives in AVX2.
//!
//! This file refers to a field by its index in the line, from 0. Fields 0 to 2 and 6 to 9 are
//! numeric, and 3 to 5 and 10 are text.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::simd::{
    Commas, Lanes, NUMBERS, Padded, SET_BITS, Simd, WORD, Widths, Word, are_short_numbers, reload,
};
use super::{Scanned, has_features, kernel};
use crate::scan::Purpose;
use crate::scan::record::Span;

#[derive(Clone, Copy)]
pub(super) struct Avx2(());

/// One 16-bit lane for each field.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) starts: __m256i,
    pub(super) lens: __m256i,
}

/// The lanes of a vector.
#[inline(always)]
pub(super) fn lanes(vector: __m256i) -> Lanes {
    // SAFETY: both types are 32 bytes, and every bit pattern is valid in both.
    unsafe { transmute(vector) }
}

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        has_features!("avx2", "bmi1", "bmi2", "popcnt").then_some(Self(()))
    }

    pub(super) fn scan(self, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn compiled(simd: Avx2, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
            kernel::scan(simd, input, purpose, lines);
        }
        // SAFETY: `self` proves these features.
        unsafe { compiled(self, input, purpose, lines) }
    }

    #[inline(always)]
    fn halves(self, word: &Word) -> [__m256i; 2] {
        // SAFETY: both types are 64 bytes, and every bit pattern is valid in both.
        unsafe { transmute(*word) }
    }

    /// The top bit of each byte.
    #[inline(always)]
    fn bits(self, low: __m256i, high: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        let (low, high) = unsafe { (_mm256_movemask_epi8(low), _mm256_movemask_epi8(high)) };
        u64::from(low as u32) | u64::from(high as u32) << 32
    }

    /// Loads the seven numeric fields, each right-aligned in 8 bytes. `start` is the offset of
    /// field 0, and `later` holds the offsets of fields 1 to 9.
    ///
    /// # Safety
    ///
    /// `padded` must extend a word past each start.
    #[inline(always)]
    unsafe fn aligned_numbers(
        self,
        padded: Padded<'_>,
        start: u16,
        later: &[u16; 9],
        lens: __m256i,
    ) -> [__m256i; 2] {
        debug_assert!(are_short_numbers(lanes(lens)));
        let [country, region, _, _, _, min, max, reserved, flag] = later;
        // SAFETY: `self` proves AVX2. The caller vouches for the loads.
        unsafe {
            let shifts = _mm256_sub_epi16(_mm256_set1_epi16(64), _mm256_slli_epi16::<3>(lens));
            let shifts =
                _mm256_permute4x64_epi64::<0b10_00_10_00>(_mm256_packus_epi16(shifts, shifts));
            // Packing these gives a record's order. The eighth number is unused.
            [
                self.aligned_digits(
                    padded,
                    [start, reload(country), reload(max), reload(reserved)],
                    shifts,
                    [0, 1, 7, 8],
                ),
                self.aligned_digits(
                    padded,
                    [reload(region), reload(min), reload(flag), reload(flag)],
                    shifts,
                    [2, 6, 9, 9],
                ),
            ]
        }
    }

    /// Four numbers, as half of [`Simd::Numbers`]. Each is loaded from its start, and shifted so that
    /// its last digit is in the last byte. `shifts` has that shift for each field, as a byte.
    ///
    /// # Safety
    ///
    /// `padded` must extend a word past each of `starts`.
    #[inline(always)]
    unsafe fn aligned_digits(
        self,
        padded: Padded<'_>,
        starts: [u16; 4],
        shifts: __m256i,
        fields: [i64; 4],
    ) -> __m256i {
        // SAFETY: `self` proves AVX2, and the caller vouches for the loads.
        unsafe {
            let a = _mm256_set1_epi64x(i64::from_le_bytes(*padded.bytes(starts[0])));
            let b = _mm256_set1_epi64x(i64::from_le_bytes(*padded.bytes(starts[1])));
            let c = _mm256_set1_epi64x(i64::from_le_bytes(*padded.bytes(starts[2])));
            let d = _mm256_set1_epi64x(i64::from_le_bytes(*padded.bytes(starts[3])));
            let (ab, cd) = (_mm256_blend_epi32::<0x0C>(a, b), _mm256_blend_epi32::<0xC0>(c, d));
            let digits =
                _mm256_sub_epi8(_mm256_blend_epi32::<0xF0>(ab, cd), _mm256_set1_epi8(b'0' as i8));
            // A shuffle index with its top bit set gives 0.
            let pick = _mm256_setr_epi64x(
                fields[0] | !0xFF,
                fields[1] | !0xFF,
                fields[2] | !0xFF,
                fields[3] | !0xFF,
            );
            _mm256_sllv_epi64(digits, _mm256_shuffle_epi8(shifts, pick))
        }
    }
}

/// Multipliers that join neighbours: digits into pairs, pairs into fours, fours into eights.
pub(super) const JOIN_DIGITS: i16 = 1 << 8 | 10;
pub(super) const JOIN_PAIRS: i32 = 1 << 16 | 100;
pub(super) const JOIN_FOURS: i32 = 1 << 16 | 10_000;

impl Simd for Avx2 {
    type Bounds = Bounds;
    type Numbers = [__m256i; 2];

    #[inline(always)]
    fn any_of<const N: usize>(self, word: &Word, values: [u8; N]) -> u64 {
        let [low, high] = self.halves(word);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let (mut in_low, mut in_high) = (_mm256_setzero_si256(), _mm256_setzero_si256());
            for value in values {
                let value = _mm256_set1_epi8(value as i8);
                in_low = _mm256_or_si256(in_low, _mm256_cmpeq_epi8(low, value));
                in_high = _mm256_or_si256(in_high, _mm256_cmpeq_epi8(high, value));
            }
            self.bits(in_low, in_high)
        }
    }

    #[inline(always)]
    fn digits(self, word: &Word) -> u64 {
        let [low, high] = self.halves(word);
        // SAFETY: `self` proves AVX2.
        unsafe {
            // Moves the digits to the ten lowest signed values.
            let (bias, above) =
                (_mm256_set1_epi8((128 - b'0') as i8), _mm256_set1_epi8(i8::MIN + 10));
            self.bits(
                _mm256_cmpgt_epi8(above, _mm256_add_epi8(low, bias)),
                _mm256_cmpgt_epi8(above, _mm256_add_epi8(high, bias)),
            )
        }
    }

    #[inline(always)]
    fn non_ascii(self, word: &Word) -> u64 {
        let [low, high] = self.halves(word);
        self.bits(low, high)
    }

    #[inline(always)]
    fn starts_with_digits(self, bytes: &[u8; 16], len: u16) -> bool {
        // SAFETY: `self` proves AVX2 and BMI2, and the load is of exactly `bytes`.
        unsafe {
            let values =
                _mm_sub_epi8(_mm_loadu_si128(bytes.as_ptr().cast()), _mm_set1_epi8(b'0' as i8));
            let above_nine = _mm_movemask_epi8(_mm_adds_epu8(values, _mm_set1_epi8(127 - 9)));
            _bzhi_u32(above_nine as u32, len.into()) == 0
        }
    }

    #[inline(always)]
    fn positions(self, bits: u64, base: u16, out: &mut [u16; WORD]) {
        // SAFETY: `self` proves AVX2 and BMI2. Each load is of one row of the table. Before the last of
        // the eight stores at most 56 bits were counted, so its 8 items end within `out`.
        unsafe {
            let base = _mm_set1_epi16(base as i16);
            for shift in (0..WORD as u32).step_by(8) {
                let row =
                    _mm_loadu_si128(SET_BITS[usize::from((bits >> shift) as u8)].as_ptr().cast());
                let written = _bzhi_u64(bits, shift).count_ones() as usize;
                debug_assert!(written + 8 <= out.len());
                let offsets = _mm_add_epi16(row, _mm_add_epi16(base, _mm_set1_epi16(shift as i16)));
                _mm_storeu_si128(out.as_mut_ptr().add(written).cast(), offsets);
            }
        }
    }

    #[inline(always)]
    fn bounds(self, commas: &Commas, start: u16, end: u16, allowed: &Widths) -> Option<Bounds> {
        // SAFETY: `self` proves AVX2. Each load is of 16 items, from an array that has them.
        unsafe {
            let past_end = _mm256_set1_epi16(end as i16 + 1);
            let starts = _mm256_min_epu16(_mm256_loadu_si256(commas.as_ptr().cast()), past_end);
            let starts = _mm256_max_epu16(starts, _mm256_set1_epi16(start as i16));
            let nexts = _mm256_min_epu16(_mm256_loadu_si256(commas[1..].as_ptr().cast()), past_end);
            let widths = _mm256_sub_epi16(nexts, starts);
            // If a width is below `allowed.least`, the subtraction wraps to a value above
            // `allowed.extra`. So one check covers both limits.
            let extra = _mm256_sub_epi16(widths, _mm256_loadu_si256(allowed.least.as_ptr().cast()));
            let excess =
                _mm256_subs_epu16(extra, _mm256_loadu_si256(allowed.extra.as_ptr().cast()));
            let lens = _mm256_sub_epi16(widths, _mm256_set1_epi16(1));
            (_mm256_testz_si256(excess, excess) == 1).then_some(Bounds { starts, lens })
        }
    }

    #[inline(always)]
    fn texts(self, Bounds { starts, lens }: Bounds, out: &mut [Span; 4]) {
        // SAFETY: `self` proves AVX2. `out` is 16 bytes: four times a start, then a length.
        unsafe {
            let fields_0_to_3_and_8_to_11 = _mm256_unpacklo_epi16(starts, lens);
            let fields_4_to_7_and_12_up = _mm256_unpackhi_epi16(starts, lens);
            let both =
                _mm256_blend_epi32::<0b11>(fields_0_to_3_and_8_to_11, fields_4_to_7_and_12_up);
            let fields_3_4_5_10 =
                _mm256_permutevar8x32_epi32(both, _mm256_setr_epi32(3, 0, 1, 6, 0, 0, 0, 0));
            _mm_storeu_si128(out.as_mut_ptr().cast(), _mm256_castsi256_si128(fields_3_4_5_10));
        }
    }

    #[inline(always)]
    unsafe fn gather(
        self,
        padded: Padded<'_>,
        commas: &Commas,
        start: u16,
        bounds: Bounds,
    ) -> [__m256i; 2] {
        let [_, later @ .., _, _, _, _, _, _, _] = commas;
        // SAFETY: each start is a field's, and the caller vouches for a word after the line.
        unsafe { self.aligned_numbers(padded, start, later, bounds.lens) }
    }

    #[inline(always)]
    fn are_digits(self, [first, second]: [__m256i; 2]) -> bool {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let above_nine = _mm256_subs_epu8(_mm256_max_epu8(first, second), _mm256_set1_epi8(9));
            _mm256_testz_si256(above_nine, above_nine) == 1
        }
    }

    #[inline(always)]
    fn values(self, [first, second]: [__m256i; 2], out: &mut [u32; 8]) {
        // SAFETY: `self` proves AVX2, and the store is of exactly `out`.
        unsafe {
            let (digits, pairs) = (_mm256_set1_epi16(JOIN_DIGITS), _mm256_set1_epi32(JOIN_PAIRS));
            let fours = _mm256_packus_epi32(
                _mm256_madd_epi16(_mm256_maddubs_epi16(first, digits), pairs),
                _mm256_madd_epi16(_mm256_maddubs_epi16(second, digits), pairs),
            );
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
        // SAFETY: `self` proves AVX2, and `Lanes` is a vector of any bits. Each start is within its
        // field or at its end, and the caller vouches for a word after the line.
        unsafe {
            let (unread, eight) = (
                _mm256_and_si256(bounds.lens, transmute::<Lanes, __m256i>(NUMBERS)),
                _mm256_set1_epi16(8),
            );
            bounds.lens = _mm256_subs_epu16(unread, eight);
            let starts = lanes(_mm256_add_epi16(bounds.starts, bounds.lens));
            let ([first, later @ .., _, _, _, _, _, _], mut values) = (&starts, [0; 8]);
            let numbers =
                self.aligned_numbers(padded, reload(first), later, _mm256_min_epu16(unread, eight));
            self.values(numbers, &mut values);
            self.are_digits(numbers)
                .then_some((values, _mm256_testz_si256(bounds.lens, bounds.lens) == 0))
        }
    }

    #[inline(always)]
    fn prefetch(self, word: &Word, ahead: usize) {
        // SAFETY: a prefetch is a hint that never faults, wherever it points.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(word.as_ptr().wrapping_add(ahead).cast()) }
    }
}
