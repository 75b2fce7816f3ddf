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
