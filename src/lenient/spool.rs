//! Lets a stream be read from its start again, by keeping a copy of what was read.

use std::io::{self, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

/// A copy of more bytes than this moves to a temporary file.
const KEPT_IN_MEMORY: usize = 1 << 20;

/// Whether this target has a temporary folder. `std::env::temp_dir` panics on those that do not.
const HAS_TEMPORARY_FOLDER: bool = cfg!(any(unix, not(target_family = "wasm")));

/// Only what is read is copied, so the copy of an endless line stops when the reader gives up.
pub(super) struct Spool<R> {
    stream: R,
    /// The end is remembered, since a terminal would wait for more input if it were read again.
    has_ended: bool,
    copy: SpooledTempFile,
    /// The temporary file's error, kept so that the caller can tell it from an error of the input.
    pub(super) failure: Option<io::Error>,
}

impl<R> Spool<R> {
    pub(super) fn new(stream: R) -> Self {
        Self { stream, has_ended: false, copy: SpooledTempFile::new(KEPT_IN_MEMORY), failure: None }
    }

    fn with_copy<T>(
        &mut self,
        call: impl FnOnce(&mut SpooledTempFile) -> io::Result<T>,
    ) -> io::Result<T> {
        call(&mut self.copy).map_err(|error| {
            self.failure = Some(error);
            io::ErrorKind::Other.into()
        })
    }
}

impl<R: Read> Read for Spool<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let copied = self.with_copy(|copy| copy.read(buffer))?;
        if copied > 0 || self.has_ended || buffer.is_empty() {
            return Ok(copied);
        }
        let read = self.stream.read(buffer)?;
        self.has_ended = read == 0;
        self.with_copy(|copy| append(copy, &buffer[..read])).map(|()| read)
    }
}

fn append(copy: &mut SpooledTempFile, bytes: &[u8]) -> io::Result<()> {
    if !HAS_TEMPORARY_FOLDER && copy.stream_position()? as usize + bytes.len() > KEPT_IN_MEMORY {
        return Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "WebAssembly has no temporary folder",
        ));
    }
    copy.write_all(bytes).map_err(|error| {
        io::Error::new(error.kind(), format!("{}: {error}", std::env::temp_dir().display()))
    })
}

/// Within what has been read.
impl<R> Seek for Spool<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.with_copy(|copy| copy.seek(to))
    }
}
