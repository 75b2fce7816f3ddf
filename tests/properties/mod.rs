//! The property of each fuzz target. The test suite runs the same functions on seeded input.

use std::io::Read;

use arbitrary::{Arbitrary, Unstructured};
use cpsp::fuzz::{DamagedBook, DamagedRegions, ValidBook, check_invariants};
use cpsp::lenient::{self, Note};
use cpsp::{
    Field, InstructionSet, Options, OwnedPopEntry, Phonebook, PopEntry, Regions, Verdict,
    WriteError, Writer,
};

fn generate<'a, T: Arbitrary<'a>>(data: &'a [u8]) -> T {
    T::arbitrary(&mut Unstructured::new(data)).expect("the generators accept any input")
}

fn each_instruction_set() -> impl Iterator<Item = Options> {
    InstructionSet::available().map(|set| Options::new().instruction_set(set))
}

/// Every source agrees on entries, verdict and diagnostics, however the input is chunked.
pub fn sources(data: &[u8]) {
    check_invariants(data);
}

/// Each instruction set gives what the grammar does.
pub fn vector(data: &[u8]) {
    // Plain lines around the input move it across word and batch edges.
    let knob = data.first().copied().unwrap_or(0);
    let padding =
        b"7,44,1,Leeds,0113,496-0123,9600,56000,0,40,I\r\n".repeat(usize::from(knob % 70));
    let padded = [&padding, data.get(1..).unwrap_or_default(), &padding].concat();
    for bytes in [data, &padded] {
        let read = |options: Options| {
            let options = options.keep_hidden(knob >= 128).region_count(Some(50));
            let entries: Vec<_> = options.entries(bytes).collect();
            let diagnostics: Vec<_> = options.diagnostics(bytes).collect();
            (entries, diagnostics, options.parse(bytes).map(|book| book.summary()))
        };
        let expected = read(Options::new().instruction_set(InstructionSet::Scalar));
        for set in InstructionSet::available().filter(|&set| set != InstructionSet::Scalar) {
            assert_eq!(read(Options::new().instruction_set(set)), expected, "{set}");
        }
    }
}

/// A generated book gives the result that it was built to have.
pub fn damaged(data: &[u8]) {
    let book: DamagedBook = generate(data);
    for options in each_instruction_set() {
        let mut entries = options.entries(&book.bytes);
        let read: Result<Vec<_>, _> =
            entries.by_ref().map(|pop| pop.map(PopEntry::into_owned)).collect();
        assert_eq!(read.is_err(), matches!(book.verdict, Verdict::Rejected(_)));
        assert_eq!(read.unwrap_or_default(), book.entries);
        assert_eq!(entries.summary().unwrap().verdict, book.verdict);
        assert_eq!(options.diagnostics(&book.bytes).collect::<Vec<_>>(), book.diagnostics);
    }
}

/// What is written reads back the same, and the writer refuses exactly what would not.
pub fn round_trip(data: &[u8]) {
    let written: ValidBook = generate(data);
    let (book, regions) =
        Phonebook::parse_with_regions(&written.bytes, &written.region_file).unwrap();
    assert_eq!(book.summary().verdict, Verdict::Complete);
    assert_eq!(book.iter().map(PopEntry::into_owned).collect::<Vec<_>>(), written.entries);
    assert_eq!(regions.iter().map(|name| name.to_vec()).collect::<Vec<_>>(), written.regions.names);

    let (field, text): (u8, &[u8]) = generate(data);
    let mut texts: [&[u8]; 4] = [b""; 4];
    texts[usize::from(field % 4)] = text;
    let [name, area_code, access_number, dun_name] = texts.map(Into::into);
    let pop = PopEntry { name, area_code, access_number, dun_name, ..PopEntry::default() };
    let unchecked = [
        b"0,0,0,",
        &*name,
        b",",
        &area_code,
        b",",
        &access_number,
        b",0,0,0,0,",
        &dun_name,
        b"\r\n",
    ]
    .concat();
    let reads_back = cpsp::entries(&unchecked).eq([Ok(pop)]);
    let mut writer = Writer::new(Vec::new());
    match writer.write_entry(&pop) {
        Ok(()) => assert!(reads_back && writer.into_inner() == unchecked),
        Err(WriteError::Refused { .. }) => assert!(!reads_back && writer.into_inner().is_empty()),
        Err(other) => panic!("{other}"),
    }
}

/// A generated region file gives its names, and raw bytes keep the invariants.
pub fn regions(data: &[u8]) {
    let file: DamagedRegions = generate(data);
    let names =
        Regions::parse(&file.bytes).map(|read| read.iter().map(|name| name.to_vec()).collect());
    assert_eq!(names.ok(), file.names);
    check_invariants(&file.bytes);
    check_invariants(data);
}

/// Lenient reading accounts for every line and keeps the limits, on any bytes; and a valid book
/// gives the same entries however it is saved.
pub fn lenient(data: &[u8]) {
    let rows = lenient_rows(data);
    let (head, tail) = data.split_at(data.last().map_or(0, |&at| usize::from(at) % data.len()));
    assert_eq!(lenient_rows(head.chain(tail)), rows);
    for (entry, notes) in &rows {
        assert!(entry.is_some() || !notes.is_empty(), "a line vanished without a note");
        if let Some(pop) = entry.as_ref().map(OwnedPopEntry::as_entry) {
            assert!(pop.area_code.iter().all(u8::is_ascii_digit));
            assert_fits(Field::Name, pop.name.to_str().unwrap());
            assert_fits(Field::AreaCode, pop.area_code.to_str().unwrap());
            assert_fits(Field::AccessNumber, pop.access_number.to_str().unwrap());
            assert_fits(Field::DunName, pop.dun_name.to_str().unwrap());
        }
    }
    for name in lenient::Regions::parse(data, None, |_| ()).unwrap().iter() {
        assert!(!name.is_empty());
        assert_fits(Field::RegionName, name);
    }

    let (style, mut book): (u8, ValidBook) = generate(data);
    for pop in &mut book.entries {
        pop.name.retain(u8::is_ascii_graphic);
        pop.dun_name.retain(u8::is_ascii_graphic);
        pop.access_number.retain(|byte| b"0123456789#*-".contains(byte));
    }
    let rows = lenient_rows(&save_as(style, &book.entries)[..]);
    assert!(rows.iter().flat_map(|row| &row.1).all(|note| !note.kind.is_loss()), "{rows:?}");
    assert_eq!(rows.into_iter().filter_map(|row| row.0).collect::<Vec<_>>(), book.entries);
}

fn assert_fits(field: Field, text: &str) {
    assert!(text.chars().count() <= field.max_len().unwrap(), "{field} {text:?}");
}

/// The rows up to the end, or up to an overlong line.
fn lenient_rows(stream: impl Read) -> Vec<(Option<OwnedPopEntry>, Vec<Note>)> {
    let (mut reader, mut rows) = (lenient::Reader::new(stream, None).unwrap(), Vec::new());
    while let Ok(Some(row)) = reader.next_row() {
        rows.push((row.entry.map(PopEntry::into_owned), row.notes.to_vec()));
    }
    rows
}

/// Each bit of `style` is one habit of an editor or a spreadsheet.
fn save_as(style: u8, entries: &[OwnedPopEntry]) -> Vec<u8> {
    let habit = |bit: u8, with: &'static str| if style >> bit & 1 == 1 { with } else { "" };
    let separator = [",", ";", "\t", ", "][usize::from(style % 4)];
    let mut file = [habit(2, "\u{feff}"), habit(3, "Our numbers\r\n\r\n")].concat();
    for pop in entries {
        let number = |value: u32| format!("{value}{}", habit(4, ".0"));
        let text = |bytes| format!("\"{}\"", String::from_utf8_lossy(bytes).replace('"', "\"\""));
        let numbers = [pop.min_speed, pop.max_speed, pop.reserved, pop.flags.bits().into()];
        let mut cells = [pop.index, pop.country_code, pop.region_id].map(number).to_vec();
        cells.extend([&pop.name, &pop.area_code, &pop.access_number].map(|bytes| text(bytes)));
        cells.extend(numbers.map(number));
        cells.push(text(&pop.dun_name));
        file += &(cells.join(separator) + habit(5, "\r\n ,,") + "\r\n");
    }
    file += habit(6, "\u{1a}");
    if style < 128 {
        return file.into_bytes();
    }
    "\u{feff}"
        .encode_utf16()
        .chain(file.trim_start_matches('\u{feff}').encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect()
}
