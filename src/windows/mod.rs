//! The known ways in which Windows shows or dials a phonebook differently from how it is written.
//!
//! The rest of this crate follows the specification. Connection Manager mostly does too, but some
//! files that are valid on paper load wrongly there, show only some of their entries, or dial
//! another number. [`check`] answers in one call, so that a program which writes phonebooks can
//! test its output.
//!
//! ```
//! use cpsp::windows::{self, Kind};
//!
//! let oslo = b"1,47,0,Oslo,22,55 01 00,,,,,\r\n";
//! assert_eq!(cpsp::diagnostics(oslo).count(), 0);
//!
//! let report = windows::check(oslo, None);
//! assert!(!report.passes());
//! let found: Vec<_> = report.differences().map(|(first, _times)| first.kind).collect();
//! assert_eq!(found, [Kind::AreaCodeNotDialled, Kind::NoRegionFile]);
//!
//! let report = windows::check(b"1,47,0,Oslo,,22 55 01 00,,,,,\r\n", Some(b"0\r\n"));
//! assert_eq!((report.passes(), report.shown()), (true, Some(1)));
//! ```
//!
//! A book is [usable](Report::is_usable) if neither file has a harmful [`Difference`], or a
//! [diagnostic](crate::diagnostics) that is an error. It [passes](Report::passes) if it has no
//! harmless difference either.
//!
//! The rules come from observing Windows XP and Windows 10 with the usual profile, which offers the
//! entries that are not hidden and have modem or ISDN. The table of countries is Windows 10's.

// For maintainers: this module only reports. No other layer may read a file as Windows does.

mod checker;
pub(crate) mod countries;
mod entry;
mod kind;
mod phonebook;
mod region_file;
mod report;
mod utf_8;

use core::fmt;

pub use checker::{Checker, check};
pub use kind::{Impact, Kind};
pub use report::{BlockReport, Report};

use crate::model::{Diagnostic, Field, Position, Summary, Verdict};
use entry::Reach;
#[cfg(feature = "lenient")]
pub(crate) use entry::fault_of_number;
#[cfg(feature = "lenient")]
pub(crate) use region_file::HIGHEST_PLAUSIBLE_COUNT;
pub(crate) use utf_8::is_utf_8;

/// The most bytes of a region's name that Windows shows: one less than the specification allows.
pub(crate) const LONGEST_REGION_NAME: usize = Field::RegionName.limit() - 1;

/// One place that Windows reads differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Difference {
    /// What the file has there, and what Windows does with it.
    pub kind: Kind,
    /// Whether the place is in the region file, and not in the phonebook itself.
    pub is_in_region_file: bool,
    /// The field that it is in; `None` if it is about the whole file or a line end.
    pub field: Option<Field>,
    /// The line, from 1.
    pub line: u64,
    /// The byte within the line, from 1.
    pub column: u32,
    /// The byte within the file, from 0.
    pub offset: u64,
    /// How many bytes it covers, from `offset` on.
    pub len: u32,
}

impl Difference {
    /// A difference in the phonebook, `before` bytes into the line that starts at `line`.
    fn new(kind: Kind, field: Option<Field>, line: Position, before: usize, len: usize) -> Self {
        let (column, offset) = (before as u32 + 1, line.offset + before as u64);
        let (line, len) = (line.line, len as u32);
        Self { kind, is_in_region_file: false, field, line, column, offset, len }
    }

    fn of_file(kind: Kind) -> Self {
        Self::new(kind, None, Position::START, 0, 0)
    }

    /// Whether `found`, a diagnostic of the same file, reports the same problem in the same place.
    #[must_use]
    pub fn adds_to(&self, found: &Diagnostic) -> bool {
        self.offset == found.offset && self.kind.codes().contains(&found.code)
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, line, column, .. } = self;
        let file = if self.is_in_region_file { " of the region file" } else { "" };
        write!(f, "line {line}, column {column}{file}: {} [{kind}]; ", kind.cause())?;
        write!(f, "{}; {}", kind.on_windows(), kind.remedy())
    }
}

/// The differences in a region file, in order and without allocating. It leaves out
/// [`Kind::RepeatedRegionName`], since finding equal names takes memory.
pub fn in_region_file(bytes: &[u8]) -> impl Iterator<Item = Difference> {
    region_file::differences(bytes, &[], true)
}

/// The differences that are about the book as a whole.
fn whole_book_differences(
    &Summary { verdict, entries, hidden, missing_country }: &Summary,
    reach: &Reach,
    has_region_file: bool,
) -> impl Iterator<Item = Difference> + use<> {
    let (is_complete, with_country) = (verdict == Verdict::Complete, entries + hidden);
    let is_none_offered = with_country > 0 && with_country == reach.not_offered();
    let kinds = [
        (Kind::NoEntries, is_complete && with_country + missing_country == 0),
        (Kind::NothingToDial, is_complete && is_none_offered),
        (Kind::NamelessRegions, is_complete && reach.has_several_nameless_regions()),
        (Kind::NoRegionFile, !has_region_file),
    ];
    kinds.into_iter().filter(|&(_, applies)| applies).map(|(kind, _)| Difference::of_file(kind))
}
