//! What the fuzz targets share.

// The test suite runs the same properties.
#[path = "../../tests/properties/mod.rs"]
mod properties;

use libfuzzer_sys::Corpus;

pub use properties::*;

/// A few bytes can generate megabytes. The fast mode checks such a file, but does not breed from it.
pub fn breed_from(generated_len: usize) -> Corpus {
    if cfg!(feature = "fast") && generated_len > 1024 { Corpus::Reject } else { Corpus::Keep }
}
