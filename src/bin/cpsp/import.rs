//! One lenient pass over both files, for `--lenient` and `fix`.

use cpsp::ReadError;
use cpsp::explain::FileKind;
use cpsp::lenient::{Decoder, NoteKind, Reader, Regions, Row};

use crate::args::ColumnArgs;
use crate::complaint::Complaint;
use crate::failure::Failure;
use crate::input::{Input, Meanwhile};
use crate::notes::NoteLog;

pub(crate) struct Import<'a> {
    input: &'a Input,
    columns: &'a ColumnArgs,
    decoder: Decoder,
}

pub(crate) struct Imported {
    pub(crate) entries: u64,
    /// From the region file, and from a column of region names.
    pub(crate) regions: Option<Regions>,
    /// Whether reading the region file changed nothing.
    pub(crate) is_region_file_sound: bool,
}

/// The inner error says that the file gives no entries.
pub(crate) type Outcome<T> = Result<Result<T, Complaint>, Failure>;

impl<'a> Import<'a> {
    /// Decides the encoding.
    pub(crate) fn new(input: &'a Input, columns: &'a ColumnArgs) -> Outcome<Self> {
        if let Some(kind) = FileKind::of(&input.sample) {
            return Ok(Err(Complaint::no_phonebook(&input.name, kind)));
        }
        Ok(Ok(Self { input, columns, decoder: input.detect(columns.country())? }))
    }

    /// Calls `on_entry` with each row that has an entry.
    pub(crate) fn run(
        &self,
        keep_hidden: bool,
        log: &mut NoteLog,
        mut on_entry: impl FnMut(&Row<'_>, &mut NoteLog) -> Result<(), Failure>,
    ) -> Outcome<Imported> {
        let (input, name) = (self.input, &self.input.name);
        let reader = Reader::new(input.read(Meanwhile::Quiet), input.named_encoding)
            .map_err(|error| input.failure(error))?;
        let mut reader =
            reader.keep_hidden(keep_hidden).choices(self.columns.choices()).decoder(self.decoder);
        let mut is_region_file_sound = true;
        if let Some(file) = &input.region_file {
            let read = Regions::parse_with(&file.bytes, self.decoder, |note| {
                is_region_file_sound &= note.kind == NoteKind::AssumedEncoding;
                log.add(&file.name, note);
            });
            match read {
                Ok(regions) => reader = reader.regions(regions),
                Err(error) => {
                    return Ok(Err(Complaint::without_text(&file.name, &error.diagnostic())));
                }
            }
        }

        let unexplained = |log: &NoteLog| log.losses + log.times(NoteKind::TitleRow);
        let (mut entries, unexplained_before) = (0, unexplained(log));
        loop {
            let row = match reader.next_row() {
                Ok(Some(row)) => row,
                Ok(None) => break,
                Err(ReadError::Rejected(error)) => {
                    return Ok(Err(Complaint::without_text(name, &error.diagnostic())));
                }
                Err(error) => return Err(input.failure(error)),
            };
            row.notes.iter().for_each(|note| log.add(name, note));
            if row.entry.is_some() {
                entries += 1;
                on_entry(&row, log)?;
            }
        }
        if entries == 0 && log.times(NoteKind::Hidden) == 0 && unexplained(log) > unexplained_before
        {
            return Ok(Err(log.complaint(name)));
        }
        Ok(Ok(Imported { entries, regions: reader.into_regions(), is_region_file_sound }))
    }

    /// Prints what was guessed, decided and lost.
    pub(crate) fn report(&self, log: &mut NoteLog) {
        log.print();
        if log.times(NoteKind::AssumedEncoding) > 0 {
            self.input.note_guess();
        }
        self.input.warn_of_guess();
    }
}
