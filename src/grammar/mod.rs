//! The definition of the format: pure nom parsers over borrowed bytes.
//!
//! It takes one line, or one piece of a region file, and returns its values and its *findings*,
//! which are the rules that it breaks. It knows nothing of other lines. The `cascade` module
//! decides whether a finding skips the entry, stops the reading or rejects the file. This is the
//! reference implementation: every other parser in the crate must give the same results.
//!
//! `fields.rs` and `region.rs` follow the specification paragraph by paragraph, from the pieces in
//! `token.rs`. A parser fails only if a line has the wrong number of commas; all else that is wrong
//! with a field is part of its result.
//!
//! All input is consumed by nom's built-in parsers, and none by a hand-written loop. The `inline`
//! attributes make one function of a whole line, which saves a fifth of its work. For the same
//! reason the pieces are nom's parser values, such as `nom::character::char`, and not the closures
//! in its `complete` modules, which are not inlined.

pub(crate) mod fields;
mod findings;
mod input;
mod line;
pub(crate) mod region;
pub(crate) mod token;

pub(crate) use findings::{Codes, FieldResult, Finding, Findings};
pub(crate) use input::Bytes;
#[cfg(any(feature = "lenient", feature = "arbitrary"))]
pub(crate) use line::line_alone;
#[allow(unused_imports, reason = "the bare build has no other reader of lines")]
pub(crate) use line::{MAX_COMMAS, MIN_COMMAS};
pub(crate) use line::{MAX_LINE_LEN, line, line_of_any_len, overlong_line};
