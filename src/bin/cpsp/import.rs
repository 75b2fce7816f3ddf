//! What `--lenient` and `fix` share: the library's fixer, and its errors as the user sees them.

use cpsp::ReadError;
use cpsp::lenient::{Choices, FixError, Fixer, NoteKind, Reader};

use crate::args::ColumnArgs;
use crate::complaint::Complaint;
use crate::failure::Failure;
use crate::input::Input;
use crate::notes::NoteLog;

/// The inner error says that the file gives no entries.
pub(crate) type Outcome<T> = Result<Result<T, Complaint>, Failure>;

pub(crate) fn fixer<'a>(input: &'a Input, columns: &ColumnArgs) -> Fixer<'a> {
    let mut fixer = Fixer::new().choices(columns.choices()).encoding(input.named_encoding);
    if let Some(file) = &input.region_file {
        fixer = fixer.region_file(&file.bytes);
    }
    if let Some(start) = input.earlier_start() {
        fixer = fixer.earlier_book(start);
    }
    fixer
}

/// Whether the input is a sheet or a list, and so may give its regions by name.
pub(crate) fn is_table(input: &Input, columns: &ColumnArgs) -> bool {
    let mut reader = Reader::new(&input.sample[..], None);
    let mut has_header = false;
    while let Ok(Some(row)) = reader.next_row()
        && row.entry.is_none()
    {
        has_header |= row.notes.iter().any(|note| note.kind == NoteKind::HeaderRow);
    }
    has_header || columns.choices() != Choices::new()
}

/// Why `input` gives no entries, unless that is a failure to read it.
pub(crate) fn complaint(
    error: FixError,
    input: &Input,
    log: &mut NoteLog,
) -> Result<Complaint, Failure> {
    match error {
        FixError::NoTable(kind) => Ok(Complaint::no_phonebook(&input.name, kind)),
        error @ FixError::IndexTooLarge => Ok(Complaint {
            line: format!("nothing was written, because {error}"),
            help: "give --renumber a lower first index".to_owned(),
        }),
        FixError::NoEntries => Ok(log.complaint()),
        FixError::Read(ReadError::Rejected(error)) => Ok(Complaint::rejection(input, &error)),
        error => Err(input.failure(error)),
    }
}
