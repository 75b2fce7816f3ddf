//! Keeps `fix` from replacing a file of another kind, such as the profile that lies beside a book.

use std::fs::File;
use std::path::Path;

use cpsp::explain::FileKind;
use cpsp::lenient::Transcoder;

use crate::complaint::Complaint;

/// The refusal to print if the file at `path`, which the new phonebook would replace, is no phonebook.
pub(super) fn in_place_of_book(path: &Path) -> Option<Complaint> {
    FileKind::of(&start_of(path)?).map(|kind| refusal(path, kind))
}

/// The same for the region file.
pub(super) fn in_place_of_regions(path: &Path) -> Option<Complaint> {
    // Names with control characters can make a region file look like a binary one.
    let start = start_of(path).filter(|start| cpsp::region_names(start).is_err())?;
    FileKind::of(&start).filter(|&kind| kind != FileKind::Regions).map(|kind| refusal(path, kind))
}

/// `None` if there is no such file, or it cannot be read.
fn start_of(path: &Path) -> Option<Vec<u8>> {
    Transcoder::new(File::open(path).ok()?, None).sample().ok().map(Vec::from)
}

fn refusal(path: &Path, kind: FileKind) -> Complaint {
    Complaint {
        line: format!("nothing was written, because it would replace {}: {kind}", path.display()),
        help: "give --output another name; if that file is to go, delete it first".to_owned(),
    }
}
