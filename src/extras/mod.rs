//! What the optional features add.

#[cfg(feature = "arbitrary")]
pub mod fuzz;
#[cfg(feature = "serde")]
mod serde;
