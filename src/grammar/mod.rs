//! The definition of the format: pure nom parsers over borrowed bytes.

mod fields;
mod findings;
mod line;
pub(crate) mod region;
pub(crate) mod token;

pub(crate) use findings::{Findings, Judged};
pub(crate) use line::{Line, MAX_LINE_LEN, line, overlong_line};
#[cfg(feature = "lenient")]
pub(crate) use line::{MAX_COMMAS, MIN_COMMAS};
