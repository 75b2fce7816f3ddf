//! The one state machine for skip, stop and reject, under every source. It does no I/O.

mod backlog;
mod cursor;
mod tally;

#[cfg(feature = "std")]
pub(crate) use backlog::REMEMBERED_BLANK_LINES;
pub(crate) use cursor::{Cursor, Settings, Start, Step};
pub use tally::Tally;
