use crate::common::cases;
use crate::sandbox::Sandbox;

#[test]
fn every_case_from_a_file_and_from_a_pipe() {
    for case in cases() {
        let sandbox = Sandbox::with_book(&case.phonebook);
        let mut piped = "-";
        if let Some(regions) = &case.regions {
            sandbox.write("BOOK.Pbr", regions);
            piped = "- --regions BOOK.Pbr";
        }
        let ways = [1, 2, 3, 7, 64, 4096]
            .map(|size| (piped, size))
            .into_iter()
            .chain([("book.pbk", usize::MAX)]);
        for (input, size) in ways {
            for simd in ["", "--no-simd"] {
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
                assert_eq!(reports.pop().as_ref(), Some(&case.summary), "{}", case.name);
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
}
