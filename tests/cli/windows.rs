//! `check` and `fix` against what two builds of Windows' reader were seen to show.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::common::{latin_1, sampled};
use crate::sandbox::Sandbox;

const LINE: &str = "1,1,0,Bend,541,555-0102,,,,,\r\n";

fn cases() -> impl Iterator<Item = (Value, Sandbox)> {
    cases_in(include_str!("../data/loaded-by-windows.jsonl"))
}

fn cases_in(file: &str) -> impl Iterator<Item = (Value, Sandbox)> {
    sampled(file.lines()).map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let sandbox = Sandbox::with_book(latin_1(&case["phonebook"]).unwrap());
        if let Some(regions) = latin_1(&case["regions"]) {
            sandbox.write("book.pbr", regions);
        }
        (case, sandbox)
    })
}

/// Windows' library loads an entry whose region id is above the count, but the window leaves it out.
fn has_region_past_count(case: &Value) -> bool {
    ["a region past the last", "a count of 0", "a count too low"]
        .contains(&case["name"].as_str().unwrap())
}

/// Windows' library loads these entries as we do, but other digits are dialled than it shows.
fn is_dialled_wrongly(case: &Value) -> bool {
    ["an area code in brackets", "words as the number"].contains(&case["name"].as_str().unwrap())
}

#[test]
fn check_passes_exactly_where_windows_shows_the_same() {
    for (case, sandbox) in cases() {
        let passes = case["same"] == true
            && !has_region_past_count(&case)
            && !is_dialled_wrongly(&case)
            && sandbox.run("check book.pbk").status == 0;
        for flags in ["", "--no-simd", "--format jsonl"] {
            let run = sandbox.run(&format!("check book.pbk --windows {flags}"));
            assert_eq!(run.status, i32::from(!passes), "{}: {run:?}", case["name"]);
        }
    }
}

#[test]
fn book_passes_only_if_its_window_is_right() {
    for (case, sandbox) in cases_in(include_str!("../data/shown-in-dialler.jsonl")) {
        // An entry of region 0 has a line under each region.
        let lines = case["windows_10"].as_array().unwrap().iter();
        let in_window: BTreeSet<_> = lines.map(|line| format!("{} {}", line[0], line[2])).collect();
        let offered: BTreeSet<_> = ["--modem", "--isdn"]
            .iter()
            .flat_map(|service| {
                sandbox.run(&format!("list book.pbk {service} --format jsonl")).json()
            })
            .map(|pop| {
                let [name, area, number] =
                    ["name", "area_code", "access_number"].map(|key| pop[key].as_str().unwrap());
                format!("{} \"{name} ({area}) {number}\"", pop["country_code"])
            })
            .collect();
        // Equal names are reported wherever they are used.
        let passes = in_window == offered
            && !offered.is_empty()
            && case["name"] != "one region name twice, in two countries"
            // The window is right, but Curaçao's entry is dialled by an outdated rule.
            && case["name"] != "countries that only Windows 10 has";
        let shown = passes.then_some(in_window.len() as u64);

        let report = cpsp::windows::check(
            &sandbox.read("book.pbk").unwrap(),
            sandbox.read("book.pbr").as_deref(),
        );
        assert_eq!((report.passes(), report.shown()), (passes, shown), "{}", case["name"]);
        for flags in ["", "--no-simd"] {
            let run = sandbox.run(&format!("check book.pbk --windows --format jsonl {flags}"));
            let summary = &run.json().pop().unwrap()["windows"];
            assert_eq!(run.status, i32::from(!passes), "{}", case["name"]);
            assert_eq!((&summary["passes"], &summary["shown"]), (&passes.into(), &shown.into()));
        }
        let text = sandbox.run("check book.pbk").out;
        let last_line = text.lines().last().unwrap();
        assert!(shown.is_none_or(|shown| last_line.contains(&format!(" {shown} entr"))), "{text}");
        assert!(
            !in_window.is_empty()
                || last_line.contains("no entries")
                || last_line.contains("may be missing"),
            "{text}"
        );
    }
}

#[test]
fn last_line_says_how_many_entries_are_not_offered() {
    let others = "2,1,0,A,,5,,,,44,\r\n".repeat(3) + &"3,1,0,A,,5,,,,45,\r\n".repeat(2);
    let sandbox = Sandbox::with_book(LINE.to_owned() + &others);
    sandbox.write("book.pbr", "0");
    let run = sandbox.run("check book.pbk --windows");
    let said = "1 entry; not shown: 2 hidden by the Sign On bit, 3 with neither modem nor ISDN\n";
    assert!(run.status == 0 && run.out.ends_with(&format!("on Windows: {said}")), "{run:?}");
}

#[test]
fn utf_16_fails_and_is_not_called_utf_8() {
    let sandbox =
        Sandbox::with_book(crate::utf_16("\u{feff}1,49,0,Köln,,5,,,,,", u16::to_le_bytes));
    sandbox.write("book.pbr", "0");
    let summary = sandbox.run("check book.pbk --windows --format jsonl").json().pop().unwrap();
    let expected = json!({"passes": false, "differences": 0, "impact": null, "shown": null});
    assert_eq!(summary["windows"], expected);
}

#[test]
fn fix_keeps_the_values_of_a_phonebook_and_names_what_is_left() {
    for (book, regions, kind) in [
        ("1,47,0,Oslo,22,55 01 00,,,,,\r\n", "0\r\n", "area-code-not-dialled"),
        ("1,380,0,Kyiv,44,555 0100,,,,,\r\n", "0\r\n", "outdated-dialling"),
        ("1,33,0,Paris,,0800 55 01 00,,,,,\r\n", "0\r\n", "zero-dialled-twice"),
        ("1,1,2,Bend,541,555-0102,,,,,\r\n", "1\r\nNorth\r\n", "region-past-count"),
        ("1,1,0,Bend,541,+1 (541) 5550102,,,,,\r\n", "0\r\n", "plus-in-number"),
        ("1,1,0,Bend,541,TBD,,,,,\r\n", "0\r\n", "number-without-digits"),
        (LINE, "2\r\nNorth\r\nNORTH\r\n", "repeated-region-name"),
        ("1,1,0,Bend,541,555-0102,,,,44,\r\n", "0\r\n", "nothing-to-dial"),
    ] {
        let sandbox = Sandbox::with_book(book);
        sandbox.write("book.pbr", regions);
        let run = sandbox.run("fix book.pbk -o new.pbk");
        assert!(run.status == 0 && run.err.contains(&format!("[{kind}]")), "{run:?}");
        let written = ["new.pbk", "new.pbr"].map(|name| sandbox.read(name).unwrap());
        assert_eq!(written, [book.as_bytes(), regions.as_bytes()]);
    }
    let sandbox = Sandbox::with_book("1,49,0,München,89,5550101,,,,,\r\n");
    assert_eq!(sandbox.run("fix book.pbk -o book.pbk").err, "");
    assert_eq!(sandbox.run("check book.pbk --windows").status, 0);
}

#[test]
fn remedy_for_a_number_leads_to_the_right_digits() {
    for (number, advice) in [
        ("+1 (541) 5550102", "keep only the local number"),
        ("555-0102 ext 12", "together with its digits"),
        ("TBD", "write the number"),
    ] {
        let sandbox = Sandbox::with_book(LINE.replace("555-0102", number));
        for command in
            ["check book.pbk", "check book.pbk --format jsonl", "fix book.pbk -o new.pbk"]
        {
            let run = sandbox.run(command);
            assert!(run.out.contains(advice) || run.err.contains(advice), "{run:?}");
        }
    }
}

#[test]
fn last_line_promises_only_what_both_builds_show() {
    for (case, sandbox) in cases() {
        let out = sandbox.run("check book.pbk").out;
        let shown = out.lines().last().unwrap().strip_prefix("book.pbk on Windows: ").unwrap();
        let counts =
            ["windows_xp", "windows_10"].map(|build| case[build].as_array().map_or(0, Vec::len));
        let says_none = shown.starts_with("no entries") || shown.starts_with("probably no entries");
        let is_empty = counts.contains(&0) || case["name"] == "a count of 0";
        assert_eq!(says_none, is_empty, "{}: {shown}", case["name"]);
        if let Some(same) = shown.strip_prefix("the same ") {
            assert!(
                case["same"] == true && same.starts_with(&format!("{} entr", counts[0])),
                "{case}"
            );
        }
    }
}

#[test]
fn windows_only_adds_to_the_json_and_reports_no_place_twice() {
    for (case, sandbox) in cases() {
        let plain = sandbox.run("check book.pbk --format jsonl --spec-only").json();
        let mut lines = sandbox.run("check book.pbk --format jsonl").json();
        let is_added =
            |line: &Value| line["code"].as_str().is_some_and(|code| code.starts_with("windows-"));
        for added in lines.iter().filter(|line| is_added(line) && line["offset"] != 0) {
            let is_there =
                |line: &Value| ["file", "offset"].iter().all(|key| line[key] == added[key]);
            assert!(!plain.iter().any(is_there), "{}: {added}", case["name"]);
        }
        let counted = lines.iter().filter(|line| line["windows"]["kind"].is_string()).count();
        assert_eq!(lines.last().unwrap()["windows"]["differences"], counted);
        lines.retain(|line| !is_added(line));
        lines.iter_mut().for_each(|line| _ = line.as_object_mut().unwrap().remove("windows"));
        lines.last_mut().unwrap().as_object_mut().unwrap().remove("failed_by");
        assert_eq!(lines, plain, "{}", case["name"]);
    }
}

#[test]
fn country_that_only_the_specification_knows_is_a_difference() {
    for (country, status) in [(107, 0), (382, 0), (444, 0), (970, 0), (599, 1), (708, 1), (711, 1)]
    {
        let sandbox = Sandbox::with_book(
            LINE.repeat(100) + &LINE.replacen(",1,", &format!(",{country},"), 1) + LINE,
        );
        sandbox.write("book.pbr", "0");
        assert_eq!(sandbox.run("check book.pbk --spec-only --deny-warnings").status, 0);
        for flags in ["", "--no-simd"] {
            assert_eq!(
                sandbox.run(&format!("check book.pbk --windows {flags}")).status,
                status,
                "{country}"
            );
        }
    }
}

#[test]
fn difference_is_no_warning_and_list_says_nothing_of_it() {
    let sandbox = Sandbox::with_book(LINE.replace("555", " 555"));
    assert_eq!(sandbox.run("check book.pbk --spec-only --deny-warnings").status, 0);
    for command in ["list", "stats"] {
        let run = sandbox.run(&format!("{command} book.pbk"));
        assert_eq!((run.status, &*run.err), (0, ""));
    }
}

#[test]
fn fixed_book_passes_the_check_or_fix_says_why() {
    for (case, sandbox) in cases() {
        let fix = sandbox.run("fix book.pbk -o new.pbk --lossy");
        assert_eq!(fix.status, 0, "{}: {fix:?}", case["name"]);
        let check = sandbox.run("check new.pbk --windows --format jsonl");
        let mut left: Vec<_> = check
            .json()
            .iter()
            .filter_map(|line| line["windows"]["kind"].as_str().map(String::from))
            .collect();
        left.dedup();
        let expected: &[&str] = match case["name"].as_str().unwrap() {
            _ if has_region_past_count(&case) => &["region-past-count"],
            "an empty region file" => &["region-past-count"],
            "no region file" => &["no-region-file"],
            "an unknown country" | "country 0" => &["unknown-country"],
            "a region of 31 bytes" => &["full-region-name"],
            "a NUL in the name" => &["nul"],
            "words as the number" => &["number-without-digits"],
            _ => &[],
        };
        assert_eq!(left, expected, "{}", case["name"]);
        assert!(left.iter().all(|kind| fix.err.contains(&format!("[{kind}]"))), "{fix:?}");
    }
}

#[test]
fn book_with_no_regions_gets_a_count_of_0_unless_a_file_is_there() {
    let sandbox = Sandbox::with_book(LINE);
    for (before, after) in [(None, "0\r\n"), (Some(""), "0\r\n"), (Some("1\nNorth"), "1\nNorth")] {
        before.inspect(|bytes| sandbox.write("new.pbr", bytes));
        assert_eq!(sandbox.run("fix book.pbk -o new.pbk").status, 0);
        assert_eq!(sandbox.read("new.pbr").unwrap(), after.as_bytes());
        assert_eq!(sandbox.run("check new.pbk --windows").status, 0);
    }
}

#[test]
fn region_ids_get_no_invented_file() {
    // The second entry is hidden.
    for book in ["1,1,2,Bend,541,555-0102,,,,,", "1,1,0,A,,5,,,,,\n2,1,2,B,,5,,,,1,"] {
        let sandbox = Sandbox::with_book(book);
        let run = sandbox.run("fix book.pbk -o new.pbk");
        assert_eq!((run.status, sandbox.read("new.pbr")), (0, None));
        assert!(run.err.contains("will not load the book without new.pbr"), "{run:?}");
    }
}

#[test]
fn list_can_gain_regions_beside_the_file_that_it_got() {
    let sandbox = Sandbox::new();
    for (list, regions) in [
        ("Country,City,Phone\n1,Bend,541 555 0102\n", "0\r\n"),
        ("Country,State,City,Phone\n1,Oregon,Bend,541 555 0102\n", "1\r\nOregon\r\n"),
    ] {
        sandbox.write("list.csv", list);
        for _ in 0..2 {
            assert_eq!(sandbox.run("fix list.csv -o list.pbk").status, 0);
            assert_eq!(sandbox.read("list.pbr").unwrap(), regions.as_bytes());
        }
    }
}

#[test]
fn regions_that_windows_numbers_differently_keep_their_ids() {
    let long = "x".repeat(35);
    for (old, new) in [
        ("3\r\nA\r\n \r\nC\r\n", "3\r\nA\r\nRegion 2\r\nC\r\n"),
        ("2\r\nA,,B\r\n", "2\r\nA\r\nB\r\n"),
        (&format!("2\r\n{long}\r\nB\r\n"), &format!("2\r\n{}\r\nB\r\n", &long[..30])),
    ] {
        let sandbox = Sandbox::with_book(LINE);
        sandbox.write("book.pbr", old);
        let run = sandbox.run("fix book.pbk -o book.pbk --lossy");
        assert!(run.out.contains("Windows numbered its regions differently"), "{run:?}");
        assert_eq!(sandbox.read("book.pbr").unwrap(), new.as_bytes());
    }
}

#[test]
fn files_of_phone_book_administrator_are_not_blamed_on_their_user() {
    let sandbox = Sandbox::with_book(LINE);
    sandbox.write("book.pbr", " 1 \r\nOregon\r\n");
    let run = sandbox.run("check book.pbk --windows");
    assert!(run.status == 0 && run.out.contains("nothing needs doing"), "{run:?}");

    for deletion in ["2,0,0,0,0,0,,,0,0,0", "2,0,0,0,0,0,0,0,0,0,"] {
        sandbox.write("book.pbk", format!("{LINE}{deletion}\r\n"));
        for command in
            ["check book.pbk", "check book.pbk --windows --format jsonl", "fix book.pbk -o new.pbk"]
        {
            let run = sandbox.run(command);
            let said = run.out + &run.err;
            assert!(
                said.contains("deletes the one with the index 2") && said.contains("an update"),
                "{said}"
            );
            assert!(said.contains("unknown-country") && !said.contains("write "), "{said}");
        }
    }
    sandbox.write("book.pbk", "2,0,0,Bend,541,555-0102,,,,,\r\n");
    assert!(sandbox.run("check book.pbk").out.contains("write the country"));
}

#[test]
fn plain_check_fails_what_does_harm_and_names_it() {
    let too_long = format!("1,1,0,A,,5,,,,,{}\r\n", "x".repeat(51));
    let full_name = format!("1\r\n{}", "x".repeat(31));
    for (book, regions, kind, is_harmful) in [
        (LINE, None, "no-region-file", true),
        ("", Some("0"), "no-entries", true),
        ("1,49,0,München,,5,,,,,", Some("0"), "utf-8", true),
        ("1,48,0,A,22,5,,,,,", Some("0"), "outdated-dialling", true),
        ("1,1,0,A ,,5,,,,,", Some("0"), "trailing-space", false),
        (&too_long, Some("0"), "long-dun-name", false),
        (LINE, Some("1\r\n North"), "spaced-region-name", false),
        (LINE, Some(&full_name), "full-region-name", false),
    ] {
        let sandbox = Sandbox::with_book(book);
        regions.inspect(|regions| sandbox.write("book.pbr", regions));
        for (flags, fails) in [
            ("", is_harmful),
            ("--allow non-ascii", is_harmful),
            ("--windows", true),
            ("--spec-only", false),
        ] {
            let [text, json] = ["text", "jsonl"]
                .map(|format| sandbox.run(&format!("check book.pbk {flags} --format {format}")));
            assert_eq!([text.status, json.status], [i32::from(fails); 2], "{kind} {flags}");
            assert_eq!(text.out.contains(&format!("fails the check: {kind}\n")), fails, "{text:?}");
            assert_eq!(json.json().pop().unwrap()["failed_by"] == json!([kind]), fails, "{json:?}");
            assert!(text.out.contains(kind) && json.out.contains(kind) == (flags != "--spec-only"));
        }
    }
}

#[test]
fn piped_book_needs_no_region_file_unless_one_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.pbr", "");
    for (flags, status) in [("", 0), ("--format jsonl", 0), ("--regions empty.pbr", 1)] {
        let run = sandbox.pipe(&format!("check - {flags}"), [LINE.as_bytes()].into_iter());
        assert!(run.status == status && !run.out.contains("no-region-file"), "{run:?}");
    }
}

#[test]
fn name_that_looks_like_utf_8_passes_once_its_east_asian_code_page_is_named() {
    let sandbox = Sandbox::with_book("1,86,0,Köln,,5,,,,,\r\n");
    sandbox.write("book.pbr", "0");
    let status = |flags| sandbox.run(&format!("check book.pbk {flags}")).status;
    assert_eq!(["", "--encoding 1252", "--encoding gbk"].map(status), [1, 1, 0]);
}
