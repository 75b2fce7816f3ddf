//! How a reading ended.

use core::fmt;

use super::{Diagnostic, Error};

/// How the reading of a phonebook ended. The specification knows these three ways only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
pub enum Verdict {
    /// Every line was read.
    #[default]
    Complete,
    /// A line ended the reading. The entries delivered so far stand.
    Stopped(Diagnostic),
    /// A line voided the file. No entry stands.
    Rejected(Diagnostic),
}

impl Verdict {
    /// What stopped or rejected the file.
    #[must_use]
    pub const fn cause(&self) -> Option<Diagnostic> {
        match *self {
            Self::Complete => None,
            Self::Stopped(cause) | Self::Rejected(cause) => Some(cause),
        }
    }
}

/// Writes `complete`, `stopped` or `rejected`.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Complete => "complete",
            Self::Stopped(_) => "stopped",
            Self::Rejected(_) => "rejected",
        })
    }
}

/// The outcome of reading a phonebook. All counts are 0 for a rejected file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Summary {
    /// How the reading ended.
    pub verdict: Verdict,
    /// The entries that stand.
    pub entries: u64,
    /// The entries left out because the Sign On bit hides them.
    pub hidden: u64,
    /// The entries left out because they have no country code.
    pub missing_country: u64,
}

impl Summary {
    /// Returns the summary if every line was read. The sources do this themselves, so it is for a
    /// summary from [`Options::allow_stop`](crate::Options::allow_stop), from [`lines`](crate::lines)
    /// or from the diagnostics.
    ///
    /// ```
    /// let book = cpsp::Options::new().allow_stop(true).parse(b"1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,Yo")?;
    /// assert_eq!(book.len(), 1);
    /// assert_eq!(book.summary().ensure_complete().unwrap_err().diagnostic().line, 2);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a line stopped the reading or rejected the file. The error names the line and the cause.
    pub const fn ensure_complete(self) -> Result<Self, Error> {
        match self.verdict.cause() {
            Some(cause) => Err(Error::new(cause)),
            None => Ok(self),
        }
    }
}

/// Writes `stopped at line 4 (bad-index); entries: 3`.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.verdict)?;
        if let Some(cause) = self.verdict.cause() {
            write!(f, " at line {} ({})", cause.line, cause.code)?;
        }
        write!(f, "; entries: {}", self.entries)
    }
}
