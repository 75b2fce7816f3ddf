use std::io::{self, Read, Seek, SeekFrom};

use crate::grammar::token::line_end_len;
use crate::model::{Diagnostic, Effect, Error, Field, PopEntry, ReadError, Summary, Verdict};
use crate::scan::InstructionSet;
use crate::source::{Options, Region, Regions, Writer, region_diagnostics};

/// Checks what the crate promises about any bytes, read as a phonebook and as a region file.
///
/// - Every source, with every instruction set and however the input is cut into chunks, gives the
///   same entries, summary and diagnostics. The bytes themselves choose the chunk sizes.
/// - Each diagnostic's line, column and offset name the same place, and the verdict is among them.
/// - What was read can be written, and reads back the same.
///
/// ```
/// cpsp::fuzz::check_invariants(b"1,44,0,Leeds,0113,496-0123,,,,,\r\n\xff,,\0");
/// ```
///
/// # Panics
///
/// If an invariant does not hold, which is a bug in this crate.
pub fn check_invariants(bytes: &[u8]) {
    let knob = bytes.last().copied().unwrap_or(0);
    let options = Options::new()
        .keep_hidden(knob & 1 == 1)
        .region_count((knob & 2 == 2).then_some(knob.into()));
    let grammar = options.instruction_set(InstructionSet::Scalar);
    let mut entries = grammar.entries(bytes);
    let expected = Expected {
        bytes,
        entries: entries.by_ref().filter_map(Result::ok).collect(),
        summary: entries.summary().expect("the iteration has ended"),
        diagnostics: grammar.diagnostics(bytes).collect(),
    };
    for options in InstructionSet::available().map(|set| options.instruction_set(set)) {
        expected.check_slice_sources(options);
        expected.check_push_parsers(options);
        expected.check_readers(options);
    }
    expected.check_diagnostics();
    expected.check_round_trip();
    check_region_file(bytes);
}

/// What the grammar alone makes of the input.
struct Expected<'a> {
    bytes: &'a [u8],
    /// Includes the entries before a rejection.
    entries: Vec<PopEntry<'a>>,
    summary: Summary,
    diagnostics: Vec<Diagnostic>,
}

impl Expected<'_> {
    fn result(&self) -> Result<Summary, Error> {
        match self.summary.verdict {
            Verdict::Rejected(cause) => Err(Error(cause)),
            _ => Ok(self.summary),
        }
    }

    fn check_slice_sources(&self, options: Options) {
        let mut entries = options.entries(self.bytes);
        let items = self.entries.iter().copied().map(Ok).chain(self.result().err().map(Err));
        assert!(entries.by_ref().eq(items), "entries differ with {options:?}");
        assert_eq!((entries.next(), entries.summary()), (None, Some(self.summary)));

        let mut diagnostics = options.diagnostics(self.bytes);
        assert_eq!(diagnostics.by_ref().collect::<Vec<_>>(), self.diagnostics);
        assert_eq!((diagnostics.next(), diagnostics.summary()), (None, Some(self.summary)));

        let book = options.parse(self.bytes);
        assert_eq!(book.map(|book| book.summary()), self.result());
        if let Ok(book) = book {
            assert_eq!(book.len(), self.entries.len());
            assert_eq!(book.iter().collect::<Vec<_>>(), self.entries);
            let parts = self.bytes.len() % 7 + 1;
            assert!(book.split(parts).count() <= parts);
            assert_eq!(book.split(parts).flatten().collect::<Vec<_>>(), self.entries);
        }
    }

    fn check_push_parsers(&self, options: Options) {
        let (mut entries, mut diagnostics) = (self.entries.iter(), self.diagnostics.iter());
        let mut on_entry = |pop: PopEntry<'_>| assert_eq!(Some(&pop), entries.next());
        let mut on_diagnostic = |found| assert_eq!(Some(&found), diagnostics.next());
        let (mut parser, mut checker) = (options.push_parser(), options.diagnostic_push_parser());
        let mut chunks = Chunks::new(self.bytes);
        while let chunk @ [_, ..] = chunks.next(usize::MAX) {
            if let Err(error) = parser.feed(chunk, &mut on_entry) {
                assert_eq!(Err(error), self.result());
            }
            checker.feed(chunk, &mut on_diagnostic);
        }
        assert_eq!(parser.finish(on_entry), self.result());
        assert_eq!(checker.finish(on_diagnostic), self.summary);
        assert_eq!((entries.next(), diagnostics.next()), (None, None));
    }

    fn check_readers(&self, options: Options) {
        let rejection = |error| match error {
            ReadError::Rejected(error) => error,
            other => panic!("the stream did not fail: {other}"),
        };
        let validated = options.validated_reader(Chunks::new(self.bytes)).map_err(rejection);
        assert_eq!(validated.as_ref().err(), self.result().as_ref().err());
        for mut reader in validated.into_iter().chain([options.reader(Chunks::new(self.bytes))]) {
            for &pop in &self.entries {
                assert_eq!(reader.next_entry().map_err(rejection), Ok(Some(pop)));
            }
            assert_eq!(reader.next_entry().map_err(rejection), self.result().map(|_| None));
            assert_eq!(reader.next_entry().map_err(rejection), Ok(None));
            assert_eq!(reader.summary(), Some(self.summary));
        }

        let mut reader = options.diagnostic_reader(Chunks::new(self.bytes));
        let found =
            std::iter::from_fn(|| reader.next_diagnostic().expect("the stream did not fail"));
        assert_eq!(found.collect::<Vec<_>>(), self.diagnostics);
        assert_eq!(reader.summary(), Some(self.summary));
    }

    fn check_diagnostics(&self) {
        check_places(self.bytes, &self.diagnostics);
        let first_grave = self.diagnostics.iter().find(|found| found.effect() >= Effect::Stops);
        let cause = self.summary.verdict.cause();
        assert_eq!(cause.map(|cause| cause.line), first_grave.map(|found| found.line));
        assert!(cause.is_none_or(|cause| self.diagnostics.contains(&cause)));
    }

    fn check_round_trip(&self) {
        let mut writer = Writer::new(Vec::new());
        for pop in &self.entries {
            writer.write_entry(pop).expect("what was read can be written");
        }
        let written = writer.into_inner();
        let read: Result<Vec<_>, _> = Options::new().keep_hidden(true).entries(&written).collect();
        assert_eq!(read.as_ref(), Ok(&self.entries));
    }
}

fn check_region_file(bytes: &[u8]) {
    let diagnostics: Vec<_> = region_diagnostics(bytes).collect();
    check_places(bytes, &diagnostics);
    let parsed = Regions::parse(bytes);
    let rejection = diagnostics.iter().find(|found| found.effect() == Effect::Rejects);
    assert_eq!(parsed.as_ref().err().map(Error::diagnostic).as_ref(), rejection);
    let Ok(regions) = parsed else { return };

    assert_eq!(
        (regions.get(0), regions.get(regions.len() as u32 + 1)),
        (Region::All, Region::Unknown)
    );
    for (id, name) in (1..).zip(regions.iter()) {
        assert_eq!(regions.get(id), Region::Named(name));
        assert!((1..=Field::RegionName.limit()).contains(&name.len()));
    }
    // Written with CR LF, a file near the size limit may pass it.
    if bytes.len() < 1 << 20 {
        let mut writer = Writer::new(Vec::new());
        writer.write_regions(regions.iter()).expect("what was read can be written");
        let written = writer.into_inner();
        assert!(Regions::parse(&written).is_ok_and(|read| read.iter().eq(regions.iter())));
    }
}

/// Counts lines and columns anew, up to each diagnostic's offset.
fn check_places(bytes: &[u8], diagnostics: &[Diagnostic]) {
    let mut at = if bytes.starts_with(b"\xEF\xBB\xBF") { 3 } else { 0 };
    let (mut line, mut line_start) = (1, at);
    for found in diagnostics {
        let offset = found.offset as usize;
        assert!(offset + found.len as usize <= bytes.len(), "{found:?} is outside the input");
        while at < offset {
            match line_end_len(&bytes[at..]) {
                0 => at += 1,
                len => (line, at, line_start) = (line + 1, at + len, at + len),
            }
        }
        assert_eq!(
            (found.line, found.column as usize),
            (line, offset.saturating_sub(line_start) + 1),
            "{found:?}"
        );
    }
}

/// The input in pieces of sizes that its own bytes choose, with interruptions.
#[derive(Debug)]
struct Chunks<'a> {
    bytes: &'a [u8],
    at: usize,
    calls: usize,
}

impl<'a> Chunks<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, calls: 0 }
    }

    fn next(&mut self, most: usize) -> &'a [u8] {
        const SIZES: [usize; 12] = [1, 1, 2, 3, 5, 7, 13, 64, 65, 500, 4096, usize::MAX];
        self.calls += 1;
        let choice = self
            .bytes
            .iter()
            .nth_back(self.calls % self.bytes.len().max(1))
            .map_or(0, |&byte| usize::from(byte));
        let rest = &self.bytes[self.at..];
        let chunk = &rest[..SIZES[choice % SIZES.len()].min(most).min(rest.len())];
        self.at += chunk.len();
        chunk
    }
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.calls % 5 == 4 {
            self.calls += 1;
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.next(buffer.len()).read(buffer)
    }
}

impl Seek for Chunks<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let mut cursor = io::Cursor::new(self.bytes);
        cursor.set_position(self.at as u64);
        self.at = cursor.seek(to)? as usize;
        Ok(self.at as u64)
    }
}
