//! What only streams can do: fail, never end, and start in the middle.

use std::error::Error;
use std::io::{self, Read, Seek, SeekFrom};

use cpsp::{ChunkError, ChunkParser, Code, PushParser, ReadError, Reader};

use crate::LINE;

struct FailsOnce(Option<io::ErrorKind>);

impl Read for FailsOnce {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), |kind| Err(io::Error::new(kind, "cable cut")))
    }
}

fn failing_mid_line(kind: io::ErrorKind) -> Reader<impl Read> {
    let (head, tail) = LINE.as_bytes().split_at(10);
    Reader::new(head.chain(FailsOnce(Some(kind))).chain(tail))
}

#[test]
fn interrupted_is_retried() {
    assert_eq!(
        failing_mid_line(io::ErrorKind::Interrupted).next_entry().unwrap().unwrap().name,
        "Leeds"
    );
}

#[test]
fn io_error_keeps_its_cause_and_loses_nothing() {
    let mut reader = failing_mid_line(io::ErrorKind::WouldBlock);
    let error = reader.next_entry().unwrap_err();
    assert_eq!(error.source().unwrap().to_string(), "cable cut");
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::WouldBlock);
    assert_eq!(reader.summary(), None);
    assert_eq!(reader.next_entry().unwrap().unwrap().name, "Leeds");
}

#[test]
fn finish_fails_unless_every_line_is_read() {
    let book = |last_line: &str| LINE.repeat(5000) + last_line;
    assert_eq!(Reader::new(book("").as_bytes()).finish().unwrap().entries, 5000);

    let error = Reader::new(book("2,44,0,Yo").as_bytes()).finish().unwrap_err();
    assert!(matches!(error, ReadError::Stopped(_)));
    let message = io::Error::from(error).to_string();
    assert!(message.contains("line 5001") && message.contains("too-few-commas"), "{message}");

    let rejected = book("2,x,,,,5,,,,,");
    let mut reader = Reader::new(rejected.as_bytes());
    while reader.next_entry().is_ok() {}
    assert!(matches!(reader.finish(), Err(ReadError::Rejected(_))));
}

#[test]
fn remark_in_a_book_is_an_error_by_default() {
    let book = LINE.repeat(10) + "# remark\r\n" + &LINE.repeat(10_000);
    let error = Reader::new(book.as_bytes()).into_entries().collect::<Result<Vec<_>, _>>();
    assert!(error.unwrap_err().to_string().starts_with("reading stops at line 11, column 9"));
    let validated = cpsp::Blocks::new(book.as_bytes()).validate(2);
    assert!(matches!(validated, Err(ReadError::Stopped(_))));
    let page = b"<html><body>404 Not Found</body></html>".to_vec();
    assert_eq!(cpsp::PhonebookFiles::from_bytes(page, None).unwrap_err().diagnostic().line, 1);
}

#[test]
fn chunk_parser_gives_a_last_entry_that_overflows_and_then_the_stop() {
    let (line, mut buffer) = (format!("1,1,0,{},,5,,,,,", "N".repeat(32)), [0; 64]);
    let mut parser = ChunkParser::new(&mut buffer);
    assert_eq!(parser.next_entry(&mut line.as_bytes()), Ok(None));
    assert_eq!(parser.finish().unwrap().unwrap().name.len(), 31);
    assert!(matches!(parser.finish(), Err(ChunkError::Stopped(_))));
    assert_eq!(parser.finish(), Ok(None));
}

#[test]
fn end_directly_after_an_error_repeats_that_error() {
    let stream = |kind| LINE.as_bytes().chain(FailsOnce(Some(kind)));
    let is_the_failure = |error: ReadError| {
        let error = io::Error::from(error);
        error.kind() == io::ErrorKind::InvalidData && error.to_string() == "cable cut"
    };
    let mut reader = Reader::new(stream(io::ErrorKind::InvalidData));
    assert!(reader.next_entry().unwrap().is_some());
    assert!((0..3).all(|_| reader.next_entry().is_err_and(is_the_failure)));
    assert!(reader.finish().is_err_and(is_the_failure) && reader.summary().is_none());

    let mut lines = cpsp::LineReader::new(stream(io::ErrorKind::InvalidData));
    assert!((0..3).all(|_| lines.finish().is_err_and(is_the_failure)));
    let mut diagnostics = cpsp::DiagnosticReader::new(stream(io::ErrorKind::InvalidData));
    assert!((0..3).all(|_| diagnostics.next_diagnostic().is_err()));

    let mut not_ready = Reader::new(stream(io::ErrorKind::WouldBlock));
    assert!(not_ready.finish().is_err() && not_ready.finish().unwrap().entries == 1);
    let mut slow = Reader::new(stream(io::ErrorKind::TimedOut));
    assert!(slow.finish().is_err() && slow.finish().is_err() && slow.finish().is_ok());
}

#[test]
fn finish_can_be_repeated_after_an_io_error() {
    let mut reader = failing_mid_line(io::ErrorKind::WouldBlock);
    assert!(matches!(reader.finish(), Err(ReadError::Io(_))));
    assert_eq!(reader.finish().unwrap().entries, 1);
}

#[cfg(feature = "tokio")]
#[test]
fn async_finish_gives_what_finish_gives() {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    for last_line in ["", "2,44,0,Yo", "2,x,,,,5,,,,,"] {
        let book = LINE.repeat(5000) + last_line;
        let expected = format!("{:?}", Reader::new(book.as_bytes()).finish());
        for calls in [0, 1, 5001] {
            let mut reader = cpsp::AsyncReader::new(book.as_bytes());
            (0..calls).for_each(|_| drop(runtime.block_on(reader.next_entry())));
            assert_eq!(format!("{:?}", runtime.block_on(reader.finish())), expected);
        }
    }
}

#[test]
fn streams_can_be_changed_between_calls() {
    let mut reader = Reader::new(LINE.as_bytes().take(0));
    reader.get_mut().set_limit(100);
    let mut writer = cpsp::Writer::new(b"old".to_vec());
    writer.get_mut().clear();
    writer.write_entry(&reader.next_entry().unwrap().unwrap()).unwrap();
    assert_eq!(writer.into_inner(), LINE.as_bytes());
}

#[test]
fn endless_line_is_refused_without_reading_on() {
    let mut reader = Reader::new(io::repeat(b'7').take(1 << 30));
    let Err(ReadError::Rejected(error)) = reader.next_entry() else { panic!("not rejected") };
    assert_eq!((error.diagnostic().code, error.diagnostic().column), (Code::LineTooLong, 65_537));
    assert!((1 << 30) - reader.into_inner().limit() < 128 << 10);

    let mut parser = PushParser::new();
    let accepted = (0..70_000).take_while(|_| parser.feed(b"7", |_| ()).is_ok()).count();
    assert_eq!(accepted, 65_536);
}

#[test]
fn push_parser_delivers_at_the_first_byte_of_a_line_end() {
    let (mut parser, mut delivered) = (PushParser::new(), 0);
    parser.feed(LINE.trim_end_matches('\n').as_bytes(), |_| delivered += 1).unwrap();
    assert_eq!((delivered, parser.summary()), (1, None));
    parser.feed(b"\nstop\r", |_| delivered += 1).unwrap();
    assert_eq!(parser.summary().unwrap().verdict.cause().unwrap().line, 2);
}

#[test]
fn validated_reader_returns_to_where_the_stream_was() {
    let mut stream = io::Cursor::new(format!("skip{LINE}"));
    stream.set_position(4);
    assert_eq!(Reader::validated(stream).unwrap().next_entry().unwrap().unwrap().index, 1);
}

#[cfg(feature = "arbitrary")]
#[test]
fn longest_lines_span_buffers() {
    for extra in [0, 1] {
        let long = format!("{}{LINE}", "0".repeat(65_536 + 2 + extra - LINE.len()));
        cpsp::fuzz::check_invariants(format!("{}{long}{long}{LINE}", LINE.repeat(900)).as_bytes());
    }
}

/// Reads a few bytes at a time, and fails in one call of either kind.
struct FailsAt(io::Cursor<Vec<u8>>, usize);

impl FailsAt {
    fn count_call(&mut self) -> io::Result<()> {
        self.1 = self.1.wrapping_sub(1);
        if self.1 == 0 { Err(io::ErrorKind::TimedOut.into()) } else { Ok(()) }
    }
}

impl Read for FailsAt {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.count_call()?;
        self.0.by_ref().take(21).read(buffer)
    }
}

impl Seek for FailsAt {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.count_call()?;
        self.0.seek(to)
    }
}

#[test]
fn validation_can_be_repeated_after_an_io_error() {
    // The calls of the first pass, and the seeks around it.
    for call in 1..=10 {
        let mut stream = FailsAt(io::Cursor::new(LINE.repeat(3).into()), call);
        let first = Reader::validated(&mut stream).map(|reader| reader.into_entries().count());
        let entries = first.or_else(|_| {
            Reader::validated(&mut stream).map(|reader| reader.into_entries().count())
        });
        assert_eq!(entries.unwrap(), 3, "{call}");
    }
}

#[cfg(feature = "lenient")]
#[test]
fn lenient_reading_loses_nothing_to_an_io_error() {
    let sheet = format!("country,name,number\n{}", "1,\"Bad\nHonnef é\",5\n".repeat(400));
    let utf_16: Vec<u8> =
        format!("\u{feff}{sheet}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (file, call) in [sheet.into_bytes(), utf_16]
        .iter()
        .flat_map(|file| [1, 2, 150, 300].map(|call| (file, call)))
    {
        let mut reader =
            cpsp::lenient::Reader::new(FailsAt(io::Cursor::new(file.clone()), call), None);
        let (mut entries, mut errors) = (0, 0);
        while let Some(row) = reader.next_row().transpose() {
            errors += u32::from(row.is_err());
            entries += u32::from(
                row.is_ok_and(|row| row.entry.is_some_and(|pop| pop.name == "Bad Honnef é")),
            );
        }
        assert_eq!((entries, errors), (400, 1));
    }
}

#[test]
fn iterators_end_after_their_first_error() {
    let stream = || FailsAt(io::Cursor::new(format!("{LINE}{LINE}x").into()), 4);
    let mut entries = Reader::new(stream()).into_entries();
    assert_eq!(entries.by_ref().map(|pop| pop.is_ok()).collect::<Vec<_>>(), [true, false]);
    assert_eq!((entries.next().is_none(), entries.reader().get_ref().0.position()), (true, 63));
    let rest = entries.into_reader().into_entries();
    assert!(matches!(rest.collect::<Vec<_>>()[..], [Ok(_), Err(ReadError::Stopped(_))]));
    assert_eq!(
        cpsp::DiagnosticReader::new(stream()).map(|found| found.is_ok()).collect::<Vec<_>>(),
        [false]
    );
}

#[test]
fn failing_callback_loses_no_entry() {
    let book: String = (0..200).map(|index| format!("{index},1,,,,5,,,,,\r\n")).collect();
    for chunk_len in [1, 7, 100, 5000] {
        let (mut parser, mut seen) = (PushParser::new(), Vec::new());
        let mut on_entry = |pop: cpsp::PopEntry<'_>| {
            seen.push(pop.index);
            if pop.index % 50 == 3 { Err(io::Error::other("full")) } else { Ok(()) }
        };
        let chunks = book.as_bytes().chunks(chunk_len).chain([&b""[..]; 4]);
        assert_eq!(
            chunks.filter(|chunk| parser.try_feed(chunk, &mut on_entry).is_err()).count(),
            4
        );
        assert_eq!(parser.try_finish(on_entry).unwrap().entries, 200);
        assert!(seen.into_iter().eq(0..200));
    }
}

#[test]
fn chunk_parser_names_the_line_that_does_not_fit() {
    let (book, mut buffer) = (format!("{LINE}\n\r0{LINE}"), [0; LINE.len() - 1]);
    let (mut parser, mut chunk) = (ChunkParser::new(&mut buffer), book.as_bytes());
    assert_eq!(parser.next_entry(&mut chunk).unwrap().unwrap().name, "Leeds");
    let Err(ChunkError::BufferFull(at)) = parser.next_entry(&mut chunk) else { panic!("it fits") };
    assert_eq!((at.line, at.offset), (3, LINE.len() as u64 + 2));
}

#[cfg(feature = "tokio")]
#[test]
fn async_reader_survives_being_cancelled() {
    use std::pin::{Pin, pin};
    use std::task::{Context, Poll, Waker};

    /// Is ready every second time, with five bytes.
    struct Trickle<'a>(&'a [u8], bool);

    impl tokio::io::AsyncRead for Trickle<'_> {
        fn poll_read(
            mut self: Pin<&mut Self>,
            _: &mut Context<'_>,
            room: &mut tokio::io::ReadBuf<'_>,
        ) -> Poll<io::Result<()>> {
            self.1 = !self.1;
            if self.1 {
                return Poll::Pending;
            }
            let len = self.0.len().min(5);
            room.put_slice(self.0.split_off(..len).unwrap());
            Poll::Ready(Ok(()))
        }
    }

    let book = format!("{LINE}\r\n{LINE}1,x,,,,5,,,,,");
    let (mut reader, mut lines) =
        (cpsp::AsyncReader::new(Trickle(book.as_bytes(), false)), Vec::new());
    let error = loop {
        let polled = pin!(reader.next_entry())
            .poll(&mut Context::from_waker(Waker::noop()))
            .map_ok(|pop| pop.unwrap().index);
        match polled {
            Poll::Pending => {}
            Poll::Ready(Ok(_)) => lines.push(reader.position().unwrap().line),
            Poll::Ready(Err(error)) => break error,
        }
    };
    assert!(matches!(error, ReadError::Rejected(error) if error.diagnostic().line == 4));
    assert_eq!(lines, [1, 3]);
}

#[test]
fn chunk_parser_knows_the_summary_along_with_the_last_entry() {
    let mut buffer = [0; 64];
    let mut parser = cpsp::ChunkParser::new(&mut buffer);
    assert_eq!(parser.next_entry(&mut LINE.trim_end().as_bytes()), Ok(None));
    assert_eq!(parser.summary(), None);
    assert_eq!(parser.finish().unwrap().unwrap().name, "Leeds");
    assert_eq!(parser.summary().unwrap().entries, 1);
}

#[test]
fn chunk_parser_that_is_finished_early_loses_no_line_that_it_has_taken() {
    for set in cpsp::InstructionSet::available() {
        let (mut buffer, book) = ([0; 1024], LINE.repeat(4));
        let mut parser = cpsp::Options::new().instruction_set(set).chunk_parser(&mut buffer);
        let mut chunk = book.as_bytes();
        assert!(parser.next_entry(&mut chunk).unwrap().is_some() && chunk.is_empty());
        for _ in 0..3 {
            assert_eq!(parser.summary(), None);
            assert!(parser.finish().unwrap().is_some());
        }
        assert_eq!(parser.finish(), Ok(None));
        assert_eq!(parser.summary().unwrap().entries, 4);
    }
}

#[cfg(feature = "tokio")]
#[test]
fn async_reader_yields_though_its_stream_is_always_ready() {
    use std::task::{Context, Waker};
    let book = crate::LINE.repeat(50_000);
    let mut reader = cpsp::AsyncReader::new(book.as_bytes());
    let (mut yields, mut last_line) = (0, 0);
    loop {
        // Each future is dropped after one poll, so this also cancels at every yield.
        let next = std::pin::pin!(reader.next_entry_with_position());
        match next.poll(&mut Context::from_waker(Waker::noop())) {
            std::task::Poll::Pending => yields += 1,
            std::task::Poll::Ready(Ok(Some((_, at)))) => last_line = at.line,
            std::task::Poll::Ready(end) => break assert!(end.is_ok()),
        }
    }
    assert!(yields >= 10 && last_line == 50_000, "{yields} {last_line}");
    assert_eq!(reader.summary().unwrap().entries, 50_000);
}
