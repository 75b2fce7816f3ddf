//! The errors of readers and writers, which can also fail in I/O.

use std::{error, fmt, io};

use super::{Error, Field};

/// Why a stream could not be read.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The stream failed, for the reason in `source()`. The reader keeps what it has read, so the
    /// call can be repeated, but only the stream knows whether it has lost bytes itself. If it ends
    /// directly after an error other than `WouldBlock`, that error is repeated; `TimedOut` only once.
    Io(io::Error),
    /// The file is rejected: none of its entries stands, not even those already handed out.
    Rejected(Error),
    /// A line stopped the reading. The entries so far stand, and the later ones are not read.
    Stopped(Error),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(_) => f.write_str("cannot read the phonebook"),
            Self::Rejected(error) | Self::Stopped(error) => error.fmt(f),
        }
    }
}

impl error::Error for ReadError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::Io(error) => Some(error),
            Self::Rejected(_) | Self::Stopped(_) => None,
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Error> for ReadError {
    fn from(error: Error) -> Self {
        if error.is_stop() { Self::Stopped(error) } else { Self::Rejected(error) }
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}

impl From<ReadError> for io::Error {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io(error) => error,
            ReadError::Rejected(error) | ReadError::Stopped(error) => error.into(),
        }
    }
}

/// Why a value would not read back the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Refusal {
    /// It holds a comma.
    Comma,
    /// It holds a carriage return or a line feed.
    LineEnd,
    /// It is longer than [`Field::max_len`].
    TooLong,
    /// It is a number or an area code that holds something other than digits.
    NotDigits,
    /// It is an empty region name, or an empty country code, for which a client skips the entry.
    Empty,
    /// It would make the region file larger than 16 MiB.
    FileTooLarge,
    /// It would start another file in the writer's stream: a phonebook and its regions are two files.
    SecondFile,
    /// It is a number above `u32::MAX`.
    TooLarge,
    /// The line that is edited ends before its field.
    NotInLine,
    /// It would make its line longer than 65,536 bytes.
    LineTooLong,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Comma => "holds a comma",
            Self::LineEnd => "holds a line end",
            Self::TooLong => "is too long",
            Self::NotDigits => "holds something other than digits",
            Self::Empty => "is empty",
            Self::FileTooLarge => "makes the region file larger than 16 MiB",
            Self::SecondFile => "starts another file, which needs a Writer of its own",
            Self::TooLarge => "is above 4294967295",
            Self::NotInLine => "is not in the line",
            Self::LineTooLong => "makes the line longer than 65,536 bytes",
        })
    }
}

/// Why something could not be written.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The stream failed, for the reason in `source()`.
    Io(io::Error),
    /// A value would not read back the same. The call wrote nothing.
    #[non_exhaustive]
    Refused {
        /// The field that holds the value.
        field: Field,
        /// What is wrong with it.
        reason: Refusal,
    },
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(_) => f.write_str("cannot write the phonebook"),
            Self::Refused { field, reason: Refusal::TooLong } => {
                write!(f, "{field} is longer than {} bytes", field.limit())
            }
            Self::Refused { field, reason } => write!(f, "{field} {reason}"),
        }
    }
}

impl error::Error for WriteError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::Io(error) => Some(error),
            Self::Refused { .. } => None,
        }
    }
}

impl From<io::Error> for WriteError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<WriteError> for io::Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => error,
            refused => Self::new(io::ErrorKind::InvalidInput, refused),
        }
    }
}
