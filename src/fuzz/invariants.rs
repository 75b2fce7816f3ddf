//! Holds every source to the grammar, on any bytes.

use std::ops::ControlFlow;

use super::chunks::Chunks;
use super::format::UTF_8_BOM;
use crate::cascade::Tally;
use crate::grammar::token::line_end_len;
use crate::grammar::{self, MAX_LINE_LEN};
use crate::model::{
    Code, Diagnostic, Effect, Error, Field, PopEntry, Position, ReadError, Summary, Verdict,
};
use crate::read::{ChunkError, Options, Region, Regions, region_diagnostics};
use crate::scan::{InstructionSet, split_line};
use crate::write::Writer;

/// Checks what the crate promises about any bytes, read as a phonebook and as a region file.
///
/// - Every source, with every instruction set and however the input is cut into chunks, gives the
///   same entries, lines, positions, error, summary and diagnostics, with and without
///   [`Options::allow_stop`]. The bytes choose the chunk sizes.
/// - The lines, joined, are the input, and each entry is what the grammar makes of its line.
/// - Each diagnostic's line, column and offset name the same place, and the verdict is among them.
/// - What was read can be written, and reads back the same.
///
/// ```
/// cpsp::fuzz::check_invariants(b"1,44,0,Leeds,113,496-0123,,,,,\r\n\xff,,\0");
/// ```
///
/// # Panics
///
/// If an invariant does not hold, which is a bug in this crate.
pub fn check_invariants(bytes: &[u8]) {
    // The last byte also picks the options, so that a fuzzer varies them.
    let knob = bytes.last().copied().unwrap_or(0);
    let options = Options::new()
        .keep_hidden(knob & 1 == 1)
        .region_count((knob & 2 == 2).then_some(knob.into()));
    let mut expected = Expected::new(bytes, options.instruction_set(InstructionSet::Scalar));
    // Only a book that stops can show the difference.
    let stops = matches!(expected.summary.verdict, Verdict::Stopped(_));
    for allow_stop in [true, false].into_iter().filter(|&it| stops || it == (knob & 4 == 4)) {
        expected.allow_stop = allow_stop;
        let options = options.allow_stop(allow_stop);
        let sets = InstructionSet::available().map(|set| options.instruction_set(set));
        sets.clone().for_each(|options| expected.check_slice_sources(options));
        // The streams differ from a slice in where their windows end, which any one set shows.
        if let Some(options) = sets.cycle().nth(usize::from(knob >> 3) % 6) {
            expected.check_push_parsers(options);
            expected.check_chunk_parser(options, 1 + usize::from(knob) * 3);
            expected.check_readers(options);
            #[cfg(feature = "tokio")]
            expected.check_async_reader(options);
            expected.check_line_reader(options);
            expected.check_blocks(options, if knob % 32 == 31 { 3 } else { 1 });
        }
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
    positions: Vec<Position>,
    summary: Summary,
    diagnostics: Vec<Diagnostic>,
    allow_stop: bool,
}

impl<'a> Expected<'a> {
    fn new(bytes: &'a [u8], scalar: Options) -> Self {
        // With no vector path, a search for diagnostics sends every line through the grammar.
        let mut search = scalar.diagnostics(bytes);
        let diagnostics = search.by_ref().collect();
        let summary = search.summary().expect("the iteration has ended");
        let (entries, positions) = (Vec::new(), Vec::new());
        let mut expected =
            Self { bytes, entries, positions, summary, diagnostics, allow_stop: false };

        let mut writer = Writer::new(Vec::new());
        for (number, line) in (1..).zip(scalar.lines(bytes)) {
            assert_eq!((line.number(), line.offset()), (number, writer.get_ref().len() as u64));
            writer.write_line(&line).expect("a vector takes any line");
            let Some(pop) = line.entry() else { continue };
            let bom_len = if number == 1 { utf_8_bom_len(bytes) } else { 0 };
            let (text, _) = split_line(&line.as_bytes()[bom_len..]);
            assert_eq!(Some(pop), grammar::line_alone(text).0);
            expected.entries.push(pop);
            expected
                .positions
                .push(Position { line: number, offset: line.offset() + bom_len as u64 });
        }
        assert_eq!(writer.into_inner(), bytes);
        expected
    }

    fn placed_entries(&self) -> impl Iterator<Item = (PopEntry<'a>, Option<Position>)> {
        self.entries.iter().copied().zip(self.positions.iter().copied().map(Some))
    }

    fn check_tally(&self, tally: &Tally) {
        let mut counts = [0; Code::ALL.len()];
        self.diagnostics.iter().for_each(|found| counts[found.code as usize] += 1);
        assert!(Code::ALL.iter().map(|&code| tally.count(code)).eq(counts), "{tally:?}");
        assert_eq!(tally.summary(), self.summary);
    }

    fn result(&self) -> Result<Summary, Error> {
        match self.summary.verdict {
            Verdict::Rejected(cause) => Err(Error::new(cause)),
            Verdict::Stopped(cause) if !self.allow_stop => Err(Error::new(cause)),
            _ => Ok(self.summary),
        }
    }

    fn check_slice_sources(&self, options: Options) {
        let mut entries = options.entries(self.bytes);
        for (pop, position) in self.placed_entries() {
            assert_eq!(
                (entries.next(), entries.position()),
                (Some(Ok(pop)), position),
                "{options:?}"
            );
        }
        assert_eq!(entries.next(), self.result().err().map(Err));
        assert_eq!((entries.next(), entries.summary()), (None, Some(self.summary)));

        let mut diagnostics = options.diagnostics(self.bytes);
        assert_eq!(diagnostics.by_ref().collect::<Vec<_>>(), self.diagnostics);
        assert_eq!((diagnostics.next(), diagnostics.summary()), (None, Some(self.summary)));

        self.check_tally(&options.tally(self.bytes));

        let book = options.parse(self.bytes);
        assert_eq!(book.map(|book| book.summary()), self.result());
        let files = options.files(self.bytes.to_vec(), None);
        assert_eq!(files.map(|files| files.phonebook().summary()), self.result());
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

    /// With a buffer that is too small, it must say so at the first line that does not fit.
    fn check_chunk_parser(&self, options: Options, buffer_len: usize) {
        let mut buffer =
            vec![
                0;
                if self.bytes.len() > MAX_LINE_LEN { MAX_LINE_LEN + 1 } else { buffer_len.max(3) }
            ];
        let (buffer_len, mut parser) = (buffer.len(), options.chunk_parser(&mut buffer));
        let (mut chunks, mut expected) = (Chunks::new(self.bytes), self.placed_entries());
        let mut read_all = || {
            while let mut chunk @ [_, ..] = chunks.next(usize::MAX) {
                while let Some(pop) = parser.next_entry(&mut chunk)? {
                    let (wanted, position) = expected.next().expect("no more entries");
                    assert_eq!(pop, wanted);
                    assert_eq!(parser.position(), position);
                }
            }
            while let Some(pop) = parser.finish()? {
                assert_eq!(Some(pop), expected.next().map(|(pop, _)| pop));
            }
            Ok(parser.summary())
        };
        match read_all() {
            Err(ChunkError::BufferFull(at)) => {
                assert!(split_line(&self.bytes[at.offset as usize..]).0.len() >= buffer_len);
                assert!(expected.all(|(_, position)| position >= Some(at)));
            }
            result => {
                assert_eq!(result, self.result().map(Some).map_err(ChunkError::from));
                assert_eq!(expected.next(), None);
            }
        }
    }

    fn check_blocks(&self, options: Options, threads: usize) {
        let blocks = || options.blocks(Chunks::new(self.bytes));
        let mut entries = Vec::new();
        let commit = |part: &mut Vec<_>| {
            entries.append(part);
            Ok(())
        };
        let read =
            blocks().for_each_entry(threads, |part, pop| part.push(pop.into_owned()), commit);
        assert_eq!(read.map_err(cause), self.result());
        assert_eq!(blocks().validate(threads).map_err(cause), self.result());
        assert!(
            matches!(self.summary.verdict, Verdict::Rejected(_))
                || entries.iter().map(PopEntry::from).eq(self.entries.iter().copied())
        );

        let (mut total, mut diagnostics) = (Tally::default(), Vec::new());
        let commit = |_: &_, (tally, found): &mut (Tally, Vec<_>)| {
            total.append(tally);
            diagnostics.append(found);
            if total.is_cut_short() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let read = blocks().for_each_block(
            threads,
            |block, part| *part = (block.tally(), block.diagnostics().collect()),
            commit,
        );
        read.expect("the stream did not fail");
        assert_eq!(diagnostics, self.diagnostics);
        self.check_tally(&total);
    }

    fn check_readers(&self, options: Options) {
        let validated = options.validated_reader(Chunks::new(self.bytes)).map_err(cause);
        assert_eq!(validated.as_ref().err(), self.result().as_ref().err());
        for mut reader in validated.into_iter().chain([options.reader(Chunks::new(self.bytes))]) {
            for (pop, position) in self.placed_entries() {
                assert_eq!(reader.next_entry().map_err(cause), Ok(Some(pop)));
                assert_eq!(reader.position(), position);
            }
            assert_eq!(reader.next_entry().map_err(cause), self.result().map(|_| None));
            assert_eq!(reader.next_entry().map_err(cause), Ok(None));
            assert_eq!(reader.summary(), Some(self.summary));
            assert_eq!(reader.finish().map_err(cause), self.summary.ensure_complete());
        }

        let mut reader = options.reader(Chunks::new(self.bytes));
        _ = reader.next_entry();
        assert_eq!(reader.finish().map_err(cause), self.summary.ensure_complete());

        let owned = options.reader(Chunks::new(self.bytes)).into_entries();
        let expected = self.entries.iter().map(|pop| Ok(pop.into_owned()));
        assert!(owned.map(|it| it.map_err(cause)).eq(expected.chain(self.result().err().map(Err))));

        let mut reader = options.diagnostic_reader(Chunks::new(self.bytes));
        let found = reader.by_ref().map(|found| found.expect("the stream did not fail"));
        assert_eq!(found.collect::<Vec<_>>(), self.diagnostics);
        assert_eq!(reader.summary(), Some(self.summary));
    }

    #[cfg(feature = "tokio")]
    fn check_async_reader(&self, options: Options) {
        use std::task::{Context, Poll, Waker};
        let mut reader = options.async_reader(self.bytes);
        let mut next = || loop {
            let next = std::pin::pin!(reader.next_entry());
            if let Poll::Ready(read) = next.poll(&mut Context::from_waker(Waker::noop())) {
                break read.map(|pop| pop.map(PopEntry::into_owned)).map_err(cause);
            }
        };
        self.entries.iter().for_each(|pop| assert_eq!(next(), Ok(Some(pop.into_owned()))));
        assert_eq!([next(), next()], [self.result().map(|_| None), Ok(None)]);
    }

    /// It must give what `lines` gives, up to the first line that is above the limit.
    fn check_line_reader(&self, options: Options) {
        let mut reader = options.line_reader(Chunks::new(self.bytes));
        let mut end = self.result().map(|_| None);
        for line in options.lines(self.bytes) {
            let bom_len = if line.number() == 1 { utf_8_bom_len(self.bytes) } else { 0 };
            let read = reader.next_line().map_err(cause);
            if split_line(&line.as_bytes()[bom_len..]).0.len() > MAX_LINE_LEN {
                let cause = read.expect_err("the line is too long").diagnostic();
                assert_eq!((cause.code, cause.line), (Code::LineTooLong, line.number()));
                check_places(self.bytes, &[cause]);
                end = Ok(None);
                break;
            }
            assert_eq!(read, Ok(Some(line)));
        }
        assert_eq!(reader.next_line().map_err(cause), end);
        assert_eq!(reader.next_line().map_err(cause), Ok(None));
        assert_eq!(reader.summary(), Some(self.summary));
        assert_eq!(reader.finish().map_err(cause), self.summary.ensure_complete());
    }

    fn check_diagnostics(&self) {
        check_places(self.bytes, &self.diagnostics);
        let first_fatal = self.diagnostics.iter().find(|found| found.effect() >= Effect::Stops);
        let cause = self.summary.verdict.cause();
        assert_eq!(cause.map(|cause| cause.line), first_fatal.map(|found| found.line));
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

fn utf_8_bom_len(bytes: &[u8]) -> usize {
    if bytes.starts_with(UTF_8_BOM) { UTF_8_BOM.len() } else { 0 }
}

/// The book's error, which has to be of the right variant.
fn cause(error: ReadError) -> Error {
    match error {
        ReadError::Stopped(error) if error.diagnostic().effect() == Effect::Stops => error,
        ReadError::Rejected(error) if error.diagnostic().effect() == Effect::Rejects => error,
        other => panic!("{other:?}"),
    }
}

fn check_region_file(bytes: &[u8]) {
    let diagnostics: Vec<_> = region_diagnostics(bytes).collect();
    check_places(bytes, &diagnostics);
    let parsed = Regions::parse(bytes);
    let rejection = diagnostics.iter().find(|found| found.effect() == Effect::Rejects);
    assert_eq!(parsed.as_ref().err(), rejection.copied().map(Error::in_region_file).as_ref());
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
    let mut at = utf_8_bom_len(bytes);
    let (mut line, mut line_start) = (1, at);
    for found in diagnostics {
        let offset = found.offset as usize;
        assert!(offset + found.len as usize <= bytes.len(), "{found:?} is outside the input");
        while at < offset {
            match line_end_len(&bytes[at..]) {
                0 => at += 1,
                len => {
                    line += 1;
                    at += len;
                    line_start = at;
                }
            }
        }
        assert_eq!(
            (found.line, found.column as usize),
            (line, offset.saturating_sub(line_start) + 1),
            "{found:?}"
        );
    }
}
