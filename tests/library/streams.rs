//! What only streams can do: fail, never end, and start in the middle.

use std::error::Error;
use std::io::{self, Read};

use cpsp::{Code, PushParser, ReadError, Reader};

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

#[test]
fn longest_lines_span_buffers() {
    for extra in [0, 1] {
        let long = format!("{}{LINE}", "0".repeat(65_536 + 2 + extra - LINE.len()));
        cpsp::fuzz::check_invariants(format!("{}{long}{long}{LINE}", LINE.repeat(900)).as_bytes());
    }
}
