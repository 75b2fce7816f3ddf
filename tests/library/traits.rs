//! What a program expects of the public types.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use cpsp::{
    Country, Effect, Field, InstructionSet, Options, OwnedPopEntry, PopEntry, PopFlags, Severity,
};

use crate::LINE;

fn assert_reads_back<T: Display + FromStr<Err: Debug> + PartialEq + Debug>(
    values: impl IntoIterator<Item = T>,
) {
    for value in values {
        assert_eq!(value.to_string().parse::<T>().unwrap(), value);
    }
    assert!("no such thing".parse::<T>().is_err());
}

#[test]
fn what_is_displayed_can_be_parsed() {
    assert_reads_back([Severity::Warning, Severity::Error]);
    assert_reads_back([Effect::None, Effect::SkipsEntry, Effect::Rejects]);
    assert_reads_back([Field::Index, Field::DunName, Field::RegionName]);
    assert_reads_back([InstructionSet::Scalar, InstructionSet::Avx512, InstructionSet::Neon]);
    assert_reads_back((0..=255).map(PopFlags::from));
    assert_reads_back([44, 107].map(|id| Country::try_from(id).unwrap()));
    assert_reads_back([LINE.parse::<OwnedPopEntry>().unwrap()]);
    assert_eq!(
        ("area_code".parse(), "107".parse::<Country>().map(u32::from)),
        (Ok(Field::AreaCode), Ok(107))
    );
}

#[test]
fn entries_compare_and_sort_whether_borrowed_or_owned() {
    let first = PopEntry::parse(LINE.as_bytes()).unwrap();
    let second = PopEntry { index: 2, name: "A".into(), ..first };
    let owned = first.into_owned();
    assert_eq!((first == owned, owned == first, second == owned), (true, true, false));
    assert!(first < second && owned < second.into_owned());
}

#[test]
fn diagnostics_sort_by_place_and_a_summary_names_its_cause() {
    let mut found = cpsp::diagnostics(b"1,999,,,,5,,,,,\r\nx\r\n");
    assert!(found.by_ref().collect::<Vec<_>>().is_sorted());
    assert_eq!(
        found.summary().unwrap().to_string(),
        "stopped at line 2 (too-few-commas); entries: 1"
    );
}

#[test]
fn options_parse_a_book_with_its_regions() {
    let options = Options::new().keep_hidden(true);
    let (book, regions) =
        options.parse_with_regions(b"1,1,2,A,,5,,,,1,", b"2\r\nWest\r\nEast").unwrap();
    assert_eq!(regions.get(book.iter().next().unwrap().region_id).to_string(), "East");
    assert_eq!(regions, cpsp::Regions::parse(b"02\nWest,East\n").unwrap());
}

#[test]
fn position_comes_with_the_entry() {
    let book = format!("{LINE}\r\n{LINE}");
    let (mut reader, mut buffer, mut chunk) =
        (cpsp::Reader::new(book.as_bytes()), [0; 256], book.as_bytes());
    let mut parser = cpsp::ChunkParser::new(&mut buffer);
    for line in [1, 3] {
        let (pop, at) = reader.next_entry_with_position().unwrap().unwrap();
        assert_eq!((pop.index, at.line), (1, line));
        assert_eq!(parser.next_entry_with_position(&mut chunk).unwrap(), Some((pop, at)));
    }
}

#[cfg(feature = "lenient")]
#[test]
fn lenient_types() {
    use cpsp::encoding::Encoding;
    use cpsp::lenient::{NoteKind, Regions};
    assert_reads_back(NoteKind::ALL.iter().copied());
    assert_reads_back(
        ["ascii", "cp850", "932", "utf-16be"].map(|label| label.parse::<Encoding>().unwrap()),
    );
    let mut regions = Regions::new();
    regions.extend(["Québec", "Ontario", "QUE\u{301}BEC"]);
    assert_eq!((&regions).into_iter().nth_back(1), Some("Ontario"));
    assert_eq!(regions.ids_of("québec").collect::<Vec<_>>(), [1, 3]);
}

#[cfg(all(feature = "lenient", feature = "serde"))]
#[test]
fn serde_forms() {
    use cpsp::encoding::Encoding;
    use cpsp::lenient::{NoteKind, Regions};
    let mut entries = cpsp::entries(LINE.as_bytes());
    let pop = entries.next().unwrap().unwrap();
    let encoding = Encoding::for_label("932").unwrap();
    let values = (
        pop.country().unwrap(),
        entries.position().unwrap(),
        NoteKind::Bom,
        encoding,
        Regions::from_iter(["A"]),
    );
    let json = serde_json::to_string(&values).unwrap();
    assert_eq!(json, r#"[44,{"line":1,"offset":0},"bom","Shift_JIS",["A"]]"#);
    assert_eq!(values, serde_json::from_str(&json).unwrap());
    assert_eq!(serde_json::to_string(&pop.canonical_number()).unwrap(), r#""+44 (0113) 496-0123""#);
}
