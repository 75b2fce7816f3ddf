//! Stage 1: from bytes to lines of UTF-8. It decides the encoding, once.

mod code_page;
mod decoder;
mod encoding;
mod evidence;
mod lines;
mod transcoder;

pub(super) use code_page::{WINDOWS_CODE_PAGES, code_page_of};
pub use decoder::Decoder;
pub use encoding::Encoding;
pub(super) use lines::Lines;
pub use transcoder::Transcoder;
