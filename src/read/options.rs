//! A source's settings. The file of each source adds the method that opens it.

use crate::cascade::{Cursor, Settings, Start};
use crate::model::Position;
use crate::scan::{InstructionSet, Purpose};

/// Settings for a source. By default, a source gives the entries that a conforming client reads, and
/// fails if that is not the whole book. Unlike a client, it reads on after a
/// [byte-order mark](crate::Code::Bom).
///
/// Set what you need, then call the method that opens the source. [`PopEntry::parse`](crate::PopEntry::parse)
/// and the module [`parse`](crate::parse) take no options.
///
/// ```
/// let bytes = b"1,1,0,Seattle,206,5550100,0,0,0,131,\r\n";
/// assert_eq!(cpsp::entries(bytes).count(), 0);
/// assert_eq!(cpsp::Options::new().keep_hidden(true).entries(bytes).count(), 1);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    instruction_set: InstructionSet,
    keep_hidden: bool,
    pub(super) allow_stop: bool,
    region_count: Option<u32>,
    /// `None` is the start of the file.
    starting_at: Option<Position>,
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also delivers the entries that the Sign On bit hides.
    pub const fn keep_hidden(mut self, keep: bool) -> Self {
        self.keep_hidden = keep;
        self
    }

    /// Ends quietly at a line that stops the reading, as a client does. The later entries are then
    /// lost, and only the [`Summary`](crate::Summary) says so. A rejection is still an error.
    ///
    /// ```
    /// let bytes = b"1,44,0,Leeds,113,496-0123,,,,,\r\n# remark\r\n2,44,0,York,,496-0456,,,,,\r\n";
    /// assert!(cpsp::Phonebook::parse(bytes).is_err());
    /// assert_eq!(cpsp::Options::new().allow_stop(true).parse(bytes)?.len(), 1);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    pub const fn allow_stop(mut self, allow: bool) -> Self {
        self.allow_stop = allow;
        self
    }

    /// Says that the input begins at `position` in its file, so that positions and messages are those
    /// of the whole file. It does not seek: give the source the bytes from that offset on. The
    /// [`Summary`](crate::Summary) counts only those.
    ///
    /// ```
    /// let file = b"1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,York,,496-0456,,,,,\r\noops\r\n";
    /// let saved = cpsp::Position::new(2, 32);
    /// let mut rest = cpsp::Options::new().starting_at(saved).entries(&file[32..]);
    /// assert_eq!(rest.next().unwrap()?.name, "York");
    /// assert_eq!(rest.next().unwrap().unwrap_err().diagnostic().line, 3);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    pub fn starting_at(mut self, position: Position) -> Self {
        /// No file is longer, and counting on from here cannot overflow.
        const MOST: u64 = i64::MAX as u64;
        self.starting_at =
            Some(Position::new(position.line.clamp(1, MOST), position.offset.min(MOST)));
        self
    }

    /// Reports [`Code::UnknownRegion`](crate::Code::UnknownRegion) for a Region Id above `count`.
    /// `None`, the default, means that there is no region information.
    pub const fn region_count(mut self, count: Option<u32>) -> Self {
        self.region_count = count;
        self
    }

    /// Reads with these instructions, or with [`InstructionSet::Scalar`] if they are not available.
    pub fn instruction_set(mut self, set: InstructionSet) -> Self {
        self.instruction_set = if set.is_available() { set } else { InstructionSet::Scalar };
        self
    }

    #[inline]
    pub(crate) fn start(self) -> Start {
        Start { position: self.starting_at.unwrap_or(Position::START), ..Start::OF_FILE }
    }

    pub(super) fn entry_count_cursor(self, start: Start) -> Cursor {
        self.cursor(start, Purpose::Count)
    }

    #[inline]
    pub(super) fn entry_cursor(self, start: Start) -> Cursor {
        self.cursor(start, Purpose::Entries)
    }

    pub(super) fn diagnostic_cursor(self, start: Start) -> Cursor {
        self.cursor(
            start,
            Purpose::Diagnostics { last_region: self.region_count.unwrap_or(u32::MAX) },
        )
    }

    pub(super) fn diagnostic_count_cursor(self, start: Start) -> Cursor {
        self.cursor(start, Purpose::Tally { last_region: self.region_count.unwrap_or(u32::MAX) })
    }

    /// Builds a cursor. Inlining this function and its callees constructs the cursor in place
    /// instead of copying it, which nearly halves the work for a book of three lines.
    #[inline]
    fn cursor(self, start: Start, purpose: Purpose) -> Cursor {
        let Self { instruction_set, keep_hidden, allow_stop, .. } = self;
        Cursor::new(Settings { instruction_set, keep_hidden, allow_stop, purpose }, start)
    }
}
