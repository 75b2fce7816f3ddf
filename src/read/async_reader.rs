//! Entries from a stream of tokio's.

use std::future::poll_fn;
use std::io::{self, ErrorKind};
use std::pin::Pin;
use std::task::Poll;

use tokio::io::{AsyncRead, ReadBuf};

use super::Options;
use super::read_buffer::ReadBuffer;
use crate::cascade::{Cursor, Step};
use crate::model::{PopEntry, Position, ReadError, Summary};

/// Other tasks get a turn after this many bytes, even if the stream is always ready.
const BYTES_FOR_A_TURN: usize = 64 << 10;

/// Each read counts as at least this many bytes towards the next yield, because even a short read
/// takes time.
const MIN_READ_COST: usize = 1 << 10;

/// As [`Reader`](crate::Reader), for tokio's `AsyncRead`. It may hand out entries and then learn
/// that the file is rejected, which voids them.
///
/// ```
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
/// # let socket = &b"1,44,0,Leeds,113,496-0123,,,,,\r\n"[..];
/// let mut reader = cpsp::AsyncReader::new(socket);
/// while let Some(pop) = reader.next_entry().await? {
///     println!("{}: {}", pop.name, pop.canonical_number());
/// }
/// # Ok::<(), std::io::Error>(())
/// # })?;
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # As a `Stream`
///
/// An entry borrows from the reader, so a `Stream` has to yield owned ones. **Put the reader in a
/// `Box`.** It is several KiB large, and `try_unfold` moves its state for every entry, which makes
/// an unboxed reader several times as slow.
///
/// ```
/// use cpsp::{AsyncReader, OwnedPopEntry, ReadError};
/// use futures_util::stream::{self, Stream, TryStreamExt};
/// use tokio::io::AsyncRead;
///
/// fn entries(source: impl AsyncRead + Unpin) -> impl Stream<Item = Result<OwnedPopEntry, ReadError>> {
///     stream::try_unfold(Box::new(AsyncReader::new(source)), |mut reader| async move {
///         let pop = reader.next_entry().await?.map(|pop| pop.into_owned());
///         Ok(pop.map(|pop| (pop, reader)))
///     })
/// }
///
/// # tokio::runtime::Builder::new_current_thread().build()?.block_on(async {
/// # let socket = &b"1,44,0,Leeds,113,496-0123,,,,,\r\n"[..];
/// let all: Vec<_> = entries(socket).try_collect().await?;
/// assert_eq!(all[0].name, b"Leeds");
/// # Ok::<(), std::io::Error>(())
/// # })?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct AsyncReader<R> {
    buffer: ReadBuffer<R>,
    cursor: Cursor,
    read_since_yield: usize,
}

impl Options {
    /// As [`AsyncReader::new`], with these options.
    pub fn async_reader<R: AsyncRead + Unpin>(self, stream: R) -> AsyncReader<R> {
        AsyncReader {
            buffer: ReadBuffer::new(stream),
            cursor: self.entry_cursor(self.start()),
            read_since_yield: 0,
        }
    }
}

impl<R: AsyncRead + Unpin> AsyncReader<R> {
    /// A reader of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().async_reader(stream)
    }

    /// The next entry, borrowed from the reader's buffer; `None` at the end.
    /// Cancelling the call loses nothing.
    ///
    /// # Errors
    ///
    /// As [`Reader::next_entry`](crate::Reader::next_entry).
    pub async fn next_entry(&mut self) -> Result<Option<PopEntry<'_>>, ReadError> {
        let is_found = self.find_entry().await?;
        Ok(is_found.then(|| self.cursor.take_entry(self.buffer.window())))
    }

    async fn find_entry(&mut self) -> Result<bool, ReadError> {
        while !self.cursor.has_entry() {
            match self.cursor.find_entry(self.buffer.window(), self.buffer.is_last()) {
                Step::Found(()) => {}
                Step::End => {
                    return self.cursor.take_error().map_or(Ok(false), |error| Err(error.into()));
                }
                Step::NeedInput => self.refill().await?,
            }
        }
        Ok(true)
    }

    /// As [`Self::next_entry`], with where the entry's line starts.
    ///
    /// # Errors
    ///
    /// As [`Reader::next_entry`](crate::Reader::next_entry).
    pub async fn next_entry_with_position(
        &mut self,
    ) -> Result<Option<(PopEntry<'_>, Position)>, ReadError> {
        let is_found = self.find_entry().await?;
        Ok(is_found.then(|| self.cursor.take_entry_with_position(self.buffer.window())))
    }

    /// Reads what is left, and returns the summary if the book is complete. After the call is
    /// cancelled, it can be repeated.
    ///
    /// # Errors
    ///
    /// As [`Reader::finish`](crate::Reader::finish).
    pub async fn finish(&mut self) -> Result<Summary, ReadError> {
        while self.cursor.skip_entries(self.buffer.window(), self.buffer.is_last()) != Step::End {
            self.refill().await?;
        }
        Ok(self.cursor.tally().summary().ensure_complete()?)
    }

    async fn refill(&mut self) -> io::Result<()> {
        if self.read_since_yield >= BYTES_FOR_A_TURN {
            self.read_since_yield = 0;
            yield_once().await;
        }
        let (stream, room) = self.buffer.make_room(self.cursor.release());
        let mut room = ReadBuf::new(room);
        let result = poll_fn(|task| Pin::new(&mut *stream).poll_read(task, &mut room)).await;
        let read = room.filled().len();
        self.read_since_yield += read.max(MIN_READ_COST);
        match result {
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(()),
            result => self.buffer.add(result.map(|()| read)),
        }
    }
}

/// As tokio's `yield_now`, which would need its runtime.
async fn yield_once() {
    let mut has_yielded = false;
    poll_fn(|task| {
        if has_yielded {
            return Poll::Ready(());
        }
        has_yielded = true;
        task.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

impl<R> AsyncReader<R> {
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
