//! Diagnostics from a stream.

use std::io::{self, Read};

use super::Options;
use super::read_buffer::ReadBuffer;
use crate::cascade::Cursor;
use crate::model::{Diagnostic, Summary};

/// Finds what [`diagnostics`](crate::diagnostics) does, in a stream and in constant memory.
///
/// As an iterator, it ends after its first error.
///
/// ```
/// # let file = &b"1,44,0,Leeds,(0)113,496-0123,,,,,\r\n"[..];
/// for found in cpsp::DiagnosticReader::new(file) {
///     let found = found?;
///     eprintln!("{}: {found}", found.severity());
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct DiagnosticReader<R> {
    buffer: ReadBuffer<R>,
    cursor: Cursor,
    has_failed: bool,
}

impl Options {
    /// As [`DiagnosticReader::new`], with these options.
    pub fn diagnostic_reader<R: Read>(self, stream: R) -> DiagnosticReader<R> {
        let (buffer, cursor) = (ReadBuffer::new(stream), self.diagnostic_cursor(self.start()));
        DiagnosticReader { buffer, cursor, has_failed: false }
    }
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
        self.buffer.drive(&mut self.cursor, Cursor::next_diagnostic)
    }
}

impl<R> DiagnosticReader<R> {
    /// As [`Tally::summary`](crate::Tally::summary); `None` until the reading has ended.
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

impl<R: Read> Iterator for DiagnosticReader<R> {
    type Item = io::Result<Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        self.next_diagnostic().inspect_err(|_| self.has_failed = true).transpose()
    }
}

impl<R: Read> std::iter::FusedIterator for DiagnosticReader<R> {}
