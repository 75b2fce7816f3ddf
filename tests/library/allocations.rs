use allocation_counter::measure;

use crate::{LINE, each_instruction_set};

/// Common lines, skipped ones, warnings and empty lines.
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
            assert_eq!(cpsp::region_diagnostics(b"2\nA\n\nB").count(), 2);
            assert_eq!(options.lines(&bytes).count(), 4000);
            assert_eq!(options.tally(&bytes).summary().entries, 2000);
            let (mut buffer, mut chunk) = ([0; 64], &bytes[..]);
            let mut parser = options.chunk_parser(&mut buffer);
            while parser.next_entry(&mut chunk).unwrap().is_some() {}
            assert_eq!(parser.finish(), Ok(None));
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
fn line_reader_allocates_once_whatever_the_lines_are() {
    let after_a_stop = [&b"stop\r\n"[..], &book(20_000)].concat();
    let hidden = b"1,1,,,,5,,,,1,\r\n".repeat(50_000);
    for bytes in [book(20_000), after_a_stop, hidden, vec![b'\n'; 1 << 20]] {
        let allocations = measure(|| {
            let mut reader = crate::as_a_client().line_reader(&bytes[..]);
            while reader.next_line().unwrap().is_some() {}
        });
        assert_eq!(allocations.count_total, 1);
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

#[cfg(feature = "lenient")]
#[test]
fn lenient_region_file_takes_at_most_three_times_the_strict_one() {
    let pairs: String = (1..100_000).rev().map(|id| format!("{id},A\n")).collect();
    for file in [
        format!("999999\n{}", "A,".repeat(200_000)),
        format!("999999\n{}", "A\n".repeat(200_000)),
        format!("999999\n{pairs}"),
    ] {
        let strict =
            measure(|| assert!(cpsp::Regions::parse(file.as_bytes()).unwrap().len() > 99_000));
        let lenient = measure(|| {
            assert!(
                cpsp::lenient::Regions::parse(file.as_bytes(), None, |_| ()).unwrap().len()
                    > 99_000
            )
        });
        assert!(lenient.bytes_max <= 3 * strict.bytes_max, "{lenient:?} {strict:?}");
    }
}

#[cfg(feature = "lenient")]
#[test]
fn lenient_reading_takes_no_more_for_a_longer_book() {
    // The first reading builds the tables of countries.
    let [_, short, long] = [1, 20_000, 80_000].map(|rows| {
        let sheet = [
            &b"Country;Name;State;Phone\n"[..],
            &b"France;\"Orl\xe9ans\nSud\";Centre;5\n".repeat(rows),
        ]
        .concat();
        measure(|| {
            let mut reader = cpsp::lenient::Reader::new(&sheet[..], None);
            while reader.next_row().unwrap().is_some() {}
        })
    });
    assert_eq!(short.bytes_max, long.bytes_max);
}
