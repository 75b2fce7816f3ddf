//! Reads a book for `--lenient`, on one thread.

use super::complaint::Complaint;
use super::import::{Import, Imported};
use super::{Book, Names, Visitor};
use crate::cli::failure::Failure;
use crate::cli::input::Pass;
use crate::cli::notes::NoteLog;
use crate::extras::lenient::{NoteKind, Reader};

/// Returns the cause of a rejection.
pub(super) fn validate(
    book: &mut Book<'_>,
    names: &mut Names,
) -> Result<Option<Complaint>, Failure> {
    let mut log = NoteLog::new();
    let import = Import { args: &book.args.input, pass: Pass::First, keep_hidden: book.args.all };
    let imported = import.run(&mut book.file, &mut log, |_, _, _| Ok(()))?;
    log.print_losses();
    let Imported { regions, entries, .. } = match imported {
        Ok(imported) => imported,
        Err(rejection) => return Ok(Some(rejection)),
    };
    (book.summary.entries, book.summary.hidden) = (entries, log.times(NoteKind::Hidden));
    names.regions = regions.unwrap_or_default();
    if log.times(NoteKind::AssumedEncoding) > 0 {
        names.decoder.note_assumption();
    }
    Ok(None)
}

/// Also returns how many entries there were.
pub(super) fn visit<V: Visitor>(
    book: &mut Book<'_>,
    pass: Pass,
    visitor: &V,
    mut total: V::Total,
) -> Result<(V::Total, u64), Failure> {
    let reader =
        book.file.read(pass).and_then(|stream| Reader::new(stream, book.args.input.encoding));
    let mut reader = reader.map_err(|error| book.file.failure(&error))?.keep_hidden(book.args.all);
    let (mut part, mut entries) = (V::Part::default(), 0);
    while let Some(row) = reader.next_row().map_err(|error| book.file.failure(&error.into()))? {
        if let Some(pop) = row.entry {
            entries += 1;
            if visitor.add(&mut part, &pop) {
                visitor.commit(&mut part, &mut total)?;
            }
        }
    }
    visitor.commit(&mut part, &mut total)?;
    Ok((total, entries))
}
