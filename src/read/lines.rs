//! Every line of a slice, for editing a book.

use core::fmt;
use core::iter::FusedIterator;

use super::{Entries, Options};
use crate::cascade::Start;
use crate::grammar::token::find_bom;
use crate::model::{Abridged, Field, PopEntry, Position, Summary, Text};
use crate::scan::{split_line, take_line};

/// Iterates over every line of a phonebook, without allocating: also empty ones, skipped ones and
/// those after a stop. Joined, they are the input, byte for byte.
///
/// This is the way to edit a book, since entries alone leave out all that a client does not see.
/// For a stream, use [`LineReader`](crate::LineReader).
///
/// ```
/// use cpsp::{Field, Writer};
///
/// let book = b"1,44,0,Leeds,(113),496-0123,,,,432,\r\n2,44,0,York,,5,,,,1,\r\n3,44,broken\r\n";
/// let mut writer = Writer::new(Vec::new());
/// for line in cpsp::lines(book) {
///     if line.field(Field::Name).is_some_and(|name| name == "Leeds") {
///         writer.write_edited(&line, &[(Field::AccessNumber, "496-0999".into())])?;
///     } else {
///         writer.write_line(&line)?;
///     }
/// }
/// let edited = b"1,44,0,Leeds,(113),496-0999,,,,432,\r\n2,44,0,York,,5,,,,1,\r\n3,44,broken\r\n";
/// assert_eq!(writer.into_inner(), edited);
/// # Ok::<(), cpsp::WriteError>(())
/// ```
pub fn lines(bytes: &[u8]) -> Lines<'_> {
    Options::new().lines(bytes)
}

impl Options {
    /// As [`lines`], with these options.
    pub fn lines(self, bytes: &[u8]) -> Lines<'_> {
        self.lines_from(self.start(), bytes)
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

    /// A field as the file has it, whether or not a client reads the line. It is the text between
    /// two commas, however long or invalid that is. A byte-order mark is no part of the index.
    ///
    /// It is `None` if the line is empty, or ends before that field.
    ///
    /// ```
    /// use cpsp::Field;
    ///
    /// let hidden = cpsp::lines(b"7,44,,Leeds,(113),496-0123,,,,433,\r\n").next().unwrap();
    /// assert_eq!(hidden.entry(), None);
    /// assert_eq!(hidden.field(Field::AreaCode).unwrap(), "(113)");
    /// assert_eq!(hidden.field(Field::Flags).unwrap(), "433");
    /// ```
    #[must_use]
    pub fn field(&self, field: Field) -> Option<Text<'a>> {
        let place = Field::LINE.iter().position(|&other| other == field)?;
        let text = Some(self.text()).filter(|text| !text.is_empty())?;
        text.split(|&byte| byte == b',').nth(place).map(Text::new)
    }

    /// The line without its line end, and without a byte-order mark.
    pub(crate) fn text(&self) -> &'a [u8] {
        let bom = find_bom(self.bytes).filter(|_| self.position.offset == 0);
        split_line(&self.bytes[bom.map_or(0, |(_, len)| len)..]).0
    }

    /// The entry that [`entries`](crate::entries) hands out for this line, if any. A hidden line has
    /// none, and neither has one after a stop, so filter and edit by [`Self::field`].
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
