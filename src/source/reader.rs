//! Sources that pull from an `io::Read`.

use std::io::{self, Read, Seek, SeekFrom};

use super::Options;
use super::read_buffer::ReadBuffer;
use crate::cascade::{Cursor, Step};
use crate::model::{Diagnostic, PopEntry, ReadError, Summary};

/// Reads a phonebook from a stream in one pass and constant memory. It may hand out entries and
/// then learn that the file is rejected, which voids them; [`Reader::validated`] checks first.
///
/// It has its own buffer, so a `BufReader` adds nothing.
///
/// ```
/// # let file = &b"1,44,0,Leeds,0113,496-0123,,,,,\r\n"[..];
/// let mut reader = cpsp::Reader::new(file);
/// while let Some(pop) = reader.next_entry()? {
///     println!("{} {}", pop.name, pop.access_number);
/// }
/// assert_eq!(reader.summary().unwrap().entries, 1);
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
        Reader { buffer: ReadBuffer::new(stream), cursor: self.entry_cursor(0) }
    }

    /// As [`Reader::validated`], with these options.
    ///
    /// # Errors
    ///
    /// If the file is rejected, or the stream fails.
    pub fn validated_reader<R: Read + Seek>(self, mut stream: R) -> Result<Reader<R>, ReadError> {
        let start = stream.stream_position()?;
        let (mut buffer, mut cursor) = (ReadBuffer::new(stream), self.counting_cursor(0));
        drive(&mut buffer, &mut cursor, Cursor::skip_entries)?;
        cursor.result()?;
        buffer.stream.seek(SeekFrom::Start(start))?;
        buffer.reset();
        Ok(Reader { buffer, cursor: self.entry_cursor(0) })
    }

    /// As [`DiagnosticReader::new`], with these options.
    pub fn diagnostic_reader<R: Read>(self, stream: R) -> DiagnosticReader<R> {
        DiagnosticReader { buffer: ReadBuffer::new(stream), cursor: self.diagnostic_cursor(0) }
    }
}

impl<R: Read> Reader<R> {
    /// A reader of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().reader(stream)
    }

    /// The next entry, borrowed from the reader's buffer; `None` at the end or after a stop.
    ///
    /// # Errors
    ///
    /// A rejection is returned once, and `None` after it. After an I/O error the call can be
    /// repeated; `Interrupted` is retried here.
    #[inline(always)]
    pub fn next_entry(&mut self) -> Result<Option<PopEntry<'_>>, ReadError> {
        if !self.cursor.has_entry() && !self.find_entry()? {
            return Ok(None);
        }
        Ok(Some(self.cursor.take_entry(self.buffer.window())))
    }

    #[inline(never)]
    fn find_entry(&mut self) -> Result<bool, ReadError> {
        if drive(&mut self.buffer, &mut self.cursor, Cursor::find_entry)?.is_some() {
            return Ok(true);
        }
        self.cursor.take_error().map_or(Ok(false), |error| Err(error.into()))
    }
}

impl<R: Read + Seek> Reader<R> {
    /// Reads `stream` once to validate it, then goes back to where it was. Unless the stream
    /// changes meanwhile, the reader never shows an entry of a rejected file.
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
    /// If the file is rejected, or the stream fails.
    pub fn validated(stream: R) -> Result<Self, ReadError> {
        Options::new().validated_reader(stream)
    }
}

impl<R> Reader<R> {
    /// Why and where the reading ended; `None` until it has.
    pub fn summary(&self) -> Option<Summary> {
        self.cursor.summary()
    }

    /// Gives the stream back. What has been read ahead is lost.
    pub fn into_inner(self) -> R {
        self.buffer.stream
    }
}

/// Finds what [`diagnostics`](crate::diagnostics) does, in a stream and in constant memory.
///
/// ```
/// # let file = &b"1,44,0,Leeds,(0)113,496-0123,,,,,\r\n"[..];
/// let mut reader = cpsp::DiagnosticReader::new(file);
/// while let Some(found) = reader.next_diagnostic()? {
///     eprintln!("{}: {found}", found.severity());
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct DiagnosticReader<R> {
    buffer: ReadBuffer<R>,
    cursor: Cursor,
}

impl<R: Read> DiagnosticReader<R> {
    /// A reader of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().diagnostic_reader(stream)
    }

    /// The next problem; `None` at the end.
    ///
    /// # Errors
    ///
    /// If the stream fails. The call can then be repeated.
    pub fn next_diagnostic(&mut self) -> io::Result<Option<Diagnostic>> {
        drive(&mut self.buffer, &mut self.cursor, Cursor::next_diagnostic)
    }
}

impl<R> DiagnosticReader<R> {
    /// The outcome for a conforming client; `None` until the reading has ended.
    pub fn summary(&self) -> Option<Summary> {
        self.cursor.summary()
    }

    /// Gives the stream back. What has been read ahead is lost.
    pub fn into_inner(self) -> R {
        self.buffer.stream
    }
}

/// Repeats `step`, reading whenever it needs input.
fn drive<R: Read, T>(
    buffer: &mut ReadBuffer<R>,
    cursor: &mut Cursor,
    step: impl Fn(&mut Cursor, &[u8], bool) -> Step<T>,
) -> io::Result<Option<T>> {
    loop {
        match step(cursor, buffer.window(), buffer.is_last()) {
            Step::Found(found) => return Ok(Some(found)),
            Step::End => return Ok(None),
            Step::NeedInput => buffer.refill(cursor.release())?,
        }
    }
}
