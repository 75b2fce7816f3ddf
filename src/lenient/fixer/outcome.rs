//! What a [`Fixer`](super::Fixer) ends with.

use std::{error, fmt, io};

use crate::encoding::Encoding;
use crate::lenient::{FileKind, Regions};
use crate::model::{Field, ReadError, WriteError};

/// What [`Fixer::fix`](super::Fixer::fix) has written, and the region file that goes with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixed {
    /// How many entries the book has, hidden ones too.
    pub entries: u64,
    /// The code page of both files.
    pub encoding: Encoding,
    /// The code page that the input was taken to be in, if that had to be guessed.
    pub guessed_encoding: Option<Encoding>,
    /// Whether the output stays in a guessed code page that Windows does not use, such as KOI8-R.
    /// Clients will show its text wrongly. To have it converted, name that code page with
    /// [`Fixer::encoding`](super::Fixer::encoding).
    pub needs_conversion: bool,
    /// The content of the `.pbr` file; `None` if the input has no region file and names no region.
    ///
    /// Windows does not load a phonebook without that file. If this is `None`, and no entry has a
    /// region id, write the line `0` as the file, as `cpsp fix` does.
    pub region_file: Option<Vec<u8>>,
    /// The names in it.
    pub regions: Regions,
    /// How many of those are from the input's region file; the others are new. `None` if no region
    /// file was read.
    pub regions_in_file: Option<usize>,
    /// How many of the notes were losses.
    pub losses: u64,
    /// Whether a line that has no note has changed all the same, in its line end or its encoding.
    pub is_converted: bool,
    /// The fields whose set value no row has taken: see [`Reader::unused_values`](crate::lenient::Reader::unused_values).
    pub unused_values: Vec<Field>,
    /// Whether the entries of a list were written with the index 0, because it gives none: see
    /// [`Fixer::renumber`](super::Fixer::renumber).
    pub lacks_indexes: bool,
}

/// Why a [`Fixer`](super::Fixer) made no book. What it has written by then must be thrown away.
#[derive(Debug)]
#[non_exhaustive]
pub enum FixError {
    /// The input cannot be read, or it or the region file is too long to be one.
    Read(ReadError),
    /// The output cannot be written.
    Write(WriteError),
    /// The input is another kind of file.
    NoTable(FileKind),
    /// The input holds text, but no entry. The notes say why.
    NoEntries,
    /// This many of the notes are losses, and [`Fixer::lossy`](super::Fixer::lossy) is not set.
    Losses(u64),
    /// No temporary copy of a long input can be kept, as on WebAssembly.
    /// [`Fixer::fix_seekable`](super::Fixer::fix_seekable) needs none.
    TemporaryFile(io::Error),
    /// An index from [`Fixer::renumber`](super::Fixer::renumber) would be above 4294967295.
    IndexTooLarge,
}

impl fmt::Display for FixError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(error) => error.fmt(f),
            Self::Write(error) => error.fmt(f),
            Self::NoTable(kind) => write!(f, "{}; {}", kind.message(), kind.remedy()),
            Self::NoEntries => f.write_str("no line of the input is an entry"),
            Self::IndexTooLarge => f.write_str("an index would be above 4294967295"),
            Self::Losses(1) => f.write_str("a line or a part of a value would be lost"),
            Self::Losses(count) => write!(f, "{count} lines or parts of values would be lost"),
            Self::TemporaryFile(error) => write!(
                f,
                "no copy of the input can be kept in the temporary folder: {error}; Fixer::fix_seekable needs none, for a file or an io::Cursor"
            ),
        }
    }
}

impl error::Error for FixError {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::Read(error) => error.source(),
            Self::Write(error) => error.source(),
            Self::TemporaryFile(error) => error.source(),
            Self::NoTable(_) | Self::NoEntries | Self::Losses(_) | Self::IndexTooLarge => None,
        }
    }
}

impl From<ReadError> for FixError {
    fn from(error: ReadError) -> Self {
        Self::Read(error)
    }
}

impl From<WriteError> for FixError {
    fn from(error: WriteError) -> Self {
        Self::Write(error)
    }
}

impl From<FixError> for io::Error {
    fn from(error: FixError) -> Self {
        match error {
            FixError::Read(error) => error.into(),
            FixError::Write(error) => error.into(),
            FixError::TemporaryFile(ref cause) => Self::new(cause.kind(), error),
            refusal => Self::new(io::ErrorKind::InvalidData, refusal),
        }
    }
}
