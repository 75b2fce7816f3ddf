//! What the crate hands out: entries, diagnostics and errors.

mod code;
mod diagnostic;
mod entry;
mod error;
mod field;
mod flags;
#[cfg(feature = "std")]
mod io_error;
#[cfg(feature = "alloc")]
mod owned;
mod summary;
mod text;

pub use code::{Code, Effect, Severity};
pub use diagnostic::Diagnostic;
pub use entry::PopEntry;
pub use error::Error;
pub use field::Field;
pub use flags::PopFlags;
#[cfg(feature = "std")]
pub use io_error::{ReadError, Refusal, WriteError};
#[cfg(feature = "alloc")]
pub use owned::OwnedPopEntry;
pub use summary::{Summary, Verdict};
pub use text::Text;
