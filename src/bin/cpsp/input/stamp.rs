//! Notices that a file has changed while a command was reading it.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// What a regular file was like before it was read.
#[derive(Clone)]
pub(crate) struct Stamp {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    before: Metadata,
}

impl Stamp {
    /// `None` unless `path` leads to a regular file.
    pub(super) fn of(name: &str, path: &Path) -> Option<Self> {
        let before = fs::metadata(path).ok().filter(Metadata::is_file)?;
        Some(Self { name: name.to_owned(), path: path.to_owned(), before })
    }

    /// It asks by the path, since many editors save by putting a new file in the old one's place.
    pub(crate) fn ensure_unchanged(&self) -> Result<(), Failure> {
        match fs::metadata(&self.path) {
            Ok(now) if version(&now) == version(&self.before) => Ok(()),
            _ => Err(Failure(format!(
                "{} changed while it was being read; run the command again",
                self.name
            ))),
        }
    }
}

/// The metadata that shows a change. It includes ctime, because a program can set mtime back.
#[cfg(unix)]
fn version(file: &Metadata) -> impl PartialEq {
    use std::os::unix::fs::MetadataExt;
    (file.dev(), file.ino(), file.len(), file.modified().ok(), file.ctime(), file.ctime_nsec())
}

#[cfg(not(unix))]
fn version(file: &Metadata) -> impl PartialEq {
    (file.len(), file.modified().ok(), file.created().ok())
}
