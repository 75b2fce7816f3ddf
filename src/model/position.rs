//! The place of a line.

use core::fmt;

/// Where a line starts in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: u64,
    /// The byte, from 0.
    pub offset: u64,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, offset: 0 };

    /// The position of a line whose number and offset you have stored, for
    /// [`Options::starting_at`](crate::Options::starting_at).
    #[must_use]
    pub const fn new(line: u64, offset: u64) -> Self {
        Self { line, offset }
    }

    /// The start of the next line, if this one has `len` bytes with its line end.
    pub(crate) const fn after_line(self, len: usize) -> Self {
        Self { line: self.line + 1, offset: self.offset + len as u64 }
    }
}

/// Writes `line 2`.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)
    }
}
