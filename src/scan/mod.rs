//! Finds lines, and decodes in bulk those that it can prove plain.

mod batch;
mod framer;
mod instruction_set;
mod record;
#[cfg(all(
    feature = "simd",
    any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )
))]
#[allow(unsafe_code)]
mod vector;
#[cfg(not(all(
    feature = "simd",
    any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )
)))]
#[path = "no_vector.rs"]
mod vector;

pub(crate) use batch::Batch;
#[cfg(feature = "alloc")]
pub(crate) use framer::find_line_end;
#[cfg(feature = "cli")]
pub(crate) use framer::last_line_start;
pub(crate) use framer::{Frame, Framer, next_line_start};
pub use instruction_set::InstructionSet;
pub(crate) use record::Purpose;
