//! Turns a phonebook's bytes into text, and text into its bytes.
//!
//! A phonebook does not say how its text is encoded. Real ones use the Windows code page of their
//! country, so the rest of this crate hands out text as bytes. A [`Decoder`] finds the code page
//! and reads those bytes, and an [`Encoding`] converts in either direction.
//!
//! Get a decoder from [`PhonebookFiles::decoder`](crate::PhonebookFiles::decoder) or
//! [`Decoder::detect`], and then each entry as Unicode text from [`Decoder::entry`].

mod decoder;
mod detect;
mod entry;
mod label;
mod pieces;

pub(crate) use decoder::Basis;
pub use decoder::Decoder;
pub use entry::DecodedEntry;
pub use label::Encoding;
pub(crate) use pieces::{for_each_piece, non_ascii_lines};
