//! What only the library's lenient API shows. The saved forms are tested through the binary.

use cpsp::lenient::{Choices, NoteKind, Reader};
use cpsp::{Code, Field, ReadError};

use crate::LINE;

#[test]
fn hidden_entries_are_kept_on_request() {
    let file = b"1,44,1,Leeds,0113,496-0123,9600,56000,0,41,";
    let mut hiding = Reader::new(&file[..], None);
    let row = hiding.next_row().unwrap().unwrap();
    assert_eq!((row.entry, row.notes[0].kind), (None, NoteKind::Hidden));
    let mut keeping = Reader::new(&file[..], None).keep_hidden(true);
    assert_eq!(keeping.next_row().unwrap().unwrap().entry.unwrap().flags.bits(), 41);
}

#[test]
fn overlong_line_rejects_here_too() {
    let file = format!("{LINE}{}\r\n{LINE}", "x".repeat(65_537));
    let mut reader = Reader::new(file.as_bytes(), None);
    assert_eq!(reader.next_row().unwrap().unwrap().line, 1);
    let Err(ReadError::Rejected(error)) = reader.next_row() else { panic!("not rejected") };
    assert_eq!((error.diagnostic().code, error.diagnostic().line), (Code::LineTooLong, 2));
    assert!(reader.next_row().unwrap().is_none());
}

/// Found by the fuzz target.
#[test]
fn entry_with_no_bare_number_is_no_header() {
    let mut reader = Reader::new(&b"1.0,44.0,0.0,id,,,0.0,0.0,0.0,0.0,name"[..], None);
    assert_eq!(reader.next_row().unwrap().unwrap().entry.unwrap().name, "id");
}

/// Found by the fuzz target.
#[test]
fn name_full_of_semicolons_does_not_choose_the_separator() {
    let mut reader = Reader::new(&b"1\t44\t0\t\";5;;;;;;;;;\"\t\t5\t\t\t\t\t"[..], None);
    assert_eq!(reader.next_row().unwrap().unwrap().entry.unwrap().name, ";5;;;;;;;;;");
}

/// The entries as a phonebook has them, and the name of each loss.
fn read_with(file: &str, choices: Choices) -> String {
    let (mut reader, mut lines) = (Reader::new(file.as_bytes(), None).choices(choices), Vec::new());
    while let Some(row) = reader.next_row().unwrap() {
        lines.extend(
            row.notes.iter().filter(|note| note.kind.is_loss()).map(|note| note.kind.to_string()),
        );
        lines.extend(row.entry.map(|pop| {
            let cpsp::PopEntry {
                country_code,
                region_id,
                name,
                area_code,
                access_number,
                max_speed,
                ..
            } = pop;
            format!("{country_code},{region_id},{name},{area_code},{access_number},{max_speed}")
        }));
    }
    lines.join(" / ")
}

fn read(file: &str) -> String {
    read_with(file, Choices::new())
}

#[test]
fn countries() {
    let country = |cell: &str| read(&format!("country;phone\n{cell};5550105"));
    for cell in [
        "+44",
        "＋４４",
        "0044",
        "(+44)",
        "'+44",
        "GB",
        "uk",
        "United Kingdom (+44)",
        "44 - United Kingdom",
    ] {
        assert_eq!(country(cell), "44,0,,,5550105,0", "{cell}");
    }
    assert_eq!(
        ["Canada (44)", "n/a", "Atlantis", "999"].map(country),
        ["country-differs", "missing-country", "unknown-country", "unknown-country"]
    );
    assert_eq!(
        read("Country,Country code,Phone\nCanada,1,5550105\nNorway,,5550105"),
        "1,0,,,5550105,0 / 47,0,,,5550105,0"
    );
}

#[test]
fn whole_numbers() {
    for (number, expected) in [
        ("+47 5550 1010", "47,0,,,5550 1010,0"),
        ("+15035550101", "1,0,,503,5550101,0"),
        ("+39(02)555-0101", "39,0,,02,555-0101,0"),
        ("+44 (0)113 496 0123", "44,0,,113,496 0123,0"),
        ("(+420) 255 501 010", "420,0,,,255 501 010,0"),
        ("\u{202a}+1\u{a0}(503)\u{a0}555‑0101\u{202c}", "1,0,,503,555-0101,0"),
        ("555-0101", "no-country-column"),
    ] {
        assert_eq!(read(&format!("Phone\n{number}")), expected);
    }
    assert_eq!(read("Area,Phone\n503,+1 503 555 0101"), "1,0,,503,555 0101,0");
    assert_eq!(
        read("Country,Phone\n1,(503) 555-0101\n1,+1 555"),
        "1,0,,503,555-0101,0 / impossible-number / 1,0,,,+1 555,0"
    );
    let canada = Choices::new().set(Field::CountryCode, "107");
    assert_eq!(
        read_with("Phone\n+1 (306) 555-0101\n+47 21234567\n555-0101", canada),
        "107,0,,306,555-0101,0 / 47,0,,,21234567,0 / 107,0,,,555-0101,0"
    );
}

#[test]
fn rows() {
    for (file, expected) in [
        (
            "name,country,phone\n\"Bad\r\nEms\",49,5550105\n\"A\n\nB\",49,55506",
            "49,0,Bad Ems,,5550105,0 / 49,0,A  B,,55506,0",
        ),
        ("country,phone,name\n49,5550105,\"Bad\nEms\"", "49,0,Bad Ems,,5550105,0"),
        ("1,1,0,\"Bad\nEms\",,5550105,,,,,", "1,0,Bad Ems,,5550105,0"),
        (
            "1,1,0,\"A,,5550105,,,,,\n2,1,0,B,,55506,,,,,\n3,1,0,C\",,55507,,,,,",
            "1,0,\"A,,5550105,0 / 1,0,B,,55506,0 / 1,0,C\",,55507,0",
        ),
        ("\"country;name;phone\",,\n\"1;\"\"A;B\"\";5550105\",,", "1,0,A;B,,5550105,0"),
        ("country,name,phone,max\n1,A,5550105\n1,B", "1,0,A,,5550105,0 / too-few-fields"),
        (
            "country,name,phone\n1,A,5550105\n\u{feff}Phone;Country\n55506;44\nPhone;Country\n55507;44",
            "1,0,A,,5550105,0 / 44,0,,,55506,0 / 44,0,,,55507,0",
        ),
        (
            "1,1,0,A,,5550105,,,,,\n2;1;0;B;;55506;;;;;\n3,1,0,C,,55507,,,,,",
            "1,0,A,,5550105,0 / 1,0,B,,55506,0 / 1,0,C,,55507,0",
        ),
        ("Our list,,\nas of,May,\ncountry,name,phone\n1,A,5550105", "1,0,A,,5550105,0"),
    ] {
        assert_eq!(read(file), expected, "{file}");
    }
}

#[test]
fn columns_by_position() {
    let narrow = Choices::new()
        .column(Field::Name, "1")
        .column(Field::AccessNumber, "3")
        .set(Field::CountryCode, "1");
    assert_eq!(
        read_with("Salem,busy,5550105", narrow.clone()),
        "extra-text / 1,0,Salem,,5550105,0"
    );
    assert_eq!(
        read_with("Salem,busy,5550105", narrow.clone().skip_column("2")),
        "1,0,Salem,,5550105,0"
    );
    assert_eq!(
        read_with("Salem,,5550105", narrow.column(Field::AreaCode, "Vorwahl")),
        "no-such-column"
    );
    assert_eq!(
        read_with("x,1,44,0,A,,5550105,,,,,,y", Choices::new().skip_column("1").skip_column("13")),
        "44,0,A,,5550105,0"
    );
}

#[test]
fn names_of_regions_get_ids() {
    let sheet = "country,state,phone\n1,Oregon,5550105\n1,,5550105\n1,Arizona,5550105\n1,Oregon,5550105\n1,2,5550105";
    assert_eq!(
        read(sheet),
        "1,1,,,5550105,0 / 1,0,,,5550105,0 / 1,2,,,5550105,0 / 1,1,,,5550105,0 / 1,3,,,5550105,0"
    );
    assert_eq!(
        read("country,region,phone\n1,1,5550105\n1,Oregon,5550105"),
        "1,1,,,5550105,0 / bad-number"
    );

    let mut reader =
        Reader::new(sheet.as_bytes(), None).regions(["Alaska", "Arizona"].into_iter().collect());
    while reader.next_row().unwrap().is_some() {}
    assert!(reader.into_regions().unwrap().iter().eq(["Alaska", "Arizona", "Oregon", "2"]));
}
