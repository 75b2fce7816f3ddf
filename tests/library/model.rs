use cpsp::{Code, Phonebook, PopFlags, Text};

use crate::LINE;

#[test]
fn error_names_line_column_field_and_cause() {
    let error = cpsp::Phonebook::parse(format!("{LINE}2,+44,,,,5,,,,,").as_bytes()).unwrap_err();
    let expected = "phonebook rejected at line 2, column 3 (Country Code): a number holds something other than digits [bad-number]; write only the digits 0-9, with no sign, space or unit";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn errors_and_sources_cross_threads() {
    fn boxed(
        error: impl std::error::Error + Send + Sync + 'static,
    ) -> Box<dyn std::error::Error + Send + Sync> {
        error.into()
    }
    let error = cpsp::Phonebook::parse(b"\xFF\xFE").unwrap_err();
    let errors = [
        boxed(error),
        boxed(cpsp::ReadError::from(error)),
        boxed(cpsp::WriteError::Io(error.into())),
    ];
    let (entries, mut reader) =
        (cpsp::entries(LINE.as_bytes()), cpsp::Reader::new(LINE.as_bytes()));
    let thread = std::thread::spawn(move || {
        entries.count() == 1
            && reader.next_entry().is_ok()
            && errors.iter().all(|error| chain(&**error).matches("UTF-16").count() == 1)
    });
    assert!(thread.join().unwrap());
}

/// As anyhow prints it.
fn chain(error: &dyn std::error::Error) -> String {
    error.source().map_or(error.to_string(), |source| format!("{error}: {}", chain(source)))
}

#[test]
fn cause_of_an_io_error_is_printed_once() {
    let error = || std::io::Error::other("cable cut");
    assert_eq!(chain(&cpsp::ReadError::Io(error())), "cannot read the phonebook: cable cut");
    assert_eq!(chain(&cpsp::WriteError::Io(error())), "cannot write the phonebook: cable cut");
}

#[test]
fn error_tells_which_file_it_is_about() {
    let error =
        |book: &[u8], regions: &[u8]| Phonebook::parse_with_regions(book, regions).unwrap_err();
    let (of_book, of_regions) = (error(b"\xFF\xFE", b""), error(b"", b"\xFF\xFE"));
    assert!(!of_book.is_in_region_file() && !of_book.to_string().contains("region file"));
    assert!(of_regions.is_in_region_file() && of_regions.to_string().contains("region file"));
}

#[test]
fn debug_output_shows_progress_and_not_buffers() {
    let bytes = LINE.repeat(1000).into_bytes();
    let (book, mut reader) = (Phonebook::parse(&bytes).unwrap(), cpsp::Reader::new(&bytes[..]));
    reader.next_entry().unwrap();
    let mut parser = cpsp::PushParser::new();
    parser.feed(&[b'7'; 5000], |_| ()).unwrap();
    assert!(format!("{book:?}").contains("Leeds") && format!("{reader:?}").contains("lines: "));
    let all: [&dyn std::fmt::Debug; 9] = [
        &book,
        &book.iter(),
        &book.split(2),
        &reader,
        &parser,
        &cpsp::entries(&bytes),
        &cpsp::lines(&bytes),
        &cpsp::diagnostics(&bytes),
        &cpsp::region_diagnostics(&bytes),
    ];
    for shown in all.map(|source| format!("{source:?}")) {
        assert!(shown.len() < 600, "{shown}");
    }
}

#[test]
fn names_and_numbers_parse_back() {
    assert!(
        Code::ALL.iter().all(|code| code.as_str().parse() == Ok(*code))
            && "bad".parse::<Code>().is_err()
    );
    assert!(
        (0..=255u8).all(|bits| bits.to_string().parse() == Ok(PopFlags::from_bits_retain(bits)))
    );
    assert_eq!(Text::from(&String::from("Leeds")), "Leeds");
}

#[test]
fn iterators_are_as_small_as_the_docs_say() {
    let limit = if cfg!(all(feature = "simd", any(target_arch = "x86_64", target_arch = "aarch64")))
    {
        4608
    } else {
        1280
    };
    let sizes = [
        size_of::<cpsp::Entries>(),
        size_of::<cpsp::Lines>(),
        size_of::<cpsp::Diagnostics>(),
        size_of::<cpsp::ChunkParser>(),
    ];
    assert!(sizes.iter().all(|&size| size <= limit), "{sizes:?}");
}
