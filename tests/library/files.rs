//! Phonebooks that own their bytes.

use cpsp::{OpenError, Options, PhonebookFiles, ReadError, Verdict};

use crate::{LINE, as_a_client};

fn open(files: &[(&str, &[u8])]) -> Result<PhonebookFiles, OpenError> {
    open_with(Options::new(), files)
}

fn open_with(options: Options, files: &[(&str, &[u8])]) -> Result<PhonebookFiles, OpenError> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    options.open(folder.path().join("book.pbk"))
}

#[test]
fn region_file_is_found_in_any_letter_case_or_not_needed() {
    let files = open(&[("book.pbk", LINE.as_bytes()), ("BOOK.Pbr", b"1\r\nNorth")]).unwrap();
    let pop = files.phonebook().iter().next().unwrap();
    assert_eq!(files.regions().get(pop.region_id).name().unwrap(), "North");
    assert!(open(&[("book.pbk", LINE.as_bytes())]).unwrap().regions().is_empty());
}

#[test]
fn long_book_that_stops_gives_the_entries_before() {
    let book = LINE.repeat(9000) + "the end\r\n" + &LINE.repeat(9000) + ",,,,,,,,,,,,";
    let error = open(&[("book.pbk", book.as_bytes())]).unwrap_err().error;
    assert!(matches!(error, ReadError::Stopped(stop) if stop.diagnostic().line == 9001));
    let files = open_with(as_a_client(), &[("book.pbk", book.as_bytes())]).unwrap();
    assert!(
        matches!(files.phonebook().summary().verdict, Verdict::Stopped(cause) if cause.line == 9001)
    );
    assert_eq!(files.phonebook().split(3).flatten().count(), 9000);
}

#[test]
fn small_book_keeps_its_bytes_past_a_stop_and_an_overlong_line() {
    let book = format!("{LINE}the end\r\n{}\r\n{LINE}", "x".repeat(300_000));
    let files = open_with(as_a_client(), &[("book.pbk", book.as_bytes())]).unwrap();
    assert!(files.phonebook_bytes() == book.as_bytes());
}

#[test]
fn options_keep_hidden_entries_from_a_path_and_from_bytes() {
    let (folder, book) = (tempfile::tempdir().unwrap(), format!("7,1,1,,,5,,,,1,\r\n{LINE}"));
    let path = folder.path().join("book.pbk");
    std::fs::write(&path, &book).unwrap();
    for (keep, indexes) in [(false, &[1][..]), (true, &[7, 1])] {
        let options = Options::new().keep_hidden(keep);
        for files in
            [options.open(&path).unwrap(), options.files(book.clone().into(), None).unwrap()]
        {
            assert!(files.phonebook().iter().map(|pop| pop.index).eq(indexes.iter().copied()));
            assert_eq!(files.phonebook().split(2).flatten().count(), indexes.len());
            assert_eq!(files.region_file_bytes(), None);
        }
    }
}

#[test]
fn bytes_are_validated_and_kept_whole() {
    let own =
        |book: &str, regions: &str| PhonebookFiles::from_bytes(book.into(), Some(regions.into()));
    assert!(own(LINE, "North").unwrap_err().is_in_region_file());
    assert!(!own("1,x,,,,,,,,,", "0").unwrap_err().is_in_region_file());

    let stops = format!("{LINE}stop\r\n{LINE}");
    assert_eq!(own(&stops, "1\r\nNorth").unwrap_err().diagnostic().line, 2);
    let files = as_a_client().files(stops.clone().into(), Some("1\r\nNorth".into())).unwrap();
    assert_eq!((files.phonebook_bytes(), files.regions().len()), (stops.as_bytes(), 1));
    assert_eq!(files.phonebook().summary().ensure_complete().unwrap_err().diagnostic().line, 2);
}

#[test]
fn errors_name_the_file_at_fault() {
    let overlong = [b'1'; 300_000];
    for (files, name, is_rejected) in [
        (&[][..], "book.pbk", false),
        (&[("book.pbk", &b"1,x,,,,,,,,,"[..])], "book.pbk", true),
        (&[("book.pbk", &overlong[..])], "book.pbk", true),
        (&[("book.pbk", LINE.as_bytes()), ("book.pbr", b"North")], "book.pbr", true),
    ] {
        let error = open(files).unwrap_err();
        assert_eq!(matches!(error.error, ReadError::Rejected(_)), is_rejected);
        assert!(error.path.ends_with(name) && error.to_string().contains(name), "{error}");
    }
}

#[test]
#[cfg(feature = "encoding")]
fn decoder_reads_both_files() {
    let utf_8 = "\u{feff}1,7,1,Москва,495,555-0100,,,,,".as_bytes();
    for book in [b"1,7,1,\xCC\xEE\xF1\xEA\xE2\xE0,495,555-0100,,,,,", utf_8] {
        let files =
            open(&[("book.pbk", book), ("book.pbr", b"1\r\n\xD6\xE5\xED\xF2\xF0")]).unwrap();
        let texts =
            [files.phonebook().iter().next().unwrap().name, files.regions().iter().next().unwrap()];
        assert_eq!(texts.map(|text| files.decoder().decode(text.as_bytes())), ["Москва", "Центр"]);
    }
}

#[test]
#[cfg(feature = "encoding")]
fn bom_wins_in_either_file() {
    use cpsp::encoding::{Decoder, Encoding};
    let cyrillic = Encoding::for_label("1251").unwrap().encode("Москва").unwrap();
    // Without its BOM, the second of these would not pass for UTF-8.
    for unicode in ["Центр", "Å"] {
        let book = |name: &[u8]| [b"1,7,1,", name, b",495,555-0100,,,,,"].concat();
        let regions = |name: &[u8]| [b"1\r\n", name].concat();
        let with_bom = |file: Vec<u8>| [&b"\xEF\xBB\xBF"[..], &file].concat();
        for (book, regions) in [
            (with_bom(book(unicode.as_bytes())), regions(&cyrillic)),
            (book(&cyrillic), with_bom(regions(unicode.as_bytes()))),
        ] {
            let decoder = Decoder::detect(&book[..], &regions, None).unwrap();
            let texts = [unicode.as_bytes(), &cyrillic].map(|text| decoder.decode(text));
            assert_eq!(texts, [unicode, "Москва"]);
            assert_eq!(
                open(&[("book.pbk", &book), ("book.pbr", &regions)]).unwrap().decoder(),
                decoder
            );
        }
    }
}

#[test]
fn bytes_of_both_files_are_kept() {
    let book = LINE.repeat(2) + "the end\r\n" + &LINE.repeat(9000);
    for regions in [None, Some(&b""[..]), Some(b" 1\r\nNorth")] {
        let mut files = vec![("book.pbk", book.as_bytes())];
        files.extend(regions.map(|bytes| ("book.pbr", bytes)));
        let files = open_with(as_a_client(), &files).unwrap();
        assert!(files.phonebook_bytes() == book.as_bytes());
        assert_eq!(files.region_file_bytes(), regions);
    }
}
