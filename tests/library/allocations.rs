use allocation_counter::measure;

use crate::{LINE, each_instruction_set};

/// Plain lines, skipped ones, warnings and empty lines.
fn book(copies: usize) -> Vec<u8> {
    format!("{LINE}{LINE}1,,,Zürich,(0),x,,,,131,a,b\n\n").repeat(copies).into_bytes()
}

#[test]
fn slices_allocate_nothing() {
    let bytes = book(1000);
    for options in each_instruction_set() {
        let allocations = measure(|| {
            assert_eq!(options.entries(&bytes).count(), 2000);
            assert_eq!(options.parse(&bytes).unwrap().split(4).flatten().count(), 2000);
            assert!(options.diagnostics(&bytes).count() > 1000);
            assert_eq!(cpsp::region_names(b"2\nA\n\nB").unwrap().count(), 2);
            assert_eq!(cpsp::region_diagnostics(b"2\nA\n\nB").count(), 1);
        });
        assert_eq!(allocations.count_total, 0);
    }
}

#[test]
fn readers_allocate_once() {
    for bytes in [book(1), book(20_000)] {
        let for_entries = measure(|| {
            let mut reader = cpsp::Reader::validated(std::io::Cursor::new(&bytes)).unwrap();
            while reader.next_entry().unwrap().is_some() {}
        });
        let for_diagnostics = measure(|| {
            let mut reader = cpsp::DiagnosticReader::new(&bytes[..]);
            while reader.next_diagnostic().unwrap().is_some() {}
        });
        assert_eq!((for_entries.count_total, for_diagnostics.count_total), (1, 1));
    }
}

#[test]
fn push_parser_holds_no_more_than_a_line() {
    let endless = vec![b'7'; 4 << 20];
    let allocations = measure(|| {
        let mut parser = cpsp::PushParser::new();
        parser.feed(b"7", |_| ()).unwrap();
        assert!(parser.feed(&endless, |_| ()).is_err());
    });
    assert!(allocations.bytes_max < 256 << 10);
}

#[test]
fn region_count_sizes_no_allocation() {
    let allocations =
        measure(|| assert_eq!(cpsp::Regions::parse(b"4294967295\nA").unwrap().len(), 1));
    assert!(allocations.bytes_max < 100);
}
