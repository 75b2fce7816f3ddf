//! The library, through its public API.

mod allocations;
#[path = "../common/mod.rs"]
mod common;
mod conformance;
#[cfg(feature = "lenient")]
mod encodings;
#[cfg(feature = "lenient")]
mod explain;
mod files;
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
mod parse;
#[cfg(feature = "lenient")]
mod pinned;
#[cfg(feature = "arbitrary")]
#[allow(unreachable_pub, reason = "it is also the root of the fuzz crate")]
#[path = "../properties/mod.rs"]
mod properties;
mod recovery;
mod regions;
#[cfg(feature = "lenient")]
mod right_or_refused;
#[cfg(feature = "arbitrary")]
mod seeded;
#[cfg(feature = "serde")]
mod serde;
mod specification;
mod streams;
#[cfg(feature = "arbitrary")]
mod suite;
mod traits;
mod vector;
mod windows;
#[cfg(feature = "arbitrary")]
mod zoo;

use common::{lightly_sampled, sampled};

const LINE: &str = "1,44,1,Leeds,0113,496-0123,9600,56000,0,40,ISP\r\n";

/// The options that read as a client does.
fn as_a_client() -> cpsp::Options {
    cpsp::Options::new().allow_stop(true)
}

fn each_instruction_set() -> impl Iterator<Item = cpsp::Options> {
    cpsp::InstructionSet::available().map(|set| as_a_client().instruction_set(set))
}

/// Whether there is a vector path to compare with the grammar. If not, the calling test is skipped.
fn has_vector_path() -> bool {
    static NAMED: std::sync::Once = std::sync::Once::new();
    let sets = cpsp::InstructionSet::available();
    NAMED.call_once(|| {
        use std::env::consts::{ARCH, OS};
        let names: Vec<_> = sets.clone().map(|set| set.to_string()).collect();
        common::announce(&format!("Instruction sets tested on {ARCH} {OS}: {}", names.join(", ")));
    });
    common::requires("vector-path", sets.count() > 1)
}
