//! Puts users' text before people and programs.
//!
//! Whatever comes from a file is printed through here, so that it stays text: no character of it
//! may command a terminal or break out of a JSON string. CSV has its own way, `lenient::guard`.

pub(crate) mod json;
pub(crate) mod message;
pub(crate) mod prepared;
pub(crate) mod text;
