//! Every line of a stream, for editing a book of any size.

use std::io::{self, Read};

use super::read_buffer::ReadBuffer;
use super::{Line, Options};
use crate::cascade::Cursor;
use crate::grammar::token::{UTF_8_BOM, line_end_len};
use crate::grammar::{self, MAX_LINE_LEN};
use crate::model::{Error, Position, ReadError, Summary, Verdict};
use crate::scan::find_line_end;

/// Reads every line of a phonebook from a stream, in constant memory. It gives the same lines as
/// [`lines`](crate::lines): also empty ones, skipped ones, and those after a stop or a rejection.
/// Only a line of over 65,536 bytes ends it early, with an error.
///
/// It has its own buffer, so a `BufReader` adds nothing.
///
/// ```
/// # let file = &b"1,44,0,Leeds,(0)113,496-0123,,,,,\r\n2,33,0,Paris,1,5,,,,,\r\n3,33,0,Hidden,,5,,,,1,\r\n"[..];
/// let mut reader = cpsp::LineReader::new(file);
/// let mut writer = cpsp::Writer::new(Vec::new());
/// while let Some(line) = reader.next_line()? {
///     if line.field(cpsp::Field::CountryCode).is_none_or(|code| code != "33") {
///         writer.write_line(&line)?;
///     }
/// }
/// assert_eq!(writer.into_inner(), b"1,44,0,Leeds,(0)113,496-0123,,,,,\r\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct LineReader<R> {
    buffer: ReadBuffer<R>,
    /// Determines which lines have an entry. It stays up to one batch of entries ahead.
    cursor: Cursor,
    /// Where in the buffer the cursor's window starts.
    cursor_start: usize,
    /// Where the next line starts, in the buffer and in the file.
    line_start: usize,
    position: Position,
    /// How many bytes of that line hold no line end, so that short reads cost linear time.
    searched: usize,
    has_met_overlong_line: bool,
}

impl Options {
    /// As [`LineReader::new`], with these options.
    pub fn line_reader<R: Read>(self, stream: R) -> LineReader<R> {
        LineReader {
            buffer: ReadBuffer::new(stream),
            cursor: self.entry_cursor(self.start()),
            cursor_start: 0,
            line_start: 0,
            position: self.start().position,
            searched: 0,
            has_met_overlong_line: false,
        }
    }
}

impl<R: Read> LineReader<R> {
    /// A reader of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().line_reader(stream)
    }

    /// The next line, borrowed from the reader's buffer; `None` at the end of the stream.
    ///
    /// # Errors
    ///
    /// A stop or a rejection is returned after the last line. A line of more than 65,536 bytes is
    /// [`ReadError::Rejected`] at once, wherever it stands. Either is returned once, and `None` after
    /// it. After an I/O error the call can be repeated.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, ReadError> {
        let len = self.find_line()?;
        if len == 0 {
            return Ok(None);
        }
        let (window, position) = (self.buffer.window(), self.position);
        let bytes = &window[self.line_start..][..len];
        self.line_start += len;
        self.position = position.after_line(len);
        let has_entry = self.cursor.has_entry_before(self.position.offset);
        let entry = has_entry.then(|| self.cursor.take_entry(&window[self.cursor_start..]));
        Ok(Some(Line::new(bytes, position, entry)))
    }

    /// Reads what is left, and returns the summary if the book is complete.
    ///
    /// # Errors
    ///
    /// As [`Reader::finish`](crate::Reader::finish).
    pub fn finish(&mut self) -> Result<Summary, ReadError> {
        while self.summary().is_none_or(|summary| summary.verdict == Verdict::Complete)
            && self.next_line()?.is_some()
        {}
        Ok(self.cursor.tally().summary().ensure_complete()?)
    }

    /// Reads until the next line is in the buffer and the cursor has passed it. Returns its length
    /// with its line end. After the last line, it returns the cursor's error once, and otherwise 0.
    fn find_line(&mut self) -> Result<usize, ReadError> {
        while !self.has_met_overlong_line {
            let (window, is_last) = (self.buffer.window(), self.buffer.is_last());
            // The last byte may be half of a line end, so no line may end at it yet.
            let settled = &window[..window.len().saturating_sub(usize::from(!is_last))];
            if !self.cursor.has_entry() {
                self.cursor.find_entry(&settled[self.cursor_start..], is_last);
            }
            let unsearched = settled.get(self.line_start + self.searched..).unwrap_or_default();
            let line_end = find_line_end(unsearched);
            self.searched += line_end.unwrap_or(unsearched.len());
            let (text, rest) = window[self.line_start..].split_at(self.searched);
            if let Err(error) = check_len(text, self.position) {
                self.has_met_overlong_line = true;
                return Err(error.into());
            }
            if line_end.is_none() && is_last && text.is_empty() {
                return self.cursor.take_error().map_or(Ok(0), |error| Err(error.into()));
            }
            if line_end.is_some() || is_last {
                self.searched = 0;
                return Ok(text.len() + line_end_len(rest));
            }
            self.refill()?;
        }
        Ok(0)
    }

    /// Drops the bytes that both the lines and the cursor have passed, and reads once.
    fn refill(&mut self) -> io::Result<()> {
        self.cursor_start += self.cursor.release();
        let consumed = match self.cursor.summary() {
            Some(_) => self.line_start,
            None => self.line_start.min(self.cursor_start),
        };
        self.cursor_start = self.cursor_start.saturating_sub(consumed);
        self.line_start -= consumed;
        self.buffer.refill(consumed)
    }
}

impl<R> LineReader<R> {
    /// What a client makes of the book. It is known by the end of the lines.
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

/// Refuses a line that is above the limit. The cursor cannot tell, since it ends at a stop.
#[inline]
fn check_len(line: &[u8], at: Position) -> Result<(), Error> {
    let text = line.strip_prefix(UTF_8_BOM).filter(|_| at.offset == 0).unwrap_or(line);
    if text.len() <= MAX_LINE_LEN {
        return Ok(());
    }
    let at = Position { offset: at.offset + (line.len() - text.len()) as u64, ..at };
    let finding = grammar::overlong_line(&text[..MAX_LINE_LEN]).next();
    Err(Error::new(finding.expect("an overlong line has one finding").place(at)))
}
