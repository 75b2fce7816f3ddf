//! A file or a pipe that can be read from its start more than once.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::SpooledTempFile;

use crate::failure::temporary_file_error;

/// The reads of a pipe that end within this many bytes are always kept, in memory.
const PIPE_BYTES_IN_MEMORY: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Passes {
    /// It is read once, after a look at its start. Only that start of a pipe is kept.
    One,
    /// It is read again and again, so a pipe is copied to a temporary file.
    Several,
}

pub(super) struct Source {
    /// Known for a regular file.
    pub(super) len: Option<u64>,
    /// Whether it is a terminal.
    pub(super) is_terminal: bool,
    content: Mutex<Content>,
}

enum Content {
    Regular { file: File, start: u64 },
    Pipe(Pipe),
}

struct Pipe {
    /// `None` after its end. A terminal would wait for more input if it were read again.
    stream: Option<Box<dyn Read + Send>>,
    passes: Passes,
    /// Only what is read is copied, so an endless pipe ends with the line that decides the verdict.
    copy: SpooledTempFile,
    copied: u64,
}

impl Source {
    pub(super) fn open(path: &Path, passes: Passes) -> io::Result<Self> {
        let is_standard_input = path.as_os_str() == "-";
        let mut file = if is_standard_input { standard_input()? } else { File::open(path)? };
        let is_terminal = file.is_terminal();
        if let Some((start, end)) = extent(&mut file) {
            let content = Mutex::new(Content::Regular { file, start });
            return Ok(Self { len: Some(end.saturating_sub(start)), is_terminal, content });
        }
        // `Stdin` gets Unicode from Windows' console, and knows its Ctrl-Z.
        let stream: Box<dyn Read + Send> =
            if is_standard_input { Box::new(io::stdin()) } else { Box::new(file) };
        let pipe = Pipe {
            stream: Some(stream),
            passes,
            copy: SpooledTempFile::new(PIPE_BYTES_IN_MEMORY),
            copied: 0,
        };
        Ok(Self { len: None, is_terminal, content: Mutex::new(Content::Pipe(pipe)) })
    }

    /// A stream from the start.
    pub(super) fn pass(&self) -> impl Read + Seek + Send {
        Pass { source: self, at: 0 }
    }

    /// Whether it is a pipe that may have more to give, or that was not kept.
    pub(super) fn is_pipe(&self) -> bool {
        matches!(
            *self.content(),
            Content::Pipe(Pipe { stream: Some(_), .. } | Pipe { passes: Passes::One, .. })
        )
    }

    pub(super) fn close_pipe(&self) {
        if let Content::Pipe(pipe) = &mut *self.content() {
            pipe.stream = None;
        }
    }

    fn content(&self) -> MutexGuard<'_, Content> {
        self.content.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Where the content of a regular file starts and ends.
fn extent(file: &mut File) -> Option<(u64, u64)> {
    // On Windows, a pipe's metadata calls it a file.
    #[cfg(windows)]
    winapi_util::file::typ(&*file).ok().filter(winapi_util::file::Type::is_disk)?;
    let metadata = file.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some((file.stream_position().ok()?, metadata.len()))
}

/// Standard input as a file, so that one redirected from a regular file needs no copy.
fn standard_input() -> io::Result<File> {
    #[cfg(not(windows))]
    let owned = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    owned.map(File::from)
}

impl Pipe {
    fn read_at(&mut self, at: u64, buffer: &mut [u8]) -> io::Result<usize> {
        if at < self.copied {
            self.copy.seek(SeekFrom::Start(at))?;
            return self.copy.read(buffer);
        }
        let Some(stream) = &mut self.stream else { return Ok(0) };
        let read = stream.read(buffer)?;
        if read == 0 && !buffer.is_empty() {
            self.stream = None;
        }
        if self.passes == Passes::Several || at + read as u64 <= PIPE_BYTES_IN_MEMORY as u64 {
            self.copy.seek(SeekFrom::Start(at))?;
            self.copy.write_all(&buffer[..read]).map_err(temporary_file_error)?;
            self.copied += read as u64;
        }
        Ok(read)
    }
}

struct Pass<'a> {
    source: &'a Source,
    at: u64,
}

impl Read for Pass<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = match &mut *self.source.content() {
            Content::Regular { file, start } => {
                file.seek(SeekFrom::Start(*start + self.at)).and_then(|_| file.read(buffer))
            }
            Content::Pipe(pipe) => pipe.read_at(self.at, buffer),
        }?;
        self.at += read as u64;
        Ok(read)
    }
}

/// Only back to a place that has been read, since the source may be a pipe.
impl Seek for Pass<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match to {
            SeekFrom::Start(at) if at <= self.at => self.at = at,
            SeekFrom::Current(0) => {}
            _ => return Err(io::ErrorKind::Unsupported.into()),
        }
        Ok(self.at)
    }
}
