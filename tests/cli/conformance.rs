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
            let (list, check) = (run("list"), run("check"));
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
