//! The definition of the format: nom parsers over borrowed bytes.

mod fields;
mod findings;
mod line;
pub(crate) mod region;
pub(crate) mod token;

pub(crate) use findings::{Findings, Warnings};
pub(crate) use line::{MAX_LINE_LEN, line, overlong_line};
