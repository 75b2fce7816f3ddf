//! Tests that need something which not every machine has.

use std::io::Write;

/// Prints past the harness, which hides `eprintln` from a test that passes.
pub(crate) fn announce(text: &str) {
    let _ = std::io::stderr().write_all(format!("\n{text}\n").as_bytes());
}

/// Returns `is_there`. If that is false, it says that the calling test is skipped for want of `need`.
///
/// Where `CPSP_EXPECTED_SKIPS` is set, it lists the needs that may be unmet, between commas. Any
/// other fails the test.
#[must_use]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "most needs are Linux's"))]
pub(crate) fn requires(need: &str, is_there: bool) -> bool {
    if !is_there {
        let thread = std::thread::current();
        announce(&format!("Skipped {}, which needs: {need}", thread.name().unwrap_or("a test")));
        if let Ok(expected) = std::env::var("CPSP_EXPECTED_SKIPS") {
            assert!(expected.split(',').any(|it| it == need), "CPSP_EXPECTED_SKIPS lacks {need}");
        }
    }
    is_there
}
