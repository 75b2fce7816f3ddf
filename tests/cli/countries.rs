use serde_json::json;

use crate::sandbox::Sandbox;

const BOOK: &str = "1,107,0,Regina,306,555-0101,0,0,0,0,\r\n2,47,0,Oslo,,5550 1010,0,0,0,0,\r\n3,999,0,,02,5,0,0,0,0,\r\n\
                    4,708,0,,,5,0,0,0,0,\r\n5,992,0,,,5,0,0,0,0,\r\n6,290,0,,,5,0,0,0,0,\r\n";

#[test]
fn filter_takes_names_and_iso_codes() {
    for (country, indexes) in [
        ("CANADA", json!([1])),
        ("ca", json!([1])),
        ("no,107", json!([1, 2])),
        ("Canada, Norway", json!([1, 2])),
        ("1", json!([])),
        ("999", json!([3])),
        ("Tajikistan", json!([4, 5])),
        ("St. Helena, Ascension & Tristan da Cunha", json!([6])),
    ] {
        let run =
            Sandbox::with_book(BOOK).run_with("list book.pbk --format jsonl --country", &[country]);
        assert_eq!((run.status, run.values("index")), (0, indexes), "{country}");
    }
}

#[test]
fn unknown_name_is_a_wrong_call_with_suggestions() {
    for (typed, suggested) in
        [("Cnaada", "Canada"), ("Kingdom", "United Kingdom"), ("Kinshasa", "Congo - Kinshasa")]
    {
        let run = Sandbox::with_book(BOOK).run(&format!("stats book.pbk --country {typed}"));
        assert!(run.status == 2 && run.err.contains(suggested), "{run:?}");
    }
}

#[test]
fn dial_adds_two_last_keys() {
    let run = Sandbox::with_book(BOOK).run("list book.pbk --format jsonl --dial");
    let ends = [
        r#""country":"Canada","canonical_number":"+1 (306) 555-0101"}"#,
        r#""country":"Norway","canonical_number":"+47 5550 1010"}"#,
        r#""country":null,"canonical_number":"+999 (02) 5"}"#,
    ];
    assert!(
        run.status == 0
            && run.out.lines().zip(ends).filter(|(line, end)| line.ends_with(end)).count() == 3,
        "{run:?}"
    );
}

#[test]
fn csv_with_dial_comes_back_through_fix() {
    for flags in ["--dial", "--dial --no-formula-guard"] {
        let sandbox = Sandbox::with_book(BOOK);
        sandbox.write("sheet.csv", sandbox.run(&format!("list book.pbk --format csv {flags}")).out);
        let run = sandbox.run("fix sheet.csv -o out.pbk");
        assert_eq!(sandbox.read("out.pbk"), Some(BOOK.into()), "{run:?}");
    }
}
