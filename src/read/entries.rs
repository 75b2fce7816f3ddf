//! Entries from a slice, in one pass.

use core::iter::FusedIterator;

use super::Options;
use crate::cascade::{Cursor, Start};
use crate::model::{Abridged, Error, PopEntry, Position, Summary};

/// Iterates over a phonebook in one pass, without allocating. It may hand out entries and then
/// learn that the file is rejected, which voids them: collect into a `Result`, or use
/// [`Phonebook`](crate::Phonebook), which validates first.
///
/// A stop or a rejection is one final `Err`. After a stop, the entries before it stand.
///
/// ```
/// use cpsp::{Code, Effect};
///
/// let mut entries = cpsp::entries(b"1,44,0,Leeds,113,496-0123,,,,,\r\nnot an entry\r\n");
/// assert_eq!(entries.next().unwrap()?.name, "Leeds");
///
/// let cause = entries.next().unwrap().unwrap_err().diagnostic();
/// assert_eq!((cause.effect(), cause.code, cause.line), (Effect::Stops, Code::TooFewCommas, 2));
/// assert_eq!(entries.next(), None);
/// # Ok::<(), cpsp::Error>(())
/// ```
#[inline]
pub fn entries(bytes: &[u8]) -> Entries<'_> {
    Options::new().entries(bytes)
}

impl Options {
    /// As [`entries`], with these options.
    #[inline]
    pub fn entries(self, bytes: &[u8]) -> Entries<'_> {
        self.entries_from(self.start(), bytes)
    }

    #[inline]
    pub(crate) fn entries_from(self, start: Start, bytes: &[u8]) -> Entries<'_> {
        Entries { bytes: Abridged(bytes), cursor: self.entry_cursor(start) }
    }
}

/// The iterator of [`entries`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Entries<'a> {
    bytes: Abridged<'a>,
    cursor: Cursor,
}

impl Entries<'_> {
    /// Where the line of the entry that was just handed out starts.
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.cursor.position()
    }

    /// Why and where the reading ended; `None` until it has.
    #[must_use]
    pub fn summary(&self) -> Option<Summary> {
        self.cursor.summary()
    }
}

impl<'a> Iterator for Entries<'a> {
    type Item = Result<PopEntry<'a>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match self.cursor.next_entry(self.bytes.0, true) {
            Some(pop) => Some(Ok(pop)),
            None => self.cursor.take_error().map(Err),
        }
    }
}

impl FusedIterator for Entries<'_> {}
