//! The library, through its public API.

mod allocations;
#[path = "../common/mod.rs"]
mod common;
mod conformance;
#[cfg(feature = "lenient")]
mod encodings;
#[cfg(feature = "lenient")]
mod explain;
#[cfg(feature = "lenient")]
mod fixer;
#[cfg(feature = "arbitrary")]
mod kit;
#[cfg(feature = "lenient")]
mod lenient;
mod lines;
mod model;
#[cfg(unix)]
mod page_edges;
mod parallel;
#[cfg(feature = "lenient")]
mod pinned;
#[cfg(all(feature = "arbitrary", feature = "lenient"))]
#[allow(unreachable_pub, reason = "it is also the root of the fuzz crate")]
#[path = "../properties/mod.rs"]
mod properties;
mod recovery;
mod regions;
#[cfg(feature = "lenient")]
mod right_or_refused;
#[cfg(all(feature = "arbitrary", feature = "lenient"))]
mod seeded;
#[cfg(feature = "serde")]
mod serde;
mod specification;
mod streams;
mod traits;
mod vector;
#[cfg(feature = "arbitrary")]
mod zoo;

const LINE: &str = "1,44,1,Leeds,0113,496-0123,9600,56000,0,40,ISP\r\n";

fn each_instruction_set() -> impl Iterator<Item = cpsp::Options> {
    cpsp::InstructionSet::available().map(|set| cpsp::Options::new().instruction_set(set))
}

/// Whether there is a vector path to compare with the grammar. If not, it says that the calling test
/// is skipped.
fn has_vector_path() -> bool {
    use std::io::Write;
    let is_found = cpsp::InstructionSet::available().any(|set| set != cpsp::InstructionSet::Scalar);
    if !is_found {
        let thread = std::thread::current();
        // Not `eprintln`, which the harness hides.
        let test = thread.name().unwrap_or("a test");
        let _ = writeln!(std::io::stderr(), "{test}: skipped, as there is no vector path");
    }
    is_found
}
