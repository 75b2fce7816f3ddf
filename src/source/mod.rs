//! The ways in and out: slices, chunks, streams, region files and the writer.

mod diagnostics;
mod entries;
mod options;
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
#[cfg(feature = "std")]
mod writer;

pub use diagnostics::{Diagnostics, diagnostics};
pub use entries::{Entries, entries};
pub use options::Options;
pub use phonebook::{Iter, Part, Phonebook, Split};
#[cfg(feature = "alloc")]
pub use push::{DiagnosticPushParser, PushParser};
#[cfg(feature = "lenient")]
pub(crate) use read_buffer::ReadBuffer;
#[cfg(feature = "std")]
pub use reader::{DiagnosticReader, Reader};
pub use region_file::{RegionDiagnostics, RegionNames, region_diagnostics, region_names};
#[cfg(feature = "alloc")]
pub use regions::{Region, Regions};
#[cfg(feature = "std")]
pub use writer::{LineEnd, Writer};
