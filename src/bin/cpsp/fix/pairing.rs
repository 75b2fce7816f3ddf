//! Decides which region file goes with the new phonebook. Windows loads no book without one.

use std::path::Path;

use cpsp::lenient::{Fixed, NoteKind, Regions};
use cpsp::windows::{self, Kind};
use cpsp::{Code, Severity, Tally};

use super::identity::is_same_file;
use super::read_back;
use super::staged::Staged;
use crate::complaint::Complaint;
use crate::failure::Failure;
use crate::input::{RegionFile, book_beside};
use crate::show::message;

/// A region file with the count 0.
const EMPTY_REGION_FILE: &[u8] = b"0\r\n";

pub(super) enum Pairing<'a> {
    /// This content is written beside the output.
    New(&'a [u8]),
    /// A file with this content is there already, and is left as it is.
    Existing(Vec<u8>),
    /// The input has no regions, and nothing lies beside the output.
    NoRegions,
}

impl<'a> Pairing<'a> {
    /// `existing` is the region file beside the output. Returns `None`, after saying why, if that
    /// file would make clients reject the new book.
    pub(super) fn decide(
        fixed: &'a Fixed,
        phonebook: &mut Staged,
        existing: Option<&Path>,
    ) -> Result<Option<Self>, Failure> {
        let of_input = fixed.region_file.as_deref().map(Self::New);
        let Some(path) = existing.filter(|_| fixed.regions.is_empty()) else {
            return Ok(Some(of_input.unwrap_or(Self::NoRegions)));
        };
        let RegionFile { name, bytes, .. } = RegionFile::open(path, None)?;
        // The input's region file has no names, so it must not replace names that the entries need.
        if of_input.is_some()
            && !(has_names(&bytes) && has_region_ids(read_back::check(phonebook, None)?.tally()))
        {
            return Ok(of_input);
        }
        if cpsp::region_diagnostics(&bytes).any(|found| found.severity() == Severity::Error) {
            message::error(&format!(
                "nothing was written, because {name} would pair with the new phonebook, and has errors"
            ));
            message::help("remove it, or name it with --regions to repair it too");
            return Ok(None);
        }
        // Such a file is empty, so replacing it loses nothing.
        if windows::in_region_file(&bytes).any(|found| found.kind == Kind::NoRegionCount) {
            return Ok(Some(Self::New(EMPTY_REGION_FILE)));
        }
        message::note(&format!("{name} is left as it is, and pairs with the new phonebook"));
        Ok(Some(Self::Existing(bytes)))
    }

    /// The refusal to print if another book pairs with the `existing` region file, and the new
    /// content would do more than add names to it.
    pub(super) fn refusal_for_other_book(
        &self,
        output: &Path,
        existing: Option<&Path>,
    ) -> Result<Option<Complaint>, Failure> {
        let other = book_beside(output).filter(|book| !is_same_file(book, output));
        let (Some(other), Some(path)) = (other, existing) else { return Ok(None) };
        let RegionFile { name, bytes: old, .. } = RegionFile::open(path, None)?;
        let is_extended = match (cpsp::region_names(&old), cpsp::region_names(self.bytes())) {
            (Ok(mut old), Ok(mut new)) => old.all(|name| new.next() == Some(name)),
            _ => false,
        };
        Ok((!is_extended).then(|| Complaint {
            line: format!(
                "nothing was written, because it would change the regions in {name}, which {} uses",
                other.display()
            ),
            help: "give --output a name that differs before the extension".to_owned(),
        }))
    }

    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::New(bytes) => bytes,
            Self::Existing(bytes) => bytes,
            Self::NoRegions => EMPTY_REGION_FILE,
        }
    }

    /// Whether the entries have region ids that no file names. A file with the count 0 would only
    /// hide that the real one was left behind, so none is written.
    pub(super) fn is_missing(&self, phonebook: &Tally) -> bool {
        matches!(self, Self::NoRegions) && has_region_ids(phonebook)
    }
}

/// `tally` has to be counted with no regions, so that every id is unknown.
fn has_region_ids(tally: &Tally) -> bool {
    tally.count(Code::UnknownRegion) > 0
}

/// Whether a region file holds any name, even a damaged file or one whose count is too low.
fn has_names(region_file: &[u8]) -> bool {
    let mut has_uncounted_name = false;
    let regions = Regions::parse(region_file, None, |note| {
        has_uncounted_name |= note.kind == NoteKind::PastRegionCount;
    });
    has_uncounted_name || !regions.is_ok_and(|regions| regions.is_empty())
}
