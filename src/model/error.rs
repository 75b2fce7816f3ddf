use core::fmt;

use super::Diagnostic;

/// The file is rejected: none of its entries stands, not even those already handed out.
///
/// ```
/// let error = cpsp::Phonebook::parse(b"1,+44,0,Leeds,0113,496-0123,,,,,").unwrap_err();
/// assert_eq!(error.diagnostic().code, cpsp::Code::BadNumber);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Error(pub(crate) Diagnostic);

impl Error {
    /// What rejected the file, and where.
    pub const fn diagnostic(&self) -> Diagnostic {
        self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "phonebook rejected at {}", self.0)
    }
}

impl core::error::Error for Error {}
