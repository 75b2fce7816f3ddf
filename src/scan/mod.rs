//! Finds lines, and decodes in bulk those that it can prove simple.
//!
//! It takes a *window*, which is the part of the input that is in memory. [`Framer`] cuts that into
//! lines. A line is *simple* if it neither stops the reading nor rejects the file. [`Batch`]
//! returns the entries of simple lines, and counts the lines that were read and skipped. The vector
//! path decodes them by one of two routes: a quick one for *common* lines, whose fields have the
//! usual lengths, and a *general* one for the others. The grammar reads all other lines, and every
//! line if there is no vector path.
//!
//! What must stay true: a line that is decoded here gives exactly what the grammar gives. When in
//! doubt, leave the line out, which costs only time. `tests/library/vector.rs` holds the vector path
//! to the grammar, and the unit tests here prove that it takes the lines that it should.

mod batch;
mod framer;
mod instruction_set;
mod line_ends;
#[cfg(feature = "lenient")]
mod near;
#[cfg(feature = "alloc")]
mod padding;
mod record;
mod scanned;
// Targets for kernels and firmware, such as UEFI, have no vector registers.
#[cfg(all(
    feature = "simd",
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )
))]
#[allow(unsafe_code)]
mod vector;
#[cfg(not(all(
    feature = "simd",
    any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )
)))]
#[path = "no_vector.rs"]
mod vector;

pub(crate) use batch::{Batch, Run};
pub(crate) use framer::{Frame, Framer};
pub use instruction_set::InstructionSet;
#[cfg(feature = "alloc")]
pub(crate) use line_ends::count_line_ends;
#[cfg(feature = "std")]
pub(crate) use line_ends::last_line_start;
#[cfg(feature = "lenient")]
pub(crate) use line_ends::line_texts;
pub(crate) use line_ends::{find_line_end, next_line_start, split_line, take_line};
#[cfg(feature = "lenient")]
pub(crate) use near::find_near;
#[cfg(feature = "lenient")]
pub(crate) use padding::clean_ascii_len;
#[cfg(feature = "alloc")]
pub(crate) use padding::{has_padding_or_nul, has_utf_8_pair};
pub(crate) use scanned::Purpose;
