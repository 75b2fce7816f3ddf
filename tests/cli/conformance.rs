use serde_json::{Value, json};

use crate::common::{cases, sampled};
use crate::sandbox::Sandbox;

#[test]
fn every_case_from_a_file_and_from_a_pipe() {
    for case in sampled(cases()) {
        let sandbox = Sandbox::with_book(&case.phonebook);
        let mut piped = "-";
        if let Some(regions) = &case.regions {
            sandbox.write("BOOK.Pbr", regions);
            piped = "- --regions BOOK.Pbr";
        }
        for (input, size, simd) in
            [(piped, 1, ""), (piped, 64, "--no-simd"), ("book.pbk", usize::MAX, "")]
        {
            let run = |command| {
                sandbox.pipe(
                    &format!("{command} {input} --format jsonl {simd}"),
                    case.phonebook.chunks(size),
                )
            };
            let (list, check) = (run("list"), run("check --spec-only"));
            assert_eq!(list.json(), case.entries, "{}", case.name);
            assert_eq!(
                list.status,
                i32::from(case.summary["verdict"] != "complete"),
                "{}",
                case.name
            );

            let mut reports = check.json();
            let mut summary = reports.pop().unwrap();
            let client_entries = summary.as_object_mut().unwrap().remove("client_entries");
            assert_eq!(summary, case.summary, "{}", case.name);
            let has_bom = reports.iter().any(|found| found["code"] == "bom");
            assert_eq!(client_entries.unwrap(), if has_bom { 0 } else { case.entries.len() });
            assert_eq!(
                check.status,
                i32::from(reports.iter().any(|found| found["severity"] == "error"))
            );
            for code in &case.reports {
                assert!(
                    reports.iter().any(|found| found["code"] == **code),
                    "{}: {code}",
                    case.name
                );
            }
        }
    }
}

#[test]
fn the_published_suite_passes_with_and_without_simd() {
    for line in sampled(include_str!("../../samples/conformance.jsonl").lines()) {
        let case: Value = serde_json::from_str(line).unwrap();
        for simd in ["", "--no-simd"] {
            match case["section"].as_str() {
                Some("2.1") => assert_lists_the_entries(&case, simd),
                _ => assert_lists_the_regions(&case, simd),
            }
        }
    }
}

fn assert_lists_the_entries(case: &Value, simd: &str) {
    let sandbox = Sandbox::with_book(case["text"].as_str().unwrap());
    let mut entries = sandbox.run(&format!("list book.pbk --format jsonl {simd}")).json();
    for entry in &mut entries {
        entry.as_object_mut().unwrap().retain(|key, _| key != "region" && key != "services");
    }
    let summary =
        sandbox.run(&format!("check book.pbk --format jsonl {simd}")).json().pop().unwrap();
    assert_eq!(
        (&summary["verdict"], &json!(entries)),
        (&case["verdict"], &case["entries"]),
        "{case}"
    );
}

/// Lists a book with one entry in each region, and one past the last.
fn assert_lists_the_regions(case: &Value, simd: &str) {
    let names = case["names"].as_array().map(|names| [&names[..], &[Value::Null]].concat());
    let ids = 1..=names.as_ref().map_or(1, Vec::len);
    let sandbox =
        Sandbox::with_book(ids.map(|id| format!(",1,{id},,,5,,,,,\r\n")).collect::<String>());
    sandbox.write("book.pbr", case["text"].as_str().unwrap());
    let run = sandbox.run(&format!("list book.pbk --format jsonl {simd}"));
    assert_eq!(run.status, i32::from(names.is_none()), "{case}");
    assert_eq!(run.values("region"), json!(names.unwrap_or_default()), "{case}");
}
