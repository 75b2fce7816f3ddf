//! The conformance suite: files that each test one rule of the specification, or two together.
//!
//! `samples/conformance.jsonl` is this suite as data. Each case states the result that it must
//! have.

mod large;
mod phonebook;
mod readings;
mod region_file;

use super::{DamagedBook, DamagedRegions};

/// One case of the conformance suite: a [`DamagedBook`] or a [`DamagedRegions`], and its rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConformanceCase<T> {
    /// The rule that the file tests, in words. No two cases have the same name.
    pub name: String,
    /// The section of the specification that has the rule.
    pub section: &'static str,
    /// The readings that the result assumes, where the specification is silent or says two things.
    /// `docs/fuzzing.md` lists their names. Most cases assume none.
    pub assumes: Vec<&'static str>,
    /// The file, with its expected result. It is ASCII.
    pub file: T,
}

/// The phonebooks of the conformance suite. Their results are model-labelled from the
/// specification. A parser may keep or drop the reserved bits of the POP Flag, so compare flags
/// under the mask `0x6F`.
///
/// ```
/// for case in cpsp::fuzz::conformance_books() {
///     let read = cpsp::Options::new().allow_stop(true).parse(&case.file.bytes); // or any other parser
///     assert_eq!(read.map_or(0, |read| read.len()), case.file.entries.len(), "{}", case.name);
/// }
/// ```
///
/// A later release may have more cases, other names and another order.
#[must_use]
pub fn conformance_books() -> Vec<ConformanceCase<DamagedBook>> {
    phonebook::cases()
}

/// As [`conformance_books`], for region files.
#[must_use]
pub fn conformance_region_files() -> Vec<ConformanceCase<DamagedRegions>> {
    region_file::cases()
}

/// Every ASCII character that a text can hold, in pieces of `len`.
fn every_character(len: usize) -> Vec<String> {
    let all: Vec<u8> = (0..128).filter(|&byte| super::format::is_text(byte)).collect();
    all.chunks(len).map(|piece| piece.iter().copied().map(char::from).collect()).collect()
}

fn join_lines(lines: &[impl AsRef<str>]) -> String {
    lines.iter().flat_map(|line| [line.as_ref(), "\r\n"]).collect()
}
