//! The vector path, and all of the crate's `unsafe`.
//!
//! It is handed bytes that start at a line, and fills a [`Scanned`] with up to 63 decoded lines.
//! `kernel.rs` has the algorithm, `simd.rs` the primitives that it needs, and each instruction set
//! supplies those in one file. They have to be `inline(always)`, or they are not compiled with the
//! instruction set's features.
//!
//! A line is *simple* if it neither stops the reading nor rejects the file. The path may call a line
//! simple only where it is sure of what the grammar would make of it. It restates these rules:
//!
//! - `kernel.rs`, `simd.rs`: the number of commas, each field's limit, that numbers are digits, that
//!   any other area code is empty, that an odd flag hides the entry, and how line ends pair up.
//! - `general.rs`: a missing country, numbers of over eight digits, an overlong dial-up name, and
//!   text after an eleventh comma.
//! - `warnings.rs`: the signs of an access number, non-ASCII text, reserved bits, and unknown
//!   countries and regions.
//!
//! Comparisons with the grammar would also pass if no line were ever taken, so the tests in this
//! file prove that lines are.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod general;
mod index;
mod kernel;
#[cfg(target_arch = "aarch64")]
mod neon;
mod simd;
mod warnings;

use super::{InstructionSet, Purpose};

/// The most lines in one scan. Each has a bit in a `u64`, and one bit is to spare.
pub(super) const BATCH_LINES: usize = 63;

type Scanned = super::scanned::Scanned<{ BATCH_LINES + 1 }>;

/// Whether the processor has all of these features.
#[cfg(target_arch = "x86_64")]
macro_rules! has_features {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let found = true $(&& std::arch::is_x86_feature_detected!($feature))*;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),*));
        found
    }};
}
#[cfg(target_arch = "x86_64")]
use has_features;

pub(super) fn is_available(set: InstructionSet) -> bool {
    match set {
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2 => avx2::Avx2::detect().is_some(),
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 => avx512::Avx512::detect().is_some(),
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => true,
        _ => false,
    }
}

/// Scans the first lines of `input`, which starts at a line. Finds none if `set` is not available.
pub(super) fn scan(set: InstructionSet, input: &[u8], purpose: Purpose, lines: &mut Scanned) {
    lines.clear();
    match set {
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2 => {
            if let Some(avx2) = avx2::Avx2::detect() {
                avx2.scan(input, purpose, lines);
            }
        }
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 => {
            if let Some(avx512) = avx512::Avx512::detect() {
                avx512.scan(input, purpose, lines);
            }
        }
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => kernel::scan(neon::Neon, input, purpose, lines),
        _ => {}
    }
}

#[cfg(test)]
#[path = "../../../tests/common/skip.rs"]
mod skip;

#[cfg(test)]
mod tests {
    use super::*;

    /// Scans `lines`, once and repeated, and asserts that line `i` is simple exactly if bit `i` of
    /// `expected_mask` is set.
    fn assert_simple(lines: [&str; 4], purposes: &[Purpose], expected_mask: u64) {
        if !skip::requires("vector-path", InstructionSet::available().count() > 1) {
            return;
        }
        for set in InstructionSet::available().filter(|&set| set != InstructionSet::Scalar) {
            for &purpose in purposes {
                for (copies, count) in [(1, 4), (40, BATCH_LINES)] {
                    let mut scanned = Scanned::new();
                    scan(set, lines.concat().repeat(copies).as_bytes(), purpose, &mut scanned);
                    let expected = (u64::MAX / 0xF * expected_mask) & ((1 << count) - 1);
                    assert_eq!((scanned.count, scanned.sets.simple), (count, expected), "{set}");
                }
            }
        }
    }

    const QUIET: [Purpose; 3] =
        [Purpose::Count, Purpose::Entries, Purpose::Tally { last_region: 200 }];
    const DIAGNOSTICS: [Purpose; 1] = [Purpose::Diagnostics { last_region: 200 }];

    /// The comparisons with the grammar would also pass if no line were ever taken.
    #[test]
    fn takes_common_lines_and_no_broken_one() {
        let longest = format!(
            "12345678,00000044,00000200,{:31},{:011},{:041},12345678,12345678,12345678,00096,{:50},\n\r",
            "", 0, 0, ""
        );
        let lines = [",1,,,,5,,,,,\n", "x,,,,,,,,,,,,,\r", &longest, "1,107,1,,,*5#,1,1,1,2,a\r\n"];
        assert_simple(lines, &QUIET, 0b1101);
        assert_simple(lines, &DIAGNOSTICS, 0b1101);
    }

    #[test]
    fn takes_harmless_oddities_unless_each_is_to_be_reported() {
        let long_name = format!("1,1,,,,5,,,,,{:60},remark\r\n", "");
        let lines = [
            "1,,,,,5,,,,,\r\r\n",
            "1,999,,é,(0),+5,,,,131,\n",
            &long_name,
            "1700000000,1,201,,,5,,,,,\r\n",
        ];
        assert_simple(lines, &QUIET, 0b1111);
        assert_simple(lines, &DIAGNOSTICS, 0);
    }
}
