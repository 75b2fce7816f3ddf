//! The buffer between a stream and its window.

use std::fmt;
use std::io::{self, Read};

use crate::cascade::{Cursor, Step};
use crate::grammar::MAX_LINE_LEN;

/// The usual capacity: the longest line plus 32 KiB. That stays below the size at which allocators
/// typically call `mmap`.
const CAPACITY: usize = MAX_LINE_LEN + (32 << 10);

/// The buffer starts this small, and grows by [`GROWTH`] each time that a read fills it.
const FIRST_READ: usize = 1 << 10;

const GROWTH: usize = 8;

/// If the caller keeps so much that the buffer is full, it grows past [`CAPACITY`] to leave this
/// much room.
const LEAST_ROOM: usize = 16 << 10;

/// A window on a stream, in one contiguous buffer.
pub(crate) struct ReadBuffer<R> {
    pub(crate) stream: R,
    /// Zeroed only as far as the input has needed, so that a small input costs little.
    bytes: Vec<u8>,
    filled: usize,
    is_last: bool,
    /// The error of the last read, if that failed.
    failure: Option<Failure>,
}

impl<R> ReadBuffer<R> {
    pub(crate) fn new(stream: R) -> Self {
        Self {
            stream,
            bytes: Vec::with_capacity(CAPACITY),
            filled: 0,
            is_last: false,
            failure: None,
        }
    }

    pub(crate) fn window(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    /// Whether the stream has ended.
    pub(crate) fn is_last(&self) -> bool {
        self.is_last
    }

    /// Empties the window, for a stream that has been rewound.
    pub(super) fn reset(&mut self) {
        self.filled = 0;
        self.is_last = false;
    }

    /// Drops `consumed` bytes, and gives the stream with the room to read into. The buffer
    /// outgrows its capacity only for a caller who keeps more than a line.
    pub(super) fn make_room(&mut self, consumed: usize) -> (&mut R, &mut [u8]) {
        if self.filled == self.bytes.len() {
            let most = CAPACITY.max(self.filled - consumed + LEAST_ROOM);
            self.bytes.resize((self.filled * GROWTH).clamp(FIRST_READ, most).max(self.filled), 0);
        }
        if consumed > 0 {
            self.bytes.copy_within(consumed..self.filled, 0);
            self.filled -= consumed;
        }
        (&mut self.stream, &mut self.bytes[self.filled..])
    }

    /// Takes the result of a read into the slice from [`Self::make_room`], and extends the window. A
    /// count of 0 means the end of the stream.
    ///
    /// An end that directly follows an error repeats that error. A gzip decoder reports a bad checksum
    /// once and then ends, and the book must not pass for complete.
    pub(super) fn add(&mut self, read: io::Result<usize>) -> io::Result<()> {
        match (read, &self.failure) {
            // A caller retries after a timeout, and would never stop if the stream has really ended.
            (Ok(0), Some(failure)) if failure.kind == io::ErrorKind::TimedOut => {
                self.failure.take().map_or(Ok(()), |failure| Err(failure.error()))
            }
            (Ok(0), Some(failure)) => Err(failure.error()),
            (Ok(len), _) => {
                self.filled += len;
                self.is_last = len == 0;
                self.failure = None;
                Ok(())
            }
            // A stream that is only not ready has not failed.
            (Err(error), _) if error.kind() == io::ErrorKind::WouldBlock => Err(error),
            (Err(error), _) => {
                self.failure = Some(Failure { kind: error.kind(), message: error.to_string() });
                Err(error)
            }
        }
    }
}

/// What is kept of an `io::Error`, which is not `Clone`, and would keep a reader out of `catch_unwind`.
struct Failure {
    kind: io::ErrorKind,
    message: String,
}

impl Failure {
    fn error(&self) -> io::Error {
        io::Error::new(self.kind, self.message.clone())
    }
}

impl<R: Read> ReadBuffer<R> {
    /// Drops `consumed` bytes, and reads once.
    pub(crate) fn refill(&mut self, consumed: usize) -> io::Result<()> {
        let (stream, room) = self.make_room(consumed);
        let read = read_once(stream, room);
        self.add(read)
    }

    /// Repeats `step`, reading whenever it needs input.
    pub(super) fn drive<T>(
        &mut self,
        cursor: &mut Cursor,
        step: impl Fn(&mut Cursor, &[u8], bool) -> Step<T>,
    ) -> io::Result<Option<T>> {
        loop {
            match step(cursor, self.window(), self.is_last) {
                Step::Found(found) => return Ok(Some(found)),
                Step::End => return Ok(None),
                Step::NeedInput => self.refill(cursor.release())?,
            }
        }
    }
}

/// Reads from `stream` once, and retries on `ErrorKind::Interrupted`.
pub(crate) fn read_once(stream: &mut impl Read, room: &mut [u8]) -> io::Result<usize> {
    loop {
        match stream.read(room) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Without the stream, which may be a whole file in memory.
impl<R> fmt::Debug for ReadBuffer<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReadBuffer").field("filled", &self.filled).finish_non_exhaustive()
    }
}
