use std::ops::ControlFlow;

use cpsp::{Blocks, Code, Options, ReadError, Tally};

use crate::sampled;

/// Each entry's index is its line.
fn book(lines: u32, odd_one: (u32, &str)) -> String {
    let line = |number| {
        if number == odd_one.0 { odd_one.1.to_owned() } else { format!("{number},1,,,,5,,,,,") }
    };
    (1..=lines).map(|number| line(number) + "\r\n").collect()
}

fn indexes(book: &str, threads: usize) -> Result<Vec<u32>, ReadError> {
    let mut all = Vec::new();
    let commit = |part: &mut Vec<u32>| {
        all.append(part);
        Ok::<(), ReadError>(())
    };
    let summary = crate::as_a_client().blocks(book.as_bytes()).for_each_entry(
        threads,
        |part, pop| part.push(pop.index),
        commit,
    )?;
    assert_eq!(crate::as_a_client().blocks(book.as_bytes()).validate(threads)?, summary);
    Ok(all)
}

#[test]
fn entries_come_in_order_and_end_at_a_stop() {
    // Four threads come first, because a sample always includes the first input.
    for threads in sampled([4, 1, 0]) {
        assert!(indexes(&book(90_000, (0, "")), threads).unwrap().into_iter().eq(1..=90_000));
        let stopped = book(90_000, (50_000, "stop")) + "1,x,,,,5,,,,,";
        assert!(indexes(&stopped, threads).unwrap().into_iter().eq(1..50_000));
        let rejected = indexes(&book(90_000, (80_000, "1,x,,,,5,,,,,")), threads);
        assert!(
            matches!(rejected, Err(ReadError::Rejected(error)) if error.diagnostic().line == 80_000)
        );
    }
}

#[test]
fn blocks_know_their_lines() {
    for line_end in sampled(["\r\n", "\n\r", "\n", "\r"]) {
        let (book, mut copy) =
            (book(50_000, (30_000, "")).replace("\r\n", line_end), Vec::<u8>::new());
        let mut numbered = Vec::new();
        let read = Blocks::new(book.as_bytes()).for_each_block(
            3,
            |block, found: &mut Vec<(u64, u32)>| {
                let numbered = |line: cpsp::Line<'_>| Some((line.number(), line.entry()?.index));
                found.extend(block.lines().filter_map(numbered));
            },
            |block, found| {
                numbered.append(found);
                assert_eq!(block.position().offset, copy.len() as u64);
                copy.extend(block.as_bytes());
                ControlFlow::<()>::Continue(())
            },
        );
        assert_eq!((read.unwrap(), copy), (None, book.into_bytes()));
        let with_text = (1..=50_000).filter(|&index| index != 30_000);
        assert!(numbered.into_iter().eq(with_text.map(|index| (u64::from(index), index))));
    }
}

#[test]
fn tallies_of_blocks_add_up_to_that_of_the_file() {
    // Delivered, hidden, and twice without a country.
    let lines = "1,1,,,,5,,,,,\r\n2,1,,,,5,,,,1,\r\n3,,,,,5,,,,,\r\n4,,,,,5,,,,,\r\n".repeat(3000);
    let book = format!("{lines}stop\r\n{lines}stop\r\n{lines}{}\r\n{lines}", "x".repeat(70_000));
    let mut sum = Tally::default();
    let add = |_: &cpsp::Block, tally: &mut Tally| {
        sum.append(tally);
        ControlFlow::<()>::Continue(())
    };
    Blocks::new(book.as_bytes())
        .for_each_block(2, |block, tally| *tally = block.tally(), add)
        .unwrap();

    assert_eq!(sum, Options::new().tally(book.as_bytes()));
    let summary = sum.summary();
    assert_eq!((summary.entries, summary.hidden, summary.missing_country), (3000, 3000, 6000));
    assert_eq!((sum.lines_read(), sum.lines_unread(), sum.is_cut_short()), (12_001, 24_002, true));
    assert_eq!([Code::NotSignOn, Code::TooFewCommas].map(|code| sum.count(code)), [9000, 2]);
    let shown = format!("{sum:?}");
    assert!(shown.contains("not-sign-on: 9000") && !shown.contains("bad-number"), "{shown}");
}

#[test]
fn panic_in_one_block_comes_out_and_nothing_after_it_is_committed() {
    struct Planned;
    let (lines, mut committed) = (b"x\n".repeat(2 << 20), Vec::new());
    let work = |block: &cpsp::Block, (): &mut ()| {
        let first = block.position().line;
        if (first..first + block.lines().count() as u64).contains(&50_000) {
            std::panic::resume_unwind(Box::new(Planned));
        }
    };
    let commit = |block: &cpsp::Block, (): &mut ()| {
        committed.push(block.position().line + block.lines().count() as u64);
        ControlFlow::<()>::Continue(())
    };
    let read = || Blocks::new(&lines[..]).for_each_block(8, work, commit);
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(read)).unwrap_err();
    assert!(panic.is::<Planned>());
    assert!((45_000..=50_000).contains(committed.last().unwrap()), "{committed:?}");
}

#[test]
fn rejection_is_found_while_another_panic_unwinds() {
    struct Validates<'a>(&'a mut Option<bool>);
    impl Drop for Validates<'_> {
        fn drop(&mut self) {
            let book = crate::LINE.repeat(20_000) + "1,x,,,,,,,,,\r\n";
            *self.0 = Some(cpsp::Blocks::new(book.as_bytes()).validate(2).is_ok());
        }
    }
    let mut is_valid = None;
    let unwinds = std::panic::AssertUnwindSafe(|| {
        let _validates = Validates(&mut is_valid);
        std::panic::resume_unwind(Box::new(()));
    });
    assert!(std::panic::catch_unwind(unwinds).is_err());
    assert_eq!(is_valid, Some(false));
}

#[test]
fn stream_of_single_bytes_is_cut_in_empty_lines_but_not_in_a_long_one() {
    struct Trickle<'a>(&'a [u8]);
    impl std::io::Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    let book = ("\n".repeat(190_000) + &"0".repeat(60_000) + crate::LINE).repeat(3);
    assert_eq!(cpsp::Blocks::new(Trickle(book.as_bytes())).validate(1).unwrap().entries, 3);
}
