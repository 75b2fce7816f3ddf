//! The values that the crate hands out: entries, countries, diagnostics and errors.
//!
//! They are plain data, and import no other layer. Their serde forms are stored data, and must not
//! change. That includes the order of an enum's variants, which compact formats store.

mod code;
mod country;
mod country_table;
mod diagnostic;
mod dial;
mod entry;
mod error;
mod field;
mod flags;
#[cfg(feature = "std")]
mod io_error;
#[cfg(feature = "alloc")]
mod owned;
mod position;
#[cfg(feature = "serde")]
mod serde;
mod summary;
mod text;

#[cfg(feature = "lenient")]
pub(crate) use code::names;
pub use code::{Code, Effect, Severity};
pub use country::Country;
pub use diagnostic::Diagnostic;
pub use dial::CanonicalNumber;
pub use entry::PopEntry;
pub use error::{Error, ParseError};
pub use field::Field;
pub use flags::PopFlags;
#[cfg(feature = "lenient")]
pub(crate) use flags::{NO_SERVICE, WORDS};
#[cfg(feature = "std")]
pub use io_error::{ReadError, Refusal, WriteError};
#[cfg(feature = "alloc")]
pub use owned::OwnedPopEntry;
pub use position::Position;
#[cfg(all(feature = "alloc", feature = "serde"))]
pub use serde::CsvPopEntry;
pub use summary::{Summary, Verdict};
pub(crate) use text::Abridged;
pub use text::Text;
