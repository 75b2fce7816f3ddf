use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::progress::Progress;
use crate::cli::failure::Failure;
use crate::extras::lenient::Encoding;
use crate::extras::lenient::parts::Decoded;

/// The phonebook that a command was given.
pub(in crate::cli) struct PhonebookFile {
    pub(in crate::cli) name: String,
    file: File,
    /// Where the content starts, if the file is a regular one.
    start: Option<u64>,
    /// What has been read of a pipe.
    spool: Option<File>,
}

/// What a command will do while and after it reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::cli) enum Pass {
    /// Read again afterwards, so a pipe has to be kept in a temporary file.
    First,
    /// Print nothing meanwhile.
    Quiet,
    /// Print meanwhile, which a progress bar on the same terminal would disturb.
    Printing,
}

impl PhonebookFile {
    pub(in crate::cli) fn open(path: &Path) -> Result<Self, Failure> {
        let (name, file) = match path.to_str() {
            Some("-") => ("<stdin>".to_owned(), standard_input()),
            _ => (path.display().to_string(), File::open(path)),
        };
        let opened = file.and_then(|mut file| {
            let start = file.metadata()?.is_file().then(|| file.stream_position()).transpose()?;
            Ok((file, start))
        });
        let (file, start) = opened.map_err(|error| Failure::reading(&name, &error))?;
        Ok(Self { name, file, start, spool: None })
    }

    /// How many of `wanted` threads should share the next pass. A thread that waits on a pipe
    /// could not be told that the verdict is in.
    pub(in crate::cli) fn threads(&self, wanted: usize) -> usize {
        if self.start.is_some() || self.spool.is_some() { wanted } else { 1 }
    }

    /// The content, from its start.
    pub(in crate::cli) fn read(&mut self, pass: Pass) -> io::Result<Box<dyn Read + Send>> {
        let mut file = self.spool.as_ref().unwrap_or(&self.file).try_clone()?;
        let mut len = None;
        if let Some(start) = self.start.or(self.spool.as_ref().map(|_| 0)) {
            file.seek(SeekFrom::Start(start))?;
            len = Some(file.metadata()?.len().saturating_sub(start));
        }
        let is_typed_in = file.is_terminal();
        let stream: Box<dyn Read + Send> = if len.is_none() && pass == Pass::First {
            let copy = self.spool.insert(tempfile::tempfile().map_err(spool_error)?).try_clone()?;
            Box::new(Tee { stream: file, copy })
        } else {
            Box::new(file)
        };
        let terminal_is_busy =
            is_typed_in || (pass == Pass::Printing && io::stdout().is_terminal());
        Ok(if io::stderr().is_terminal() && !terminal_is_busy {
            Box::new(Progress::new(stream, len))
        } else {
            stream
        })
    }

    /// The content as the strict reader can take it.
    pub(in crate::cli) fn read_decoded(
        &mut self,
        pass: Pass,
        encoding: Option<Encoding>,
    ) -> Result<Decoded<Box<dyn Read + Send>>, Failure> {
        self.read(pass)
            .and_then(|stream| Decoded::new(stream, encoding))
            .map_err(|error| self.failure(&error))
    }

    pub(in crate::cli) fn failure(&self, error: &io::Error) -> Failure {
        Failure::reading(&self.name, error)
    }
}

/// Standard input as a file, so that one redirected from a regular file can be read twice.
fn standard_input() -> io::Result<File> {
    #[cfg(not(windows))]
    let owned = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    owned.map(File::from)
}

/// Copies only what is read, so an endless pipe ends with the line that decides the verdict.
struct Tee {
    stream: File,
    copy: File,
}

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.stream.read(buffer)?;
        self.copy.write_all(&buffer[..read]).map_err(spool_error)?;
        Ok(read)
    }
}

fn spool_error(error: io::Error) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!(
        "no temporary copy can be kept in {} (TMPDIR names another folder): {error}",
        folder.display()
    ))
}
