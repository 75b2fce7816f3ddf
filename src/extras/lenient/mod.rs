//! Reads phonebooks as people, editors and spreadsheets save them, in constant memory.
//!
//! A conforming client would refuse most of these files, so use this module to import or mend a
//! book, never to learn what a client sees. It differs from the strict sources in three ways:
//!
//! - It undoes what is unambiguous: UTF-16, other separators, quotes, spaces, title and header
//!   rows, `9600.0`. [`NoteKind`] has the full list.
//! - A line that is still bad costs only that line, and an overlong field is cut in place.
//! - Text comes out as UTF-8, and limits count characters.
//!
//! Nothing is changed without a [`Note`].
//!
//! ```
//! use cpsp::lenient::{NoteKind, Reader};
//!
//! let sheet = "Name;Country;Phone;Max speed\n\"Leeds\"; 44; 496-0123; 56000.0\nYork;44;5.55E+09;0\n";
//! let mut reader = Reader::new(sheet.as_bytes(), None)?;
//! let (mut read, mut lost) = (Vec::new(), Vec::new());
//! while let Some(row) = reader.next_row()? {
//!     read.extend(row.entry.map(|pop| (pop.name.to_string(), pop.max_speed)));
//!     lost.extend(row.notes.iter().filter(|note| note.kind.is_loss()).map(|note| note.kind));
//! }
//! assert_eq!(read, [("Leeds".to_owned(), 56000)]);
//! assert_eq!(lost, [NoteKind::AmbiguousNumber]);
//! # Ok::<(), cpsp::ReadError>(())
//! ```

mod cells;
mod columns;
mod encoding;
mod guard;
mod note;
mod reader;
mod regions;
mod row;
mod shape;
mod values;

pub use encoding::Encoding;
pub use note::{Note, NoteKind};
pub use reader::{Reader, Row};
pub use regions::Regions;

/// What the command line shares with the reader, to explain files and to write them.
#[cfg(feature = "cli")]
pub(crate) mod parts {
    pub(crate) use super::cells::{Cells, is_padding, is_quoted};
    pub(crate) use super::columns::Columns;
    pub(crate) use super::encoding::{Decoded, decode, resembles_utf_8};
    pub(crate) use super::guard::{ESCAPE, needs_guard};
    pub(crate) use super::shape::{
        ExtraComma, declared_separator, extra_comma, is_empty_row, is_title,
    };
    pub(crate) use super::values::{is_ambiguous, without_zero_fraction};
}
