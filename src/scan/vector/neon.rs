//! The primitives in NEON. Fields are numbered as in `avx2.rs`.
//!
//! This module is compiled only for little-endian targets that have NEON, so every intrinsic
//! here is available.

use core::arch::aarch64::*;
use core::array::from_fn;
use core::mem::transmute;

use super::simd::{
    Commas, Lanes, NUMBERS, Padded, SET_BITS, Simd, WORD, Widths, Word, are_short_numbers,
};
use crate::scan::record::Span;

#[derive(Clone, Copy)]
pub(super) struct Neon;

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    starts: Lanes,
    lens: Lanes,
}

/// Bit `i` is set if `test` gives all ones for byte `i`.
#[inline(always)]
fn bits(word: &Word, test: impl Fn(uint8x16_t) -> uint8x16_t) -> u64 {
    // SAFETY: NEON is available, and a word is as large as four vectors of any bits.
    unsafe {
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let [a, b, c, d] =
            transmute::<Word, [uint8x16_t; 4]>(*word).map(|part| vandq_u8(test(part), weights));
        let sums = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
    }
}

#[inline(always)]
fn is_digit(bytes: uint8x16_t) -> uint8x16_t {
    // SAFETY: NEON is available.
    unsafe { vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(b'0')), vdupq_n_u8(9)) }
}

/// Joins the digits of two numbers, 8 each, into four values of four digits.
#[inline(always)]
fn fours(digits: uint8x16_t) -> uint32x4_t {
    // SAFETY: NEON is available.
    unsafe {
        let pairs = vpaddlq_u8(vmulq_u8(digits, vreinterpretq_u8_u16(vdupq_n_u16(1 << 8 | 10))));
        vpaddlq_u16(vmulq_u16(pairs, vreinterpretq_u16_u32(vdupq_n_u32(1 << 16 | 100))))
    }
}

/// Four numbers from their digits.
#[inline(always)]
fn values(first: uint8x16_t, second: uint8x16_t) -> uint32x4_t {
    // SAFETY: NEON is available.
    unsafe {
        let weights = vreinterpretq_u32_u64(vdupq_n_u64(1 << 32 | 10_000));
        vpaddq_u32(vmulq_u32(fours(first), weights), vmulq_u32(fours(second), weights))
    }
}

/// The numbers of `bounds`, none of which may be longer than 8 bytes.
///
/// # Safety
///
/// `padded` must extend a word past the start of each.
#[inline(always)]
unsafe fn aligned_numbers(padded: Padded<'_>, bounds: Bounds) -> [uint8x16_t; 4] {
    debug_assert!(are_short_numbers(bounds.lens));
    // SAFETY: NEON is available, and the caller vouches for the loads.
    unsafe {
        let aligned = |field: usize| {
            let digits =
                vsub_u8(vld1_u8(padded.bytes::<8>(bounds.starts[field]).as_ptr()), vdup_n_u8(b'0'));
            let shift = vdup_n_s64(64 - 8 * i64::from(bounds.lens[field]));
            vreinterpret_u8_u64(vshl_u64(vreinterpret_u64_u8(digits), shift))
        };
        [[0, 1], [2, 6], [7, 8], [9, 9]].map(|[x, y]| vcombine_u8(aligned(x), aligned(y)))
    }
}

impl Simd for Neon {
    type Bounds = Bounds;
    type Numbers = [uint8x16_t; 4];

    #[inline(always)]
    fn any_of<const N: usize>(self, word: &Word, values: [u8; N]) -> u64 {
        // SAFETY: NEON is available.
        bits(word, |bytes| unsafe {
            values.iter().fold(vdupq_n_u8(0), |found, &value| {
                vorrq_u8(found, vceqq_u8(bytes, vdupq_n_u8(value)))
            })
        })
    }

    #[inline(always)]
    fn digits(self, word: &Word) -> u64 {
        bits(word, is_digit)
    }

    #[inline(always)]
    fn non_ascii(self, word: &Word) -> u64 {
        // SAFETY: NEON is available.
        bits(word, |bytes| unsafe { vcgtq_u8(bytes, vdupq_n_u8(127)) })
    }

    #[inline(always)]
    fn starts_with_digits(self, bytes: &[u8; 16], len: u16) -> bool {
        // SAFETY: NEON is available, and the load is of exactly `bytes`.
        let nibbles = unsafe {
            let digits = vreinterpretq_u16_u8(is_digit(vld1q_u8(bytes.as_ptr())));
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(digits)))
        };
        nibbles.trailing_ones() / 4 >= len.into()
    }

    #[inline(always)]
    fn positions(self, bits: u64, base: u16, out: &mut [u16; WORD]) {
        let mut written = 0;
        for (byte, base) in bits.to_le_bytes().into_iter().zip((base..).step_by(8)) {
            let (row, slots) = (&SET_BITS[usize::from(byte)], &mut out[written..][..8]);
            // SAFETY: NEON is available, and both `row` and `slots` have 8 items.
            unsafe {
                vst1q_u16(slots.as_mut_ptr(), vaddq_u16(vld1q_u16(row.as_ptr()), vdupq_n_u16(base)))
            };
            written += byte.count_ones() as usize;
        }
    }

    #[inline(always)]
    fn bounds(self, commas: &Commas, start: u16, end: u16, allowed: &Widths) -> Option<Bounds> {
        let mut bounds = Bounds { starts: [0; 16], lens: [0; 16] };
        // SAFETY: NEON is available. Each load or store covers 8 items. It starts at index 8 or
        // less in an array of 16, or at index 9 or less in the 17 `commas`.
        unsafe {
            let (past_end, mut excess) = (vdupq_n_u16(end + 1), vdupq_n_u16(0));
            for half in [0, 8] {
                let starts = vminq_u16(vld1q_u16(commas[half..].as_ptr()), past_end);
                let starts = vmaxq_u16(starts, vdupq_n_u16(start));
                let widths =
                    vsubq_u16(vminq_u16(vld1q_u16(commas[half + 1..].as_ptr()), past_end), starts);
                // If a width is below `allowed.least`, the subtraction wraps to a value above
                // `allowed.extra`. So one check covers both limits.
                let extra = vsubq_u16(widths, vld1q_u16(allowed.least[half..].as_ptr()));
                excess =
                    vorrq_u16(excess, vqsubq_u16(extra, vld1q_u16(allowed.extra[half..].as_ptr())));
                vst1q_u16(bounds.starts[half..].as_mut_ptr(), starts);
                vst1q_u16(bounds.lens[half..].as_mut_ptr(), vsubq_u16(widths, vdupq_n_u16(1)));
            }
            (vmaxvq_u16(excess) == 0).then_some(bounds)
        }
    }

    #[inline(always)]
    fn texts(self, bounds: Bounds, out: &mut [Span; 4]) {
        *out = [3, 4, 5, 10]
            .map(|field| Span { start: bounds.starts[field], len: bounds.lens[field] });
    }

    #[inline(always)]
    unsafe fn gather(
        self,
        padded: Padded<'_>,
        _: &Commas,
        _: u16,
        bounds: Bounds,
    ) -> [uint8x16_t; 4] {
        // SAFETY: each start is a field's, and the caller vouches for a word after the line.
        unsafe { aligned_numbers(padded, bounds) }
    }

    #[inline(always)]
    unsafe fn take_last_digits(
        self,
        padded: Padded<'_>,
        bounds: &mut Bounds,
    ) -> Option<([u32; 8], bool)> {
        let unread: Lanes = from_fn(|i| bounds.lens[i] & NUMBERS[i]);
        bounds.lens = unread.map(|len| len.saturating_sub(8));
        let last = Bounds {
            starts: from_fn(|i| bounds.starts[i] + bounds.lens[i]),
            lens: unread.map(|len| len.min(8)),
        };
        // SAFETY: each start is within its field or at its end, and the caller vouches for a word
        // after the line.
        let (numbers, mut values) = (unsafe { aligned_numbers(padded, last) }, [0; 8]);
        self.values(numbers, &mut values);
        self.are_digits(numbers).then_some((values, bounds.lens != [0; _]))
    }

    #[inline(always)]
    fn are_digits(self, [a, b, c, flag]: [uint8x16_t; 4]) -> bool {
        // SAFETY: NEON is available.
        unsafe { vmaxvq_u8(vmaxq_u8(vmaxq_u8(a, b), vmaxq_u8(c, flag))) <= 9 }
    }

    #[inline(always)]
    fn values(self, [a, b, c, d]: [uint8x16_t; 4], out: &mut [u32; 8]) {
        // SAFETY: both types are 32 bytes, and every bit pattern is valid in both.
        *out = unsafe { transmute::<[uint32x4_t; 2], [u32; 8]>([values(a, b), values(c, d)]) };
    }
}
