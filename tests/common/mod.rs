//! The conformance cases: small inputs with their right results, model-labelled from the rules in
//! `docs/format.md`.

mod skip;

use serde_json::Value;

#[allow(unused_imports, reason = "each test program uses its own part")]
pub(crate) use skip::{announce, requires};

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) phonebook: Vec<u8>,
    pub(crate) regions: Option<Vec<u8>>,
    /// As the last line of `check --format jsonl`, without `client_entries`.
    pub(crate) summary: Value,
    /// As the lines of `list --format jsonl`.
    pub(crate) entries: Vec<Value>,
    /// Codes that must be among the diagnostics.
    pub(crate) reports: Vec<String>,
}

/// The bytes of a case's file, which has one character for each.
pub(crate) fn latin_1(text: &Value) -> Option<Vec<u8>> {
    Some(text.as_str()?.chars().map(|c| c as u8).collect())
}

pub(crate) fn cases() -> Vec<Case> {
    let parse = |line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let entries = case["entries"].as_array().unwrap().clone();
        Case {
            name: case["name"].to_string(),
            phonebook: latin_1(&case["phonebook"]).unwrap(),
            regions: latin_1(&case["regions"]),
            summary: serde_json::json!({
                "verdict": case["verdict"], "entries": entries.len(), "code": case["code"], "line": case["line"],
            }),
            entries,
            reports: serde_json::from_value(case["reports"].clone()).unwrap(),
        }
    };
    include_str!("../data/conformance.jsonl").lines().map(parse).collect()
}

/// The inputs of a slow loop. With `CPSP_TEST_ONE_IN=N`, as under emulation, a seeded one in N.
/// The first is always among them, so that a short list is never left empty.
pub(crate) fn sampled<T>(inputs: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    sample(inputs, 1)
}

/// As [`sampled`] for a shorter loop, which takes 16 times as many. So only the slowest emulator
/// leaves any out.
#[allow(dead_code, reason = "each test program uses its own part")]
pub(crate) fn lightly_sampled<T>(inputs: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    sample(inputs, 16)
}

fn sample<T>(inputs: impl IntoIterator<Item = T>, times: u32) -> impl Iterator<Item = T> {
    let one_in = std::env::var("CPSP_TEST_ONE_IN").map_or(1, |text| text.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    let mut inputs = inputs.into_iter();
    inputs.next().into_iter().chain(inputs.filter(move |_| random.u32(..one_in) < times))
}
