//! How a command ends.

use std::fmt::Display;
use std::io;

/// A command that did its work: exit status 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Good,
    Bad,
}

/// A usage error or an I/O failure: exit status 2.
#[derive(Debug)]
pub(crate) struct Failure(pub(crate) String);

impl Failure {
    pub(crate) fn reading(name: &str, error: impl Display) -> Self {
        Self(format!("cannot read {name}: {error}"))
    }

    pub(crate) fn writing(name: &str, error: impl Display) -> Self {
        Self(format!("cannot write {name}: {error}"))
    }
}

/// Whether the output is still read. A pipe that was closed, as by `head`, is no failure.
pub(crate) fn is_still_read(written: io::Result<()>) -> Result<bool, Failure> {
    match written {
        Ok(()) => Ok(true),
        Err(error) if is_closed_pipe(&error) => Ok(false),
        Err(error) => Err(Failure::writing("the output", error)),
    }
}

fn is_closed_pipe(error: &io::Error) -> bool {
    const ERROR_PIPE_NOT_CONNECTED: i32 = 233;
    error.kind() == io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error() == Some(ERROR_PIPE_NOT_CONNECTED))
}

pub(crate) fn ignore_closed_pipe(written: io::Result<()>) -> Result<(), Failure> {
    is_still_read(written).map(drop)
}

/// Says where a temporary file could not be kept.
pub(crate) fn temporary_file_error(error: io::Error) -> io::Error {
    let (folder, variable) = (std::env::temp_dir(), if cfg!(windows) { "TMP" } else { "TMPDIR" });
    io::Error::other(format!(
        "no temporary copy can be kept in {} ({variable} names another folder): {error}",
        folder.display()
    ))
}
