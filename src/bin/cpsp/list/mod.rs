//! `cpsp list`: prints the entries of a [`Book`] in one of four formats.
//!
//! Threads render entries into buffers of their own, which are printed in the file's order. The
//! `inline` attributes on the formats' small helpers save an eighth of the work.

mod cell;
mod csv;
mod export;
mod jsonl;
mod sheet;
mod table;

use std::io::{self, Write};
use std::ops::ControlFlow::{Break, Continue};

use cpsp::{OwnedPopEntry, PopEntry};

use crate::args::{ListArgs, ListFormat};
use crate::book::{Book, Flow};
use crate::failure::{Failure, Status, ignore_closed_pipe, is_still_read};
use crate::input::{Input, OutputMode, Passes};
use cell::CellWriter;

trait Format: Sync {
    fn header(&self, _out: &mut Vec<u8>) {}

    fn entry(&self, pop: &PopEntry<'_>, out: &mut Vec<u8>);
}

pub(crate) fn run(args: &ListArgs) -> Result<Status, Failure> {
    if matches!(args.format, ListFormat::Sheet) && (args.dial || args.no_formula_guard) {
        return Err(Failure("--format sheet is for editing, and takes neither --dial nor --no-formula-guard; use --format csv".into()));
    }
    if args.separator.is_some() && matches!(args.format, ListFormat::Table | ListFormat::Jsonl) {
        return Err(Failure("--separator needs --format sheet or --format csv".into()));
    }
    let input = Input::open(&args.book.input, Passes::Several)?;
    let Some(book) = Book::open(&args.book, &input)? else { return Ok(Status::Bad) };
    let (names, cells) = (&book.names, CellWriter::new(args.separator, !args.no_formula_guard));
    match args.format {
        ListFormat::Jsonl => print(&book, &jsonl::Jsonl::new(names, args.dial)),
        ListFormat::Csv => print(&book, &csv::Csv::new(names, args.dial, cells)),
        ListFormat::Sheet => match export::print(&book, &args.book, &input, cells)? {
            Some(refusal) => {
                refusal.print();
                return Ok(Status::Bad);
            }
            None => Ok(()),
        },
        ListFormat::Table => match table::AlignedTable::measure(&book, args.dial)? {
            (table, Some(few)) => print_few(&few, &table),
            (table, None) => print(&book, &table),
        },
    }?;
    Ok(book.finish())
}

/// Prints nothing, not even the header, if there are no entries.
fn print_few(entries: &[OwnedPopEntry], format: &impl Format) -> Result<(), Failure> {
    let mut out = Vec::new();
    entries.first().inspect(|_| format.header(&mut out));
    entries.iter().for_each(|pop| format.entry(&pop.as_entry(), &mut out));
    ignore_closed_pipe(io::stdout().write_all(&out))
}

fn print(book: &Book<'_>, format: &impl Format) -> Result<(), Failure> {
    let mut header = Vec::new();
    format.header(&mut header);
    book.visit(OutputMode::Printing, |out, pop| format.entry(pop, out), printer(header))
}

/// Prints and empties each buffer that it is given, the first of them after `header`.
fn printer(mut header: Vec<u8>) -> impl FnMut(&mut Vec<u8>) -> Flow + Send {
    move |out| {
        let written = [&std::mem::take(&mut header), &*out]
            .iter()
            .try_for_each(|bytes| io::stdout().write_all(bytes));
        out.clear();
        Ok(if is_still_read(written)? { Continue(()) } else { Break(()) })
    }
}
