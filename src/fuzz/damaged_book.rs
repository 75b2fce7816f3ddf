//! A damaged phonebook with its expected results.

use std::fmt;

use super::shown::{self, List};
use crate::model::{Diagnostic, OwnedPopEntry, Verdict};

/// A phonebook of valid lines and faults, with the result that this crate gives.
///
/// Where the specification is silent, that result is our ruling, and a correct parser may differ.
/// To test against the specification alone, skip the books that
/// [depend on rulings](Self::depends_on_rulings).
///
/// The faults are drawn from every rule, at and just past each limit, with every kind of line end,
/// and from the habits of other parsers. Three books in eight are a few ordinary lines with exactly
/// one fault. The kit works out the result itself, and never calls this crate's parser. A book may
/// use up the fuzzer's input, so draw it last.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct DamagedBook {
    /// The `.pbk` file.
    pub bytes: Vec<u8>,
    /// How the reading must end.
    pub verdict: Verdict,
    /// The entries that must stand: none, if the file is rejected.
    pub entries: Vec<OwnedPopEntry>,
    /// What [`diagnostics`](crate::diagnostics) must find.
    pub diagnostics: Vec<Diagnostic>,
}

impl fmt::Debug for DamagedBook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DamagedBook")
            .field("bytes", &shown::file(&self.bytes))
            .field("verdict", &self.verdict)
            .field("entries", &self.entries.iter().collect::<List<_>>())
            .finish_non_exhaustive()
    }
}
