//! Labels, and which encoding is detected.

use cpsp::encoding::{Decoder, Encoding};
use cpsp::lenient::{FixError, Fixer, NoteKind, Reader};

fn book(label: &str, country: u32, names: &str) -> Vec<u8> {
    let text: String =
        names.split('/').map(|name| format!("1,{country},0,{name},,5,,,,,\r\n")).collect();
    Encoding::for_label(label).unwrap().encode(&text).expect(names).into()
}

fn names(file: &[u8]) -> String {
    let (mut reader, mut names) = (Reader::new(file, None), Vec::new());
    while let Some(row) = reader.next_row().unwrap() {
        names.extend(row.entry.map(|pop| pop.name.to_str().unwrap().to_owned()));
    }
    names.join("/")
}

const NATIONAL: [(&str, u32, &str); 29] = [
    ("1250", 48, "Łódź/Kraków/Gdańsk"),
    ("1250", 36, "Győr/Pécs"),
    ("1250", 385, "Šibenik/Čakovec"),
    ("1250", 40, "Braşov/Timişoara"),
    ("1251", 7, "Омск/Тверь/Уфа"),
    ("1251", 380, "Київ/Львів"),
    ("1251", 359, "София/Варна"),
    ("1253", 30, "Αθήνα/Πάτρα"),
    ("1254", 90, "İzmir/Eskişehir/Muğla"),
    ("1255", 972, "חיפה/אילת"),
    ("1256", 20, "القاهرة/الإسكندرية"),
    ("1257", 371, "Rīga/Liepāja"),
    ("1257", 370, "Šiauliai/Panevėžys"),
    ("874", 66, "เชียงใหม่/ภูเก็ต"),
    ("932", 81, "東京/札幌/さいたま"),
    ("936", 86, "北京/上海/深圳"),
    ("950", 886, "台北/高雄/新竹"),
    ("949", 82, "서울/부산"),
    ("koi8-r", 7, "Москва/Новосибирск"),
    ("866", 7, "Москва/Новосибирск"),
    ("iso-8859-2", 48, "Elbląg/Świnoujście"),
    ("1251", 381, "Чачак/Ниш/Београд"),
    ("1251", 387, "Бања Лука/Добој"),
    ("1251", 998, "Тошкент/Бухоро"),
    ("932", 81, "みなみあ"),
    ("1252", 354, "Reykjavík/Ísafjörður"),
    ("1252", 55, "São Paulo/Goiânia"),
    ("1252", 46, "Åre/Växjö/Örebro"),
    ("1252", 33, "Sète/L’Haÿ/Nîmes"),
];

#[test]
fn code_pages_are_detected_from_one_name_or_several() {
    let books = NATIONAL.iter().flat_map(|&(label, country, all)| {
        all.split('/').chain([all]).map(move |some| (label, country, some))
    });
    let misread: Vec<_> = books
        .map(|(label, country, some)| (some, names(&book(label, country, some))))
        .filter(|(some, read)| some != read)
        .collect();
    assert_eq!(misread, []);
}

#[test]
fn valid_utf_8_is_utf_8_in_any_country() {
    for country in cpsp::Country::all().map(cpsp::Country::id) {
        assert_eq!(names(&book("utf-8", country, "Ö")), "Ö", "{country}");
    }
}

#[test]
fn book_and_region_file_share_a_guess_unless_only_one_is_unicode() {
    let regions = |label| {
        let encoding = Encoding::for_label(label).unwrap();
        encoding.encode("1\r\nМосковская область\r\n").unwrap().into_owned()
    };
    for (of_book, of_regions) in [("1251", "1251"), ("utf-8", "1251"), ("1251", "utf-8")] {
        let (book, regions) = (book(of_book, 7, "Москва"), regions(of_regions));
        let decoder = Decoder::detect(&book[..], &regions, None).unwrap();
        assert_eq!(decoder.guess(), Encoding::for_label("1251"));
        for decoder in [decoder, decoder.for_book()] {
            assert!(decoder.decode(&book).contains("Москва"));
        }
        for decoder in [decoder, decoder.for_region_file()] {
            assert!(decoder.decode(&regions).contains("Московская"));
        }
    }
}

#[test]
fn detection_ends_once_it_has_its_sample() {
    let file = book("1251", 7, "Тверь").repeat(20_000);
    let mut rest = &file[..];
    Decoder::detect(&mut rest, b"", None).unwrap();
    assert!(rest.len() > file.len() / 2);
}

#[test]
fn first_text_may_come_late() {
    let file = [book("1251", 7, "x").repeat(30_000), book("1251", 7, "Омск/Тверь")].concat();
    assert!(names(&file).ends_with("x/Омск/Тверь"));
}

#[test]
fn utf_16_without_a_bom_has_to_be_named() {
    let text = "Номера\n1,81,0,東京,,5,,,,,";
    for (label, to_bytes) in
        [("utf-16le", u16::to_le_bytes as fn(_) -> _), ("utf-16be", u16::to_be_bytes)]
    {
        let file: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
        let fix = |fixer: Fixer<'_>| fixer.fix(&file[..], Vec::new(), |_| ());
        assert!(fix(Fixer::new()).unwrap_err().to_string().contains("UTF-16"));
        assert_eq!(fix(Fixer::new().encoding(Encoding::for_label(label))).unwrap().entries, 1);
    }
}

fn fixed(file: &[u8]) -> Vec<u8> {
    let mut book = Vec::new();
    Fixer::new().fix(file, &mut book, |_| ()).unwrap();
    book
}

#[test]
fn guessed_code_page_removes_no_byte_from_a_list() {
    // Bogotá in code page 850, whose last letter is a no-break space in Windows-1252.
    for list in [
        &b"Country,City,Phone\nCO,Bogot\xA0,601 2345678\n"[..],
        b"Country City   Phone\n------- ------ -----\nCO      Bogot\xA0 601 2345678\n",
    ] {
        assert_eq!(fixed(list), b"0,57,0,Bogot\xA0,,601 2345678,0,0,0,0,\r\n");
    }
}

#[test]
fn line_in_another_encoding_is_refused_by_its_number() {
    for (many, one, kind) in crate::sampled([
        (book("1251", 7, "Тверь"), book("utf-8", 7, "Омск"), NoteKind::MixedUtf8),
        (book("utf-8", 7, "Тверь"), book("1251", 7, "Омск"), NoteKind::Undecodable),
        (book("932", 81, "札幌"), book("utf-8", 81, "横浜市"), NoteKind::MixedUtf8),
        (book("932", 81, "札幌"), book("1252", 81, "Café"), NoteKind::Undecodable),
    ]) {
        let (file, mut losses) = ([many.repeat(5000), one].concat(), Vec::new());
        let fixed = Fixer::new().fix(&file[..], Vec::new(), |note| {
            losses.extend(note.kind.is_loss().then_some((note.line, note.kind)));
        });
        assert!(matches!(fixed, Err(FixError::Losses(_))));
        assert!(
            losses.contains(&(5001, kind)) && losses.iter().all(|it| it.0 == 5001),
            "{losses:?}"
        );
    }
}

#[test]
fn name_that_is_utf_8_by_chance_is_settled_by_naming_the_encoding() {
    let file = [book("1252", 49, "Köln"), book("1252", 49, "MÃ¼nchen")].concat();
    assert!(Fixer::new().fix(&file[..], Vec::new(), |_| ()).is_err());
    let mut written = Vec::new();
    Fixer::new()
        .encoding(Encoding::for_label("1252"))
        .fix(&file[..], &mut written, |_| ())
        .unwrap();
    assert_eq!(written, file);
}

#[test]
fn sound_book_in_any_code_page_keeps_its_bytes() {
    let others = [("737", "Αθήνα/Πάτρας"), ("852", "Łódź/Gdańsk"), ("1250", "Čačak/Elbląg")];
    for (label, all) in NATIONAL.map(|(label, _, all)| (label, all)).into_iter().chain(others) {
        for country in [1, 30, 81, 381, 972] {
            let file = book(label, country, all);
            assert!(fixed(&file) == file, "{all} under {country}");
        }
    }
}

#[test]
fn labels_and_numbers() {
    for (label, name) in [
        ("CP932", "Shift_JIS"),
        ("437", "cp437"),
        ("IBM-852", "cp852"),
        ("cp1251", "windows-1251"),
        ("latin-1", "windows-1252"),
        ("us-ascii", "ASCII"),
        ("cp20127", "ASCII"),
        ("cp819", "windows-1252"),
        ("28592", "ISO-8859-2"),
        ("28605", "ISO-8859-15"),
        ("20866", "KOI8-R"),
        ("10000", "macintosh"),
        ("1200", "UTF-16LE"),
        ("cp54936", "gb18030"),
    ] {
        assert_eq!(Encoding::for_label(label).unwrap().to_string(), name);
    }
    assert_eq!(
        ["iso-2022-jp", "50220", "708", "klingon", "cp1", ""].map(Encoding::for_label),
        [None; 6]
    );
}

#[test]
fn chinese_is_encoded_only_as_windows_reads_it() {
    let encoded = |label, text| Encoding::for_label(label).unwrap().encode(text).map(Vec::from);
    assert_eq!(encoded("950", "台a仝"), Some(b"\xA5\x78a\xC9\x69".into()));
    assert_eq!(encoded("936", "€①"), Some(b"\x80\xA2\xD9".into()));
    assert_eq!(
        [encoded("950", "台①"), encoded("950", "邨"), encoded("936", "䴓")],
        [None, None, None]
    );
}
