use cpsp::{Code, Diagnostic, OwnedPopEntry, PopEntry, Text};

use crate::LINE;

#[test]
fn text_prints_readably_and_pads() {
    let text = Text::new(b"Z\xc3\xbc\x1b\xff");
    assert_eq!(format!("{text}"), r"Zü\u{1b}\xff");
    assert_eq!(
        format!("{:<5}|{:*>5}|{:.2}", Text::from("né"), Text::from("ab"), Text::from("abc")),
        "né   |***ab|ab"
    );
    assert_eq!(format!("{:?} {text:?}", Text::from("a")), r#""a" b"Z\xc3\xbc\x1b\xff""#);
}

#[test]
fn error_names_line_column_field_and_cause() {
    let error = cpsp::Phonebook::parse(format!("{LINE}2,+44,,,,5,,,,,").as_bytes()).unwrap_err();
    let expected = "phonebook rejected at line 2, column 3 (Country Code): a number holds something other than digits [bad-number]; write only the digits 0-9, with no sign, space or unit";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn errors_and_sources_cross_threads() {
    fn boxed(
        error: impl std::error::Error + Send + Sync + 'static,
    ) -> Box<dyn std::error::Error + Send + Sync> {
        error.into()
    }
    let error = cpsp::Phonebook::parse(b"\xFF\xFE").unwrap_err();
    let errors = [
        boxed(error),
        boxed(cpsp::ReadError::from(error)),
        boxed(cpsp::WriteError::Io(error.into())),
    ];
    let (entries, mut reader) =
        (cpsp::entries(LINE.as_bytes()), cpsp::Reader::new(LINE.as_bytes()));
    let thread = std::thread::spawn(move || {
        entries.count() == 1
            && reader.next_entry().is_ok()
            && errors.iter().all(|error| error.to_string().contains("UTF-16"))
    });
    assert!(thread.join().unwrap());
}

#[test]
fn entries_survive_serde_in_any_code_page() {
    let pop = PopEntry {
        name: b"Orl\xE9ans".into(),
        ..cpsp::entries(LINE.as_bytes()).next().unwrap().unwrap()
    };
    let json = serde_json::to_string(&pop).unwrap();
    let expected = r#"{"index":1,"country_code":44,"region_id":1,"name":[79,114,108,233,97,110,115],"area_code":"0113","access_number":"496-0123","min_speed":9600,"max_speed":56000,"reserved":0,"flags":40,"dun_name":"ISP"}"#;
    assert_eq!(json, expected);
    assert_eq!(serde_json::from_str::<OwnedPopEntry>(&json).unwrap().as_entry(), pop);
    let packed = postcard::to_allocvec(&pop.into_owned()).unwrap();
    assert_eq!(postcard::from_bytes::<OwnedPopEntry>(&packed).unwrap().as_entry(), pop);
}

#[test]
fn diagnostics_survive_serde_under_their_stable_names() {
    let found = cpsp::diagnostics(b"1,44").next().unwrap();
    let json = serde_json::to_string(&found).unwrap();
    assert_eq!(
        json,
        r#"{"code":"too-few-commas","field":"country_code","line":1,"column":5,"offset":4,"len":0}"#
    );
    assert_eq!(serde_json::from_str::<Diagnostic>(&json).unwrap(), found);
    for code in Code::ALL {
        assert_eq!(serde_json::to_value(code.effect()).unwrap(), code.effect().to_string());
    }
}

#[test]
fn debug_output_shows_progress_and_not_buffers() {
    let mut reader = cpsp::Reader::new(std::io::Cursor::new(LINE));
    reader.next_entry().unwrap();
    let shown = format!("{reader:?}");
    assert!(shown.contains("lines: 1") && shown.len() < 500, "{shown}");
}
