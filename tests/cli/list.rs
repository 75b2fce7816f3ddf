use crate::sandbox::{Run, Sandbox};
use crate::{CLEAN, CLEAN_REGIONS};

const HOSTILE: &str = "1,1,1,\u{1b}[2J\u{9b}\u{7f}\u{202e}\u{200e}\u{200f}\u{61c},,+1 555,,,,,=cmd|' /c x'!A0\r\n2,1,1,'=a;\"b\"\\u{41},,-5\t,,,,,@x\r\n";

#[test]
fn filters() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("book.pbr", CLEAN_REGIONS);
    for (filter, indexes) in [
        ("--country 44", &[4, 5][..]),
        ("--country 44,39", &[4, 5, 6]),
        ("--region yorkshire", &[3, 4, 5]),
        ("--region 1", &[1, 2, 3]),
        ("--area-code 02", &[6]),
        ("--name YORK", &[5]),
        ("--speed 9600", &[1, 2, 3, 4]),
        ("--speed 128000", &[5]),
        ("--modem --country 44", &[4]),
        ("--isdn", &[1, 5]),
        ("--multicast", &[4]),
        ("--sign-up", &[3]),
        ("--no-surcharge", &[2, 4, 5, 6]),
    ] {
        let listed = sandbox.run(&format!("list book.pbk --format jsonl {filter}")).json();
        assert_eq!(
            listed.iter().map(|pop| pop["index"].as_u64().unwrap()).collect::<Vec<_>>(),
            indexes,
            "{filter}"
        );
        assert_eq!(
            sandbox.run(&format!("stats book.pbk --format json {filter}")).json()[0]["entries"],
            indexes.len()
        );
    }
}

#[test]
fn control_characters_never_come_out_raw() {
    let sandbox = Sandbox::with_book(format!("{HOSTILE}\u{1b}]0;title\u{7}\r\n"));
    sandbox.write("book.pbr", "2\r\n\u{1b}[31m\u{85}");
    for call in [
        "list",
        "list --format csv --no-formula-guard",
        "list --format jsonl",
        "list --lenient",
        "stats",
        "stats --format json",
        "check",
        "check --format jsonl",
        "fix -o out.pbk",
    ] {
        let Run { out, err, .. } = sandbox.run(&format!("{call} book.pbk"));
        assert!(
            !(out + &err).contains(|c: char| (c.is_control() && c != '\n')
                || "\u{202e}\u{200e}\u{200f}\u{61c}".contains(c)),
            "{call}"
        );
    }
    assert_eq!(
        sandbox.run("list book.pbk --format jsonl").json()[0]["name"],
        "\u{1b}[2J\u{9b}\u{7f}\u{202e}\u{200e}\u{200f}\u{61c}"
    );
}

#[test]
fn csv_has_no_formulas_unless_asked() {
    let sandbox = Sandbox::with_book(HOSTILE);
    let formulas = |flag| {
        let out = sandbox.run(&format!("list book.pbk --format csv {flag}")).out;
        let rows: Vec<_> =
            csv::Reader::from_reader(out.as_bytes()).into_records().map(Result::unwrap).collect();
        rows.iter().flatten().filter(|cell| cell.starts_with(['=', '+', '-', '@'])).count()
    };
    assert_eq!(["", "--no-formula-guard"].map(formulas), [0, 4]);
}

#[test]
fn own_csv_comes_back_unchanged() {
    let sandbox = Sandbox::with_book(format!("{HOSTILE}{CLEAN}9,1,2,Zürich,,5,,,,,\u{1a}\r\n"));
    sandbox.write("book.pbr", CLEAN_REGIONS);
    sandbox.write("sheet.csv", sandbox.run("list book.pbk --format csv").out);
    assert_eq!(
        sandbox.run("list sheet.csv --lenient --format jsonl"),
        sandbox.run("list book.pbk --format jsonl")
    );
}

#[test]
fn csv_has_no_formulas_where_semicolons_split_it() {
    let names = ["x;=1+1;", "x; +1", "x;\"@a", "＝1+1", " ＠a", "a;－1", "'＝1", "a;b"];
    let book: String = names.map(|name| format!("1,1,0,{name},,5,,,,,{name}\r\n")).concat();
    let sandbox = Sandbox::with_book(book);
    let csv = sandbox.run("list book.pbk --format csv").out;
    for cell in csv.split([',', ';', '\n']) {
        assert!(
            !cell.trim_start_matches([' ', '"']).starts_with(|c| "=+-@＝＋－＠".contains(c)),
            "{cell}"
        );
    }
    sandbox.write("sheet.csv", csv);
    assert_eq!(
        sandbox.run("list sheet.csv --lenient --format jsonl").values("name"),
        serde_json::json!(names.map(str::trim))
    );
}

#[test]
fn code_page_is_detected_unless_it_is_named() {
    let sandbox = Sandbox::with_book(
        format!("{}1,7,0,", CLEAN.repeat(2000))
            .bytes()
            .chain(*b"\xCC\xEE\xF1\xEA\xE2\xE0,495,5550100,,,,,\r\n")
            .collect::<Vec<_>>(),
    );
    for mode in ["", "--lenient"] {
        let list =
            |flag| sandbox.run(&format!("list book.pbk --country 7 --format jsonl {mode} {flag}"));
        let (detected, named) = (list(""), list("--encoding windows-1252"));
        assert!(
            detected.json()[0]["name"] == "Москва"
                && detected.err.matches("--encoding").count() == 1
        );
        assert!(detected.err.contains("windows-1251"), "{detected:?}");
        assert!(named.json()[0]["name"] == "Ìîñêâà" && named.err.is_empty());
    }
    assert!(sandbox.run("check book.pbk").out.contains("Москва"));
}

#[test]
fn stats_counts_every_entry_with_a_bounded_number_of_keys() {
    let book: String = (0..20_000).rev().map(|country| format!(",{country},,,,5,,,,,\n")).collect();
    let stats = &Sandbox::with_book(book).run("stats book.pbk --format json").json()[0];
    assert_eq!(
        (stats["countries"].as_array().unwrap().len(), &stats["other_countries"]),
        (4096, &(20_000 - 4096).into())
    );
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Sandbox::new().run(&format!("completions {shell}")).out.contains("deny-warnings"));
    }
}

#[test]
fn table_shows_a_speed_with_no_maximum_as_open() {
    let run = Sandbox::with_book("1,1,0,A,,5,9600,,,,\r\n2,1,0,B,,5,,300,,,").run("list book.pbk");
    assert!(run.out.contains(" 9600+ ") && run.out.contains(" 0-300 "), "{run:?}");
}

#[cfg(feature = "serde")]
#[test]
fn decoded_entry_serialises_as_the_json_of_list() {
    let book = b"1,7,1,\xCC\xEE\xF1\xEA\xE2\xE0,495,555-0100,9600,56000,0,96,ISP\r\n2,7,0,Tver,,5,,,,,\r\n3,7,9,,,6,,,,,";
    let sandbox = Sandbox::with_book(book);
    sandbox.write("book.pbr", "1\r\nМосковская\r\n");
    let files = cpsp::PhonebookFiles::open(sandbox.path("book.pbk")).unwrap();
    let (decoder, regions) = (files.decoder(), files.regions());
    let json = |pop| serde_json::to_string(&decoder.entry(&pop, &regions)).unwrap() + "\n";
    let lines: String = files.phonebook().iter().map(json).collect();
    assert!(lines.contains(r#""region":"Московская","name":"Москва""#), "{lines}");
    assert_eq!(lines, sandbox.run("list book.pbk --format jsonl").out);
}

#[test]
fn country_filter_knows_the_names_that_the_importer_does() {
    for name in ["DEU", "Korea, Rep.", "Federal Republic of Germany", "Canada (CA)", "BES", "UK"] {
        let sandbox = Sandbox::new();
        sandbox.write("list.csv", format!("Country;Phone\n{name};555 0100\nItaly;555 0100\n"));
        assert_eq!(sandbox.run("fix list.csv -o book.pbk").status, 0, "{name}");
        let run = sandbox.run_with("list book.pbk --format jsonl --country", &[name]);
        assert_eq!(run.json().len(), 1, "{name}: {run:?}");
    }
}
