//! A kit for fuzz harnesses, this crate's and yours.
//!
//! | you want | use |
//! |---|---|
//! | a quick test of another parser against the specification | [`conformance_books`], [`conformance_region_files`] |
//! | values that can be written and read back | `Arbitrary` for [`PopEntry`](crate::PopEntry), [`OwnedPopEntry`](crate::OwnedPopEntry), [`PopFlags`](crate::PopFlags), [`RegionList`], [`ValidBook`] |
//! | to fuzz it against this crate | [`DamagedBook`], [`DamagedRegions`] |
//! | to fuzz it against the specification alone | the same, without those that [depend on our rulings](DamagedBook::depends_on_rulings) |
//! | a failing book cut down to a line | [`DamagedBook::shrink`] |
//! | to test this crate on any bytes | [`check_invariants`] |
//!
//! ```
//! use arbitrary::{Arbitrary, Unstructured};
//! use cpsp::fuzz::DamagedBook;
//!
//! # let fuzzer_input: Vec<u8> = (0..=255).rev().collect();
//! let book = DamagedBook::arbitrary(&mut Unstructured::new(&fuzzer_input))?;
//! let read = cpsp::Options::new().allow_stop(true).parse(&book.bytes); // or any other parser
//! assert_eq!(read.map_or(0, |read| read.len()), book.entries.len());
//! # Ok::<(), arbitrary::Error>(())
//! ```
//!
//! Which value comes of which fuzzer input may change between releases.

// For maintainers: the generators are handed a fuzzer's bytes, and hand on a file with its results.
// They must never call the parser, and `format` states the limits anew, or a mistake there would be
// invisible. They do share the model with it: the table of countries, and each code's effect.
//
// A damaged book is made from the bottom up:
//
// - `draw` turns the fuzzer's bytes into small choices: a number, a text, one chance in so many.
// - `habits` lists what other parsers treat as special, for text that must come through unchanged.
//   `corrupt` turns digits into what only a lax parser takes for a number.
// - `damaged_cells` uses those for one field, and `damaged_line` for one line. Each knows the value
//   that a reader must get, and the codes that it triggers.
// - `draft` chooses nothing. It joins lines, and works out what the cascade makes of their faults.
// - `draw_book` chooses the lines and their line ends, and hands them to a draft.
//
// `plain` and `suite` instead start from an ordinary `row`, and put one fault into it. Like `shrink`,
// they make up bytes that no draft has built, so `reread` works out their results. `rulings` tells
// which results follow from the specification alone.

mod chunks;
mod corrupt;
mod damaged_book;
mod damaged_cells;
mod damaged_line;
mod damaged_regions;
mod draft;
mod draw;
mod draw_book;
mod format;
mod habits;
mod invariants;
mod plain;
mod reread;
mod row;
mod rulings;
mod shown;
mod shrink;
mod suite;
mod valid;

pub use damaged_book::DamagedBook;
pub use damaged_regions::DamagedRegions;
pub use invariants::check_invariants;
pub use suite::{ConformanceCase, conformance_books, conformance_region_files};
pub use valid::{RegionList, ValidBook};
