//! The one state machine for skip, stop and reject, under every source. It does no I/O.

mod blank_lines;
mod cursor;
mod tally;

#[cfg(feature = "cli")]
pub(crate) use blank_lines::REMEMBERED_BLANK_LINES;
pub(crate) use cursor::{Cursor, Settings, Step};
#[cfg(feature = "cli")]
pub(crate) use tally::Tally;
