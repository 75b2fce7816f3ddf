//! One problem and its place.

use core::cmp::Ordering;
use core::fmt;

use super::{Code, Effect, Field, Position, Severity};

/// One problem in a file, and where it is.
///
/// ```
/// use cpsp::{Code, Effect, Field};
///
/// let found = cpsp::diagnostics(b"1,44,0,Leeds,113,496-0123,9600,56k,0,0,").next().unwrap();
/// assert_eq!((found.code, found.effect()), (Code::BadNumber, Effect::Rejects));
/// assert_eq!((found.field, found.line, found.column), (Some(Field::MaxSpeed), 1, 32));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub code: Code,
    /// The field that it is in; `None` if it is about the whole file, an empty line or a line end.
    pub field: Option<Field>,
    /// The line, from 1.
    pub line: u64,
    /// The byte within the line, from 1. A byte-order mark does not count.
    pub column: u32,
    /// The byte within the input, from 0.
    pub offset: u64,
    /// How many bytes it covers, from `offset` on; 0 if something is missing there.
    pub len: u32,
}

impl Diagnostic {
    /// A problem with the file as a whole, placed on its first `len` bytes.
    pub(crate) const fn of_file(code: Code, len: usize) -> Self {
        Self { code, field: None, line: 1, column: 1, offset: 0, len: len as u32 }
    }

    /// A problem that is in no field, `before` bytes into the line that starts at `line`.
    pub(crate) const fn of_line(code: Code, line: Position, before: usize, len: usize) -> Self {
        let (column, offset) = (before as u32 + 1, line.offset + before as u64);
        Self { code, field: None, line: line.line, column, offset, len: len as u32 }
    }

    /// Whether it is an error or a warning.
    #[must_use]
    pub const fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// What it does to the reading, unless an earlier line has ended that already.
    #[must_use]
    pub const fn effect(&self) -> Effect {
        self.code.effect()
    }

    /// How to repair it, in words that may change between releases.
    #[must_use]
    pub const fn remedy(&self) -> &'static str {
        match self.code {
            Code::BadAccessNumber if self.len == 0 => {
                "add the number; if it stands in the next field, there is one comma too many before it"
            }
            code => code.remedy(),
        }
    }
}

/// By their place in the file.
impl Ord for Diagnostic {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |found: &Self| {
            (found.offset, found.line, found.column, found.code, found.field, found.len)
        };
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Diagnostic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)?;
        if let Some(field) = self.field {
            write!(f, " ({field})")?;
        }
        write!(f, ": {} [{}]; {}", self.code.cause(), self.code, self.remedy())
    }
}
