//! One small file for each form in `docs/lenient.md`, with the entries and notes that it gives.
//!
//! The results are in `tests/data/pinned.txt`. `BLESS=1 cargo test --all-features pinned` writes
//! them anew; every line that this changes is a change for users.

use std::fmt::Write;

use cpsp::lenient::{Choices, Encoder, Fixer, Note, NoteKind, Reader, Regions};
use cpsp::{Field, Writer};

const BOOKS: &[&[u8]] = &[
    // Encodings.
    b"\xEF\xBB\xBF1,41,0,Z\xC3\xBCrich,44,5550101,,,,,\r\n",
    b"\xFF\xFE1\0,\x001\0,\0,\0A\0,\0,\x005\0,\0,\0,\0,\0,\0",
    b"\xFE\xFF\x001\0,\x001\0,\0,\0A\0,\0,\x005\0,\0,\0,\0,\0,",
    b"1,7,0,\xCC\xEE\xF1\xEA\xE2\xE0,495,5550101,,,,,\r\n",
    b"1,41,0,Z\xFCrich,44,5,,,,,\r\n2,41,0,Gen\xC3\xA8ve,22,5,,,,,\r\n",
    b"\xEF\xBB\xBF1,41,0,Z\xC3\xBCrich\xFF,44,5,,,,,\r\n",
    b"1,41,0,Z\xC3\xBCrich-S\xC3\xBCd\xC3,44,5,,,,,\r\n",
    // What a spreadsheet does to a sheet.
    b"index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,services,dun_name\n1,39,,????,6,55500123,,,,modem custom-256,\n",
    b"index,country_code,region,name,area_code,access_number,min_speed,max_speed,reserved,dun_name\n1,1,,A,541,5550100,,,,\n",
    // Separators, quotes and spaces.
    b"Country,City,Phone\nUS,\x1b[1mBend\x1b[0m,541-555-0102\n",
    b"1;44;0;Leeds;0113;496-0123;9600;56000;0;8;ISP\r\n",
    b"1\t44\t0\tLeeds\t0113\t496-0123\t\t\t\t\t\r\n",
    b"|44|0|Leeds|0113|496-0123|||||\r\n",
    b"sep=~\r\n1~44~0~Leeds~0113~496-0123~~~~~\r\n",
    b"1,1,0,A,,5,,,,,\n2;1;0;B;;6;;;;;\n3,1,0,C,,7,,,,,",
    b"country,name,phone\n47;Oslo;5550 1010\n",
    b"\"1\",\"44\",\"0\",\"The \"\"Hub\"\"\",\"0113\",\"496-0123\",,,,,\r\n",
    b"\"1,1,0,Salem,503,5550101,0,0,0,0,ISP\"\r\n",
    b"1,1,0,\"Big\" Apple,1,5,,,,,\n2,1,0,\"Open,1,5,,,,,shut\"\n3,1,0,\"C\",1,5,,,,,\n",
    b"1,49,0,\"Bad\r\nEms\",2603,5550,,,,,\r\n2,49,0,Bonn,228,5550,,,,,\r\n",
    b"country,name,\"Area\nCode\",number\r\n1,Salem,503,5550101\r\n",
    b"1, 1, 0, Redmond, 425, 555-0134, 9600, 56000, 0, 120, ISP\r\n",
    b"1,1,0,\" Redmond \",425,555-0134,,,,,\r\n",
    // Rows that are no entries.
    b"Dial-in numbers,,\r\nExported 2026-01-31 by IT\r\n\r\n1,1,0,A,,5,,,,,\r\n",
    b"Our list\nCity,Country,Area Code,Phone\nSalem,1,503,555-0101\n",
    b"Nr;Land;Gebiet;Ort;Vorwahl;Rufnummer;Von;Bis;Frei;Art;Netz\r\n1;49;0;Bonn;0228;5550;;;;;\r\n",
    b"country,phone\n47,5550 1010\ncountry,phone\n47,5550 1011\nPhone;Country\n5550 1012;47\n",
    b"1,1,0,A,,5,,,,,\n\n   \n,,,,,,,,,,\n;;;\n2,1,0,B,,6,,,,,,,,\n\x1a",
    b"1,1,0,A,,5,,,,,\x1a\r\n\0\0\0",
    b"| Country | Phone |\n|---|---|\n| 47 | 55501010 |\n(1 row)\n",
    b"Country,City,Phone\n47,NORTH,\n47,Oslo,55501010\n",
    b"1,1,0,A,,5,,,,,\r\n2\0,\x001\0,\0,\0B\0,\0,\x006\0,\0,\0,\0,\0,\0",
    b"Land;Ort;Telefon\nDE;Bonn;0228 555010\nDE;Ulm;0731 555011\n1,1,0,A,,5,,,,,\r\n",
    // Columns.
    b"Country,City,Line\nUS,Salem,503-555-0101\n",
    b",country,name,area,number\n0,1,Salem,503,5550101\n",
    b"id,country,region,name,area,number,min,max,reserved,flags,dun,Notes\n1,1,0,A,1,5,0,0,0,0,,new\n",
    b"country,name,area,number,dun\r\n1,Salem,503,5550101\r\n1,Bend\r\n",
    b"country,name,area,number\r\n1,Salem,503,5550101,,\r\n1,Bend,541,5550102,,\r\n",
    b"City,Area Code,Access Number\nSalem,503,555-0101\n",
    b"Land;Ort;Rufnummer\n49;Bonn;555010\n",
    b"Number,Country,Area Code,Phone\n7,47,,55501010\n",
    b"country,area,number,Notes\n1,503,5550101,busy\n",
    b"1,1,0,A,,5,,,,,ISP,checked in May\r\n",
    b"7,44,1,A,5,9600,56000,0,40,\r\n1,1,0,A,,5,,,,,\r\n",
    b"7,44,1,Leeds, West,0113,4960123,9600,56000,0,40,\r\n",
    b"7,44,1,A,1,5,9,600,56000,0,40,\r\n",
    b"country,name,area,number\n1,Salem, OR,503,5550101\n1,Bend,541,5550102\n",
    b"2,1,0,Bend,555-0102,9600,56000,0,40,,\r\n2,1,0,Bend,,541,5550102,9600,56000,0,40,,\r\n",
    // Values.
    b"1.0;44,00;0;A;113.0;4960123.0;9600.0;;;;\r\n",
    b"1,+44,0,A,(113),5,28.8k,56 000,,,\r\n2,44,0,A,1-13,5,5.6e4,,,,\r\n",
    "１,８１,0,Kobe,７８,555\u{2013}0101,,,,,\r\n".as_bytes(),
    b"City,Phone\nSalem,+1 (503) 555-0101\nOslo,+47 5550 1010\n",
    b"1,Canada,0,Regina,306,5,,,,,\r\n2,GB,0,Leeds,113,5,,,,,\r\n3,Atlantis,0,A,1,5,,,,,\r\n",
    b"Country,State,Area,Phone\n1,Oregon,503,5550101\n1,Arizona,928,5550102\n1,oregon,541,5550103\n",
    b"Country,Region Id,Region,Phone\n47,1,North,55501010\n47,1,South,55501011\n",
    b"id,country,region,name,area,number,min,max,reserved,flags,dun\n1,44,0,'=A\\u{3b},=\"0113\",5,,,,,\n",
    b"1,1,0,A,,5,,,,131,\r\n",
    b"1,,0,A,,5,,,,,\r\nx,1,0,A,,5,,,,,\r\n3,1,0,A,,5,NULL,,,,\r\n",
    b"1,1,0,A,,5,56.000,,,,\r\n2,1,0,A,,5.55E+09,,,,,\r\n",
    b"4294967296,1,0,A,,5,,,,256,\r\n",
    b"1,1,0,A,n/a,5,,,,,\r\n",
    b"1,1,0,Llanfairpwllgwyngyllgogerychwyrndrobwll,1248,5,,,,,\r\n",
    // A list's values.
    b"Country,Area,Phone\nUK,0113,496 0123\nUS,541,541-555-0102\nUK,,01134960123\nUS,503,555.0101\n",
    b"Country,Phone\nUS,555-0101\nUS,503-555-0101 (ISDN)\nAtlantis,5\nFrance,+44 113 496 0123\n",
    b"Country,Area,Phone\nUK,,0171 946 0123\nIE,1800,555 010\nDE,,4921555010\nDE,,493055550100\n",
    b"Country,Phone,Max (kbps),Flags,Services\n47,55501010,56,NULL,isdn\n47,55501010,,0,isdn\n",
    b"Country,Area,Phone\nNorway,22,55 01 00\n",
    b"Id,Country,Region,Name,Area,Phone,Min,Max,Reserved,Flags,DUN\n1,1,West,,,5\n2,1,WEST,,,6\n",
    b"1,1,West,A,,5,,,,modem,\nId,Country,Region,Name,Area,Phone,Min,Max,Reserved,Services,DUN\n",
    b"Id,Country,Region,Name,Area,Phone,Min,Max,Reserved,Services,DUN\n1,1,,Bend,541,'555-0",
    // What only writing loses.
    b"1,44,0,\"Leeds, West\",113,5,,,,,\r\n",
    "1,7,0,Омск,3812,5,,,,,\r\n".as_bytes(),
    "1,33,0,OrlÃ©ans,2,5,,,,,\r\n".as_bytes(),
    b"1,44,0,\"\"\"Leeds\"\"\",113,5,,,,,\r\n",
    b"1;44;0;\"\"\"Leeds\"\"\";113;5;;;;;\r\n",
    b"7,44,1,Leeds, West,0113,496-0123,9600,56000,0,40,\r\n",
    b"7,44,1,A,1,5,9,600,56000,0,40,ISP,\r\n",
];

const REGION_FILES: &[&[u8]] = &[
    b"2\r\nNorth\r\nSouth\r\n",
    b"\xEF\xBB\xBFRegions;;\r\n2.0;;\r\n\"North\";;\r\n South ;;\r\n\x1a",
    b"Region\nNorth\n\nSouth\n",
    b"9\nNorth,South\n",
    b"1\nNorth\nSouth\n",
    b"2x\nNorth\nSouth\n",
    b"3\nDC\n \nIdaho\n",
    b"Washington, DC\nOregon\n",
    b"Id,Name,Code\n1,Utah,UT\n",
    b"Id;Name\n2;South\n1;North\n",
    b"1,North\n1,South\n2,West\n",
];

fn books_with_choices() -> [(&'static [u8], Choices); 6] {
    let set = || Choices::new().set(Field::CountryCode, "47");
    [
        (b"City,Phone\nOslo,5550 1010\n", set()),
        (b"1,,0,A,,5,,,,,\r\n2,44,0,B,,6,,,,,\r\n", set()),
        (b"Ort;Rufnummer\nOslo;55501010\n", set().column(Field::AccessNumber, "rufnummer")),
        (b"Oslo,busy,55501010\n", set().column(Field::AccessNumber, "3").skip_column("2")),
        (b"City,Phone\nOslo,55501010\n", set().column(Field::AreaCode, "Vorwahl")),
        (b"Phone,Flags\n55501010,131\n", set().skip_column("flags")),
    ]
}

fn describe(note: &Note, out: &mut String) {
    let field = note.field.map(Field::as_str);
    let details = [field, note.column.as_deref(), Some(&note.value)];
    let details: Vec<_> = details.into_iter().flatten().filter(|text| !text.is_empty()).collect();
    let details = if details.is_empty() { String::new() } else { format!(" {details:?}") };
    writeln!(out, "  {}: {}{details}", note.line, note.kind).unwrap();
}

/// The notes of each row, and its entry as it is written in Windows-1252.
fn describe_book(file: &[u8], choices: Choices, out: &mut String) {
    writeln!(out, "book {}", file.escape_ascii()).unwrap();
    describe_rows(Reader::new(file, None).choices(choices), out);
}

fn describe_rows(mut reader: Reader<&[u8]>, out: &mut String) {
    while let Some(row) = reader.next_row().unwrap() {
        row.notes.iter().for_each(|note| describe(note, out));
        let Some(pop) = row.entry else { continue };
        let mut writer = Writer::new(Vec::new());
        Encoder::choosing(None).write_row(&row, &mut writer, |loss| describe(&loss, out)).unwrap();
        let written = writer.get_ref().trim_ascii_end().escape_ascii();
        writeln!(out, "  {}: {:?} is written {written}", row.line, pop.name).unwrap();
    }
    if let Some(regions) = reader.into_regions() {
        writeln!(out, "  regions {:?}", regions.iter().collect::<Vec<_>>()).unwrap();
    }
}

fn describe_region_file(file: &[u8], out: &mut String) {
    writeln!(out, "region file {}", file.escape_ascii()).unwrap();
    let regions = Regions::parse(file, None, |note| describe(note, out)).unwrap();
    writeln!(out, "  regions {:?}", regions.iter().collect::<Vec<_>>()).unwrap();
}

fn results() -> String {
    let mut out = String::new();
    let books = BOOKS.iter().map(|&file| (file, Choices::new())).chain(books_with_choices());
    books.for_each(|(file, choices)| describe_book(file, choices, &mut out));
    REGION_FILES.iter().for_each(|file| describe_region_file(file, &mut out));
    let ambiguous = Reader::new(&b"Country,State,Phone\nUS,West,541-555-0102\n"[..], None);
    out += "list with a number for a region\n";
    let list = &b"Country,Region,Phone\nFR,75,01 55 55 01 00\n"[..];
    Fixer::new().fix(list, Vec::new(), |note| describe(note, &mut out)).unwrap_err();
    out += "book with two regions named West\n";
    describe_rows(ambiguous.regions(["West", "West"].into_iter().collect()), &mut out);
    out
}

#[test]
fn each_form_gives_its_pinned_result() {
    if std::env::var_os("BLESS").is_some() {
        return std::fs::write("tests/data/pinned.txt", results()).unwrap();
    }
    let (results, pinned) = (results(), include_str!("../data/pinned.txt"));
    for (number, (result, pinned)) in (1..).zip(results.lines().zip(pinned.lines())) {
        assert_eq!(result, pinned, "tests/data/pinned.txt:{number}");
    }
    assert_eq!(results.lines().count(), pinned.lines().count());
}

#[test]
fn every_kind_of_note_has_a_form() {
    let results = results();
    let noted: Vec<_> = results.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    let missing: Vec<_> =
        NoteKind::ALL.iter().filter(|kind| !noted.contains(&kind.as_str())).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
