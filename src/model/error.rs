//! The errors that need no I/O.

use core::fmt;

use super::{Diagnostic, Effect};

/// A line has stopped the reading or rejected the file. [`Diagnostic::effect`] tells which:
///
/// - After [`Effect::Stops`], the entries so far stand, and the later ones are not read.
/// - After [`Effect::Rejects`], no entry stands, not even those already handed out.
///
/// From [`PopEntry::parse`](crate::PopEntry::parse) and the [`parse`](crate::parse) module, it may
/// also be a problem that only skips the entry.
///
/// ```
/// let error = cpsp::Phonebook::parse(b"1,+44,0,Leeds,113,496-0123,,,,,").unwrap_err();
/// assert_eq!(error.diagnostic().code, cpsp::Code::BadNumber);
/// assert!(!error.is_in_region_file());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Error {
    cause: Diagnostic,
    is_in_region_file: bool,
}

impl Error {
    pub(crate) const fn new(cause: Diagnostic) -> Self {
        Self { cause, is_in_region_file: false }
    }

    pub(crate) const fn in_region_file(cause: Diagnostic) -> Self {
        Self { cause, is_in_region_file: true }
    }

    pub(crate) const fn is_stop(&self) -> bool {
        matches!(self.cause.effect(), Effect::Stops)
    }

    /// What is wrong, and where.
    #[must_use]
    pub const fn diagnostic(&self) -> Diagnostic {
        self.cause
    }

    /// Whether the diagnostic is about the region file, and not the phonebook itself.
    #[must_use]
    pub const fn is_in_region_file(&self) -> bool {
        self.is_in_region_file
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let outcome = match self.cause.effect() {
            _ if self.is_in_region_file => "phonebook rejected by its region file",
            Effect::Rejects => "phonebook rejected",
            Effect::SkipsEntry => "entry skipped",
            Effect::Stops | Effect::ChangesValue | Effect::None => "reading stops",
        };
        write!(f, "{outcome} at {}", self.cause)
    }
}

impl core::error::Error for Error {}

/// A value is not what `FromStr` or `TryFrom` needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ParseError {
    pub(crate) expected: &'static str,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.expected)
    }
}

impl core::error::Error for ParseError {}
