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

mod decoder;
mod detect;
mod label;
mod pieces;

pub(crate) use decoder::Basis;
pub use decoder::Decoder;
pub use label::Encoding;
pub(crate) use pieces::{for_each_piece, non_ascii_lines};
