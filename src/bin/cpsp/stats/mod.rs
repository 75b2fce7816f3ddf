//! `cpsp stats`: counts the entries of a [`Book`] on several threads, and prints the sums.

mod counts;
mod render;

use std::io::{self, Write};
use std::ops::ControlFlow;

use crate::args::{StatsArgs, StatsFormat};
use crate::book::Book;
use crate::failure::{Failure, Status, ignore_closed_pipe};
use crate::input::{Input, OutputMode, Passes};
use counts::Counts;

pub(crate) fn run(args: &StatsArgs) -> Result<Status, Failure> {
    let input = Input::open(&args.book.input, Passes::Several)?;
    let Some(book) = Book::open(&args.book, &input)? else { return Ok(Status::Bad) };
    let mut counts = Counts::default();
    book.visit(OutputMode::Quiet, Counts::add, |part| {
        counts.merge(std::mem::take(part));
        Ok(ControlFlow::Continue(()))
    })?;
    let output = match args.format {
        StatsFormat::Text => render::text(&counts, &book.names),
        StatsFormat::Json => render::json(&counts, &book.names.regions, book.summary.verdict),
    };
    ignore_closed_pipe(io::stdout().write_all(output.as_bytes()))?;
    Ok(book.finish())
}
