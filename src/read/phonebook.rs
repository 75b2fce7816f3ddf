//! A slice that is validated first, and its iterators.

use core::iter::FusedIterator;

use super::Options;
use crate::cascade::{Cursor, Start};
use crate::model::{Abridged, Error, PopEntry, Position, Summary};
use crate::scan::next_line_start;

/// A phonebook that is known to be complete. With [`Options::allow_stop`], it may instead be the
/// part before a stop.
///
/// It borrows the input and stores no entries: each iteration decodes them again.
///
/// ```
/// let bytes = b"1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,York,1904,496-0456,,,,,\r\n";
/// let book = cpsp::Phonebook::parse(bytes)?;
/// assert_eq!(book.len(), 2);
/// assert_eq!(book.iter().last().unwrap().name, "York");
/// # Ok::<(), cpsp::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Phonebook<'a> {
    /// The input, up to the end of the line that stopped it.
    bytes: Abridged<'a>,
    options: Options,
    summary: Summary,
}

impl Options {
    /// As [`Phonebook::parse`], with these options.
    ///
    /// # Errors
    ///
    /// If the file is rejected, or a line stops the reading and that is not [allowed](Self::allow_stop).
    pub fn parse(self, bytes: &[u8]) -> Result<Phonebook<'_>, Error> {
        let mut cursor = self.entry_count_cursor(self.start());
        cursor.skip_entries(bytes, true);
        let summary = cursor.result()?;
        let stop = summary.verdict.cause().map(|cause| cause.offset - self.start().position.offset);
        let end = stop.map_or(bytes.len(), |at| next_line_start(bytes, at as usize));
        Ok(Phonebook { bytes: Abridged(&bytes[..end]), options: self, summary })
    }
}

impl<'a> Phonebook<'a> {
    /// Validates `bytes`, without allocating.
    ///
    /// # Errors
    ///
    /// If a line stops the reading or rejects the file.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Options::new().parse(bytes)
    }

    /// A book that [`Options::parse`] has read before, cut to its [`Self::read_len`].
    #[cfg(feature = "std")]
    pub(crate) fn validated(bytes: &'a [u8], options: Options, summary: Summary) -> Self {
        Self { bytes: Abridged(bytes), options, summary }
    }

    /// How many bytes of the input a client reads.
    #[cfg(feature = "std")]
    pub(crate) fn read_len(&self) -> usize {
        self.bytes.0.len()
    }

    /// The number of entries.
    #[must_use]
    pub const fn len(&self) -> usize {
        self.summary.entries as usize
    }

    /// Whether there are no entries.
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether every line was read, and how many entries were skipped.
    #[must_use]
    pub const fn summary(&self) -> Summary {
        self.summary
    }

    /// The entries, in the file's order.
    #[inline]
    pub fn iter(&self) -> Iter<'a> {
        Iter {
            part: Part {
                bytes: self.bytes,
                cursor: self.options.entry_cursor(self.options.start()),
            },
            remaining: self.len(),
        }
    }

    /// Splits the book into at most `parts` runs of entries, for threads to read; 0 counts as 1.
    /// The parts are of about equal size in bytes, and in order they give what [`Self::iter`] does.
    ///
    /// ```
    /// use rayon::prelude::*;
    ///
    /// let bytes = "1,44,0,Leeds,113,496-0123,,,,,\r\n".repeat(1000);
    /// let book = cpsp::Phonebook::parse(bytes.as_bytes())?;
    /// let parts: Vec<_> = book.split(8).collect();
    /// let british = parts.into_par_iter().flatten_iter().filter(|pop| pop.country_code == 44);
    /// assert_eq!(british.count(), 1000);
    /// # Ok::<(), cpsp::Error>(())
    /// ```
    pub fn split(&self, parts: usize) -> Split<'a> {
        let part_len = self.bytes.0.len().div_ceil(parts.max(1));
        Split { bytes: self.bytes, options: self.options, start: 0, part_len }
    }
}

impl<'a> IntoIterator for Phonebook<'a> {
    type Item = PopEntry<'a>;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

impl<'a> IntoIterator for &Phonebook<'a> {
    type Item = PopEntry<'a>;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
    }
}

/// The iterator of [`Phonebook::iter`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Iter<'a> {
    part: Part<'a>,
    remaining: usize,
}

impl<'a> Iterator for Iter<'a> {
    type Item = PopEntry<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<PopEntry<'a>> {
        self.remaining = self.remaining.checked_sub(1)?;
        self.part.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Iter<'_> {}
impl FusedIterator for Iter<'_> {}

/// The iterator of [`Phonebook::split`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Split<'a> {
    bytes: Abridged<'a>,
    options: Options,
    start: usize,
    part_len: usize,
}

impl<'a> Iterator for Split<'a> {
    type Item = Part<'a>;

    fn next(&mut self) -> Option<Part<'a>> {
        let start = self.start;
        if start == self.bytes.0.len() {
            return None;
        }
        self.start = next_line_start(self.bytes.0, start + self.part_len - 1);
        // A part shows no line numbers, so its lines need not be counted.
        let position = Position::new(1, self.options.start().position.offset + start as u64);
        Some(Part {
            bytes: Abridged(&self.bytes.0[start..self.start]),
            cursor: self.options.entry_cursor(Start { position, ..Start::OF_FILE }),
        })
    }
}

impl FusedIterator for Split<'_> {}

/// The entries of one part of a [split](Phonebook::split) phonebook.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Part<'a> {
    bytes: Abridged<'a>,
    cursor: Cursor,
}

impl<'a> Iterator for Part<'a> {
    type Item = PopEntry<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<PopEntry<'a>> {
        self.cursor.next_entry(self.bytes.0, true)
    }
}

impl FusedIterator for Part<'_> {}
