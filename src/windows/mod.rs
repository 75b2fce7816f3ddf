//! Where Windows reads a phonebook differently from the specification.
//!
//! The rest of this crate follows the specification. Connection Manager's own reader mostly does
//! too, but some files that are valid on paper load wrongly there, or not at all. This module finds
//! those places, so that a program which writes phonebooks can test its output.
//!
//! ```
//! use cpsp::windows::{self, Impact, Kind};
//!
//! let book = b"1,1,0,Bend,541, 555-0102,,,,,\r\n";
//! assert_eq!(cpsp::diagnostics(book).count(), 0);
//!
//! let found: Vec<_> = windows::differences(book, None).map(|it| it.kind).collect();
//! assert_eq!(found, [Kind::LeadingSpace, Kind::NoRegionFile]);
//! assert_eq!(Kind::NoRegionFile.impact(), Impact::ShowsNothing);
//!
//! let (book, region_file) = (b"1,1,0,Bend,541,555-0102,,,,,\r\n", b"0\r\n");
//! assert_eq!(windows::differences(book, Some(region_file)).count(), 0);
//! ```
//!
//! A book is fit to ship if it has no difference **and** no [diagnostic](crate::diagnostics) that is
//! an error. An error is not a difference if Windows fails on it just as the specification says.
//!
//! The rules come from observing the readers of Windows XP and Windows 10. Where there is no
//! difference, those read the same as [`entries`](crate::entries) does. They also return the
//! entries that the Sign On bit hides, and leave it to the program that calls them to hide those.

// For maintainers: this module only reports. No other layer may read a file as Windows does.

mod kind;
mod phonebook;
mod region_file;

use core::fmt;

pub use kind::{Impact, Kind};

use crate::model::{Diagnostic, Field, Position, Summary, Verdict};
use crate::read::Options;
#[cfg(feature = "std")]
use crate::{cascade::Tally, read::Block};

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

/// Every difference in a phonebook and its region file, without allocating. `region_file` is `None`
/// if there is no such file.
pub fn differences(
    phonebook: &[u8],
    region_file: Option<&[u8]>,
) -> impl Iterator<Item = Difference> {
    let summary = Options::new().tally(phonebook).summary();
    let in_regions = region_file.into_iter().flat_map(in_region_file);
    let in_lines = phonebook::differences(phonebook, Position::START, phonebook::Edges::OF_FILE);
    in_regions.chain(in_lines).chain(of_whole_book(&summary, region_file.is_some()))
}

/// The differences in a region file, in order.
///
/// This, [`in_block`] and [`of_whole_book`] are the parts of [`differences`], for a phonebook that
/// is too large to hold in memory.
pub fn in_region_file(bytes: &[u8]) -> impl Iterator<Item = Difference> {
    region_file::differences(bytes).map(|found| Difference { is_in_region_file: true, ..found })
}

/// The differences in the lines of one block, in order. `tally` is that block's [`Block::tally`],
/// with which most blocks need no second reading.
#[cfg(feature = "std")]
pub fn in_block<'a>(block: &'a Block, tally: &Tally) -> impl Iterator<Item = Difference> + use<'a> {
    let bytes = if phonebook::may_differ(block, tally) { block.as_bytes() } else { &[] };
    let edges = phonebook::Edges { before: block.byte_before, after: block.byte_after };
    phonebook::differences(bytes, block.position(), edges)
}

/// The differences that are in no line: a phonebook with no entries, or with no region file.
pub fn of_whole_book(
    summary: &Summary,
    has_region_file: bool,
) -> impl Iterator<Item = Difference> + use<> {
    let &Summary { verdict, entries, hidden, missing_country } = summary;
    let is_empty = verdict == Verdict::Complete && entries + hidden + missing_country == 0;
    let kinds = [(Kind::NoEntries, is_empty), (Kind::NoRegionFile, !has_region_file)];
    kinds.into_iter().filter(|&(_, applies)| applies).map(|(kind, _)| Difference::of_file(kind))
}
