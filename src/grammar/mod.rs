//! The definition of the format: pure nom parsers over borrowed bytes.
//!
//! It is handed one line, or one piece of a region file, and hands on its values and its findings.
//! It knows nothing of other lines, so what a finding costs is for the cascade to say. Every other
//! way of reading must give what it gives.
//!
//! `fields.rs` and `region.rs` follow the specification paragraph by paragraph, from the pieces in
//! `token.rs`. A parser fails only where a line runs out of commas; all else that is wrong with a
//! field is part of its result.
//!
//! The `inline` attributes here make one function of a whole line, which saves a fifth of its work.

mod fields;
mod findings;
mod line;
pub(crate) mod region;
pub(crate) mod token;

pub(crate) use findings::{Finding, Findings, Judged};
#[cfg(any(feature = "lenient", feature = "arbitrary"))]
pub(crate) use line::line_alone;
pub(crate) use line::{MAX_COMMAS, MAX_LINE_LEN, MIN_COMMAS, line, overlong_line};
