//! Results do not depend on the number of threads, or on where blocks end.

use serde_json::json;

use crate::common::sampled;
use crate::sandbox::Sandbox;

const BLOCK_LEN: usize = 192 << 10;

/// 64 bytes, so that a whole number of lines fills a block.
const LINE: &str = "1,44,1,Leeds,0113,4960123,,,,,A name that fills the line to 64\r\n";

/// Compares the binary with the library, which reads the file in one piece.
fn assert_as_the_library(book: &str) {
    let sandbox = Sandbox::with_book(book);
    let mut diagnostics = cpsp::diagnostics(book.as_bytes());
    let places: Vec<_> = diagnostics
        .by_ref()
        .map(|found| json!([found.code.as_str(), found.line, found.column, found.offset]))
        .collect();
    let summary = diagnostics.summary().unwrap();
    let cause = summary.verdict.cause();

    let runs = [1, 2, 5].map(|threads| {
        ["check --format jsonl --spec-only", "check", "list --format csv"]
            .map(|call| sandbox.run(&format!("{call} book.pbk --threads {threads}")))
    });
    assert!(runs[0] == runs[1] && runs[0] == runs[2]);
    let [check, _, list] = &runs[0];
    let mut reports = check.json();
    let expected = json!({
        "verdict": summary.verdict.to_string(), "entries": summary.entries,
        "code": cause.map(|cause| cause.code.as_str()), "line": cause.map(|cause| cause.line),
        "client_entries": summary.entries,
    });
    assert_eq!(reports.pop().unwrap(), expected);
    let found: Vec<_> = reports
        .iter()
        .map(|found| json!([found["code"], found["line"], found["column"], found["offset"]]))
        .collect();
    assert_eq!(found, places);
    assert_eq!(list.out.lines().skip(1).count() as u64, summary.entries);
}

#[test]
fn deciding_line_on_a_block_edge() {
    let overflow = format!("1,44,1,{},0113,4960123,,,,,", "N".repeat(32));
    for deciding in sampled([
        "x",
        "1,+44,,,,5,,,,,",
        &overflow,
        "\u{feff}1,44,,,,5,,,,,",
        "\r\n1,,,,,5,,,,,",
        &"7".repeat(65_537),
    ]) {
        for lines_before in BLOCK_LEN / LINE.len() - 2..=BLOCK_LEN / LINE.len() {
            assert_as_the_library(&format!(
                "{}{deciding}\r\n{}y",
                LINE.repeat(lines_before),
                LINE.repeat(4000)
            ));
        }
    }
}

#[test]
fn line_end_split_by_a_block_edge() {
    for line_end in ["\r\n", "\n\r", "\r\r", "\n\n"] {
        assert_as_the_library(&format!(
            "0{}{line_end}{LINE}x",
            LINE.repeat(BLOCK_LEN / LINE.len()).trim_end()
        ));
    }
}

#[test]
fn more_empty_lines_than_a_block_holds() {
    for line_ends in sampled([BLOCK_LEN / 3, BLOCK_LEN / 3 - 40, BLOCK_LEN]) {
        assert_as_the_library(&format!("{LINE}{}{LINE}x", "\n\r\n".repeat(line_ends)));
    }
}

#[test]
fn counts_add_up_across_blocks() {
    let part = LINE.repeat(5000) + "1,,,,,5,,,,,\r\n1,1,,,,5,,,,1,\r\n1,1,,,,5,,,,1,\r\n";
    let sandbox = Sandbox::with_book(format!("{}x\r\n{}", part.repeat(4), part.repeat(5)));
    assert!(
        sandbox.run("list book.pbk").err.contains(
            "12 entries skipped: 8 hidden by the Sign On bit (--all shows them), 4 without"
        )
    );
    assert!(
        sandbox.run("check book.pbk").out.contains("the 25015 entries after this line are ignored")
    );
    sandbox.write("book.pbk", format!("x\r\n{}x\r\n{}", part.repeat(4), part.repeat(5)));
    assert!(sandbox.run("check book.pbk").out.contains("the 45028 entries after this line"));
    sandbox.write("book.pbk", format!("{}1,x,,,,5,,,,,\r\n{}", part.repeat(4), part.repeat(5)));
    assert!(sandbox.run("check book.pbk").out.contains("all 45028 entries are ignored"));
}
