//! A book's way through a spreadsheet and back.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;
use crate::{CLEAN, CLEAN_REGIONS};

/// With `book.pbk`, whose values a spreadsheet would like to change, and `clean.pbk`.
fn books() -> Sandbox {
    let sandbox = Sandbox::with_book(include_bytes!("../data/sheet/odd.pbk"));
    sandbox.write("book.pbr", include_bytes!("../data/sheet/odd.pbr"));
    sandbox.write("clean.pbk", CLEAN);
    sandbox.write("clean.pbr", CLEAN_REGIONS);
    sandbox
}

fn sheet(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.run(&format!("list {arguments} --format sheet")).out
}

/// Every value but the region's id, of which it only matters whether it is 0.
fn entries(sandbox: &Sandbox, arguments: &str) -> Vec<Value> {
    let mut entries = sandbox.run(&format!("list {arguments} --all --format jsonl")).json();
    entries.iter_mut().for_each(|pop| pop["region_id"] = (pop["region_id"] == 0).into());
    entries
}

fn fixed(sandbox: &Sandbox, sheet: impl AsRef<[u8]>) -> Vec<Value> {
    sandbox.write("edited.csv", sheet);
    let run = sandbox.run("fix edited.csv -o new.pbk");
    assert_eq!(run.status, 0, "{run:?}");
    entries(sandbox, "new.pbk")
}

#[test]
fn every_value_comes_back_also_from_libreoffice() {
    let sandbox = books();
    let expected = entries(&sandbox, "book.pbk");
    assert_eq!(expected.len(), 8);
    assert_eq!(sheet(&sandbox, "book.pbk"), include_str!("../data/sheet/listed.csv"));
    // LibreOffice 7.4 made the second from the sheet of 0.7, by opening it as UTF-8 and saving it,
    // three times. It made `sheet-libreoffice.csv` from the sheet of 0.5, by one save.
    for file in [
        include_str!("../data/sheet/listed.csv"),
        include_str!("../data/sheet/saved-three-times.csv"),
        include_str!("../data/0.5.0/sheet.csv"),
        include_str!("../data/0.5.0/sheet-libreoffice.csv"),
        include_str!("../data/0.6.0/sheet.csv"),
        include_str!("../data/0.7.0/sheet.csv"),
    ] {
        assert_eq!(fixed(&sandbox, file), expected, "{file}");
    }
}

#[test]
fn every_flag_comes_back_and_deleting_hidden_changes_only_that() {
    let book: String = (0..256).map(|bits| format!("1,1,0,A,,5,,,,{bits},\r\n")).collect();
    let sandbox = Sandbox::with_book(book);
    let flags = |sheet: String| {
        fixed(&sandbox, sheet).iter().map(|pop| pop["flags"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert!(flags(sheet(&sandbox, "book.pbk")).into_iter().eq(0..256));
    assert!(
        flags(sheet(&sandbox, "book.pbk").replace("hidden", ""))
            .into_iter()
            .eq((0..256).map(|bits| bits & !1))
    );
}

#[test]
fn service_is_changed_and_a_row_with_a_new_region_added() {
    let sandbox = books();
    let edited = sheet(&sandbox, "book.pbk").replacen("sign-on modem,", "sign-on isdn,", 1)
        + "9,33,Centre,Orléans,2,38 55 01 00,,,,modem,\n";
    // Under the book's own name, the sheet finds its region file, and the ids stay.
    sandbox.write("book.csv", &edited);
    assert_eq!(sandbox.run("fix book.csv -o book.pbk").status, 0);
    let in_place = sandbox.run("list book.pbk --all --format jsonl");
    assert_eq!(in_place.values("region_id"), json!([1, 2, 3, 0, 7, 4, 1, 1, 5]));
    let entries = fixed(&sandbox, edited);
    assert_eq!((&entries[0]["flags"], &entries[8]["region"]), (&json!(36), &json!("Centre")));
}

#[test]
fn sheets_are_joined_and_filtered() {
    let sandbox = books();
    for (first, second) in [("book.pbk", "clean.pbk"), ("clean.pbk", "book.pbk")] {
        let mut joined = fixed(&sandbox, sheet(&sandbox, first) + &sheet(&sandbox, second));
        let mut expected = [entries(&sandbox, first), entries(&sandbox, second)].concat();
        // The region with no name may get one like "Region 7", but never another region's.
        for pop in joined
            .iter_mut()
            .chain(&mut expected)
            .filter(|pop| pop["index"] == 5 && pop["country_code"] == 999)
        {
            assert!(pop["region"].take().as_str().is_none_or(|name| name.starts_with("Region ")));
        }
        assert_eq!(joined, expected);
    }
    std::fs::remove_file(sandbox.path("new.pbr")).unwrap();
    assert_eq!(
        fixed(&sandbox, sheet(&sandbox, "clean.pbk --country 44")),
        entries(&sandbox, "clean.pbk --country 44")
    );
    assert_eq!(sandbox.read("new.pbr").unwrap(), b"1\r\nYorkshire\r\n");
}

#[test]
fn plain_csv_recommends_the_sheet_and_nothing_unhides_in_silence() {
    let sandbox = books();
    let csv = sandbox.run("list book.pbk --all --format csv").out;
    for edited in
        [csv.replacen("sign-on modem,", "sign-on isdn,", 1), csv.replacen("Lombardia", "Lazio", 1)]
    {
        sandbox.write("edited.csv", edited);
        let run = sandbox.run("fix edited.csv -o new.pbk");
        assert!(
            run.status == 1
                && run.err.contains("--format sheet")
                && !run.err.contains("--skip-column flags"),
            "{run:?}"
        );
    }
    for (file, column) in [(csv, "flags"), (sheet(&sandbox, "book.pbk"), "services")] {
        sandbox.write("edited.csv", file);
        let run = sandbox.run(&format!("fix edited.csv -o new.pbk --lossy --skip-column {column}"));
        assert!(run.err.contains("no longer hidden [unhidden] (3 lines in all)"), "{run:?}");
    }
}

#[test]
fn lithuanian_book_comes_back_in_its_own_code_page() {
    // Š is in the entry's name, or only in that of its region.
    for (name, region) in [(&b"\xD0iauliai"[..], &b"North"[..]), (b"Kursenai", b"\xD0iauliai")] {
        let book = [b"1,370,1,", name, b",41,555010,0,0,0,0,\r\n"].concat();
        let regions = [b"1\r\n", region, b"\r\n"].concat();
        let sandbox = Sandbox::with_book(&book);
        sandbox.write("book.pbr", &regions);
        fixed(&sandbox, sheet(&sandbox, "book.pbk --encoding 1257"));
        assert_eq!([sandbox.read("new.pbk"), sandbox.read("new.pbr")], [Some(book), Some(regions)]);
    }
}

#[test]
fn id_that_a_name_has_got_needs_the_region_file() {
    let sandbox = Sandbox::with_book("1,1,3,A,,5,,,,,\r\n2,1,1,B,,6,,,,,\r\n");
    sandbox.write("book.pbr", "3\r\n \r\nWest\r\nNorth\r\n");
    sandbox.write("edited.csv", sheet(&sandbox, "book.pbk"));
    let run = sandbox.run("fix edited.csv -o new.pbk");
    assert!(run.status == 1 && run.err.contains("--regions FILE"), "{run:?}");
    assert_eq!(sandbox.run("fix edited.csv -o new.pbk --regions book.pbr").status, 0);
    assert_eq!(sandbox.run("list new.pbk --format jsonl").values("region_id"), json!([3, 1]));
}

#[test]
fn first_row_of_a_region_decides_its_letter_case() {
    for (format, edited_rows, name) in
        [("sheet", 2, "YORKSHIRE"), ("sheet", 1, "YORKSHIRE"), ("csv", 2, "YORKSHIRE")]
    {
        let sandbox = books();
        let listed = sandbox.run(&format!("list clean.pbk --format {format}")).out;
        sandbox.write("clean.csv", listed.replacen("Yorkshire", name, edited_rows));
        for is_first_run in [true, false] {
            let run = sandbox.run("fix clean.csv -o clean.pbk");
            assert_eq!(
                run.out.contains("is written \"YORKSHIRE\""),
                is_first_run || edited_rows == 1
            );
            let expected = CLEAN_REGIONS.replace("Yorkshire", name);
            assert_eq!(sandbox.read("clean.pbr").unwrap(), expected.as_bytes(), "{run:?}");
        }
    }
}

#[test]
fn regions_with_like_names_keep_their_entries() {
    let book: String = (1..=5).map(|id| format!("1,1,{id},A,,5,,,,,\r\n")).collect();
    let regions = "5\r\nNorth\r\nNORTH\r\nWest\r\nWest\r\nEast\r\n";
    let sandbox = Sandbox::with_book(book);
    sandbox.write("book.pbr", regions);
    let sheet = sheet(&sandbox, "book.pbk");
    sandbox.write("book.csv", &sheet);
    assert_eq!(sandbox.run("fix book.csv -o book.pbk").status, 0);
    let ids = sandbox.run("list book.pbk --format jsonl").values("region_id");
    assert_eq!((ids, sandbox.read("book.pbr").unwrap()), (json!([1, 2, 3, 4, 5]), regions.into()));

    sandbox.write("book.csv", sheet.replace("East", "West"));
    let run = sandbox.run("fix book.csv -o book.pbk");
    assert!(run.status == 1 && run.err.contains("write the region's id"), "{run:?}");
}

#[test]
fn apostrophe_before_a_number_is_a_marker_except_in_the_csv() {
    let sandbox = Sandbox::with_book("1,39,0,'s-Gravenhage,02,'5550 0123,,,,,'56\r\n");
    let expected = entries(&sandbox, "book.pbk");
    assert_eq!(fixed(&sandbox, sheet(&sandbox, "book.pbk")), expected);
    assert_eq!(fixed(&sandbox, sandbox.run("list book.pbk --format csv").out), expected);
    // A sheet becomes a list if one of its columns is deleted.
    let entry = &fixed(&sandbox, "country_code,area_code,access_number\n39,'02,'5550-0123")[0];
    assert_eq!((&entry["area_code"], &entry["access_number"]), (&json!("02"), &json!("5550-0123")));
}

#[test]
fn sheet_and_csv_come_back_with_every_separator() {
    let sandbox = books();
    let expected = entries(&sandbox, "book.pbk");
    for (names, separator) in
        [(["comma", ","], ','), (["semicolon", ";"], ';'), (["tab", "\t"], '\t')]
    {
        for format in ["sheet", "csv", "csv --dial"] {
            let arguments = format!("list book.pbk --all --format {format} --separator");
            let [by_word, by_character] =
                names.map(|name| sandbox.run_with(&arguments, &[name]).out);
            assert_eq!(by_word, by_character);
            assert!(by_word.contains(&format!("index{separator}country_code{separator}")));
            assert!(by_word.contains(&format!("\n1{separator}39{separator}")));
            assert_eq!(fixed(&sandbox, &by_word), expected, "{by_word}");
        }
    }
    for arguments in
        ["--separator tab", "--format jsonl --separator tab", "--format csv --separator x"]
    {
        assert_eq!(sandbox.run(&format!("list book.pbk {arguments}")).status, 2, "{arguments}");
    }
}

#[test]
fn sheet_holds_what_the_file_says() {
    let book = "1,1,0,A,8-00,555-0199,0,0,0,432,\r\n2,39,0,??,6,55500123,0,0,0,4294967295,\r\n3,1,0,C,,-1196,0,0,0,0,\r\n";
    let sandbox = Sandbox::with_book(book);
    for flags in ["", "--lenient"] {
        let run = sandbox.run(&format!("list book.pbk --format sheet {flags}"));
        assert_eq!((run.status, &*run.err), (0, ""));
        fixed(&sandbox, run.out);
        assert_eq!(sandbox.read("new.pbk").unwrap(), book.replace("8-00", "800").as_bytes());
    }

    sandbox.write("book.pbk", "1,,0,Bend,541,555-0102,0,0,0,0,\r\n2,1,0,B,,5,0,0,0,0,\r\n");
    let run = sandbox.run("list book.pbk --format sheet");
    assert_eq!((run.status, &*run.err), (0, ""));
    sandbox.write("book.csv", &run.out);
    assert_eq!(sandbox.run("fix book.csv -o new.pbk").status, 1);
    assert_eq!(fixed(&sandbox, run.out.replace("\n1,,", "\n1,1,"))[0]["name"], "Bend");
}

#[test]
fn export_prints_nothing_if_a_cell_cannot_hold_something() {
    for (line, flags, said) in [
        (&b"2,1,0,A,,5,,,,,B,remark"[..], "", "after the last field"),
        (b"2,1,0,A,,5,,,,4294967296,", "", "flag"),
        (b"2,1,0,A\xFF,,5,,,,,", "--encoding utf-8", "--encoding"),
        (b"2,1,0,K\xC3\xB6ln,,5,,,,,\r\n3,1,0,K\xF6ln,,5,,,,,", "", "--encoding"),
        (b"2,1,0,A", "--lenient", "too few fields"),
        (b"2,1,0,A,none,5,,,,,", "--lenient", "is not digits"),
    ] {
        let sandbox = Sandbox::with_book([b"1,44,0,Hull,,5,,,,,\r\n", line].concat());
        let run = sandbox.run(&format!("list book.pbk --format sheet {flags}"));
        assert_eq!((run.status, &*run.out), (1, ""), "{run:?}");
        assert!(run.err.contains("book.pbk:2: ") && run.err.contains(said), "{run:?}");
        let filtered = sandbox.run(&format!("list book.pbk --format sheet --country 44 {flags}"));
        assert_eq!(filtered.status, i32::from(flags == "--lenient"));
    }
}

#[test]
fn lenient_list_fails_only_if_it_leaves_out_a_line() {
    for (line, status) in [("2,1,0,A", 1), ("2,1,0,A,none,5,,,,,", 0), ("2,1,0,A,none,5,,,,1,", 0)]
    {
        let sandbox = Sandbox::with_book(format!("1,44,0,Hull,,5,,,,,\r\n{line}"));
        let run = sandbox.run("list book.pbk --lenient");
        assert!(run.status == status && run.out.contains("Hull"), "{run:?}");
    }
}

#[test]
fn deleted_column_is_refused_by_name() {
    let sandbox = books();
    let exported = sheet(&sandbox, "clean.pbk");
    let rows: Vec<Vec<_>> = exported.lines().map(|row| row.split(',').collect()).collect();
    for (column, title) in rows[0].iter().enumerate() {
        let title = title.trim_start_matches('\u{feff}');
        let without =
            |row: &Vec<&str>| [&row[..column], &row[column + 1..]].concat().join(",") + "\n";
        sandbox.write("edited.csv", rows.iter().map(without).collect::<String>());
        let run = sandbox.run("fix edited.csv -o new.pbk");
        assert!(
            run.status == 1 && run.err.contains(&format!("column \"{title}\" has been deleted")),
            "{run:?}"
        );
        if title == "services" {
            assert_eq!(sandbox.run("fix edited.csv -o new.pbk --set services=modem").status, 0);
        }
    }
}

#[test]
fn what_a_spreadsheet_has_damaged_is_refused_unless_it_is_marked() {
    let sandbox = Sandbox::new();
    let header = sheet(&books(), "clean.pbk --country 7");
    for (damaged, marked, note) in [
        ("39,,Roma,6,55500123", "39,,Roma,'6,55500123", "lost-zero"),
        ("39,,Roma,,655500123", "39,,Roma,,'655500123", "lost-zero"),
        ("380,,Kyiv,,445550100", "380,,Kyiv,,'445550100", "lost-zero"),
        ("1,,Bend,541,-1196", "1,,Bend,541,'-1196", "ambiguous-number"),
        ("7,,??????,495,5550100", "7,,?\\u{3f},495,5550100", "lost-letters"),
        ("7,??????,A,495,5550100", "7,?,A,495,5550100", "lost-letters"),
        ("1,,Bend,,5.41556E+09", "1,,Bend,,5415550102", "ambiguous-number"),
    ] {
        for (cells, status) in [(damaged, 1), (marked, 0)] {
            sandbox.write("edited.csv", format!("{header}1,{cells},0,0,0,modem,\n"));
            let run = sandbox.run("fix edited.csv -o new.pbk");
            assert_eq!(
                (run.status, run.err.contains(note)),
                (status, status == 1),
                "{cells}: {run:?}"
            );
        }
    }
}

#[test]
fn wrong_guess_of_the_code_page_changes_no_byte() {
    // Windows-1250 that passes for ISO 8859-2, and code page 850 that ends in a seeming space.
    for book in [&b"1,48,0,Elbl\xB9g,,5,0,0,0,0,\r\n"[..], b"1,57,0,Bogot\xA0,,5,0,0,0,0,\r\n"] {
        let sandbox = Sandbox::with_book(book);
        sandbox.write("edited.csv", sheet(&sandbox, "book.pbk"));
        assert_eq!(sandbox.run("fix edited.csv -o book.pbk").status, 0);
        assert_eq!(sandbox.read("book.pbk").unwrap(), book);
    }
}

#[test]
fn quotes_around_a_value_go_as_they_do_in_the_book() {
    let book =
        "1,44,0,\"Leeds\",113,\"496-0123\",,,,,\r\n2,44,0,\"\"\"Hull\"\"\",,5,,,,,\" UK \"\r\n";
    let sandbox = Sandbox::with_book(book);
    assert_eq!(sandbox.run("fix book.pbk -o repaired.pbk").status, 0);
    let from_sheet = fixed(&sandbox, sheet(&sandbox, "book.pbk"));
    assert_eq!(from_sheet, entries(&sandbox, "repaired.pbk"));
    assert_eq!(from_sheet[0]["name"], "Leeds");
}
