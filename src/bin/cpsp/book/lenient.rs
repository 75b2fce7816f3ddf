//! Reads a book as people save it, for `--lenient`.

use cpsp::lenient::{FixError, NoteKind};
use cpsp::{ReadError, Summary};

use super::Book;
use super::replay::Recorder;
use crate::args::BookArgs;
use crate::import::{self, Outcome};
use crate::input::{Input, OutputMode, warn_of_guess};
use crate::names::Names;
use crate::notes::NoteLog;

pub(super) fn validate<'a>(args: &'a BookArgs, input: &'a Input) -> Outcome<Book<'a>> {
    let mut log = NoteLog::new(input, false);
    match read(args, input, &mut log) {
        Ok(book) => Ok(Ok(book)),
        Err(error) => import::complaint(error, input, &mut log).map(Err),
    }
}

fn read<'a>(args: &'a BookArgs, input: &'a Input, log: &mut NoteLog) -> Result<Book<'a>, FixError> {
    let reader = import::fixer(input, &args.columns)
        .instruction_set(args.speed.instruction_set())
        .reader(input.read(OutputMode::Quiet), |note| log.add(note))?;
    let mut reader = reader.keep_hidden(args.all);
    let (mut summary, mut recorder) = (Summary::default(), Recorder::new());
    while let Some(row) = reader.next_row()? {
        let of_sheet = row.loss_if_rewritten().filter(|_| args.is_for_a_sheet);
        row.notes.iter().chain(of_sheet).for_each(|note| log.add(note));
        if let Some(pop) = &row.entry {
            summary.entries += 1;
            recorder.add(pop).map_err(ReadError::from)?;
        }
    }
    summary.hidden = log.times(NoteKind::Hidden);
    if reader.has_text_but_no_entries() {
        return Err(FixError::NoEntries);
    }
    log.print();
    args.columns.warn_of_unused(&reader.unused_values());
    if let Some(guess) = reader.guessed_encoding() {
        warn_of_guess(guess);
    }
    let names = Names { input: None, regions: reader.into_regions().unwrap_or_default() };
    let replay = Some(recorder.finish().map_err(ReadError::from)?);
    Ok(Book { args, input, names, summary, stop: None, replay })
}
