//! The state machine that decides whether a problem skips an entry, stops the reading or rejects
//! the file. Every kind of input goes through it. It does no I/O.
//!
//! To *skip* drops one entry, to *stop* keeps only the earlier ones, and to *reject* voids the file.
//!
//! [`Cursor`] is handed windows of input, and hands on entries or diagnostics. [`Fate`] says what one
//! line does, [`Tally`] adds the lines up, and `backlog.rs` holds the diagnostics that wait their turn.
//!
//! What must stay true: no result depends on where a window ends, and no type here allocates, or
//! stores a reference to the input.

mod backlog;
mod cursor;
mod fate;
mod observer;
mod tally;

#[cfg(feature = "std")]
pub(crate) use backlog::REMEMBERED_BLANK_LINES;
pub(crate) use cursor::{Cursor, Settings, Start, Step};
pub(crate) use fate::Fate;
pub(crate) use observer::{NO_OBSERVER, Observer};
pub use tally::Tally;
