//! The one call that repairs or imports, and the encoder under it.

use std::io::Read;

use cpsp::explain::FileKind;
use cpsp::lenient::{Encoder, FixError, Fixed, Fixer, NoteKind, Reader};
use cpsp::{PopEntry, Writer};
use fastrand::Rng;

fn fix(fixer: &Fixer<'_>, input: &[u8]) -> Result<(Vec<u8>, Fixed), FixError> {
    let mut book = Vec::new();
    fixer.fix(input, &mut book, |_| ()).map(|fixed| (book, fixed))
}

#[test]
fn input_that_is_no_table_is_an_error() {
    let fix = |input: &str| fix(&Fixer::new().lossy(true), input.as_bytes());
    assert!(matches!(fix("[Office]\nType=1\n"), Err(FixError::NoTable(FileKind::Ini))));
    assert!(matches!(fix("Dear all,\nthe 3 new numbers follow.\n"), Err(FixError::NoEntries)));
    assert_eq!(fix("").unwrap().1.entries, 0);
}

#[test]
fn loss_is_an_error_unless_it_is_allowed() {
    let (book, regions) = (b"1,1,1,A,,5,,,,,\r\nbroken,1\r\n", b"1\r\nNorth\r\nSouth\r\n");
    let fixer = Fixer::new().region_file(regions);
    assert!(matches!(fix(&fixer, book), Err(FixError::Losses(2))));
    let mut notes = Vec::new();
    let on_note = |note: &cpsp::lenient::Note| notes.push((note.kind, note.is_in_region_file()));
    let fixed = fixer.lossy(true).fix(&book[..], std::io::sink(), on_note).unwrap();
    assert_eq!(notes, [(NoteKind::PastRegionCount, true), (NoteKind::TooFewFields, false)]);
    assert_eq!(
        (fixed.entries, fixed.losses, fixed.region_file.unwrap()),
        (1, 2, b"1\r\nNorth\r\n".into())
    );
}

#[test]
#[cfg(all(unix, target_arch = "x86_64"))]
fn missing_temporary_folder_is_named_as_the_cause() {
    const MISSING: &str = "/no/such/folder";
    // The variable would break the other tests, so this one runs again in a process of its own.
    if std::env::temp_dir() != std::path::Path::new(MISSING) {
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        let run = again.arg("missing_temporary_folder").env("TMPDIR", MISSING).output().unwrap();
        let printed = String::from_utf8_lossy(&run.stdout);
        return assert!(printed.contains("ok. 1 passed"), "{printed}");
    }
    let book = "1,1,0,Bend,541,5550100,,,,,\r\n".repeat(50_000);
    let error = Fixer::new().fix(book.as_bytes(), std::io::sink(), |_| ()).unwrap_err();
    assert!(matches!(error, FixError::TemporaryFile(_)), "{error:?}");
    let message = error.to_string();
    assert!(message.contains(MISSING) && message.contains("fix_seekable"), "{message}");
    let fixed = Fixer::new().fix_seekable(std::io::Cursor::new(book), std::io::sink(), |_| ());
    assert_eq!(fixed.unwrap().entries, 50_000);
}

#[test]
fn stream_is_read_again_for_text_that_comes_late() {
    let (early, late) = ("1,49,,Köln,,5,,,,,\r\n".repeat(60_000), "2,420,,Plzeň,,5,,,,,\r\n");
    let mut book = Vec::new();
    let fixed =
        Fixer::new().fix(early.as_bytes().chain(late.as_bytes()), &mut book, |_| ()).unwrap();
    assert_eq!((fixed.entries, &*fixed.encoding.to_string()), (60_001, "windows-1250"));
    assert!(book.starts_with(b"1,49,0,K\xf6ln,") && book.ends_with(b"Plze\xf2,,5,0,0,0,0,\r\n"));
}

/// Windows' code pages, each with one of its countries.
const CODE_PAGES: [(&str, u32); 14] = [
    ("1250", 48),
    ("1251", 7),
    ("1252", 33),
    ("1253", 30),
    ("1254", 90),
    ("1255", 972),
    ("1256", 20),
    ("1257", 371),
    ("1258", 84),
    ("874", 66),
    ("932", 81),
    ("936", 86),
    ("949", 82),
    ("950", 886),
];

/// Any characters of the page, user-defined ones too. None of it passes for UTF-8, not even in
/// part, since lines in UTF-8 are converted.
fn name_in(page: &str, random: &mut Rng) -> Vec<u8> {
    loop {
        let mut name = Vec::new();
        for _ in 0..random.usize(1..8) {
            match page {
                _ if random.u8(..8) == 0 => name.push(random.u8(b'a'..=b'z')),
                "932" => name.extend([
                    *random.choice(&[0x81, 0x82, 0x88, 0xE5, 0xED, 0xF0]).unwrap(),
                    random.u8(0x80..=0xFC),
                ]),
                "936" | "949" | "950" => {
                    name.extend([random.u8(0x81..=0xFE), random.u8(0xA1..=0xFE)])
                }
                _ => name.push(random.u8(0x80..)),
            }
        }
        if name.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
            return name;
        }
    }
}

#[test]
fn valid_book_comes_back_byte_for_byte_whatever_is_guessed() {
    let mut random = Rng::with_seed(1);
    for (page, own_country) in CODE_PAGES.repeat(40) {
        let country = if random.bool() { own_country } else { CODE_PAGES[random.usize(..14)].1 };
        let (mut book, mut regions) = (Vec::new(), b"2\r\n".to_vec());
        for index in 0..random.usize(1..12) {
            let (name, dun_name) = (name_in(page, &mut random), name_in(page, &mut random));
            let start = format!("{index},{country},1,");
            book.extend(
                [start.as_bytes(), &name, b",10,555-0101,,,,,", &dun_name, b"\r\n"].concat(),
            );
        }
        for _ in 0..2 {
            regions.extend([&name_in(page, &mut random)[..], b"\r\n"].concat());
        }
        let shown = format!("{page}: {} {}", book.escape_ascii(), regions.escape_ascii());
        let (written, fixed) = fix(&Fixer::new().region_file(&regions), &book).expect(&shown);
        assert!(written == book && fixed.region_file == Some(regions), "{shown}");
    }
}

#[test]
fn repaired_line_keeps_the_bytes_of_its_text() {
    // A user-defined character, one that Shift_JIS has twice, Hong Kong's, and no Windows page.
    for (country, name) in [
        (81, &b"\x93\x8c\x8b\x9e\xf0\x40"[..]),
        (81, b"\x93\x8c\x8b\x9e\xed\x40"),
        (852, b"\xad\xbb\xb4\xe4\x90\x68"),
        (7, b"\xed\xcf\xd3\xcb\xd7\xc1"),
        (33, b"Orl\xe9ans\xa0"),
    ] {
        let line = |separator: &str| {
            let (start, end) = (format!("1,{country},1,"), ",1,5,0,0,0,0,\r\n");
            [start.replace(',', separator).as_bytes(), name, end.replace(',', separator).as_bytes()]
                .concat()
        };
        let regions = [name, b"\n"].concat();
        let (book, fixed) = fix(&Fixer::new().region_file(&regions), &line(";")).unwrap();
        assert_eq!(book, line(","), "{}", name.escape_ascii());
        assert_eq!(fixed.region_file.unwrap(), [b"1\r\n", name, b"\r\n"].concat());
        assert_eq!(fixed.needs_conversion, country == 7);
    }
}

#[test]
fn edit_of_a_row_is_written_and_made_to_fit() {
    let long = "x".repeat(400);
    for file in ["1,1,0,A,1,5,0,0,0,0,\r\n", "1;1;0;A;1;5;0;0;0;0;\r\n"] {
        let book = file.repeat(20);
        let mut reader = Reader::new(book.as_bytes(), None);
        for (region_id, name, written) in [
            (7, "A", &b"1,1,7,A,1,"[..]),
            (0, "Köln, Süd", b"1,1,0,K\xf6ln S\xfcd,1,"),
            (0, &long, format!("1,1,0,{},1,", &long[..31]).as_bytes()),
        ]
        .repeat(2)
        {
            let mut row = reader.next_row().unwrap().unwrap();
            row.entry = row.entry.map(|pop| PopEntry { region_id, name: name.into(), ..pop });
            let mut writer = Writer::new(Vec::new());
            assert!(!Encoder::choosing(None).write_row(&row, &mut writer, |_| ()).unwrap());
            assert_eq!(writer.into_inner(), [written, b"5,0,0,0,0,\r\n"].concat());
        }
    }
}

#[test]
fn whatever_is_made_to_fit_can_be_written() {
    let encoder = Encoder::choosing(None);
    let fitted = |area_code: &str| {
        encoder.fit(&PopEntry { area_code: area_code.into(), ..PopEntry::default() }, |_| ())
    };
    assert_eq!(
        ["0-1", "n/a", "012345678901"].map(|code| fitted(code).area_code),
        [&b"01"[..], b"", b"01234567890"]
    );

    let mut random = Rng::with_seed(1);
    for _ in 0..2000 {
        let mut text = || -> Vec<u8> {
            (0..random.usize(..70))
                .map(|_| *random.choice(b"0011 -,\r\n\"a\xC3\xA9\xFF\0").unwrap())
                .collect()
        };
        let [name, area_code, access_number, dun_name] = [text(), text(), text(), text()];
        let pop =
            cpsp::OwnedPopEntry { name, area_code, access_number, dun_name, ..Default::default() };
        let fitted = encoder.fit(&pop.as_entry(), |_| ());
        Writer::new(Vec::new()).write_entry(&fitted.as_entry()).expect("it was made to fit");
    }
}

#[test]
fn line_that_declares_the_separator_of_regions_moves_no_id() {
    let names = |file: &str| {
        let regions = cpsp::lenient::Regions::parse(file.as_bytes(), None, |_| ()).unwrap();
        [1, 2, 3].map(|id| regions.name(id).unwrap_or_default().to_owned())
    };
    assert_eq!(names("\nsep=;\nNorth\nSouth"), ["North", "South", ""]);
    assert_eq!(names("3\nNorth\nsep=x\nSouth"), ["North", "sep=x", "South"]);
}

#[test]
fn region_with_an_id_keeps_a_last_byte_that_may_be_a_letter() {
    // Windows-1252 has a no-break space where code page 850 has this a with an accent.
    let fixer = Fixer::new().region_file(b"1,Bogot\xA0\r\n2,Cali\r\n");
    let (_, fixed) = fix(&fixer, b"1,57,1,Norte,601,5550101,0,0,0,0,\r\n").unwrap();
    assert_eq!(fixed.region_file.unwrap(), b"2\r\nBogot\xA0\r\nCali\r\n");
}
