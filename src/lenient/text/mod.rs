//! Turns a stream of bytes into lines of UTF-8.
//!
//! [`Transcoder`] undoes UTF-16, [`Lines`] cuts the stream, and a
//! [`Decoder`](crate::encoding::Decoder) turns each line into text.

mod accents;
mod decoding;
mod lines;
mod transcoder;

pub(crate) use accents::composed;
pub(crate) use lines::{Extent, Lines, whole_lines};
pub(crate) use transcoder::START_LEN;
pub use transcoder::Transcoder;
