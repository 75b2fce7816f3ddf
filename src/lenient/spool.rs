//! Lets a stream be read from its start again, by keeping a copy of what was read.

use std::io::{self, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

/// More than this goes to a temporary file.
const KEPT_IN_MEMORY: usize = 1 << 20;

/// Only what is read is copied, so the copy of an endless line stops when the reader gives up.
pub(super) struct Spool<R> {
    stream: R,
    /// The end is remembered, since a terminal would wait for more input if it were read again.
    has_ended: bool,
    copy: SpooledTempFile,
}

impl<R> Spool<R> {
    pub(super) fn new(stream: R) -> Self {
        Self { stream, has_ended: false, copy: SpooledTempFile::new(KEPT_IN_MEMORY) }
    }
}

impl<R: Read> Read for Spool<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let copied = self.copy.read(buffer)?;
        if copied > 0 || self.has_ended || buffer.is_empty() {
            return Ok(copied);
        }
        let read = self.stream.read(buffer)?;
        self.has_ended = read == 0;
        self.copy.write_all(&buffer[..read]).map(|()| read)
    }
}

/// Within what has been read.
impl<R> Seek for Spool<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.copy.seek(to)
    }
}
