//! Each source goes on after errors, on seeded books and with seeded calls. It must give what the
//! slice does: no entry is invented, repeated or silently lost.

use std::io::{self, ErrorKind, Read};

use allocation_counter::measure;
use cpsp::{ChunkError, InstructionSet, Options, PopEntry, Position, ReadError, Summary};
use fastrand::Rng;

use crate::sampled;

/// What a source may hold besides the bytes that the caller has yet to take.
const FIXED_MEMORY: u64 = 320 << 10;

struct Trial {
    book: Vec<u8>,
    options: Options,
    seed: u64,
}

/// Books in which each entry has an index of its own. One in 16 is far larger than any buffer.
fn trials() -> impl Iterator<Item = Trial> {
    let (large, small): (Vec<u64>, _) = (0..160).partition(|seed| seed % 16 == 0);
    sampled(large).chain(small).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let lines = if seed % 16 == 0 { 40_000 } else { random.usize(..300) };
        let mut book = String::new();
        for index in 0..lines {
            book += &match random.usize(..4 * lines) {
                0 => "stop".to_owned(),
                1 => format!("{index},x,,,,5,,,,,"),
                2 => format!("{index},1,,,,{},,,,,", "5".repeat(42)),
                3 => format!("{}{index},1,,,,5,,,,,", "0".repeat(random.usize(..70_000))),
                draw if draw % 20 == 0 => format!("{index},1,,,(0),5,,,,{},a,b\r\n", draw % 3),
                draw => format!("{index},44,1,{},113,496-0123,,,,,", "n".repeat(draw % 32)),
            };
            if index + 1 < lines || random.bool() {
                book += ["\r\n", "\r\n", "\n", "\r", "\n\r"][random.usize(..5)];
            }
        }
        let set = random.choice(InstructionSet::available().collect::<Vec<_>>()).unwrap();
        let options = Options::new().instruction_set(set).allow_stop(seed % 3 == 0);
        Trial { book: book.into(), options, seed }
    })
}

impl Trial {
    fn random(&self) -> Rng {
        Rng::with_seed(!self.seed)
    }

    fn stream(&self) -> Flaky<'_> {
        Flaky { rest: &self.book, random: Rng::with_seed(self.seed) }
    }

    fn expected(&self) -> Expected<'_> {
        let mut read = self.options.entries(&self.book);
        let entries = std::iter::from_fn(|| Some((read.next()?.ok()?, read.position()?))).collect();
        Expected { entries, taken: 0, summary: read.summary().unwrap() }
    }
}

/// The entries of the slice, which a source has to hand out in turn.
struct Expected<'a> {
    entries: Vec<(PopEntry<'a>, Position)>,
    taken: usize,
    summary: Summary,
}

impl Expected<'_> {
    fn take(&mut self, pop: PopEntry<'_>, position: Option<Position>) {
        let (next, at) = self.entries[self.taken];
        assert_eq!((pop, position.unwrap_or(at)), (next, at));
        self.taken += 1;
    }

    fn assert_ends(&self, summary: Option<Summary>) {
        assert_eq!((self.taken, summary), (self.entries.len(), Some(self.summary)));
    }

    fn assert_error(&self, error: cpsp::Error) {
        assert_eq!(Some(error.diagnostic()), self.summary.verdict.cause());
        assert_eq!(self.taken, self.entries.len());
    }

    /// Judges a reader's answer, and says whether it was the end.
    fn is_end(&mut self, read: Result<Option<(PopEntry<'_>, Position)>, ReadError>) -> bool {
        match read {
            Ok(Some((pop, at))) => self.take(pop, Some(at)),
            Ok(None) => return true,
            Err(ReadError::Rejected(error) | ReadError::Stopped(error)) => self.assert_error(error),
            Err(error) => assert_ne!(io::Error::from(error).kind(), ErrorKind::Interrupted),
        }
        false
    }
}

/// Gives pieces of any length, and fails in one call of four.
struct Flaky<'a> {
    rest: &'a [u8],
    random: Rng,
}

fn piece<'a>(rest: &mut &'a [u8], random: &mut Rng) -> &'a [u8] {
    let most = [3, 60, 60, 2000][random.usize(..4)];
    rest.split_off(..random.usize(1..=most).min(rest.len())).unwrap()
}

impl Read for Flaky<'_> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let kinds = [ErrorKind::Interrupted, ErrorKind::WouldBlock, ErrorKind::TimedOut];
        if let Some(&kind) = kinds.get(self.random.usize(..12)) {
            return Err(kind.into());
        }
        let len = piece(&mut { self.rest }, &mut self.random).len();
        self.rest.by_ref().take(len as u64).read(room)
    }
}

#[test]
fn reader_and_its_iterator() {
    for trial in trials() {
        let (mut expected, mut random) = (trial.expected(), trial.random());
        let memory = measure(|| {
            let mut reader = trial.options.reader(trial.stream());
            while !expected.is_end(reader.next_entry_with_position()) {
                let mut owned = reader.into_entries();
                for pop in owned.by_ref().take(random.usize(..3)).flatten() {
                    expected.take(pop.as_entry(), None);
                }
                reader = owned.into_reader();
            }
            assert!(matches!(reader.next_entry(), Ok(None)));
            expected.assert_ends(reader.summary());
        });
        assert!(memory.bytes_max < FIXED_MEMORY);
    }
}

#[test]
fn diagnostic_reader() {
    for trial in trials() {
        let mut expected = trial.options.diagnostics(&trial.book);
        let memory = measure(|| {
            let mut reader = trial.options.diagnostic_reader(trial.stream());
            while let Some(found) = reader.next_diagnostic().transpose() {
                if let Ok(found) = found {
                    assert_eq!(Some(found), expected.next());
                }
            }
            assert_eq!((expected.next(), expected.summary()), (None, reader.summary()));
        });
        assert!(memory.bytes_max < FIXED_MEMORY);
    }
}

#[cfg(feature = "tokio")]
impl tokio::io::AsyncRead for Flaky<'_> {
    fn poll_read(
        mut self: std::pin::Pin<&mut Self>,
        _: &mut std::task::Context<'_>,
        room: &mut tokio::io::ReadBuf<'_>,
    ) -> std::task::Poll<io::Result<()>> {
        use std::task::Poll;
        match self.read(room.initialize_unfilled()) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Poll::Pending,
            read => Poll::Ready(read.map(|len| room.advance(len))),
        }
    }
}

#[cfg(feature = "tokio")]
#[test]
fn async_reader_that_is_also_cancelled() {
    use std::pin::pin;
    use std::task::{Context, Poll, Waker};

    for trial in trials() {
        let mut expected = trial.expected();
        let memory = measure(|| {
            let mut reader = trial.options.async_reader(trial.stream());
            let mut task = Context::from_waker(Waker::noop());
            while pin!(reader.next_entry_with_position())
                .poll(&mut task)
                .map(|read| expected.is_end(read))
                != Poll::Ready(true)
            {}
            expected.assert_ends(reader.summary());
        });
        assert!(memory.bytes_max < FIXED_MEMORY);
    }
}

#[derive(Debug)]
enum PushError {
    Callback,
    Rejected(cpsp::Error),
}

impl From<cpsp::Error> for PushError {
    fn from(error: cpsp::Error) -> Self {
        Self::Rejected(error)
    }
}

#[test]
fn push_parser_holds_only_what_is_not_taken() {
    for (trial, fails_one_in) in trials().flat_map(|trial| {
        [1, 3, 500].map(|odds| (Trial { book: trial.book.clone(), ..trial }, odds))
    }) {
        let (mut expected, mut random) = (trial.expected(), trial.random());
        let mut most_untaken = 0;
        let memory = measure(|| {
            let (mut parser, mut rest) = (trial.options.push_parser(), &trial.book[..]);
            let mut has_failed = false;
            while has_failed || !rest.is_empty() {
                // A caller mostly catches up after a failure, and sometimes feeds on.
                let feeds = !has_failed || random.usize(..100) == 0;
                let chunk = if feeds { piece(&mut rest, &mut random) } else { &[] };
                if let Some((_, next)) = expected.entries.get(expected.taken) {
                    let fed = (trial.book.len() - rest.len()) as u64;
                    most_untaken = most_untaken.max(fed.saturating_sub(next.offset));
                }
                let fed = parser.try_feed(chunk, |pop| {
                    expected.take(pop, None);
                    if random.usize(..fails_one_in) == 0 {
                        Err(PushError::Callback)
                    } else {
                        Ok(())
                    }
                });
                has_failed = matches!(fed, Err(PushError::Callback));
                if let Err(PushError::Rejected(error)) = fed {
                    expected.assert_error(error);
                }
            }
            match parser.finish(|pop| expected.take(pop, None)) {
                Ok(summary) => expected.assert_ends(Some(summary)),
                Err(error) => expected.assert_error(error),
            }
        });
        assert!(memory.bytes_max < FIXED_MEMORY + 4 * most_untaken, "{}", trial.seed);
    }
}

#[test]
fn push_parser_keeps_no_line_whose_callback_has_failed() {
    let memory = measure(|| {
        let mut parser = cpsp::PushParser::new();
        for _ in 0..50_000 {
            let fed = parser.try_feed(crate::LINE.as_bytes(), |_| Err(PushError::Callback));
            assert!(matches!(fed, Err(PushError::Callback)));
        }
        assert_eq!(parser.finish(|_| panic!("an entry is repeated")).unwrap().entries, 50_000);
    });
    assert!(memory.bytes_max < 1 << 10);
}

#[test]
fn chunk_parser_with_any_buffer() {
    let mut cut_lines = 0;
    for trial in trials() {
        let (mut expected, mut random) = (trial.expected(), trial.random());
        let mut buffer = vec![0; [random.usize(..90), 256, 65_537][random.usize(..3)]];
        let room = buffer.len();
        let (mut parser, mut rest) = (trial.options.chunk_parser(&mut buffer), &trial.book[..]);
        let mut first_error = None;
        while !rest.is_empty() {
            let mut chunk = if random.bool() { piece(&mut rest, &mut random) } else { &[] };
            let end = loop {
                match parser.next_entry_with_position(&mut chunk) {
                    Ok(Some((pop, at))) if first_error.is_none() => expected.take(pop, Some(at)),
                    end => break end.err(),
                }
            };
            first_error = first_error.or(end);
            assert_eq!(end, first_error);
        }
        let end = loop {
            match parser.finish() {
                Ok(Some(pop)) => expected.take(pop, None),
                end => break end.err(),
            }
        };
        assert!(first_error.is_none() || end == first_error);
        match end {
            None => expected.assert_ends(parser.summary()),
            Some(ChunkError::Rejected(error) | ChunkError::Stopped(error)) => {
                expected.assert_error(error)
            }
            Some(ChunkError::BufferFull(at)) => {
                let line = cpsp::lines(&trial.book[at.offset as usize..]).next().unwrap();
                let before =
                    expected.entries.partition_point(|(_, entry)| entry.offset < at.offset);
                assert!(line.as_bytes().len() >= room);
                assert_eq!((expected.taken, parser.summary()), (before, None));
                cut_lines += 1;
            }
            Some(other) => panic!("{other}"),
        }
    }
    assert!(cut_lines > 20);
}

#[test]
fn blocks_commit_the_first_entries_and_tell_if_those_are_not_all() {
    let mut whole_books = 0;
    for trial in trials() {
        let (mut expected, mut random) = (trial.expected(), trial.random());
        let (reliable, flaky) =
            trial.book.split_at(random.usize(..2 * trial.book.len() + 1).min(trial.book.len()));
        let stream = reliable.chain(Flaky { rest: flaky, ..trial.stream() });
        let threads = random.usize(1..4);
        let read = trial.options.blocks(stream).for_each_entry(
            threads,
            |part: &mut Vec<_>, pop| part.push(pop.into_owned()),
            |part| {
                part.drain(..).for_each(|pop| expected.take(pop.as_entry(), None));
                if random.usize(..20) == 0 { Err(io::Error::other("full")) } else { Ok(()) }
            },
        );
        if let Ok(summary) = read {
            expected.assert_ends(Some(summary));
            whole_books += 1;
        }
    }
    assert!((20..140).contains(&whole_books));
}

#[cfg(feature = "lenient")]
#[test]
fn lenient_reader() {
    fn rows(stream: impl Read) -> Vec<String> {
        let (mut reader, mut rows) = (cpsp::lenient::Reader::new(stream, None), Vec::new());
        while let Some(row) = reader.next_row().transpose() {
            match row {
                Ok(row) => rows.push(format!("{} {:?} {:?}", row.line, row.entry, row.notes)),
                Err(ReadError::Rejected(error)) => rows.push(error.to_string()),
                Err(_) => {}
            }
        }
        rows
    }
    for trial in trials().filter(|trial| trial.book.len() < 200_000) {
        assert_eq!(rows(trial.stream()), rows(&trial.book[..]), "{}", trial.seed);
    }
}
