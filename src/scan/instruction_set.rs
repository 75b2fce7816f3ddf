//! Which instructions a source reads with.

use core::fmt;
use core::str::FromStr;

use super::vector;
use crate::model::ParseError;

/// The instructions that a source reads with. All give the same results; the default is the
/// fastest that is available.
///
/// Without the `std` feature the processor cannot be asked, so only what the compiler was told
/// about counts as available.
///
/// ```
/// use cpsp::{InstructionSet, Options};
///
/// for set in InstructionSet::available() {
///     let book = Options::new().instruction_set(set).parse(b",91,,,,55500123,,,,,\r\n")?;
///     assert_eq!(book.len(), 1);
/// }
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum InstructionSet {
    /// No vector instructions: the nom grammar reads every line.
    Scalar,
    /// AVX2 with BMI2, on x86-64.
    Avx2,
    /// AVX-512 with VBMI2, on x86-64.
    Avx512,
    /// NEON, on AArch64.
    Neon,
}

impl InstructionSet {
    /// The sets that this build can use on this machine, fastest first.
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        [Self::Avx512, Self::Avx2, Self::Neon, Self::Scalar]
            .into_iter()
            .filter(|set| set.is_available())
    }

    pub(crate) fn is_available(self) -> bool {
        self == Self::Scalar || vector::is_available(self)
    }
}

impl Default for InstructionSet {
    fn default() -> Self {
        Self::available().next().unwrap_or(Self::Scalar)
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Scalar => "scalar",
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
            Self::Neon => "NEON",
        })
    }
}

/// Reads `scalar`, `avx2`, `avx512` (also as `avx-512`) or `neon`, in any letter case.
impl FromStr for InstructionSet {
    type Err = ParseError;

    fn from_str(name: &str) -> Result<Self, ParseError> {
        let names = [
            ("scalar", Self::Scalar),
            ("avx2", Self::Avx2),
            ("avx512", Self::Avx512),
            ("avx-512", Self::Avx512),
            ("neon", Self::Neon),
        ];
        let found = names.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, set)| set).ok_or(ParseError { expected: "scalar, avx2, avx512 or neon" })
    }
}
