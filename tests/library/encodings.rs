//! Which encoding lenient reading detects.

use cpsp::lenient::{Encoding, Reader};

fn book(label: &str, country: u32, names: &str) -> Vec<u8> {
    let text: String =
        names.split('/').map(|name| format!("1,{country},0,{name},,5,,,,,\r\n")).collect();
    Encoding::for_label(label).unwrap().encode(&text).expect(names).into()
}

fn names(file: &[u8]) -> String {
    let (mut reader, mut names) = (Reader::new(file, None).unwrap(), Vec::new());
    while let Some(row) = reader.next_row().unwrap() {
        names.extend(row.entry.map(|pop| pop.name.to_str().unwrap().to_owned()));
    }
    names.join("/")
}

const NATIONAL: [(&str, u32, &str); 32] = [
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
    ("1256", 20, "القاهرة/أسوان"),
    ("1257", 371, "Rīga/Liepāja"),
    ("1257", 370, "Šiauliai/Panevėžys"),
    ("874", 66, "เชียงใหม่/ภูเก็ต"),
    ("932", 81, "東京/札幌/さいたま"),
    ("936", 86, "北京/上海/深圳"),
    ("950", 886, "台北/高雄/新竹"),
    ("949", 82, "서울/부산"),
    ("koi8-r", 7, "Москва/Новосибирск"),
    ("866", 7, "Москва/Новосибирск"),
    ("1250", 48, "Elbląg/Dąbrowa"),
    ("iso-8859-2", 48, "Elbląg/Świnoujście"),
    ("1250", 381, "Čačak/Niš/Požarevac"),
    ("1251", 381, "Чачак/Ниш/Београд"),
    ("1251", 387, "Бања Лука/Добој"),
    ("1251", 998, "Тошкент/Бухоро"),
    ("932", 81, "みなみあ"),
    ("936", 86, "台山"),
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
fn western_text_stays_western_under_any_country() {
    for country in cpsp::Country::all().map(cpsp::Country::id) {
        for text in ["Zürich", "Numéro national", "Köln/Orléans"] {
            assert_eq!(names(&book("1252", country, text)), text, "{country}");
        }
    }
}

#[test]
fn files_joined_from_utf_8_and_a_code_page_read_right() {
    for (label, country, unicode, other) in [
        ("1252", 41, "Genève/東京", "Zürich"),
        ("1251", 7, "Омск", "Тверь"),
        ("932", 81, "東京", "札幌"),
    ] {
        let (first, second) = (book("utf-8", country, unicode), book(label, country, other));
        assert_eq!(names(&[&first[..], &second].concat()), format!("{unicode}/{other}"));
        assert_eq!(names(&[second, first].concat()), format!("{other}/{unicode}"));
    }
}

#[test]
fn first_text_may_come_late() {
    let file = [book("1251", 7, "x").repeat(30_000), book("1251", 7, "Омск/Тверь")].concat();
    assert!(names(&file).ends_with("x/Омск/Тверь"));
}

#[test]
fn utf_16_without_a_bom_may_start_with_any_character() {
    for title in ["アクセスポイント一覧", "上海\u{3000}北京", "Номера"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let file: Vec<u8> =
                format!("{title}\n1,81,0,東京,,5,,,,,").encode_utf16().flat_map(to_bytes).collect();
            assert_eq!(names(&file), "東京");
        }
    }
}

fn fixed(file: &[u8]) -> Vec<u8> {
    let mut book = Vec::new();
    cpsp::lenient::Fixer::new().fix(file, &mut book, |_| ()).unwrap();
    book
}

#[test]
fn guessed_code_page_removes_no_byte_from_a_list() {
    // Bogotá in code page 850, whose last letter is a no-break space in Windows-1252.
    for list in [
        &b"Country,City,Phone\nCO,Bogot\xA0,601 2345678\n"[..],
        b"Country City   Phone\n------- ------ -----\nCO      Bogot\xA0 601 2345678\n",
    ] {
        assert_eq!(fixed(list), b"0,57,0,Bogot\xA0,601,2345678,0,0,0,0,\r\n");
    }
}

#[test]
fn line_in_another_encoding_is_converted_wherever_it_stands() {
    for (label, country, many, one) in
        crate::sampled([("1251", 7, "Тверь", "Омск"), ("932", 81, "札幌", "東京")])
    {
        for (of_many, of_one) in [(label, "utf-8"), ("utf-8", label)] {
            let (many, one) =
                (book(of_many, country, many).repeat(20_000), book(of_one, country, one));
            let (first, last) = (fixed(&[&one[..], &many].concat()), fixed(&[many, one].concat()));
            let lines = |book: &[u8]| {
                let mut lines: Vec<_> =
                    cpsp::lines(book).map(|line| line.as_bytes().to_vec()).collect();
                lines.sort();
                lines
            };
            assert!(lines(&first) == lines(&last), "{label}");
            assert!(cpsp::entries(&last).all(|pop| pop.unwrap().name.to_str().is_none()));
        }
    }
}

#[test]
fn cells_between_bars_each_have_their_own_encoding() {
    for (row, text) in [
        (&b"41|Z\xC3\xBCrich|Gen\xE8ve|5"[..], "41|Zürich|Genève|5"),
        (b"41|Caf\xC3\xA9|Gen\xE8ve|5", "41|Café|Genève|5"),
        (b"41|Caf\xE9|\xC3\x89vian|5", "41|Café|Évian|5"),
    ] {
        assert_eq!(cpsp::encoding::Decoder::detect(row, b"", None).unwrap().decode(row), text);
    }
    // The second byte of the first character is a bar.
    let row = b"1,81,0,\x83\x7C\x81\x5B\x83\x671,3,5,,,,,";
    assert_eq!(
        cpsp::encoding::Decoder::detect(&row[..], b"", None).unwrap().decode(row),
        "1,81,0,ポート1,3,5,,,,,"
    );
}
