//! The vector path against the grammar, exhaustively.

use cpsp::{Code, InstructionSet, Options, PopEntry};

use crate::{LINE, has_vector_path, lightly_sampled, sampled};

fn assert_agrees(bytes: &[u8]) {
    let read = |set| {
        let options = Options::new().instruction_set(set).region_count(Some(200));
        let mut entries = options.entries(bytes);
        let placed: Vec<_> =
            std::iter::from_fn(|| Some((entries.next()?, entries.position()))).collect();
        let diagnostics: Vec<_> = options.diagnostics(bytes).collect();
        (placed, diagnostics, options.tally(bytes), options.parse(bytes).map(|book| book.summary()))
    };
    let expected = read(InstructionSet::Scalar);
    for set in InstructionSet::available().filter(|&set| set != InstructionSet::Scalar) {
        assert_eq!(read(set), expected, "{set}: {}", bytes.escape_ascii());
    }
    // The cascade must also agree with itself, whatever it reads for, and with `PopEntry::parse`.
    let (placed, _, tally, summary) = expected;
    match summary {
        Ok(summary) => assert_eq!(summary, tally.summary(), "{}", bytes.escape_ascii()),
        Err(error) => assert_eq!(Some(error.diagnostic()), tally.summary().verdict.cause()),
    }
    for (pop, at) in placed.into_iter().filter_map(|(pop, at)| pop.ok().zip(at)) {
        let line = cpsp::lines(&bytes[at.offset as usize..]).next().unwrap().as_bytes();
        match PopEntry::parse(line) {
            Ok(parsed) => assert_eq!(parsed, pop),
            Err(error) => assert_eq!(error.diagnostic().code, Code::FieldOverflow),
        }
    }
}

fn for_every_byte_everywhere(line: &str, mut check: impl FnMut(&[u8], usize)) {
    let changes = (0..line.len()).flat_map(|position| (0..=255).map(move |byte| (position, byte)));
    for (position, byte) in sampled(changes) {
        let mut changed = line.as_bytes().to_vec();
        changed[position] = byte;
        check(&changed, position);
    }
}

fn lines() -> [String; 4] {
    let (name, number, dun_name) = ("N".repeat(31), "5".repeat(41), "D".repeat(50));
    let longest = format!(
        "12345678,12345678,00000200,{name},01234567890,{number},12345678,12345678,12345678,00096,{dun_name},\n\r"
    );
    let odd = format!("\r\n4294967295,0000000044,,é,(0),+5,,,,000131,{dun_name}D,remark\r\n");
    [LINE.to_owned(), ",1,,,,5,,,,,\n".to_owned(), longest, odd]
}

/// A common line of `len` bytes, at least 14.
fn filler(len: usize) -> String {
    let name = (len - 14).min(31);
    format!(",1,,{},,5,,,,,{}\r\n", "n".repeat(name), "d".repeat(len - 14 - name))
}

#[test]
fn every_byte_at_every_position_on_both_sides_of_a_word_edge() {
    if !has_vector_path() {
        return;
    }
    let after = LINE.repeat(9);
    for line in lines() {
        for_every_byte_everywhere(&line, |changed, position| {
            for lands_at in [63, 64] {
                let before = filler(14 + (lands_at + 256 - 14 - position) % 64);
                assert_agrees(&[before.as_bytes(), changed, after.as_bytes()].concat());
            }
        });
    }
}

#[test]
fn every_byte_at_every_position_at_the_end_of_the_buffer() {
    if !has_vector_path() {
        return;
    }
    let before = LINE.repeat(9);
    for line in lines() {
        for_every_byte_everywhere(&line, |changed, _| {
            assert_agrees(changed);
            assert_agrees(&[before.as_bytes(), changed].concat());
        });
    }
}

#[test]
fn every_byte_at_every_position_across_a_batch_edge() {
    if !has_vector_path() {
        return;
    }
    let short = filler(14);
    for_every_byte_everywhere(LINE, |changed, _| {
        for lines_before in [62, 63] {
            assert_agrees(
                &[short.repeat(lines_before).as_bytes(), changed, short.repeat(8).as_bytes()]
                    .concat(),
            );
        }
    });
}

#[test]
fn every_length_of_every_field() {
    if !has_vector_path() {
        return;
    }
    for field in 0..12 {
        for len in (0..70).chain(250..270) {
            let mut cells = vec!["2".to_owned(); 11 + field / 11];
            cells[field] = "2468".chars().cycle().take(len).collect();
            assert_agrees(format!("{LINE}{}\r\n{}", cells.join(","), LINE.repeat(9)).as_bytes());
        }
    }
}

#[test]
fn every_prefix_of_a_book() {
    if !has_vector_path() {
        return;
    }
    let book = lines().concat().repeat(5);
    lightly_sampled(0..=book.len()).for_each(|len| assert_agrees(&book.as_bytes()[..len]));
}

#[test]
fn input_that_is_dense_in_separators() {
    if !has_vector_path() {
        return;
    }
    for pattern in [",", ",\n", "\n", "x\r", ",,,,,,,,,,,,,,,,,,,,,,,,,,,,,,\r\n"] {
        assert_agrees(format!("{LINE}{}\n{}", pattern.repeat(3000), LINE.repeat(99)).as_bytes());
    }
}

#[test]
fn every_run_of_empty_lines() {
    if !has_vector_path() {
        return;
    }
    for line_end in ["\r\n", "\n\r", "\n", "\r"] {
        for count in (1..12).chain([63, 64, 65, 66, 3000, 20_000]) {
            assert_agrees(format!("{LINE}{}{LINE}", line_end.repeat(count)).repeat(3).as_bytes());
        }
    }
}

#[test]
fn skips_are_counted_when_the_grammar_reads_the_line() {
    let options = cpsp::Options::new().instruction_set(cpsp::InstructionSet::Scalar);
    let book = b"1,1,,,,5,,4294967295,,1,\r\n2,,,,,5,,4294967295,,,\r\n";
    for (keep_hidden, expected) in [(false, (0, 1, 1)), (true, (1, 0, 1))] {
        let summary = options.keep_hidden(keep_hidden).parse(book).unwrap().summary();
        assert_eq!((summary.entries, summary.hidden, summary.missing_country), expected);
    }
}
