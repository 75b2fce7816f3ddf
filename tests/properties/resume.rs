//! A reading that starts at a saved position against one of the whole file.

use std::ops::ControlFlow;

use cpsp::{Options, PopEntry, Position, ReadError};

type Placed<'a> = Vec<(Result<PopEntry<'a>, cpsp::Error>, Option<Position>)>;

fn placed(mut entries: cpsp::Entries<'_>) -> Placed<'_> {
    std::iter::from_fn(|| entries.next().map(|pop| (pop, pop.ok().and(entries.position()))))
        .collect()
}

pub(super) fn every_source_goes_on_from_a_saved_position(bytes: &[u8]) {
    let whole = placed(cpsp::entries(bytes));
    let expected = &whole[whole.len() / 2..];
    let Some(&(_, Some(saved))) = expected.first() else { return };
    let (options, rest) = (Options::new().starting_at(saved), &bytes[saved.offset as usize..]);
    assert_eq!(placed(options.entries(rest)), expected);

    let error = expected.last().and_then(|(last, _)| last.err());
    let message = error.map(|error| error.to_string());
    let said = |error: Option<ReadError>| error.map(|error| error.to_string());
    assert_eq!(options.parse(rest).err(), error);
    assert_eq!(said(options.reader(rest).finish().err()), message);
    assert_eq!(said(options.line_reader(rest).finish().err()), message);
    assert_eq!(said(options.blocks(rest).validate(1).err()), message);
    let mut parser = options.push_parser();
    assert_eq!(parser.feed(rest, |_| ()).and_then(|()| parser.finish(|_| ())).err(), error);

    let standing = expected.iter().filter_map(|(pop, _)| pop.ok());
    if let Ok(book) = options.allow_stop(true).parse(rest) {
        assert!(book.iter().eq(standing.clone()) && book.split(3).flatten().eq(standing));
    }
    let later_lines = |lines: cpsp::Lines<'_>| -> Vec<_> {
        let later = lines.filter(|line| line.number() > saved.line);
        later.map(|line| (line.number(), line.offset())).collect()
    };
    assert_eq!(later_lines(options.lines(rest)), later_lines(cpsp::lines(bytes)));
    let first_block = |block: &cpsp::Block, (): &mut ()| ControlFlow::Break(block.position());
    assert_eq!(
        options.blocks(rest).for_each_block(1, |_, _| (), first_block).unwrap(),
        Some(saved)
    );
}
