//! Reads a book as people save it, for `--lenient`.

use cpsp::lenient::{FixError, NoteKind};
use cpsp::{ReadError, Summary};

use super::replay::Recorder;
use super::{Book, Losses};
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
    let mut has_lost_a_line = false;
    while let Some(row) = reader.next_row()? {
        row.notes.iter().for_each(|note| log.add(note));
        let is_hidden = || row.notes.iter().any(|note| note.kind == NoteKind::Hidden);
        match row.entry.zip(row.flag()) {
            Some((pop, flag)) => {
                summary.entries += 1;
                recorder.add(&pop, flag).map_err(ReadError::from)?;
            }
            None => has_lost_a_line |= row.notes.iter().any(|it| it.kind.is_loss()) && !is_hidden(),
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
    let losses = Losses { of_any_kind: log.losses > 0, of_a_line: has_lost_a_line };
    Ok(Book { args, input, names, summary, stop: None, losses, replay })
}
