//! `cpsp stats`.

mod counts;
mod render;

use std::io::{self, Write};

use super::args::{StatsArgs, StatsFormat};
use super::book::Book;
use super::failure::{Failure, Status, ignore_closed_pipe};
use super::filter::Filter;
use super::input::Pass;
use counts::{Counter, Counts};

pub(super) fn run(args: &StatsArgs) -> Result<Status, Failure> {
    let Some((mut book, names)) = Book::open(&args.book)? else {
        return Ok(Status::Bad);
    };
    let filter = Filter::new(&args.book.filter, &names)?;
    let counts = book.visit(Pass::Quiet, &filter.before(Counter), Counts::default())?;
    let output = match args.format {
        StatsFormat::Text => render::text(&counts, &names.regions),
        StatsFormat::Json => render::json(&counts, &names.regions, book.summary.verdict),
    };
    ignore_closed_pipe(io::stdout().write_all(output.as_bytes()))?;
    Ok(book.finish(&names))
}
