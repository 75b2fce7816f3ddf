//! Decides which region file goes with the new phonebook. Windows loads no book without one.

use std::path::Path;

use cpsp::lenient::Fixed;
use cpsp::windows::{self, Kind};
use cpsp::{Code, Severity, Tally};

use crate::failure::Failure;
use crate::input::RegionFile;
use crate::show::message;

/// A region file with the count 0.
const NO_REGIONS: &[u8] = b"0\r\n";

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
        existing: Option<&Path>,
    ) -> Result<Option<Self>, Failure> {
        if let Some(bytes) = &fixed.region_file {
            return Ok(Some(Self::New(bytes)));
        }
        let Some(path) = existing else { return Ok(Some(Self::NoRegions)) };
        let RegionFile { name, bytes, .. } = RegionFile::open(path, None)?;
        if cpsp::region_diagnostics(&bytes).any(|found| found.severity() == Severity::Error) {
            message::error(&format!(
                "nothing was written, because {name} would pair with the new phonebook, and has errors"
            ));
            message::help("remove it, or name it with --regions to repair it too");
            return Ok(None);
        }
        // Such a file is empty, so replacing it loses nothing.
        if windows::in_region_file(&bytes).any(|found| found.kind == Kind::NoRegionCount) {
            return Ok(Some(Self::New(NO_REGIONS)));
        }
        message::note(&format!("{name} is left as it is, and pairs with the new phonebook"));
        Ok(Some(Self::Existing(bytes)))
    }

    pub(super) fn bytes(&self) -> &[u8] {
        match self {
            Self::New(bytes) => bytes,
            Self::Existing(bytes) => bytes,
            Self::NoRegions => NO_REGIONS,
        }
    }

    /// Whether the entries have region ids that no file names. A file with the count 0 would only
    /// hide that the real one was left behind, so none is written.
    pub(super) fn is_missing(&self, phonebook: &Tally) -> bool {
        matches!(self, Self::NoRegions) && phonebook.count(Code::UnknownRegion) > 0
    }
}
