//! `cpsp list`.

mod csv;
mod jsonl;
mod printer;
mod table;

use super::args::{ListArgs, ListFormat};
use super::book::Book;
use super::failure::{Failure, Status};
use super::filter::Filter;
use super::input::Pass;
use printer::{Format, Printer};

pub(super) fn run(args: &ListArgs) -> Result<Status, Failure> {
    let Some((mut book, names)) = Book::open(&args.book)? else {
        return Ok(Status::Bad);
    };
    let filter = Filter::new(&args.book.filter, &names)?;
    match args.format {
        ListFormat::Jsonl => print(&mut book, &filter, jsonl::Jsonl::new(&names)),
        ListFormat::Csv => print(&mut book, &filter, csv::Csv::new(&names, !args.no_formula_guard)),
        ListFormat::Table => {
            // Reading the file once more aligns the columns without holding any rows.
            let cells = table::Cells::new(&names);
            let widths =
                book.visit(Pass::Quiet, &filter.before(&cells), table::Widths::default())?;
            print(&mut book, &filter, table::Table::new(&cells, widths))
        }
    }?;
    Ok(book.finish(&names))
}

fn print(book: &mut Book<'_>, filter: &Filter<'_>, format: impl Format) -> Result<(), Failure> {
    let printer = Printer(format);
    printer.print_header()?;
    book.visit(Pass::Printing, &filter.before(printer), ())
}
