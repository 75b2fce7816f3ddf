//! What `fix` changes in a book, and what it leaves as it is.

use crate::common::{cases, sampled};
use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS};

#[test]
fn writes_windows_1252_unless_told_otherwise() {
    for (name, flags, expected) in [
        ("Orléans".as_bytes(), "", &b"Orl\xE9ans"[..]),
        ("Orle\u{301}ans".as_bytes(), "", b"Orl\xE9ans"),
        ("Orléans".as_bytes(), "--encoding utf-8", b"Orl\xE9ans"),
        ("Омск".as_bytes(), "--output-encoding windows-1251", b"\xCE\xEC\xF1\xEA"),
        (b"\xCE\xEC\xF1\xEA", "--encoding windows-1251", b"\xCE\xEC\xF1\xEA"),
    ] {
        let line = |name: &[u8]| [b"1,1,0,", name, b",1,5,0,0,0,0,\r\n"].concat();
        let sandbox = Sandbox::with_book(line(name));
        assert_eq!(sandbox.run(&format!("fix book.pbk -o out.pbk {flags}")).status, 0);
        assert_eq!(sandbox.read("out.pbk").unwrap(), line(expected));
    }
}

#[test]
fn keeps_hidden_entries() {
    let book = CLEAN.replace(",96,", ",131,");
    let sandbox = Sandbox::with_book(&book);
    assert!(sandbox.run("fix book.pbk -o out.pbk").out.contains("kept 1 entry"));
    assert_eq!(sandbox.read("out.pbk").unwrap(), book.as_bytes());
}

#[test]
fn loses_nothing_unless_allowed() {
    for (value, kind) in [
        (&*"N".repeat(32), "too-long"),
        ("Омск Αθήνα", "not-in-code-page"),
        ("\"Leeds, West\"", "comma-in-text"),
        ("\"\"\"Köln\"\"\"", "quotes-in-text"),
        ("OrlÃ©ans", "garbled-text"),
        ("Redmond\r\n", "too-few-fields"),
    ] {
        let book = CLEAN.replace("Redmond", value);
        let sandbox = Sandbox::with_book(&book);
        let refused = sandbox.run("fix book.pbk -o book.pbk");
        assert!(
            refused.status == 1
                && refused.err.contains("book.pbk:1: ")
                && refused.err.contains(kind),
            "{refused:?}"
        );
        assert_eq!(
            (sandbox.read("book.pbk").unwrap(), sandbox.files().len()),
            (book.into_bytes(), 1)
        );
        let allowed = sandbox.run("fix book.pbk -o book.pbk --lossy");
        assert!(allowed.status == 0 && allowed.err.contains(kind));
    }
}

/// Returns whether anything was written.
fn assert_settles(phonebook: &[u8], regions: Option<&[u8]>) -> bool {
    let sandbox = Sandbox::with_book(phonebook);
    regions.inspect(|regions| sandbox.write("book.pbr", regions));
    let shown = format!(
        "{} {:?}",
        phonebook.escape_ascii(),
        regions.map(|bytes| bytes.escape_ascii().to_string())
    );
    let first = sandbox.run("fix book.pbk -o once.pbk --lossy");
    if first.status == 1 {
        return false;
    }
    assert_eq!(
        (first.status, sandbox.run("check once.pbk --spec-only").status),
        (0, 0),
        "{shown}: {first:?}"
    );
    let advice = first.out.lines().find_map(|line| line.rsplit_once("read it with "));
    let second =
        sandbox.run(&format!("fix once.pbk -o twice.pbk {}", advice.unwrap_or_default().1));
    assert_eq!(second.status, 0, "{second:?}: {shown}");
    assert_eq!(sandbox.read("twice.pbk"), sandbox.read("once.pbk"), "{shown}");
    assert_eq!(sandbox.read("twice.pbr"), sandbox.read("once.pbr"), "{shown}");
    true
}

#[test]
fn output_passes_check_and_is_a_fixed_point() {
    for case in sampled(cases()) {
        assert!(assert_settles(&case.phonebook, case.regions.as_deref()), "{}", case.name);
    }

    let pieces = [
        "\"",
        "\"\"",
        " ",
        ",",
        ";",
        "\t",
        "\x1a",
        "'",
        "=",
        "é",
        "Ã",
        "©",
        "Ж",
        "5",
        ".0",
        "E+1",
        "\\u{22}",
        "\\u{20}",
        "sep=",
        "NNNNNNNNNNNNNN",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = move || {
        (0..random.usize(..6)).map(|_| pieces[random.usize(..pieces.len())]).collect::<String>()
    };
    let headers = ["", "index,country,region,name,area,number,min,max,reserved,flags,dun\n"];
    for header in sampled(headers.repeat(30)) {
        let rows: String =
            (0..40).map(|_| format!("1,1,1,{},1,{},,,,,{}\n", text(), text(), text())).collect();
        let names: String = (0..20).map(|_| text() + "\n").collect();
        assert!(assert_settles(
            format!("{header}{CLEAN}{rows}").as_bytes(),
            Some(format!("99\n{names}").as_bytes())
        ));
    }
}

#[test]
fn region_file_is_made_from_a_column_of_names() {
    let sandbox = Sandbox::with_book(
        "country,number,region_id,region\n1,5550101,1,North\n1,5550102,3,South\n",
    );
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk").status, 0);
    assert_eq!(sandbox.read("out.pbr").unwrap(), b"3\r\nNorth\r\nRegion 2\r\nSouth\r\n");
    sandbox.write("book.pbr", CLEAN_REGIONS);
    assert!(sandbox.run("fix book.pbk -o out.pbk").err.contains("region-name-differs"));
}

#[test]
fn stray_region_file_is_neither_replaced_nor_allowed_to_void_the_output() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("out.pbr", "no count");
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk").status, 1);
    assert_eq!(
        (sandbox.read("out.pbk"), sandbox.read("out.pbr").unwrap()),
        (None, b"no count".into())
    );
}

#[test]
fn conforming_book_comes_back_byte_for_byte() {
    let long = format!("1700000000,0044,,x,,5,,,,00000040,{}\r\n", "D".repeat(50));
    for (book, regions) in [
        (&b",91,,,,55500123,,,,,\n\r007,1,01,A,,5,,,,,B,\n\r,1,,,,5,,,,131,"[..], &b"2\n\rNorth,South"[..]),
        (b"1,81,,\x82\xdd\x82\xc8\x82\xdd\x82\xa0,,5,,,,,\r\n2,81,,\x93\x8c\x8b\x9e\xed\x40,,5,,,,,\r\n", b"01\r\n\x8a\xd6\x93\x8c\r\n"),
        (b"1,33,,Orl\xe9ans,,+33 5,,,,,\r\n", b"0"),
        (long.repeat(200).as_bytes(), b"0\r\n"),
    ] {
        let sandbox = Sandbox::with_book(book);
        sandbox.write("book.pbr", regions);
        let run = sandbox.run("fix book.pbk -o out.pbk");
        assert_eq!(sandbox.read("out.pbk").as_deref(), Some(book), "{run:?}");
        assert_eq!(sandbox.read("out.pbr").as_deref(), Some(regions), "{run:?}");
    }
}

#[test]
fn only_the_lines_that_need_it_change() {
    let sandbox = Sandbox::with_book(",1,,A,,5,,,,,\r\n,1,,B,,5,,56k,,,\r\n,1,,C,,5,,,,,\n");
    assert_eq!(sandbox.run("fix book.pbk -o book.pbk").status, 0);
    assert_eq!(
        sandbox.read("book.pbk").unwrap(),
        b",1,,A,,5,,,,,\r\n0,1,0,B,,5,0,56000,0,0,\r\n,1,,C,,5,,,,,\r\n"
    );
}

#[test]
fn says_that_nothing_needed_repair_only_if_so() {
    let report = |book: &str| Sandbox::with_book(book).run("fix book.pbk -o out.pbk").out;
    assert!(report(CLEAN).contains("no value needed repair"));
    for (book, said) in [
        (CLEAN.replace("\r\n", "\n"), "CR LF"),
        (CLEAN.replace("Leeds", "Orle\u{301}ans"), "text in windows-1252"),
        (CLEAN.replace("555-0134", "555-HELP"), "still warn of: bad-access-number (1)"),
        (CLEAN.replace(",44,", ",999,"), "still warn of: unknown-country (2)"),
    ] {
        let report = report(&book);
        assert!(report.contains(said) && !report.contains("no value needed"), "{report}");
    }
}

#[test]
fn late_text_decides_the_code_page_of_all() {
    let book = format!("1,49,,Köln,,5,,,,,\r\n{}2,420,,Plzeň,,5,,,,,\r\n", CLEAN.repeat(2000));
    let sandbox = Sandbox::with_book(book);
    sandbox.write("book.pbr", crate::CLEAN_REGIONS);
    let run = sandbox.run("fix book.pbk -o out.pbk");
    assert!(run.out.contains("12002 entries in windows-1250") && run.err.is_empty(), "{run:?}");
    let written = sandbox.read("out.pbk").unwrap();
    assert!(
        written.starts_with(b"1,49,0,K\xf6ln,") && written.ends_with(b"Plze\xf2,,5,0,0,0,0,\r\n")
    );
}

#[test]
fn further_column_is_lost_only_in_place() {
    let sandbox = Sandbox::with_book(
        "id,country,region,name,area,number,min,max,reserved,flags,dun,Notes\n1,1,0,A,1,5,0,0,0,0,,new\n",
    );
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk").status, 0);
    let refused = sandbox.run("fix book.pbk -o book.pbk");
    assert!(refused.status == 1 && refused.err.contains("--skip-column Notes"), "{refused:?}");
    assert_eq!(sandbox.run("fix book.pbk -o book.pbk --skip-column notes").status, 0);
}

#[test]
fn advice_has_no_header_text_that_a_shell_would_run() {
    let sandbox = Sandbox::with_book("Country,Phone,$(date)\n1,503-555-0101,x\n");
    let run = sandbox.run("fix book.pbk -o out.pbk");
    assert!(run.err.contains("--skip-column POSITION"), "{}", run.err);
}

#[cfg(target_os = "linux")]
#[test]
fn further_column_is_a_loss_when_standard_input_is_the_output() {
    let header = "index,country_code,region_id,name,area_code,access_number,min_speed,max_speed,reserved,flags,dun_name,owner";
    let book = format!("{header}\n1,1,0,Salem,503,555-0101,0,0,0,0,,Ann\n");
    let sandbox = Sandbox::with_book(&book);
    let printed = sandbox.shell("cpsp fix - -o book.pbk <book.pbk");
    assert!(printed.contains("the output replaces the input"), "{printed}");
    assert_eq!(sandbox.read("book.pbk").unwrap(), book.as_bytes());
}

#[test]
fn row_that_is_dropped_is_not_also_said_to_be_left_as_it_stands() {
    let sandbox = Sandbox::with_book("Country,Phone\n1,503-555-0101\n1,+44 20 79\n");
    let run = sandbox.run("fix book.pbk -o out.pbk");
    assert!(run.err.contains("dropped") && !run.err.contains("as it stands"), "{}", run.err);
}

#[test]
fn renumbering_changes_only_the_indexes() {
    let tails: [&[u8]; 4] = [
        b",44,,Leeds,0113,496-0123,,,,,\r\n",
        b",33,,Orl\xE9ans,2,38 55 01 00,009600,,,432,ISP,\r\n",
        b",1,0,Hidden,,5,,,,1,\n\r",
        b",1,0,Last,,5,0,0,0,0,",
    ];
    let with_indexes = |indexes: [&str; 4]| -> Vec<u8> {
        indexes
            .iter()
            .zip(tails)
            .flat_map(|(index, tail)| [index.as_bytes(), tail].concat())
            .collect()
    };
    // Enough lines for those that are otherwise copied in runs.
    let run_of = |index: fn(u32) -> u32| -> String {
        (1..=5000).map(|line| format!("{},1,,,,5,,,,,\r\n", index(line))).collect()
    };
    let sandbox =
        Sandbox::with_book([run_of(|_| 7).into(), with_indexes(["", "007", "7", "0"])].concat());
    let run = sandbox.run("fix book.pbk -o new.pbk --renumber 1");
    assert!(run.status == 0 && run.out.contains("from 1 to 5004"), "{run:?}");
    let expected = [run_of(|line| line).into(), with_indexes(["5001", "5002", "5003", "5004"])];
    assert!(sandbox.read("new.pbk").unwrap() == expected.concat());
}

#[test]
fn renumbered_line_stays_within_the_limit() {
    let line = ",1,,,,5,,,,,";
    let sandbox =
        Sandbox::with_book(line.replacen('1', &format!("{}1", "0".repeat(65_536 - line.len())), 1));
    assert_eq!(sandbox.run("fix book.pbk -o new.pbk --renumber 10").status, 0);
    assert_eq!(sandbox.run("list new.pbk --format jsonl").values("index")[0], 10);
}

#[test]
fn index_above_32_bits_is_refused_even_with_lossy() {
    let sandbox = Sandbox::with_book("1,1,,,,5,,,,,\r\n".repeat(2));
    let run = sandbox.run("fix book.pbk -o new.pbk --lossy --renumber 4294967295");
    assert!(run.status == 1 && run.err.contains("4294967295"), "{run:?}");
    assert_eq!(sandbox.files(), ["book.pbk"]);
    assert_eq!(sandbox.run("fix book.pbk -o new.pbk --renumber 4294967294").status, 0);
}

#[test]
fn report_names_renumber_only_for_a_list_without_indexes() {
    let list = "Country,Phone\nUS,503-555-0101\nUS,503-555-0102\n";
    for (input, flags, times, indexes) in [
        (list, "", 1, [0, 0]),
        (list, "--renumber 5", 0, [5, 6]),
        ("Index,Country,Phone\n0,US,503-555-0101\n1,US,503-555-0102\n", "", 0, [0, 1]),
        ("0,1,,,,5,,,,,\r\n0,1,,,,6,,,,,\r\n", "", 0, [0, 0]),
    ] {
        let sandbox = Sandbox::with_book(input);
        let run = sandbox.run(&format!("fix book.pbk -o new.pbk {flags}"));
        assert_eq!(run.out.matches("--renumber").count(), times, "{run:?}");
        let written = sandbox.run("list new.pbk --format jsonl").values("index");
        assert_eq!(written, serde_json::json!(indexes));
    }
}
