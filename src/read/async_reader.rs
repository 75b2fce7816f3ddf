use std::future::poll_fn;
use std::io::ErrorKind;
use std::pin::Pin;

use tokio::io::{AsyncRead, ReadBuf};

use super::Options;
use super::read_buffer::ReadBuffer;
use crate::cascade::{Cursor, Start, Step};
use crate::model::{PopEntry, Position, ReadError, Summary};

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
/// assert_eq!(reader.summary().unwrap().entries, 1);
/// # Ok::<(), std::io::Error>(())
/// # })?;
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct AsyncReader<R> {
    buffer: ReadBuffer<R>,
    cursor: Cursor,
}

impl Options {
    /// As [`AsyncReader::new`], with these options.
    pub fn async_reader<R: AsyncRead + Unpin>(self, stream: R) -> AsyncReader<R> {
        AsyncReader { buffer: ReadBuffer::new(stream), cursor: self.entry_cursor(Start::OF_FILE) }
    }
}

impl<R: AsyncRead + Unpin> AsyncReader<R> {
    /// A reader of `stream`, from its current position.
    pub fn new(stream: R) -> Self {
        Options::new().async_reader(stream)
    }

    /// The next entry, borrowed from the reader's buffer; `None` at the end or after a stop.
    /// Cancelling the call loses nothing.
    ///
    /// # Errors
    ///
    /// As [`Reader::next_entry`](crate::Reader::next_entry).
    pub async fn next_entry(&mut self) -> Result<Option<PopEntry<'_>>, ReadError> {
        while !self.cursor.has_entry() {
            match self.cursor.find_entry(self.buffer.window(), self.buffer.is_last()) {
                Step::Found(()) => {}
                Step::End => {
                    return self.cursor.take_error().map_or(Ok(None), |error| Err(error.into()));
                }
                Step::NeedInput => {
                    let (stream, room) = self.buffer.make_room(self.cursor.release());
                    let mut room = ReadBuf::new(room);
                    let result =
                        poll_fn(|task| Pin::new(&mut *stream).poll_read(task, &mut room)).await;
                    match result.map(|()| room.filled().len()) {
                        Err(error) if error.kind() == ErrorKind::Interrupted => {}
                        read => self.buffer.add(read?),
                    }
                }
            }
        }
        Ok(Some(self.cursor.take_entry(self.buffer.window())))
    }
}

impl<R> AsyncReader<R> {
    /// Where the line of the entry that was just handed out starts.
    pub fn position(&self) -> Option<Position> {
        self.cursor.position()
    }

    /// Why and where the reading ended; `None` until it has.
    pub fn summary(&self) -> Option<Summary> {
        self.cursor.summary()
    }

    /// The stream.
    pub fn get_ref(&self) -> &R {
        &self.buffer.stream
    }

    /// Gives the stream back. What has been read ahead is lost.
    pub fn into_inner(self) -> R {
        self.buffer.stream
    }
}
