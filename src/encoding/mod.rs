//! Turns a phonebook's bytes into text, and text into its bytes.
//!
//! A phonebook does not say how its text is encoded. Real ones use the Windows code page of their
//! country, so the rest of this crate hands out text as bytes. A [`Decoder`] finds the code page
//! and reads those bytes, and an [`Encoding`] converts in either direction.
//!
//! ```
//! use cpsp::encoding::Decoder;
//!
//! let bytes = b"1,33,0,Orl\xE9ans,2,38 55 01 00,,,,,\r\n";
//! let decoder = Decoder::detect(&bytes[..], b"", None)?;
//! for pop in cpsp::Phonebook::parse(bytes)? {
//!     assert_eq!(decoder.decode(&pop.name), "Orléans");
//! }
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! For files on disk, [`PhonebookFiles::decoder`](crate::PhonebookFiles::decoder) does the first step.

// For maintainers: `evidence` judges the bytes of a book and its region file together, and `detect`
// feeds it. This module knows the columns of a phonebook, and of no other table.

mod cells;
mod code_page;
mod decoder;
mod detect;
mod evidence;
mod label;
mod pieces;
mod signature;
mod spelling;

pub(crate) use code_page::{WINDOWS_CODE_PAGES, code_pages_of};
pub use decoder::Decoder;
#[cfg(feature = "lenient")]
pub(crate) use detect::Detection;
pub use label::Encoding;
pub(crate) use pieces::{for_each_piece, non_ascii_lines};
pub(crate) use signature::SIGNATURE_SAMPLE_LEN;
#[cfg(feature = "lenient")]
pub(crate) use spelling::count_misspelt_words;

/// What may stand between cells without being declared.
pub(crate) const SEPARATORS: [u8; 4] = *b",;\t|";
