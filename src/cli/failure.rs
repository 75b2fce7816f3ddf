//! How a command ends.

use std::io;

/// A command that did its work: exit status 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Good,
    Bad,
}

#[derive(Debug)]
pub(super) enum Failure {
    /// A wrong call or an I/O failure: exit status 2.
    Message(String),
    /// Whoever read the output has seen enough.
    ClosedPipe,
}

impl Failure {
    pub(super) fn reading(name: &str, error: &io::Error) -> Self {
        Self::Message(format!("cannot read {name}: {error}"))
    }

    pub(super) fn output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}

/// For output that comes after the status is known: a closed pipe must not change that.
pub(super) fn ignore_closed_pipe(written: io::Result<()>) -> Result<(), Failure> {
    match written.map_err(Failure::output) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}
