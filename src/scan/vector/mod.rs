//! The vector path, and all of the crate's `unsafe`.
//!
//! It holds no rule of its own. It marks a line as plain only where the grammar would give the
//! same entry and no finding that the caller wants; every other line is the grammar's.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod kernel;
#[cfg(target_arch = "aarch64")]
mod neon;
mod simd;

use super::InstructionSet;
use super::record::{Lines, Plain};

/// The most lines in one scan. With the slot for the grammar's entry, a power of two.
pub(super) const BATCH_LINES: usize = 63;

type Scanned = Lines<{ BATCH_LINES + 1 }>;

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
pub(super) fn scan(set: InstructionSet, input: &[u8], plain: Plain, lines: &mut Scanned) {
    (lines.count, lines.plain) = (0, 0);
    match set {
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2 => {
            if let Some(avx2) = avx2::Avx2::detect() {
                avx2.scan(input, plain, lines);
            }
        }
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512 => {
            if let Some(avx512) = avx512::Avx512::detect() {
                avx512.scan(input, plain, lines);
            }
        }
        #[cfg(target_arch = "aarch64")]
        InstructionSet::Neon => kernel::scan(neon::Neon, input, plain, lines),
        _ => {}
    }
}
