//! Reads phonebooks as people, editors and spreadsheets save them, in constant memory.
//!
//! A conforming client would refuse most of these files, so use this module to import or repair a
//! book, never to learn what a client sees. It differs from the strict sources in three ways:
//!
//! - It undoes what is unambiguous: encodings, other separators, quotes, spaces, title and header
//!   rows, `56k`. [`NoteKind`] has the full list, and [`Choices`] settles what is ambiguous.
//! - A line that is still bad costs only that line, and an overlong field is cut in place. Only
//!   a line of over 65,536 bytes ends the reading.
//! - Text comes out as UTF-8, and limits count characters. [`Encoder`] makes it fit the format.
//!
//! No value is changed or lost without a [`Note`]. [`Fixer`] does all that `cpsp fix` does in one call, and
//! [`Reader`] gives the rows one by one.
//!
//! ```
//! use cpsp::lenient::{NoteKind, Reader};
//!
//! let sheet = "Name;Country;Phone;Max speed\n\"Leeds\"; +44; 496-0123; 56k\nYork;44;5.55E+09;0\n";
//! let mut reader = Reader::new(sheet.as_bytes(), None);
//! let (mut read, mut lost) = (Vec::new(), Vec::new());
//! while let Some(row) = reader.next_row()? {
//!     read.extend(row.entry.map(|pop| (pop.name.to_vec(), pop.max_speed)));
//!     lost.extend(row.notes.iter().filter(|note| note.kind.is_loss()).map(|note| note.kind));
//! }
//! assert_eq!(read, [(b"Leeds".to_vec(), 56000)]);
//! assert_eq!(lost, [NoteKind::AmbiguousNumber]);
//! # Ok::<(), cpsp::ReadError>(())
//! ```

// For maintainers: a row goes through these stages, which hand each other plain values.
//
//   bytes --text--> lines --cells--> cells --classify--> kind of row --values--> entry and notes
//
// A table is a "phonebook" if it has all eleven fields or no header, and otherwise a "list", such as
// a provider's list of numbers. Only a list's numbers are rewritten. A "sheet" is a phonebook that
// `list --format sheet` wrote.
//
// `cells/entry.rs` says whether a row is an entry, and asks the grammar first.
// `layout` decides once, from a sample, how the last three read a table. `shifted_columns` reports
// an entry whose values seem to be in the wrong fields. `reader` runs the stages, and `encoder`
// turns entries back into bytes. What must stay true: no stage imports a later one, no row vanishes without a note,
// and memory does not grow with the file.

// What all stages share.
mod choices;
pub(crate) mod note;
mod regions;

// The stages. Each imports only from those before it.
pub(crate) mod text;

pub(crate) mod cells;

pub(crate) mod layout;

pub(crate) mod classify;

pub(crate) mod values;

pub(crate) mod shifted_columns;

// What runs the stages, and writes their entries.
mod encoder;
mod fast_path;
pub(crate) mod file_kind;
mod fixer;
mod reader;
pub(crate) mod region_file;
pub(crate) mod row_parser;
#[cfg(feature = "serde")]
mod serde;
mod spool;

pub use choices::Choices;
pub use encoder::Encoder;
pub(crate) use file_kind::FileKind;
pub use fixer::{FixError, Fixed, Fixer};
pub use note::{Note, NoteKind};
pub use reader::{Reader, Row};
pub use regions::{Regions, RegionsIter};
pub use text::Transcoder;
pub use values::{countries_named, guard};
