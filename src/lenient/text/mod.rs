//! Stage 1: from bytes to lines of UTF-8.
//!
//! [`Transcoder`] undoes UTF-16, [`Lines`] cuts the stream, and a [`Decoder`] turns each line into
//! text. [`Evidence`] judges the encoding where the file does not show it, once for the book and
//! its region file. It is handed each line's country, since this stage knows nothing of columns.

mod code_page;
mod decoder;
mod encoding;
mod evidence;
mod lines;
mod spelling;
mod transcoder;

pub(super) use code_page::{WINDOWS_CODE_PAGES, code_pages_of};
pub use decoder::Decoder;
pub use encoding::Encoding;
pub(super) use evidence::Evidence;
pub(crate) use lines::{Extent, Lines, for_each_piece, non_ascii_lines, whole_lines};
pub use transcoder::Transcoder;

/// What may stand between cells without being declared.
pub(crate) const SEPARATORS: [u8; 4] = *b",;\t|";
