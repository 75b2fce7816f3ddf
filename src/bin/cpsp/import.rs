//! What `--lenient` and `fix` share: the library's fixer, and its errors as the user sees them.

use cpsp::ReadError;
use cpsp::lenient::{FixError, Fixer};

use crate::args::ColumnArgs;
use crate::complaint::Complaint;
use crate::failure::Failure;
use crate::input::{Input, RegionFile};
use crate::notes::NoteLog;

/// The inner error says that the file gives no entries.
pub(crate) type Outcome<T> = Result<Result<T, Complaint>, Failure>;

pub(crate) fn fixer<'a>(input: &'a Input, columns: &ColumnArgs) -> Fixer<'a> {
    let fixer = Fixer::new().choices(columns.choices()).encoding(input.named_encoding);
    match &input.region_file {
        Some(RegionFile { bytes, earlier_book: Some(book), .. }) => {
            fixer.region_file(bytes).earlier_book(book)
        }
        Some(file) => fixer.region_file(&file.bytes),
        None => fixer,
    }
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
