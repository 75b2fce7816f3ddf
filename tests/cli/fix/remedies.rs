//! Each remedy of `fix` is followed, and has to give the book that was meant.

use serde_json::json;

use crate::CLEAN;
use crate::sandbox::Sandbox;

const SALEM: &str = "+1 (503) 555-0101";

/// Runs `fix`, which has to refuse, and gives its first advice.
fn first_help(sandbox: &Sandbox, flags: &str) -> String {
    let run = sandbox.run(&format!("fix book.pbk -o out.pbk {flags}"));
    assert!(run.status == 1 && sandbox.read("out.pbk").is_none(), "{run:?}");
    run.err.lines().find_map(|line| line.strip_prefix("help: ")).unwrap().to_owned()
}

fn assert_gives_salem(sandbox: &Sandbox, flags: &[&str]) {
    let run = sandbox.run_with("fix book.pbk -o out.pbk", flags);
    assert_eq!(run.status, 0, "{flags:?}: {run:?}");
    let dialled = sandbox.run("list out.pbk --dial --format jsonl").values("canonical_number");
    assert_eq!(dialled[0], json!(SALEM), "{flags:?}");
}

#[test]
fn fix_names_the_comma_that_check_names() {
    for (line, said) in [
        ("1,1,0,Dayton, OH,937,5550102,9600,56000,0,0,ISP", "\"937\" is read as the number"),
        ("1,1,0,Dayton, OH,937,5550102,,,,,", "has a comma inside"),
        ("1,1,0,Dayton,937,5550102,9,600,56000,0,0,ISP", "has a thousands separator"),
    ] {
        let sandbox = Sandbox::with_book(format!("{CLEAN}{line}\r\n"));
        let cause = if line.contains("OH") { "has a comma inside" } else { said };
        assert!(sandbox.run("check book.pbk").out.contains(cause));
        assert!(first_help(&sandbox, "").starts_with("remove the comma"), "{line}");
        let run = sandbox.run("fix book.pbk -o out.pbk");
        assert!(run.err.contains(said) && run.err.matches("warning").count() == 1, "{run:?}");
    }
}

#[test]
fn flag_that_is_advised_settles_it() {
    // The file, the flags so far, the advice, and that advice with its blanks filled in.
    for (file, so_far, advice, flags) in [
        (
            "Country,Line\nUS,503-555-0101",
            "",
            "--column access_number=Line",
            "--column access_number=Line",
        ),
        (
            "Country,Notes,Line\nUS,new,503-555-0101",
            "--skip-column Notes",
            "--column access_number=Line",
            "--skip-column Notes --column access_number=Line",
        ),
        (
            "Country,City,Line\nUS,Salem,503-555-0101",
            "--skip-column Line",
            "--column access_number=COLUMN",
            "--column access_number=3",
        ),
        ("City,Phone\nSalem,503-555-0101", "", "--set country_code=CODE", "--set country_code=1"),
        ("Land,Phone\nUS,503-555-0101", "", "--column FIELD=COLUMN", "--column country_code=Land"),
        ("Country,Phone\n,503-555-0101", "", "--set country_code=CODE", "--set country_code=US"),
        (
            "Country,Phone,Notes\nUS,503-555-0101,new",
            "",
            "--skip-column Notes",
            "--skip-column Notes",
        ),
        ("Country,Phone,Ort\nUS,503-555-0101,Salem", "", "--column FIELD=Ort", "--column name=Ort"),
        (
            "Number,Country,Phone\n7,US,503-555-0101",
            "",
            "--column access_number=Phone",
            "--column access_number=Phone",
        ),
        (
            "Country,Phone\nUS,503-555-0101",
            "--column access_number=Tel",
            "a position from 1",
            "--column access_number=2",
        ),
        ("Country,Phone\nWest,+1 503 555-0101", "", "--skip-column", "--skip-column Country"),
        (
            "Country,Phone,Flags,Services\nUS,503-555-0101,0,isdn",
            "",
            "--skip-column services",
            "--skip-column Services",
        ),
        (
            "US,503-555-0101",
            "",
            "--column access_number=POSITION",
            "--column access_number=2 --column country_code=1",
        ),
        (
            "503-555-0101\n5415550102",
            "",
            "--column access_number=POSITION",
            "--column access_number=1 --set country_code=1",
        ),
        (
            "US,Salem,503-555-0101\nUS,Bend,541-555-0102",
            "",
            "--column access_number=POSITION",
            "--column country_code=1 --column name=2 --column access_number=3",
        ),
        (
            "Country,City,Phone\nUS,Омск,503-555-0101",
            "--output-encoding 1252",
            "--output-encoding",
            "--output-encoding 1251",
        ),
        (
            "Country,City,Phone\nUS,OrlÃ©ans,503-555-0101",
            "",
            "--output-encoding windows-1252",
            "--output-encoding windows-1252",
        ),
        (
            "Country,City,Phone\nUS,Sêlem,503-555-0101",
            "--encoding 1253",
            "--encoding",
            "--encoding utf-8",
        ),
        (
            "ID,Country,State,City,ZIP,Phone,A,B,C,D,E\n1,US,Oregon,Salem,97301,503-555-0101,,,,,",
            "",
            "--skip-column",
            "--skip-column ZIP",
        ),
    ] {
        let sandbox = Sandbox::with_book(file);
        let help = first_help(&sandbox, so_far);
        assert!(help.contains(advice), "{file}: {help}");
        assert_gives_salem(&sandbox, &flags.split(' ').collect::<Vec<_>>());
    }
}

#[test]
fn flag_that_is_advised_is_accepted_for_a_header_that_starts_with_a_hyphen() {
    for header in ["- remarks", "--x", "-"] {
        let sandbox = Sandbox::with_book(format!("Country,Phone,{header}\nUS,503-555-0101,new"));
        let help = first_help(&sandbox, "");
        assert!(help.contains(&format!("--skip-column=\"{header}\"")), "{help}");
        assert_gives_salem(&sandbox, &[&format!("--skip-column={header}")]);
    }
}

#[test]
fn edit_that_is_advised_settles_it() {
    const LINE: &str = "1,1,1,Salem,503,555-0101,9600,56000,0,40,,\r\n";
    // The file, the advice, and what is replaced by what to follow it.
    for (file, advice, (from, to)) in [
        ("Country  Phone\nUS       503-555-0101", "between the columns", ("  ", ",")),
        (
            "1  503-555-0101\n1  541-555-0102",
            "between the columns",
            ("1  503-555-0101\n1  ", "Country;Phone\n1;503-555-0101\n1;"),
        ),
        (
            "Country,Phone\nUS,503-555-0101 (ISDN)",
            "one whole number",
            ("503-555-0101 (ISDN)", "+1 503-555-0101"),
        ),
        (
            "Country,Phone\nUS,5.03556E+09",
            "with + and its calling code",
            ("5.03556E+09", "+1 503 555-0101"),
        ),
        ("Country,Phone,Max\nUS,503-555-0101,56.000", "plain digits", ("56.000", "56000")),
        (&LINE.replace("503,", "503"), "a separator too many or too few", ("503555", "503,555")),
        (
            &format!("Help,555-0100\nFax,555-0199\n{LINE}"),
            "delete such a row",
            ("Fax,555-0199\n", ""),
        ),
        (
            &format!("US;Salem;503-555-0101\nUS;Bend;541-555-0102\n{LINE}"),
            "put a header",
            ("US;Salem", "Country;City;Phone\nUS;Salem"),
        ),
    ] {
        let sandbox = Sandbox::with_book(file);
        let help = first_help(&sandbox, "");
        assert!(help.contains(advice), "{file}: {help}");
        let edited = if from == "  " {
            file.replace("       ", to).replace(from, to)
        } else {
            file.replace(from, to)
        };
        sandbox.write("book.pbk", edited);
        assert_gives_salem(&sandbox, &[]);
    }
    for regions in
        ["Washington, DC\nOregon", "1,Washington,DC\n2,Oregon,OR", "2x\nWashington\nOregon"]
    {
        let sandbox = Sandbox::with_book(LINE);
        sandbox.write("book.pbr", regions);
        assert!(first_help(&sandbox, "").contains("one name on each line"));
        sandbox.write("book.pbr", "2\nWashington DC\nOregon");
        assert_gives_salem(&sandbox, &[]);
    }
}

#[test]
fn column_of_bare_numbers_is_no_region_file() {
    for file in ["5035550101\n5415550102", "5035550101\nask us"] {
        let run = Sandbox::with_book(file).run(
            "list book.pbk --lenient --column access_number=1 --set country_code=1 --format jsonl",
        );
        assert_eq!(run.values("area_code")[0], json!("503"), "{run:?}");
    }
}

#[test]
fn report_quotes_the_title_with_a_phone_number() {
    let sandbox = Sandbox::with_book("Our list\nHelp: 555-0100\nCountry,Phone\nUS,503-555-0101");
    let run = sandbox.run("fix book.pbk -o out.pbk");
    assert!(run.status == 0 && run.out.contains("\"Help: 555-0100\" (book.pbk:2)"), "{run:?}");
}

const SHEET_HEADER: &str = "index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,services,dun_name\n";

#[test]
fn misspelt_service_is_named_and_its_column_kept() {
    let row = |services| format!("1,1,,Salem,503,555-0101,0,0,0,{services},\n");
    for file in [
        [SHEET_HEADER, &row("modme")].concat(),
        [SHEET_HEADER, &row("sign-on modme"), &row("hidden isdn")].concat(),
        "Country,Phone,Services\nUS,503-555-0101,isdn modme".to_owned(),
        "Country,Phone,Services\nUS,503-555-0101,modme\nUS,503-555-0102,hidden".to_owned(),
    ] {
        let sandbox = Sandbox::with_book(&file);
        let said = sandbox.run("fix book.pbk -o out.pbk").err;
        assert!(said.contains("the word \"modme\"") && said.contains("modem, isdn"), "{said}");
        assert!(!said.contains("--skip-column"), "{said}");
        sandbox.write("book.pbk", file.replace("modme", "modem"));
        assert_gives_salem(&sandbox, &[]);
    }
    let sandbox = Sandbox::with_book([SHEET_HEADER, &row("hidden modem isnd")].concat());
    assert_eq!(sandbox.run("fix book.pbk -o out.pbk --lossy").status, 0);
    assert_eq!(sandbox.run("list out.pbk --all --format jsonl").values("flags"), json!([41]));

    let sandbox = Sandbox::with_book("Country,Phone,Services\nUS,503-555-0101,V.90");
    assert!(first_help(&sandbox, "").contains("--skip-column Services"));
}

#[test]
fn header_that_was_sorted_in_is_to_be_moved_back() {
    for (format, separator) in [("sheet", ","), ("sheet", ";"), ("csv", ",")] {
        let listed = Sandbox::with_book(CLEAN).run(&format!("list book.pbk --format {format}")).out;
        let listed = listed.replace('\u{feff}', "").replace(',', separator);
        for place in [1, 3, 6] {
            let mut rows: Vec<_> = listed.lines().collect();
            rows[..=place].rotate_left(1);
            let sandbox = Sandbox::with_book(rows.join("\n"));
            let run = sandbox.run("fix book.pbk -o out.pbk");
            assert!(run.err.contains(&format!("book.pbk:{}: \"index", place + 1)), "{run:?}");
            assert!(first_help(&sandbox, "").contains("back to the top"), "{run:?}");
        }
    }
    // A damaged phonebook and a list that are joined are two tables.
    let sandbox = Sandbox::with_book("1,1,0,A,,5,x,,,,\nCountry,Phone\nUS,503-555-0101");
    assert!(!sandbox.run("fix book.pbk -o out.pbk").err.contains("misplaced-header"));
}

#[test]
fn line_that_nothing_can_repair_is_to_be_edited() {
    for (bad, is_repaired) in [("abc", false), ("9600.0", true)] {
        let line = format!("1,1,0,Salem,503,555-0101,{bad},56000,0,40,\r\n");
        let sandbox = Sandbox::with_book(&line);
        let (checked, listed) =
            (sandbox.run("check book.pbk").out, sandbox.run("list book.pbk").err);
        assert_eq!([checked, listed].map(|said| said.contains("cpsp fix")), [is_repaired; 2]);
        if !is_repaired {
            assert!(first_help(&sandbox, "").starts_with("write that value as digits"));
            sandbox.write("book.pbk", line.replace(bad, "9600"));
        }
        assert_gives_salem(&sandbox, &[]);
    }
}

#[test]
fn code_page_is_advised_only_if_it_holds_all_the_names() {
    let list = |city, region| {
        format!("Country,City,State,Phone\nUS,Köln,,503-555-0101\nUS,{city},{region},503-555-0102")
    };
    for flags in ["", "--output-encoding 1251"] {
        for file in [list("Омск", ""), list("", "Омск"), list("📞", "")] {
            let said =
                Sandbox::with_book(file).run(&format!("fix book.pbk -o out.pbk {flags}")).err;
            assert!(said.contains("no Windows code page holds all"), "{said}");
            assert!(!said.contains("--output-encoding"), "{said}");
        }
    }
    let sandbox = Sandbox::with_book(list("Plzeň", ""));
    assert!(first_help(&sandbox, "--output-encoding 1252").ends_with("encoding windows-1250"));
    assert_gives_salem(&sandbox, &["--output-encoding", "windows-1250"]);
}

#[test]
fn code_page_that_is_advised_is_foreign_to_no_entry() {
    for (rows, advised) in [
        ("7,0,Омск", Some("windows-1251")),
        ("48,0,Łódź|49,0,Köln", Some("windows-1250")),
        // Shift JIS holds both, and Windows-1257 these two, but neither is read so at home.
        ("7,0,Омск|81,0,東京", None),
        ("48,0,Łódź|370,0,Kėdainiai", None),
    ] {
        let book: String =
            rows.split('|').map(|row| format!("1,{row},,5550100,,,,,\r\n")).collect();
        let run = Sandbox::with_book(book).run("fix book.pbk -o out.pbk --output-encoding 1252");
        let advice = run.err.lines().find_map(|line| line.split("add --output-encoding ").nth(1));
        assert_eq!((run.status, advice), (1, advised), "{run:?}");
    }
}
