//! Every conformance case through every source.

use std::io::{self, Read, Seek, SeekFrom};

use cpsp::{Diagnostic, Options, PopEntry, Regions, Summary, Text, Verdict};
use serde_json::{Value, json};

use crate::common::{Case, cases};
use crate::each_instruction_set;

const CHUNK_SIZES: [usize; 6] = [1, 2, 3, 7, 64, 4096];

struct ShortReads<'a>(io::Cursor<&'a [u8]>, usize);

impl Read for ShortReads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(self.1 as u64).read(buffer)
    }
}

impl Seek for ShortReads<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

fn to_json(pop: PopEntry<'_>, regions: &Regions<'_>) -> Value {
    let text = |text: Text<'_>| text.iter().map(|&byte| char::from(byte)).collect::<String>();
    let services = [
        ("sign-on", pop.flags.supports_sign_on()),
        ("sign-up", pop.flags.supports_sign_up()),
        ("modem", pop.flags.supports_modem()),
        ("isdn", pop.flags.supports_isdn()),
        ("multicast", pop.flags.supports_multicast()),
        ("surcharge", pop.flags.has_surcharge()),
    ];
    json!({
        "index": pop.index, "country_code": pop.country_code, "region_id": pop.region_id,
        "region": regions.get(pop.region_id).name().map(text),
        "name": text(pop.name), "area_code": text(pop.area_code), "access_number": text(pop.access_number),
        "min_speed": pop.min_speed, "max_speed": pop.max_speed, "reserved": pop.reserved,
        "flags": pop.flags.bits(), "dun_name": text(pop.dun_name),
        "services": services.iter().filter(|service| service.1).map(|service| service.0).collect::<Vec<_>>(),
    })
}

fn assert_summary(case: &Case, verdict: Verdict, entries: u64) {
    let cause = verdict.cause();
    let found = json!({
        "verdict": verdict.to_string(), "entries": entries,
        "code": cause.map(|cause| cause.code.as_str()), "line": cause.map(|cause| cause.line),
    });
    assert_eq!(found, case.summary, "{}", case.name);
}

/// Calls `check` with each size of chunk, for each case whose region file lets the phonebook be read.
fn for_each_case(sizes: &[usize], check: impl Fn(&Case, &Regions<'_>, Options, usize)) {
    for case in &cases() {
        let region_file = case.regions.as_deref().unwrap_or_default();
        let Ok(regions) = Regions::parse(region_file) else {
            let error =
                cpsp::Phonebook::parse_with_regions(&case.phonebook, region_file).unwrap_err();
            assert_summary(case, Verdict::Rejected(error.diagnostic()), 0);
            continue;
        };
        for options in each_instruction_set() {
            for &size in sizes {
                check(case, &regions, options.regions(&regions), size);
            }
        }
    }
}

type OnEntry<'a> = &'a mut dyn FnMut(PopEntry<'_>);

/// `read` returns the summary, or the cause of a rejection.
fn check_entries(
    sizes: &[usize],
    read: impl Fn(Options, &[u8], usize, OnEntry<'_>) -> Result<Summary, Diagnostic>,
) {
    for_each_case(sizes, |case, regions, options, size| {
        let mut entries = Vec::new();
        match read(options, &case.phonebook, size, &mut |pop| entries.push(to_json(pop, regions))) {
            Ok(summary) => {
                assert_summary(case, summary.verdict, summary.entries);
                assert_eq!(entries, case.entries, "{}", case.name);
            }
            Err(cause) => assert_summary(case, Verdict::Rejected(cause), 0),
        }
    });
}

fn drain(
    reader: Result<cpsp::Reader<ShortReads<'_>>, cpsp::ReadError>,
    on_entry: OnEntry<'_>,
) -> Result<Summary, Diagnostic> {
    let cause = |error| match error {
        cpsp::ReadError::Rejected(error) => error.diagnostic(),
        other => panic!("{other}"),
    };
    let mut reader = reader.map_err(cause)?;
    while let Some(pop) = reader.next_entry().map_err(cause)? {
        on_entry(pop);
    }
    Ok(reader.summary().unwrap())
}

#[test]
fn entries() {
    check_entries(&[usize::MAX], |options, bytes, _, on_entry| {
        let mut entries = options.entries(bytes);
        for pop in &mut entries {
            on_entry(pop.map_err(|error| error.diagnostic())?);
        }
        Ok(entries.summary().unwrap())
    });
}

#[test]
fn phonebook() {
    check_entries(&CHUNK_SIZES, |options, bytes, parts, on_entry| {
        let book = options.parse(bytes).map_err(|error| error.diagnostic())?;
        assert!(book.split(parts).flatten().eq(book.iter()));
        book.iter().for_each(on_entry);
        Ok(book.summary())
    });
}

#[test]
fn push_parser() {
    check_entries(&CHUNK_SIZES, |options, bytes, size, on_entry| {
        let mut parser = options.push_parser();
        let fed = bytes.chunks(size).try_for_each(|chunk| parser.feed(chunk, &mut *on_entry));
        fed.and_then(|()| parser.finish(on_entry)).map_err(|error| error.diagnostic())
    });
}

#[test]
fn reader() {
    check_entries(&CHUNK_SIZES, |options, bytes, size, on_entry| {
        drain(Ok(options.reader(ShortReads(io::Cursor::new(bytes), size))), on_entry)
    });
}

#[test]
fn validated_reader() {
    check_entries(&CHUNK_SIZES, |options, bytes, size, on_entry| {
        drain(options.validated_reader(ShortReads(io::Cursor::new(bytes), size)), on_entry)
    });
}

#[test]
fn diagnostics() {
    for_each_case(&CHUNK_SIZES, |case, _, options, size| {
        let mut diagnostics = options.diagnostics(&case.phonebook);
        let mut found: Vec<_> = diagnostics.by_ref().collect();
        let summary = diagnostics.summary().unwrap();
        assert_summary(case, summary.verdict, summary.entries);

        let mut reader =
            options.diagnostic_reader(ShortReads(io::Cursor::new(&case.phonebook), size));
        assert!(std::iter::from_fn(|| reader.next_diagnostic().unwrap()).eq(found.clone()));
        let (mut parser, mut pushed) = (options.diagnostic_push_parser(), Vec::new());
        case.phonebook.chunks(size).for_each(|chunk| parser.feed(chunk, |one| pushed.push(one)));
        assert_eq!(parser.finish(|one| pushed.push(one)), summary);
        assert_eq!(pushed, found);

        found.extend(cpsp::region_diagnostics(case.regions.as_deref().unwrap_or_default()));
        for code in &case.reports {
            assert!(found.iter().any(|one| one.code.as_str() == code), "{}: {code}", case.name);
        }
    });
}
