//! Entries from a stream.

use std::io::{self, Read, Seek, SeekFrom};
use std::iter::FusedIterator;

use super::Options;
use super::read_buffer::ReadBuffer;
use crate::cascade::Cursor;
use crate::model::{OwnedPopEntry, PopEntry, Position, ReadError, Summary};

/// Reads a phonebook from a stream in one pass and constant memory. It may hand out entries and
/// then learn that the file is rejected, which voids them; [`Reader::validated`] checks first.
///
/// It has its own buffer, so a `BufReader` adds nothing.
///
/// ```
/// # let file = &b"1,44,0,Leeds,113,496-0123,,,,,\r\n"[..];
/// let mut reader = cpsp::Reader::new(file);
/// while let Some(pop) = reader.next_entry()? {
///     println!("{} {}", pop.name, pop.access_number);
/// }
/// # Ok::<(), cpsp::ReadError>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    buffer: ReadBuffer<R>,
    cursor: Cursor,
}

impl Options {
    /// As [`Reader::new`], with these options.
    pub fn reader<R: Read>(self, stream: R) -> Reader<R> {
        Reader { buffer: ReadBuffer::new(stream), cursor: self.entry_cursor(self.start()) }
    }

    /// As [`Reader::validated`], with these options.
    ///
    /// # Errors
    ///
    /// As [`Reader::validated`], but for a stop that is [allowed](Self::allow_stop).
    pub fn validated_reader<R: Read + Seek>(self, mut stream: R) -> Result<Reader<R>, ReadError> {
        let start = stream.stream_position()?;
        let (mut buffer, mut cursor) =
            (ReadBuffer::new(stream), self.entry_count_cursor(self.start()));
        let read = buffer.drive(&mut cursor, Cursor::skip_entries);
        let rewound = rewind(&mut buffer.stream, start);
        cursor.result()?;
        rewound.and(read)?;
        buffer.reset();
        Ok(Reader { buffer, cursor: self.entry_cursor(self.start()) })
    }
}

/// Seeks back to `start`. It tries twice, since after a transient failure, the caller may repeat
/// the whole call and must find the stream where it was.
fn rewind(stream: &mut impl Seek, start: u64) -> io::Result<()> {
    let mut seek = || stream.seek(SeekFrom::Start(start)).map(drop);
    seek().or_else(|_| seek()).map_err(|error| {
        io::Error::other(format!(
            "the stream cannot go back to byte {start}, so open it anew: {error}"
        ))
    })
}

impl<R: Read> Reader<R> {
    /// A reader of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().reader(stream)
    }

    /// The next entry, borrowed from the reader's buffer; `None` at the end.
    ///
    /// # Errors
    ///
    /// A stop or a rejection is returned once, and `None` after it. After an I/O error the call can be
    /// repeated; `Interrupted` is retried here.
    #[inline(always)]
    pub fn next_entry(&mut self) -> Result<Option<PopEntry<'_>>, ReadError> {
        if !self.cursor.has_entry() && !self.find_entry()? {
            return Ok(None);
        }
        Ok(Some(self.cursor.take_entry(self.buffer.window())))
    }

    /// As [`Self::next_entry`], with where the entry's line starts. [`Self::position`] cannot be
    /// asked while the entry is held.
    ///
    /// ```
    /// let mut reader = cpsp::Reader::new(&b"\r\n1,44,0,Leeds,113,496-0123,,,,,\r\n"[..]);
    /// while let Some((pop, at)) = reader.next_entry_with_position()? {
    ///     assert_eq!(format!("{}: {}", at.line, pop.name), "2: Leeds");
    /// }
    /// # Ok::<(), cpsp::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::next_entry`].
    pub fn next_entry_with_position(
        &mut self,
    ) -> Result<Option<(PopEntry<'_>, Position)>, ReadError> {
        let is_found = self.cursor.has_entry() || self.find_entry()?;
        Ok(is_found.then(|| self.cursor.take_entry_with_position(self.buffer.window())))
    }

    /// Reads what is left, and returns the summary if the book is complete. The summary also counts
    /// the entries that this call passes over.
    ///
    /// ```
    /// let mut reader = cpsp::Reader::new(&b"1,44,0,Leeds,113,496-0123,,,,,\r\n2,44,0,Yo"[..]);
    /// assert_eq!(reader.next_entry()?.unwrap().name, "Leeds");
    /// assert!(reader.finish().unwrap_err().to_string().starts_with("reading stops at line 2"));
    /// # Ok::<(), cpsp::ReadError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a line stops the reading or rejects the file, even if [`Self::next_entry`] has reported
    /// that already, and even with [`Options::allow_stop`]. After an I/O error the call can be repeated.
    pub fn finish(&mut self) -> Result<Summary, ReadError> {
        self.buffer.drive(&mut self.cursor, Cursor::skip_entries)?;
        Ok(self.cursor.tally().summary().ensure_complete()?)
    }

    /// Turns it into an iterator over owned entries, which ends after its first error.
    ///
    /// ```
    /// # let file = &b"1,44,0,Leeds,113,496-0123,,,,,\r\n"[..];
    /// let pops: Vec<cpsp::OwnedPopEntry> = cpsp::Reader::new(file).into_entries().collect::<Result<_, _>>()?;
    /// assert_eq!(pops[0].name, b"Leeds");
    /// # Ok::<(), cpsp::ReadError>(())
    /// ```
    pub fn into_entries(self) -> IntoEntries<R> {
        IntoEntries { reader: self, has_failed: false }
    }

    #[inline(never)]
    fn find_entry(&mut self) -> Result<bool, ReadError> {
        if self.buffer.drive(&mut self.cursor, Cursor::find_entry)?.is_some() {
            return Ok(true);
        }
        self.cursor.take_error().map_or(Ok(false), |error| Err(error.into()))
    }
}

impl<R: Read + Seek> Reader<R> {
    /// Reads `stream` once to validate it, then goes back to where it was. Unless the stream
    /// changes meanwhile, the reader gives either the whole book or none of it.
    ///
    /// ```
    /// use std::io::Cursor;
    ///
    /// let file = Cursor::new("1,44,0,Leeds,,496-0123,,,,,\r\n2,44,0,York,,496-0456,56k,,,,\r\n");
    /// assert!(cpsp::Reader::validated(file).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If a line stops the reading or rejects the file, or the stream fails. In each case the stream
    /// goes back to where it was, so that the call can be repeated. If it cannot go back, the error
    /// says so, unless the book has an error of its own.
    pub fn validated(stream: R) -> Result<Self, ReadError> {
        Options::new().validated_reader(stream)
    }
}

impl<R> Reader<R> {
    /// Where the line of the entry that was just handed out starts.
    ///
    /// ```
    /// let mut reader = cpsp::Reader::new(&b"\r\n1,44,0,Leeds,113,496-0123,,,,,\r\n"[..]);
    /// reader.next_entry()?;
    /// assert_eq!(reader.position().map(|at| (at.line, at.offset)), Some((2, 2)));
    /// # Ok::<(), cpsp::ReadError>(())
    /// ```
    #[must_use]
    pub fn position(&self) -> Option<Position> {
        self.cursor.position()
    }

    /// Why and where the reading ended; `None` until it has.
    #[must_use]
    pub fn summary(&self) -> Option<Summary> {
        self.cursor.summary()
    }

    /// The stream.
    pub fn get_ref(&self) -> &R {
        &self.buffer.stream
    }

    /// The stream. Bytes that you read from it are lost to the reader.
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.buffer.stream
    }

    /// Gives the stream back. What has been read ahead is lost.
    pub fn into_inner(self) -> R {
        self.buffer.stream
    }
}

/// The iterator of [`Reader::into_entries`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct IntoEntries<R> {
    reader: Reader<R>,
    has_failed: bool,
}

impl<R> IntoEntries<R> {
    /// The reader, for its [`summary`](Reader::summary) and [`position`](Reader::position).
    pub fn reader(&self) -> &Reader<R> {
        &self.reader
    }

    /// Gives the reader back, to [`finish`](Reader::finish) it, or to go on after an I/O error.
    pub fn into_reader(self) -> Reader<R> {
        self.reader
    }
}

impl<R: Read> Iterator for IntoEntries<R> {
    type Item = Result<OwnedPopEntry, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let next = self.reader.next_entry().inspect_err(|_| self.has_failed = true);
        next.map(|pop| pop.map(PopEntry::into_owned)).transpose()
    }
}

impl<R: Read> FusedIterator for IntoEntries<R> {}
