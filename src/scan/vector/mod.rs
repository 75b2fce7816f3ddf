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

/// The most lines in one scan. Each has a bit in a `u64`, and one bit is to spare.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::Warnings;
    use crate::scan::Purpose;
    use crate::scan::record::Record;

    /// The comparisons with the grammar would also pass if no line were ever taken.
    #[test]
    fn takes_plain_lines_and_only_those() {
        let longest = format!(
            "12345678,12345678,00000200,{:31},{:011},{:041},12345678,12345678,12345678,00096,{:50},",
            "", 0, 0, ""
        );
        let lines = [
            ",1,,,,5,,,,,\n",
            "x,,,,,,,,,,,,,\r",
            &format!("{longest}\n\r"),
            "1,1,1,,,*5#,1,1,1,2,a\r\n",
        ];
        let warnings = Purpose::Diagnostics(Warnings { last_region: 200 });
        for set in InstructionSet::available().filter(|&set| set != InstructionSet::Scalar) {
            for purpose in [Purpose::Count, Purpose::Entries, warnings] {
                for (copies, count) in [(1, 4), (40, BATCH_LINES)] {
                    let mut scanned = Lines {
                        count: 0,
                        plain: 0,
                        starts: [0; _],
                        records: [Record::default(); _],
                    };
                    let input = lines.concat().repeat(copies);
                    scan(set, input.as_bytes(), Plain { purpose, hidden_bit: 1 }, &mut scanned);
                    let all_but_every_second_of_four = 0xDDDD_DDDD_DDDD_DDDD & ((1 << count) - 1);
                    assert_eq!(
                        (scanned.count, scanned.plain),
                        (count, all_but_every_second_of_four),
                        "{set}"
                    );
                }
            }
        }
    }
}
