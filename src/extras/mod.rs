//! What the optional features add.

#[cfg(feature = "arbitrary")]
pub mod fuzz;
#[cfg(feature = "lenient")]
pub mod lenient;
#[cfg(feature = "serde")]
mod serde;
