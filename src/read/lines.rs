//! Every line of a slice, for editing a book.

use core::fmt;
use core::iter::FusedIterator;

use super::{Entries, Options};
use crate::cascade::Start;
use crate::model::{Abridged, PopEntry, Position, Summary, Text};
use crate::scan::take_line;

/// Iterates over every line of a phonebook, without allocating: also empty ones, skipped ones and
/// those after a stop. Joined, they are the input, byte for byte.
///
/// This is the way to edit a book, since entries alone leave out all that a client does not see.
/// For a stream, use [`LineReader`](crate::LineReader).
///
/// ```
/// use cpsp::{PopEntry, Writer};
///
/// let book = b"1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,Hidden,,5,,,,1,\r\n3,44,broken\r\n";
/// let mut writer = Writer::new(Vec::new());
/// for line in cpsp::lines(book) {
///     match line.entry() {
///         Some(pop) if pop.index == 1 => {
///             writer.write_entry(&PopEntry { access_number: "496-0999".into(), ..pop })?
///         }
///         _ => writer.write_line(&line)?,
///     }
/// }
/// let edited = b"1,44,0,Leeds,113,496-0999,0,0,0,0,\r\n2,44,0,Hidden,,5,,,,1,\r\n3,44,broken\r\n";
/// assert_eq!(writer.into_inner(), edited);
/// # Ok::<(), cpsp::WriteError>(())
/// ```
pub fn lines(bytes: &[u8]) -> Lines<'_> {
    Options::new().lines(bytes)
}

impl Options {
    /// As [`lines`], with these options.
    pub fn lines(self, bytes: &[u8]) -> Lines<'_> {
        self.lines_from(Start::OF_FILE, bytes)
    }

    pub(super) fn lines_from(self, start: Start, bytes: &[u8]) -> Lines<'_> {
        Lines {
            rest: Abridged(bytes),
            position: start.position,
            entries: self.entries_from(start, bytes),
            next_entry: None,
        }
    }
}

/// One line of a phonebook, borrowed from the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Line<'a> {
    bytes: &'a [u8],
    position: Position,
    entry: Option<PopEntry<'a>>,
}

impl<'a> Line<'a> {
    /// The most bytes that a line of a phonebook may have, without its line end: 65,536.
    pub const MAX_LEN: usize = crate::grammar::MAX_LINE_LEN;

    #[inline]
    pub(super) fn new(bytes: &'a [u8], position: Position, entry: Option<PopEntry<'a>>) -> Self {
        Self { bytes, position, entry }
    }

    /// The line's number, from 1.
    #[must_use]
    pub const fn number(&self) -> u64 {
        self.position.line
    }

    /// Where it starts in the input, from 0.
    #[must_use]
    pub const fn offset(&self) -> u64 {
        self.position.offset
    }

    /// The line as it is written, with its line end.
    #[must_use]
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The entry that [`entries`](crate::entries) hands out for this line, if any.
    ///
    /// If a field is too long, the later fields are shifted, so the entry is not what the line's
    /// author meant. [`PopEntry::parse`] refuses such a line.
    #[must_use]
    pub const fn entry(&self) -> Option<PopEntry<'a>> {
        self.entry
    }
}

impl AsRef<[u8]> for Line<'_> {
    fn as_ref(&self) -> &[u8] {
        self.bytes
    }
}

impl fmt::Debug for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Line");
        shown
            .field("number", &self.number())
            .field("bytes", &Text::new(self.bytes))
            .field("entry", &self.entry)
            .finish()
    }
}

/// The iterator of [`lines`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Lines<'a> {
    rest: Abridged<'a>,
    position: Position,
    /// An entry iterator over the same input, which determines which lines have an entry. It stays
    /// up to one entry ahead of the current line.
    entries: Entries<'a>,
    /// The entry that it has found, with its line number.
    next_entry: Option<(u64, PopEntry<'a>)>,
}

impl Lines<'_> {
    /// What a client makes of the book. It is known by the end of the iteration.
    #[must_use]
    pub fn summary(&self) -> Option<Summary> {
        self.entries.summary()
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        if self.next_entry.is_none()
            && let Some(Ok(pop)) = self.entries.next()
        {
            self.next_entry = self.entries.position().map(|position| (position.line, pop));
        }
        let (_, bytes) = take_line(&mut self.rest.0)?;
        let position = self.position;
        self.position = position.after_line(bytes.len());
        let entry = self.next_entry.take_if(|(line, _)| *line == position.line).map(|(_, pop)| pop);
        Some(Line::new(bytes, position, entry))
    }
}

impl FusedIterator for Lines<'_> {}
