//! Reads chunks with no allocator.

use core::fmt;

use super::Options;
use crate::cascade::{Cursor, Step};
use crate::model::{Error, PopEntry, Position, Summary};

/// Reads a phonebook in one pass, from chunks of any size, in a buffer that the caller supplies.
/// It may hand out entries and then learn that the file is rejected, which voids them.
///
/// The buffer must be larger than the longest line. 256 bytes hold any line that [`Writer`](crate::Writer)
/// writes, and 65,537 any line at all.
///
/// ```
/// let mut buffer = [0; 256];
/// let mut parser = cpsp::ChunkParser::new(&mut buffer);
/// for mut chunk in [&b"\r\n1,44,0,Le"[..], b"eds,113,496-0123,,,,,\r", b"\n2,44,0,York,,496-0456,,,,,"] {
///     while let Some(pop) = parser.next_entry(&mut chunk)? {
///         assert_eq!(pop.name, "Leeds");
///         assert_eq!(parser.position().unwrap().line, 2);
///     }
/// }
/// while let Some(pop) = parser.finish()? {
///     assert_eq!(pop.name, "York");
/// }
/// assert_eq!(parser.summary().unwrap().entries, 2);
/// # Ok::<(), cpsp::ChunkError>(())
/// ```
pub struct ChunkParser<'b> {
    buffer: &'b mut [u8],
    filled: usize,
    cursor: Cursor,
    /// The line that did not fit. Nothing is read after it.
    oversized_line_start: Option<Position>,
}

impl Options {
    /// As [`ChunkParser::new`], with these options.
    pub fn chunk_parser(self, buffer: &mut [u8]) -> ChunkParser<'_> {
        ChunkParser {
            buffer,
            filled: 0,
            cursor: self.entry_cursor(self.start()),
            oversized_line_start: None,
        }
    }
}

impl<'b> ChunkParser<'b> {
    /// A parser at the start of a file.
    pub fn new(buffer: &'b mut [u8]) -> Self {
        Options::new().chunk_parser(buffer)
    }

    /// The next entry, for which it takes bytes off the front of `chunk`. `None` asks for the next
    /// chunk. After a stop, chunks are ignored, and [`Self::finish`] reports it.
    ///
    /// # Errors
    ///
    /// If the file is rejected, by this chunk or an earlier one, or a line does not fit the buffer.
    /// Every later call then gives the same error.
    pub fn next_entry(&mut self, chunk: &mut &[u8]) -> Result<Option<PopEntry<'_>>, ChunkError> {
        let is_found = self.find_entry(chunk)?;
        Ok(is_found.then(|| self.cursor.take_entry(&self.buffer[..self.filled])))
    }

    /// As [`Self::next_entry`], with where the entry's line starts.
    ///
    /// # Errors
    ///
    /// As [`Self::next_entry`].
    pub fn next_entry_with_position(
        &mut self,
        chunk: &mut &[u8],
    ) -> Result<Option<(PopEntry<'_>, Position)>, ChunkError> {
        let is_found = self.find_entry(chunk)?;
        Ok(is_found.then(|| self.cursor.take_entry_with_position(&self.buffer[..self.filled])))
    }

    fn find_entry(&mut self, chunk: &mut &[u8]) -> Result<bool, ChunkError> {
        self.check_fit()?;
        while !self.cursor.has_entry() {
            match self.cursor.find_entry(&self.buffer[..self.filled], false) {
                Step::Found(()) => {}
                Step::NeedInput if chunk.is_empty() => return Ok(false),
                Step::NeedInput => self.refill(chunk)?,
                Step::End => {
                    *chunk = &[];
                    self.cursor.tally().ensure_not_rejected()?;
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Ends the input, once [`Self::next_entry`] has asked for more. Gives the entry of a last
    /// line that has no line end. Call it until it gives `None`, since a line can both have an
    /// entry and stop the reading.
    ///
    /// # Errors
    ///
    /// As [`Self::next_entry`]. A stop is returned once, after the entries that stand.
    pub fn finish(&mut self) -> Result<Option<PopEntry<'_>>, ChunkError> {
        self.check_fit()?;
        let window = &self.buffer[..self.filled];
        let last = self.cursor.next_entry(window, true);
        self.cursor.end_if_consumed(window);
        self.cursor.tally().ensure_not_rejected()?;
        match last {
            Some(pop) => Ok(Some(pop)),
            None => self.cursor.take_error().map_or(Ok(None), |stop| Err(stop.into())),
        }
    }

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

    fn check_fit(&self) -> Result<(), ChunkError> {
        self.oversized_line_start.map_or(Ok(()), |line| Err(ChunkError::BufferFull(line)))
    }

    fn refill(&mut self, chunk: &mut &[u8]) -> Result<(), ChunkError> {
        let consumed = self.cursor.release();
        if consumed > 0 {
            self.buffer.copy_within(consumed..self.filled, 0);
            self.filled -= consumed;
        }
        let room = &mut self.buffer[self.filled..];
        if room.is_empty() {
            self.oversized_line_start = Some(self.cursor.next_line());
            return self.check_fit();
        }
        let (head, tail) = chunk.split_at(chunk.len().min(room.len()));
        room[..head.len()].copy_from_slice(head);
        self.filled += head.len();
        *chunk = tail;
        Ok(())
    }
}

impl fmt::Debug for ChunkParser<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChunkParser").field("cursor", &self.cursor).finish_non_exhaustive()
    }
}

/// Why a [`ChunkParser`] cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChunkError {
    /// The file is rejected.
    Rejected(Error),
    /// The line that starts here does not fit the buffer. The file may be valid.
    BufferFull(Position),
    /// A line stopped the reading. The entries so far stand.
    Stopped(Error),
}

impl fmt::Display for ChunkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(error) | Self::Stopped(error) => error.fmt(f),
            Self::BufferFull(Position { line, .. }) => {
                write!(f, "line {line} does not fit the buffer; one of 65,537 bytes holds any line")
            }
        }
    }
}

impl core::error::Error for ChunkError {}

impl From<Error> for ChunkError {
    fn from(error: Error) -> Self {
        if error.is_stop() { Self::Stopped(error) } else { Self::Rejected(error) }
    }
}
