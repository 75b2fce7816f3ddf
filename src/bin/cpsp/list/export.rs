//! Exports a book as a sheet: all of it, or nothing.

use std::borrow::Cow;
use std::ops::ControlFlow::{Break, Continue};

use cpsp::encoding::Decoder;
use cpsp::lenient::Regions;
use cpsp::windows::{Checker, Kind};
use cpsp::{Field, Line, PopEntry, Text};

use super::cell::CellWriter;
use super::printer;
use super::sheet::{Row, Sheet};
use crate::args::{BookArgs, without_simd};
use crate::book::{Book, Flow};
use crate::complaint::Complaint;
use crate::failure::Failure;
use crate::filter::Filter;
use crate::input::{Input, OutputMode};

/// Prints the sheet. Returns why it has printed nothing, if no cell can hold some part of the book.
pub(super) fn print(
    book: &Book<'_>,
    args: &BookArgs,
    input: &Input,
    cells: CellWriter,
) -> Result<Option<Complaint>, Failure> {
    if args.lenient {
        let sheet = Sheet::new(&book.names.regions, cells);
        let push =
            |out: &mut _, pop: &PopEntry<'_>, flag| sheet.push_row(&Row::of_entry(pop, flag), out);
        return book
            .visit_with_flag(OutputMode::Printing, push, printer(sheet.header()))
            .map(|()| None);
    }
    // The names are to lead back to their ids, so they are read as `fix` will read them.
    let regions = input.region_file.as_ref().and_then(|file| {
        let encoding = input.named_encoding.or(input.region_decoder(file.strict().1).guess());
        Regions::parse(&file.bytes, encoding, |_| ()).ok()
    });
    let regions = regions.unwrap_or_default();
    let (sheet, filter) = (Sheet::new(&regions, cells), Filter::new(&args.filter, &book.names)?);
    let pass = |output_mode, commit: &mut (dyn FnMut(&mut Vec<u8>) -> Flow + Send)| {
        let options = args.speed.options().keep_hidden(true);
        let ended = options.blocks(input.read_strict(output_mode)).for_each_block(
            args.speed.threads(),
            |block, (out, refusal): &mut (Vec<u8>, Option<Complaint>)| {
                let decoder = input.book_decoder(block.as_bytes());
                *refusal = block.lines().find_map(|line| match row_of(&line, decoder, &filter) {
                    Ok(row) => row.inspect(|row| sheet.push_row(row, out)).and(None),
                    Err((cause, help)) => Some(Complaint {
                        line: format!(
                            "{}:{}: {cause}, so no sheet is written",
                            input.name,
                            line.number()
                        ),
                        help: help.to_owned(),
                    }),
                });
            },
            |_, (out, refusal)| match refusal.take() {
                Some(refusal) => Break(Ok(Some(refusal))),
                None => match commit(out) {
                    Ok(Continue(())) => Continue(()),
                    ended => Break(ended.map(|_| None)),
                },
            },
        );
        input.ensure_unchanged()?;
        ended.map_err(|error| input.failure(error))?.unwrap_or(Ok(None))
    };
    let mut discard = |out: &mut Vec<u8>| {
        out.clear();
        Ok(Continue(()))
    };
    match pass(OutputMode::Quiet, &mut discard)? {
        None => pass(OutputMode::Printing, &mut printer(sheet.header())),
        refusal => Ok(refusal),
    }
}

/// The row of a line in a book that is read to its end; `None` if the line has no values, or the
/// filter leaves it out. The error is what no cell can hold, and its remedy.
fn row_of<'a>(
    line: &Line<'a>,
    decoder: Decoder,
    filter: &Filter<'_>,
) -> Result<Option<Row<'a>>, (&'static str, &'static str)> {
    let raw = |field| line.field(field).unwrap_or_default().as_bytes();
    let is_filler = |byte: &u8| b"\r\n\x1a\0".contains(byte);
    let is_blank = || line.as_bytes().iter().all(|byte| b", \t".contains(byte) || is_filler(byte));
    if line.field(Field::Index).is_none() || is_blank() {
        return Ok(None);
    }
    // Only the country is missing in a line that gives no entry, so a stand-in lets it be read.
    let stand_in;
    let pop = match line.entry() {
        Some(pop) => pop,
        None => {
            let rest = line.as_bytes().splitn(3, |&byte| byte == b',').last().unwrap_or_default();
            stand_in = [raw(Field::Index), b",0,", rest].concat();
            let mut entries = without_simd().keep_hidden(true).entries(&stand_in);
            entries.find_map(Result::ok).ok_or(("the line gives no entry", "run `cpsp check`"))?
        }
    };
    if !filter.passes(&pop) {
        return Ok(None);
    }
    if line
        .as_bytes()
        .splitn(12, |&byte| byte == b',')
        .nth(11)
        .is_some_and(|rest| !rest.iter().all(is_filler))
    {
        return Err((
            "text stands after the last field",
            "delete that text, or run `cpsp fix --lossy` first",
        ));
    }
    let digits = Text::new(raw(Field::Flags)).to_str().filter(|digits| !digits.is_empty());
    let flag = digits.unwrap_or("0").parse().map_err(|_| {
        ("the flag is above 4294967295", "write a smaller number, or run `cpsp fix --lossy` first")
    })?;
    let texts = [Field::Name, Field::AreaCode, Field::AccessNumber, Field::DunName]
        .map(|field| with_plain_padding(field, decoder.decode(raw(field)), decoder));
    if texts.iter().any(|text| text.starts_with('\0') || text.trim_end().ends_with('\0')) {
        return Err(("a text starts or ends with a NUL byte", "delete that byte"));
    }
    let is_utf_8 = || {
        Checker::new(None)
            .check(line.as_bytes(), without_simd())
            .differences()
            .any(|it| it.0.kind == Kind::Utf8)
    };
    let has_utf_8 = || {
        [Field::Name, Field::DunName]
            .map(raw)
            .iter()
            .any(|it| !it.is_ascii() && str::from_utf8(it).is_ok())
    };
    let cannot_be_written = |text: &str| {
        text.contains(char::REPLACEMENT_CHARACTER)
            || decoder.guess().is_some_and(|page| page.encode(text).is_none())
    };
    if texts.iter().any(|text| !text.is_ascii() && cannot_be_written(text))
        || (decoder.guess().is_some() && has_utf_8() && is_utf_8())
    {
        let help = "save the whole book in one encoding, or name its code page with --encoding";
        return Err(("the line has bytes that are no text in the book's encoding", help));
    }
    Ok(Some(Row {
        index: pop.index,
        country_code: line.entry().map(|pop| pop.country_code),
        region_id: pop.region_id,
        texts,
        numbers: [pop.min_speed, pop.max_speed, pop.reserved],
        flag,
    }))
}

/// `text` with one space for all that `fix` takes off it in a book, since padding may be a sign that
/// fields have moved. In a guessed code page, a seeming no-break space may be a letter.
fn with_plain_padding(field: Field, text: Cow<'_, str>, decoder: Decoder) -> Cow<'_, str> {
    let is_padding = |c: char| {
        (c.is_whitespace() || matches!(c, '\u{1a}' | '\u{feff}'))
            && (c.is_ascii() || decoder.guess().is_none() || field == Field::AccessNumber)
    };
    match text.trim_matches(is_padding) {
        bare if bare.len() == text.len() => text,
        bare => format!("{bare} ").into(),
    }
}
