//! A zero-copy streaming parser for the dial-up phonebooks of Windows Connection Manager, in the
//! format of Microsoft's specification \[MS-CPSP\].
//!
//! A phonebook (`.pbk`) has one line for each *point of presence*, or POP: a phone number at which
//! users can dial in to a provider. A region file (`.pbr`) beside it has the names of the regions.
//!
//! ```
//! let bytes = b"23,1,2,Redmond,999,5550134,9600,56000,0,96,\r\n";
//!
//! let book = cpsp::Phonebook::parse(bytes)?;
//! for pop in book.iter().filter(|pop| pop.flags.supports_modem()) {
//!     assert_eq!(pop.canonical_number().to_string(), "+1 (999) 5550134");
//! }
//! assert_eq!(book.len(), 1);
//! # Ok::<(), cpsp::Error>(())
//! ```
//!
//! `docs/library.md` in the crate's package has a whole program for each everyday job.
//!
//! # What a bad field does
//!
//! Depending on the field, a bad value *skips* its entry, *stops* the reading (the earlier entries
//! are kept), or *rejects* the whole file. A stop and a rejection are each an [`Error`], whose
//! [`Diagnostic`] says which it is, where and why. To end quietly at a stop, as a client does, set
//! [`Options::allow_stop`]. The [`Summary`] of a reading counts the entries that were skipped.
//!
//! The format has no end marker. So a file that was cut off at a line end, or within the last field
//! of a line, looks complete. If that can happen to yours, check its length or a checksum.
//!
//! # What nom does here
//!
//! Each field's grammar is a [nom](https://docs.rs/nom/8) parser over borrowed bytes, and that
//! grammar defines every result. On processors with AVX2, AVX-512 or NEON, a SIMD accelerator that
//! is tested against the grammar decodes the valid lines, and nom reads the rest. You do not need
//! to know nom to use this crate. If you do use it, [`parse`] has the grammar as ordinary parsers.
//!
//! # The types, by job
//!
//! **Reading entries.** Choose by your input. A one-pass reader may hand out entries and find out
//! later that the file is rejected. [`Options`] configures all but the last two.
//!
//! | input | one pass | validated first | diagnostics |
//! |---|---|---|---|
//! | a path, or bytes that you own | | [`PhonebookFiles`] | |
//! | a slice | [`entries`] | [`Phonebook`] | [`diagnostics`] |
//! | an `io::Read` | [`Reader`] | [`Reader::validated`] | [`DiagnosticReader`] |
//! | an `io::Read`, on many threads | [`Blocks`] | [`Blocks::validate`] | [`Block::diagnostics`] |
//! | tokio's `AsyncRead` | `AsyncReader`, with the feature `tokio` | | |
//! | chunks that you are handed | [`PushParser`] | | [`DiagnosticPushParser`] |
//! | chunks, with no allocator | [`ChunkParser`] | | |
//! | one line | [`PopEntry::parse`] | | |
//! | part of your own nom parser | [`parse::line`] | | |
//!
//! The slice iterators and [`ChunkParser`] keep decoded lines in themselves. Each takes up to
//! 4.5 KiB of stack, or 1.25 KiB in a build without SIMD.
//!
//! | other jobs | types |
//! |---|---|
//! | Using an entry | [`PopEntry`], [`OwnedPopEntry`], [`PopFlags`], [`Text`], [`Country`], [`CanonicalNumber`] |
//! | Looking up regions | [`Regions`], [`Region`], or [`region_names`] without an allocator |
//! | Finding problems | [`Diagnostic`], [`Code`], [`Tally`], [`region_diagnostics`], and [`windows::check`] for what Windows will show and dial |
//! | Writing and editing | [`Writer`], and [`lines`] or [`LineReader`] with [`Line::field`] and [`Writer::write_edited`] |
//! | Resuming a long job | [`Position`], [`Options::starting_at`] |
//! | Handling errors | [`Error`], [`ReadError`], [`OpenError`], [`WriteError`], [`ChunkError`] |
//!
//! # Features
//!
//! | feature | default | adds |
//! |---|---|---|
//! | (none) | | slices, [`ChunkParser`], [`parse`] and [`Country`]: `no_std`, no allocation, no `unsafe` |
//! | `alloc` | yes | [`OwnedPopEntry`], [`Regions`], the push parsers and [`windows::check`] |
//! | `std` | yes | the readers, [`PhonebookFiles`], [`Writer`], and choosing an [`InstructionSet`] at run time |
//! | `simd` | yes | the SIMD accelerator, which has all of the crate's `unsafe` code |
//! | `encoding` | | the module `encoding`, which detects a book's code page and decodes its names |
//! | `serde` | | `Serialize` and `Deserialize` for entries, flags and diagnostics |
//! | `tokio` | | `AsyncReader` |
//! | `arbitrary` | | `Arbitrary` implementations, and the module `fuzz` for testing other parsers |
//! | `lenient` | | the module `lenient`, which repairs damaged books and imports spreadsheets, and `explain`, which finds the cause of a diagnostic |
//! | `cli` | | the `cpsp` command |

#![cfg_attr(not(any(feature = "std", test)), no_std)]
#![cfg_attr(feature = "simd", deny(unsafe_code))]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![cfg_attr(docsrs, allow(unstable_features), feature(doc_cfg))]
// The docs link to items of the default features.
#![cfg_attr(not(feature = "std"), allow(rustdoc::broken_intra_doc_links))]

#[cfg(feature = "alloc")]
extern crate alloc;

// The layers. Each imports only from those before it.
mod model;

mod grammar;

mod scan;

mod cascade;

mod read;

pub mod parse;

#[cfg(feature = "alloc")]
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
pub use read::{Block, Blocks, DiagnosticReader, IntoEntries, LineReader, Reader};
#[cfg(feature = "std")]
pub use write::{LineEnd, Writer};

#[cfg(feature = "tokio")]
pub use read::AsyncReader;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "arbitrary"))]
#[doc = include_str!("../docs/fuzzing.md")]
struct FuzzingPage;

#[cfg(all(doctest, feature = "encoding", feature = "serde"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
