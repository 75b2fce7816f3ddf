//! The property of each fuzz target. The test suite runs the same functions on seeded input.
//! Those that generate a file return its length.

#[cfg(feature = "lenient")]
pub mod lenient;
#[cfg(feature = "lenient")]
mod odd_books;
mod parse;
mod resume;
mod windows;

use arbitrary::{Arbitrary, Unstructured};
use cpsp::fuzz::{DamagedBook, DamagedRegions, ValidBook, check_invariants};
use cpsp::{
    Effect, InstructionSet, Options, Phonebook, PopEntry, Regions, Verdict, WriteError, Writer,
};

fn generate<'a, T: Arbitrary<'a>>(data: &'a [u8]) -> T {
    T::arbitrary(&mut Unstructured::new(data)).expect("the generators accept any input")
}

fn each_instruction_set() -> impl Iterator<Item = Options> {
    InstructionSet::available().map(|set| Options::new().instruction_set(set).allow_stop(true))
}

/// Every source agrees on entries, verdict and diagnostics, however the input is chunked.
pub fn sources(data: &[u8]) {
    check_invariants(data);
    resume::every_source_goes_on_from_a_saved_position(data);
    parse::many_lines_give_the_entries(data);
    windows::blocks_give_the_differences_of_the_slice(data);
}

/// Each instruction set gives what the grammar does.
pub fn vector(data: &[u8]) {
    // Common lines around the input move it across word and batch edges.
    let knob = data.first().copied().unwrap_or(0);
    let common =
        |lines: u8| b"7,44,1,Leeds,0113,496-0123,9600,56000,0,40,I\r\n".repeat(lines.into());
    let (before, after) =
        (common(if knob % 16 == 15 { 56 + knob / 32 } else { knob % 8 }), common(knob / 8 % 2 * 9));
    let bytes = &[&before, data.get(1..).unwrap_or_default(), &after].concat();
    let read = |options: Options| {
        let options = options.keep_hidden(knob >= 128).region_count(Some(50));
        let entries: Vec<_> = options.entries(bytes).collect();
        let diagnostics: Vec<_> = options.diagnostics(bytes).collect();
        (
            entries,
            diagnostics,
            options.tally(bytes),
            options.parse(bytes).map(|book| book.summary()),
        )
    };
    let expected = read(Options::new().instruction_set(InstructionSet::Scalar));
    for set in InstructionSet::available().filter(|&set| set != InstructionSet::Scalar) {
        assert_eq!(read(Options::new().instruction_set(set)), expected, "{set}");
    }
}

/// A generated book gives the result that it was built to have.
pub fn damaged(data: &[u8]) -> usize {
    let book: DamagedBook = generate(data);
    for options in each_instruction_set() {
        let mut entries = options.entries(&book.bytes);
        let read: Result<Vec<_>, _> = entries.by_ref().collect();
        assert_eq!(read.is_err(), matches!(book.verdict, Verdict::Rejected(_)));
        assert!(
            read.unwrap_or_default().into_iter().eq(book.entries.iter().map(PopEntry::from)),
            "{book:#?}"
        );
        assert_eq!(entries.summary().unwrap().verdict, book.verdict);
    }
    assert_eq!(cpsp::diagnostics(&book.bytes).collect::<Vec<_>>(), book.diagnostics);
    book.bytes.len()
}

/// What is written reads back the same, and the writer refuses exactly what would not.
pub fn round_trip(data: &[u8]) -> usize {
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
    written.bytes.len() + written.region_file.len()
}

/// A generated region file gives its names, and diagnostics that agree with them.
pub fn regions(data: &[u8]) -> usize {
    let file: DamagedRegions = generate(data);
    let names =
        Regions::parse(&file.bytes).map(|read| read.iter().map(|name| name.to_vec()).collect());
    assert_eq!(names.ok(), file.names);
    let found = cpsp::region_diagnostics(&file.bytes);
    assert_eq!(found.clone().any(|found| found.effect() == Effect::Rejects), file.names.is_none());
    assert!(found.is_sorted_by_key(|found| found.offset));
    file.bytes.len()
}
