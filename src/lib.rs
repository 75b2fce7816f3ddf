//! A zero-copy streaming parser for Connection Point Services phonebooks (\[MS-CPSP\]): `.pbk`
//! files of dial-up access points, and their `.pbr` region files.
//!
//! ```
//! let bytes = b"23,1,2,Redmond,999,5550134,9600,56000,0,96,\r\n";
//!
//! let book = cpsp::Phonebook::parse(bytes)?;
//! for pop in book.iter().filter(|pop| pop.flags.supports_modem()) {
//!     assert_eq!(pop.canonical_number().to_string(), "+1 (999) 5550134");
//! }
//! assert_eq!((book.len(), book.summary().verdict), (1, cpsp::Verdict::Complete));
//! # Ok::<(), cpsp::Error>(())
//! ```
//!
//! # Verdicts
//!
//! One bad field can *skip* its entry, *stop* the reading (the entries before it stand), or
//! *reject* the file (no entry stands). Only a rejection is an [`Error`]. Every source ends with a
//! [`Summary`] that holds the [`Verdict`] and the [`Diagnostic`] that decided it.
//!
//! # Which source?
//!
//! | input | one pass | validated first | diagnostics |
//! |---|---|---|---|
//! | a path | | [`PhonebookFiles`] | |
//! | a slice | [`entries`] | [`Phonebook`] | [`diagnostics`] |
//! | an `io::Read` | [`Reader`] | [`Reader::validated`] | [`DiagnosticReader`] |
//! | an `io::Read`, on many threads | [`Blocks`] | [`Blocks::validate`] | [`Block::diagnostics`] |
//! | tokio's `AsyncRead` | [`AsyncReader`] | | |
//! | chunks that you are handed | [`PushParser`] | | [`DiagnosticPushParser`] |
//! | chunks, with no allocator | [`ChunkParser`] | | |
//! | one line | [`PopEntry::parse`] | | |
//! | part of your own nom parser | [`parse::line`] | | |
//!
//! A one-pass source may hand out entries and then learn that the file is rejected.
//! [`Options`] configures any of them. [`Regions`] reads the region file, and [`Writer`] writes
//! both files. To edit a book, go through its [`lines`].
//!
//! The slice iterators and [`ChunkParser`] keep decoded lines in themselves. Each takes up to
//! 4.5 KiB of stack, or 1.25 KiB in a build with no vector path.
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | (none) | | slices, [`ChunkParser`] and [`Country`]: `no_std`, no allocation, no `unsafe` |
//! | `alloc` | yes | [`OwnedPopEntry`], [`Regions`], the push parsers |
//! | `std` | yes | the readers, [`Writer`], and choosing an [`InstructionSet`] at run time |
//! | `simd` | yes | the vector path, which holds all of the crate's `unsafe` |
//! | `serde` | | `Serialize` and `Deserialize` for entries, flags and diagnostics |
//! | `tokio` | | [`AsyncReader`] |
//! | `arbitrary` | | `Arbitrary` implementations and the [`fuzz`] kit |
//! | `encoding` | | [`encoding`]: detects code pages, and converts text |
//! | `lenient` | | [`lenient`] reading of files as people save them, and [`explain`] |
//! | `cli` | | the `cpsp` binary |

#![cfg_attr(not(any(feature = "std", test)), no_std)]
#![cfg_attr(feature = "simd", deny(unsafe_code))]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![cfg_attr(docsrs, feature(doc_cfg))]
// The overview links to items of every feature.
#![cfg_attr(
    not(all(feature = "arbitrary", feature = "lenient", feature = "tokio")),
    allow(rustdoc::broken_intra_doc_links)
)]

#[cfg(feature = "alloc")]
extern crate alloc;

// The layers. Each imports only from those before it.
mod model;

mod grammar;

mod scan;

mod cascade;

mod read;

pub mod parse;
pub mod windows;

#[cfg(feature = "std")]
mod write;

#[cfg(feature = "encoding")]
pub mod encoding;

#[cfg(feature = "std")]
mod files;

#[cfg(feature = "lenient")]
pub mod lenient;

#[cfg(feature = "lenient")]
pub mod explain;

#[cfg(feature = "arbitrary")]
pub mod fuzz;

pub use cascade::Tally;
pub use model::{
    CanonicalNumber, Code, Country, Diagnostic, Effect, Error, Field, ParseError, PopEntry,
    PopFlags, Position, Severity, Summary, Text, Verdict,
};
pub use read::{
    ChunkError, ChunkParser, Diagnostics, Entries, Iter, Line, Lines, Options, Part, Phonebook,
    RegionDiagnostics, RegionNames, Split, diagnostics, entries, lines, region_diagnostics,
    region_names,
};
pub use scan::InstructionSet;

#[cfg(all(feature = "alloc", feature = "serde"))]
pub use model::CsvPopEntry;
#[cfg(feature = "alloc")]
pub use model::OwnedPopEntry;
#[cfg(feature = "alloc")]
pub use read::{DiagnosticPushParser, PushParser, Region, Regions, RegionsIter};

#[cfg(feature = "std")]
pub use files::{OpenError, PhonebookFiles};
#[cfg(feature = "std")]
pub use model::{ReadError, Refusal, WriteError};
#[cfg(feature = "std")]
pub use read::{Block, Blocks, DiagnosticReader, IntoEntries, Reader};
#[cfg(feature = "std")]
pub use write::{LineEnd, Writer};

#[cfg(feature = "tokio")]
pub use read::AsyncReader;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
