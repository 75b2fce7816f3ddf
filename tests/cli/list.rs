use std::io::Read;

use crate::sandbox::{Run, Sandbox};
use crate::{CLEAN, CLEAN_REGIONS};

const HOSTILE: &str = "1,1,1,\u{1b}[2J\u{9b}\u{7f}\u{202e},,+1 555,,,,,=cmd|' /c x'!A0\r\n2,1,1,'=a;\"b\"\\u{41},,-5\t,,,,,@x\r\n";

#[test]
fn filters() {
    let sandbox = Sandbox::with_book(CLEAN);
    sandbox.write("book.pbr", CLEAN_REGIONS);
    for (filter, indexes) in [
        ("--country 44", &[4, 5][..]),
        ("--country 44,91", &[4, 5, 6]),
        ("--region yorkshire", &[3, 4, 5]),
        ("--region 1", &[1, 2, 3]),
        ("--area-code 0113", &[4]),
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
            !(out + &err).contains(|c: char| (c.is_control() && c != '\n') || c == '\u{202e}'),
            "{call}"
        );
    }
    assert_eq!(
        sandbox.run("list book.pbk --format jsonl").json()[0]["name"],
        "\u{1b}[2J\u{9b}\u{7f}\u{202e}"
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
fn other_code_pages_need_their_name() {
    let sandbox =
        Sandbox::with_book(b"1,7,0,\xCC\xEE\xF1\xEA\xE2\xE0,495,5550100,,,,,\r\n".repeat(3));
    let assumed = sandbox.run("list book.pbk --format jsonl");
    assert!(
        assumed.json()[0]["name"] == "Ìîñêâà" && assumed.err.matches("--encoding").count() == 1
    );
    for mode in ["", "--lenient"] {
        let named =
            sandbox.run(&format!("list book.pbk --format jsonl --encoding windows-1251 {mode}"));
        assert!(named.json()[0]["name"] == "Москва" && named.err.is_empty());
    }
}

#[test]
fn late_rejection_prints_nothing_even_from_a_pipe() {
    let book = CLEAN.repeat(3000) + "7,+44,,,,5,,,,,";
    for call in ["list -", "list - --format csv", "list - --format jsonl", "stats -"] {
        let run = Sandbox::new().pipe(call, book.as_bytes().chunks(5000));
        assert!(
            run.status == 1 && run.out.is_empty() && run.err.contains("<stdin>:18001:3"),
            "{run:?}"
        );
    }
}

#[test]
fn closed_pipe_is_no_error_and_hides_none() {
    let sandbox = Sandbox::with_book(CLEAN.replace("206", "2-6").repeat(5000));
    for (call, status) in
        [("list", 0), ("check --format jsonl", 0), ("check --format jsonl --deny-warnings", 1)]
    {
        let mut child = sandbox.command(&format!("{call} book.pbk")).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, &*run.err), (status, ""), "{call}");
    }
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
