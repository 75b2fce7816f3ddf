//! The library, through its public API.

mod allocations;
#[path = "../common/mod.rs"]
mod common;
mod conformance;
mod lenient;
mod model;
#[allow(unreachable_pub, reason = "it is also the root of the fuzz crate")]
#[path = "../properties/mod.rs"]
mod properties;
mod regions;
mod seeded;
mod specification;
mod streams;
mod vector;
mod writer;

const LINE: &str = "1,44,1,Leeds,0113,496-0123,9600,56000,0,40,ISP\r\n";

fn each_instruction_set() -> impl Iterator<Item = cpsp::Options> {
    cpsp::InstructionSet::available().map(|set| cpsp::Options::new().instruction_set(set))
}
