use cpsp::{Code, CsvPopEntry, Diagnostic, OwnedPopEntry, PopEntry, Summary};

use crate::LINE;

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
fn entries_come_back_from_csv_through_the_adapter() {
    let texts: [&[u8]; 6] = [b"0113", b"true", b"1e3", b"", b"NaN", b"Orl\xE9ans"];
    let pops = texts.map(|text| PopEntry {
        name: text.into(),
        area_code: "0113".into(),
        ..PopEntry::default()
    });
    for has_headers in [true, false] {
        let mut writer = csv::WriterBuilder::new().has_headers(has_headers).from_writer(Vec::new());
        pops.iter().for_each(|pop| writer.serialize(pop.into_owned()).unwrap());
        let file = writer.into_inner().unwrap();
        let records = || csv::ReaderBuilder::new().has_headers(has_headers).from_reader(&file[..]);
        let header = has_headers.then(|| records().byte_headers().unwrap().clone());
        let read = |record: csv::Result<csv::ByteRecord>| {
            record.unwrap().deserialize::<CsvPopEntry>(header.as_ref()).unwrap().0
        };
        assert!(records().into_byte_records().map(read).eq(pops.map(PopEntry::into_owned)));
        let plain = records().deserialize::<OwnedPopEntry>().next().unwrap();
        assert!(plain.unwrap_err().to_string().contains("cpsp::CsvPopEntry"));
    }
}

#[test]
fn forms_of_each_release_still_read() {
    type Stored = (Vec<OwnedPopEntry>, Vec<Diagnostic>, Summary);
    for release in ["0.1.0", "0.2.0", "0.3.0", "0.4.0", "0.5.0", "0.6.0", "0.7.0"] {
        let stem = format!("{}/tests/data/{release}/serde", env!("CARGO_MANIFEST_DIR"));
        let read = |extension: &str| std::fs::read(format!("{stem}.{extension}")).unwrap();
        let book = read("pbk");
        let mut search = cpsp::diagnostics(&book);
        let entries =
            crate::as_a_client().entries(&book).map(|pop| pop.unwrap().into_owned()).collect();
        let expected: Stored = (entries, search.by_ref().collect(), search.summary().unwrap());

        assert_eq!(serde_json::from_slice::<Stored>(&read("json")).unwrap(), expected);
        assert_eq!(postcard::from_bytes::<Stored>(&read("postcard")).unwrap(), expected);
        assert_eq!(toml::from_slice::<OwnedPopEntry>(&read("toml")).unwrap(), expected.0[1]);
        assert_eq!(
            serde_yaml_ng::from_slice::<OwnedPopEntry>(&read("yaml")).unwrap(),
            expected.0[0]
        );
    }
}

#[test]
fn text_that_is_not_utf_8_survives_yaml_toml_and_csv() {
    let pop = cpsp::PopEntry::parse(b"1,33,0,Orl\xe9ans,02,5,,,,,").unwrap().into_owned();
    let yaml = serde_yaml_ng::to_string(&pop).unwrap();
    assert_eq!(serde_yaml_ng::from_str::<cpsp::OwnedPopEntry>(&yaml).unwrap(), pop);
    let yaml = serde_saphyr::to_string(&pop).unwrap();
    assert_eq!(serde_saphyr::from_str::<cpsp::OwnedPopEntry>(&yaml).unwrap(), pop);
    assert_eq!(toml::from_str::<OwnedPopEntry>(&toml::to_string(&pop).unwrap()).unwrap(), pop);

    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.serialize(&pop).unwrap();
    assert!(writer.into_inner().unwrap().ends_with(b"\n1,33,0,Orl\xe9ans,02,5,0,0,0,0,\n"));
}
