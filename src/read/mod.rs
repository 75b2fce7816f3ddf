//! The sources: the ways to read a slice, chunks, a stream or a region file.
//!
//! Each source of entries or diagnostics is a `Cursor` plus a way to get its next window, the
//! bytes at hand. None has a rule of the format, so all give the same results, which
//! `fuzz::check_invariants` tests.
//!
//! What must stay true: memory does not grow with the book, time is linear however short the reads
//! are, and reading a phonebook from a slice never allocates.

#[cfg(feature = "tokio")]
mod async_reader;
#[cfg(feature = "std")]
mod blocks;
mod chunks;
#[cfg(feature = "std")]
mod diagnostic_reader;
mod diagnostics;
mod entries;
#[cfg(feature = "alloc")]
mod joiner;
#[cfg(feature = "std")]
mod line_reader;
mod lines;
mod one_line;
mod options;
#[cfg(feature = "std")]
mod parallel;
mod phonebook;
#[cfg(feature = "alloc")]
mod push;
#[cfg(feature = "std")]
mod read_buffer;
#[cfg(feature = "std")]
mod reader;
mod region_file;
#[cfg(feature = "alloc")]
mod regions;

#[cfg(feature = "tokio")]
pub use async_reader::AsyncReader;
#[cfg(feature = "std")]
pub use blocks::{Block, Blocks};
pub use chunks::{ChunkError, ChunkParser};
#[cfg(feature = "std")]
pub use diagnostic_reader::DiagnosticReader;
pub use diagnostics::{Diagnostics, diagnostics};
pub use entries::{Entries, entries};
#[cfg(feature = "std")]
pub use line_reader::LineReader;
pub use lines::{Line, Lines, lines};
pub use options::Options;
pub use phonebook::{Iter, Part, Phonebook, Split};
#[cfg(feature = "alloc")]
pub use push::{DiagnosticPushParser, PushParser};
#[cfg(feature = "encoding")]
pub(crate) use read_buffer::ReadBuffer;
#[cfg(feature = "std")]
pub use reader::{IntoEntries, Reader};
pub use region_file::{RegionDiagnostics, RegionNames, region_diagnostics, region_names};
#[cfg(feature = "std")]
pub(crate) use regions::RegionIndex;
#[cfg(feature = "alloc")]
pub use regions::{Region, Regions, RegionsIter};
