use std::io::{self, Read};

use cpsp::{Code, Field, LineReader, PopEntry, ReadError, Refusal, WriteError, Writer};

use crate::{LINE, each_instruction_set};

#[test]
fn editing_one_entry_keeps_every_other_line() {
    let overflow = format!("4,44,0,{},,5,,,,,\n", "N".repeat(31) + "1");
    let book = format!(
        "\u{feff}{LINE}\r\n2,44,,,,5,,,,1,\r3,,,,,5,,,,,\n\r{LINE}{overflow}{LINE}{}",
        "x".repeat(70_000)
    );
    let lines: Vec<_> = cpsp::lines(book.as_bytes()).collect();
    let seen: Vec<_> =
        lines.iter().filter_map(|line| Some((line.number(), line.entry()?.index))).collect();
    assert_eq!((lines.len(), seen), (8, vec![(1, 1), (5, 1), (6, 4)]));

    let mut writer = Writer::new(Vec::new());
    for line in &lines {
        match line.entry().filter(|_| line.number() == 5) {
            Some(pop) => writer.write_entry(&PopEntry { name: "York".into(), ..pop }).unwrap(),
            None => writer.write_line(line).unwrap(),
        }
    }
    let edited =
        book.replace(&format!("\n\r{LINE}"), &format!("\n\r{}", LINE.replace("Leeds", "York")));
    assert_eq!(writer.into_inner(), edited.as_bytes());
}

#[test]
fn editing_one_field_keeps_every_other_byte() {
    let book = "\u{feff}007,44,,Leeds,(113),OLD,,,,432,ISP,remark\r\n\n8,44,,,,OLD,,,,1,\rstop\n\r9,,,,,OLD";
    let mut writer = Writer::new(Vec::new());
    for line in cpsp::lines(book.as_bytes()) {
        match line.field(Field::AccessNumber) {
            Some(_) => writer.write_edited(&line, &[(Field::AccessNumber, "5".into())]).unwrap(),
            None => writer.write_edited(&line, &[]).unwrap(),
        }
    }
    assert_eq!(writer.into_inner(), book.replace("OLD", "5").as_bytes());

    let lines: Vec<_> = cpsp::lines(book.as_bytes()).collect();
    let indexes = lines.iter().map(|line| line.field(Field::Index).and_then(|it| it.to_str()));
    assert!(indexes.eq([Some("007"), None, Some("8"), Some("stop"), Some("9")]));
    assert_eq!(lines[0].field(Field::DunName).unwrap(), "ISP");

    let mut writer = Writer::new(Vec::new());
    let edits =
        [(Field::DunName, "".into()), (Field::Index, "1".into()), (Field::Index, "2".into())];
    writer.write_edited(&lines[0], &edits).unwrap();
    assert_eq!(writer.into_inner(), "\u{feff}2,44,,Leeds,(113),OLD,,,,432,,remark\r\n".as_bytes());
}

#[test]
fn edit_that_a_field_cannot_hold_writes_nothing() {
    let (long, zeros) = ("n".repeat(32), "0".repeat(65_536));
    for (field, value, expected) in [
        (Field::Name, "a,b", Refusal::Comma),
        (Field::Name, &*long, Refusal::TooLong),
        (Field::AccessNumber, "5\n", Refusal::LineEnd),
        (Field::AreaCode, "(113)", Refusal::NotDigits),
        (Field::MaxSpeed, "56k", Refusal::NotDigits),
        (Field::Flags, "-1", Refusal::NotDigits),
        (Field::Index, "4294967296", Refusal::TooLarge),
        (Field::CountryCode, "", Refusal::Empty),
        (Field::Reserved, &*zeros, Refusal::LineTooLong),
        (Field::RegionName, "North", Refusal::NotInLine),
    ] {
        let (line, mut writer) =
            (cpsp::lines(LINE.as_bytes()).next().unwrap(), Writer::new(Vec::new()));
        let edited =
            writer.write_edited(&line, &[(Field::RegionId, "2".into()), (field, value.into())]);
        let Err(WriteError::Refused { field: refused, reason, .. }) = edited else {
            panic!("{field}")
        };
        assert_eq!((refused, reason, writer.into_inner()), (field, expected, Vec::new()));
    }
}

#[test]
fn copied_lines_stay_lines_wherever_they_go() {
    let book = format!("\u{feff}{}", LINE.trim_end());
    let (line, mut writer) =
        (cpsp::lines(book.as_bytes()).next().unwrap(), Writer::new(Vec::new()));
    writer.write_line(&line).unwrap();
    writer.write_line(&line).unwrap();
    writer.write_entry(&line.entry().unwrap()).unwrap();
    assert_eq!(writer.into_inner(), format!("\u{feff}{}", LINE.repeat(3)).as_bytes());
}

/// Gives at most `len` bytes a call, and fails in every third call.
struct Flaky<'a> {
    rest: &'a [u8],
    len: u64,
    calls: u32,
}

impl Read for Flaky<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.calls += 1;
        if self.calls.is_multiple_of(3) {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        self.rest.by_ref().take(self.len).read(buffer)
    }
}

#[test]
fn line_reader_gives_the_lines_of_a_slice_despite_short_reads_and_failures() {
    let mixed =
        format!("{LINE}\r\n\n\r\r\r2,44,,,(0)20,5,,,,1,\r3,,,,,5,,,,,\n\r{LINE}").repeat(40);
    let longest = "0".repeat(65_536 + 2 - LINE.len()) + LINE;
    for book in [
        String::new(),
        "\u{feff}".into(),
        format!("\u{feff}{longest}{mixed}{}", LINE.trim_end()),
        format!("{mixed}stop\r{mixed}{longest}\r"),
        format!("{mixed}1,x,,,,5,,,,,\n{mixed}"),
    ] {
        for options in each_instruction_set() {
            for len in [1, 2, 3, 50, 1000, u64::MAX] {
                let mut expected = options.lines(book.as_bytes());
                let mut reader =
                    options.line_reader(Flaky { rest: book.as_bytes(), len, calls: 0 });
                loop {
                    match reader.next_line() {
                        Ok(Some(line)) => assert_eq!(Some(line), expected.next()),
                        Ok(None) | Err(ReadError::Rejected(_)) => {
                            break assert_eq!(None, expected.next());
                        }
                        Err(error) => assert!(matches!(error, ReadError::Io(_))),
                    }
                }
                assert_eq!(reader.summary(), expected.summary());
            }
        }
    }
}

#[test]
fn line_reader_names_an_endless_line_even_after_a_stop() {
    for (second_line, verdict_line) in [(LINE, 3), ("stop\r\n", 2)] {
        let head = format!("{LINE}{second_line}");
        let mut reader = LineReader::new(head.as_bytes().chain(io::repeat(b'7')));
        (0..2).for_each(|_| assert!(reader.next_line().unwrap().is_some()));
        let Err(ReadError::Rejected(error)) = reader.next_line() else { panic!("not refused") };
        assert_eq!((error.diagnostic().code, error.diagnostic().line), (Code::LineTooLong, 3));
        assert_eq!(reader.next_line().unwrap(), None);
        assert!(
            reader.finish().unwrap_err().to_string().contains(&format!("line {verdict_line},"))
        );
    }
}

#[test]
fn line_reader_finishes_a_book_that_stops_without_reading_on() {
    assert_eq!(LineReader::new(LINE.repeat(5000).as_bytes()).finish().unwrap().entries, 5000);
    let endless = b"stop".chain(io::repeat(b'\n'));
    assert!(matches!(LineReader::new(endless).finish(), Err(ReadError::Stopped(_))));
}

#[test]
fn one_field_may_grow_by_what_a_later_one_shrinks() {
    let zeros = "0".repeat(40_000);
    let (book, mut writer) = (format!("1,1,,,,5,,,{zeros},,"), Writer::new(Vec::new()));
    let edits = [(Field::Index, zeros.as_str().into()), (Field::Reserved, "".into())];
    writer.write_edited(&cpsp::lines(book.as_bytes()).next().unwrap(), &edits).unwrap();
    assert!(writer.into_inner() == format!("{zeros},1,,,,5,,,,,").as_bytes());
}
