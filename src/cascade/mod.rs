//! The one state machine for skip, stop and reject, under every source. It does no I/O.

mod blank_lines;
mod cursor;
mod tally;

#[cfg(feature = "cli")]
pub(crate) use blank_lines::REMEMBERED_BLANK_LINES;
#[cfg(feature = "alloc")]
pub(crate) use cursor::Step;
pub(crate) use cursor::{Cursor, Settings};
#[cfg(feature = "cli")]
pub(crate) use tally::Tally;
