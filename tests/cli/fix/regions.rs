//! `fix` keeps every entry in its region.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::sampled;
use crate::sandbox::Sandbox;

fn with_regions(ids: &[u32], region_file: &str) -> Sandbox {
    let line = |(index, id)| format!("{index},1,{id},Town,541,555-0102,,,,,\r\n");
    let sandbox = Sandbox::with_book((1..).zip(ids).map(line).collect::<String>());
    sandbox.write("book.pbr", region_file);
    sandbox
}

#[test]
fn count_above_the_names_is_taken_for_a_deleted_name() {
    let sandbox = with_regions(&[1, 2], "3\r\nAlabama\r\nArizona\r\n");
    let check = sandbox.run("check book.pbk").out;
    assert!(
        check.contains("if a name was deleted") && check.contains("put a deleted name back"),
        "{check}"
    );
    for command in ["list book.pbk --lenient", "fix book.pbk -o new.pbk"] {
        let run = sandbox.run(command);
        assert!(run.status == 0 && run.err.starts_with("warning: book.pbr:1: "), "{run:?}");
        assert!(run.err.contains("if a name was deleted"), "{run:?}");
    }
    sandbox.write("book.pbr", "1\r\nAlabama\r\nArizona\r\n");
    assert!(sandbox.run("check book.pbk").out.contains("raise it"));
}

#[test]
fn high_count_stays_unless_windows_cannot_load_it() {
    let in_runs = [&[1; 3000][..], &[3], &[1; 3000]].concat();
    for (ids, old, new) in [
        (&[1, 3][..], "3\r\nNorth\r\n", "3\r\nNorth\r\n"),
        (&in_runs, " 12 \r\nNorth\r\n", "12\r\nNorth\r\n"),
        (&in_runs, "4000000000\r\nNorth\r\n", "3\r\nNorth\r\n"),
        (&[1, 20], "12;\nNorth;\n", "12\r\nNorth\r\n"),
        (&[2], "2", "2"),
        (&[0, 1], "3\r\nNorth\r\n", "3\r\nNorth\r\n"),
    ] {
        let sandbox = with_regions(ids, old);
        assert_eq!(sandbox.run("fix book.pbk -o book.pbk").status, 0);
        assert_eq!(sandbox.read("book.pbr").unwrap(), new.as_bytes(), "{old:?}");
    }
}

#[test]
fn report_names_the_first_new_regions() {
    let sandbox = with_regions(&[1, 2], "2\r\nOhio\r\nUtah\r\n");
    let sheet = sandbox.run("list book.pbk --format sheet").out;
    let many: String = (1..=7).map(|n| format!("US,State {n},541-555-0102\n")).collect();
    for (input, text, said) in [
        ("book.csv", sheet.clone(), None),
        ("book.csv", sheet.replace("Ohio", "Ohoi"), Some("1 new region: \"Ohoi\"")),
        ("other.csv", sheet.replace("Utah", "Uath"), Some("1 new region: \"Uath\"")),
        ("book.csv", format!("Country,State,Phone\n{many}"), Some("7 new regions: \"State 1\", ")),
    ] {
        sandbox.write("book.pbr", "2\r\nOhio\r\nUtah\r\n");
        sandbox.write(input, text);
        let run = sandbox.run(&format!("fix {input} -o book.pbk"));
        let line = run.out.lines().find(|line| line.contains("new region"));
        assert_eq!(line.is_some(), said.is_some(), "{run:?}");
        assert!(
            said.is_none_or(|said| run.out.contains(said)) && !run.out.contains("State 6"),
            "{run:?}"
        );
    }
}

#[test]
fn sheet_or_list_under_another_name_keeps_the_ids_of_the_output() {
    let regions = b"4\r\nUnused\r\nK\xE4rnten\r\nOhio\r\nUtah\r\n";
    let sandbox = with_regions(&[4, 2], "");
    sandbox.write("book.pbr", regions);
    let sheet = sandbox.run("list book.pbk --format sheet").out;
    let list = "Country,State,Phone\nUS,Utah,541-555-0102\nUS,Kärnten,541-555-0102\n";
    for (table, input) in [(&*sheet, "edited.csv"), (list, "edited.csv"), (&sheet, "-")] {
        sandbox.write("edited.csv", table);
        let run = sandbox.pipe(&format!("fix {input} -o book.pbk"), table.as_bytes().chunks(999));
        assert_eq!((run.status, sandbox.read("book.pbr").unwrap()), (0, regions.into()), "{run:?}");
        assert_eq!(sandbox.run("list book.pbk --format jsonl").values("region_id"), json!([4, 2]));
    }
}

#[test]
fn region_file_of_another_book_is_only_extended() {
    let sandbox = with_regions(&[1, 2], "2\r\nOhio\r\nUtah\r\n");
    sandbox.write("other.pbk", sandbox.read("book.pbk").unwrap());
    for (regions, status) in
        [("2\r\nUtah\r\nOhio\r\n", 1), ("1\r\nOhio\r\n", 1), ("3\r\nOhio\r\nUtah\r\nIowa\r\n", 0)]
    {
        let before = sandbox.read("book.pbr").unwrap();
        sandbox.write("other.pbr", regions);
        let run = sandbox.run("fix other.pbk -o book.new");
        assert_eq!((run.status, run.err.contains("which book.pbk uses")), (status, status == 1));
        assert_eq!(
            sandbox.read("book.pbr").unwrap(),
            if status == 0 { regions.into() } else { before }
        );
    }
}

#[test]
fn new_name_is_compared_as_it_will_be_written() {
    let sandbox = with_regions(&[1], "1\r\nWashington DC\r\n");
    sandbox.write(
        "list.csv",
        "Country;State;Phone\nUS;Iowa;541-555-0102\nUS;Washington, DC;541-555-0102\n",
    );
    assert_eq!(sandbox.run("fix list.csv -o book.pbk").status, 1);
    assert_eq!(sandbox.run("fix list.csv -o book.pbk --lossy").status, 0);
    assert_eq!(sandbox.read("book.pbr").unwrap(), b"2\r\nWashington DC\r\nIowa\r\n");
}

/// A region file that the strict reader accepts, with names that look like something else.
fn odd_region_file(random: &mut Rng) -> String {
    #[rustfmt::skip]
    let mut names = [
        "North", "South", "12", "2", "007", "1.0", "Region", "Name", "Id", "sep=;", "\"East\"", "\"a",
        "b\"", "a;b", "3;West", "x\ty", "=1+1", "'q", "May 5", "NULL", "(all)", "---", "Last\x1a",
        "Tab\t", "\\u{41}", "Region 2", ";",
    ];
    random.shuffle(&mut names);
    let names = &names[..random.usize(..6)];
    let count = names.len() + random.choice([0, 0, 0, 1, 2, 9]).unwrap();
    let line_end = random.choice(["\r\n", "\n", "\n\r", "\r\n\r\n"]).unwrap();
    let mut file =
        if random.bool() { format!("{count}{line_end}") } else { format!(" {count} {line_end}") };
    for (place, name) in (1..).zip(names) {
        let ends =
            if place == names.len() { ["", line_end, line_end] } else { [",", line_end, line_end] };
        file = file + name + random.choice(ends).unwrap();
    }
    file
}

/// `None` unless the book passes. Otherwise how many entries are shown, and each one's region.
fn on_windows(sandbox: &Sandbox, book: &str) -> Option<(Value, Vec<(Value, String)>)> {
    let check = sandbox.run(&format!("check {book} --windows --format jsonl"));
    let region = |pop: Value| {
        let name = pop["region"].as_str().unwrap_or_default().trim_end_matches(['\t', '\x1a']);
        (pop["region_id"].clone(), name.to_owned())
    };
    (check.status == 0).then(|| {
        let entries = sandbox.run(&format!("list {book} --format jsonl")).json();
        let shown = check.json().pop().unwrap()["windows"]["shown"].clone();
        (shown, entries.into_iter().map(region).collect())
    })
}

#[test]
fn book_that_passes_on_windows_still_does_after_fix_and_through_a_sheet() {
    let mut random = Rng::with_seed(1);
    let drawn = (0..120).map(|_| {
        let ids: Vec<_> = (0..random.usize(1..5)).map(|_| random.u32(..5)).collect();
        (ids, odd_region_file(&mut random))
    });
    let examples = [
        (vec![1, 3], "3\r\nNorth"),
        (vec![1], "4\r\nNorth\r\nSouth,12"),
        (vec![2], "2\r\nA\r\nB\x1a"),
    ];
    let mut passed = 0;
    for (ids, region_file) in
        sampled(examples.map(|(ids, file)| (ids, file.into())).into_iter().chain(drawn))
    {
        let sandbox = with_regions(&ids, &region_file);
        let Some(before) = on_windows(&sandbox, "book.pbk") else { continue };
        assert_eq!(before.0, json!(ids.len()));
        sandbox.write("book.csv", sandbox.run("list book.pbk --format sheet").out);
        for (input, output) in [("book.pbk", "direct.pbk"), ("book.csv", "book.pbk")] {
            let run = sandbox.run(&format!("fix {input} -o {output}"));
            assert_eq!(run.status, 0, "{ids:?} {region_file:?}: {run:?}");
            assert_eq!(
                on_windows(&sandbox, output).as_ref(),
                Some(&before),
                "{input} {ids:?} {region_file:?}"
            );
        }
        passed += 1;
    }
    assert!(passed >= 1);
}
