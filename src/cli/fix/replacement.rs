//! Replaces files atomically: a kill or a full disk leaves the old one whole.

use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::cli::failure::Failure;
use crate::model::WriteError;
use crate::source::Writer;

type Staged = Writer<BufWriter<NamedTempFile>>;

/// New content for a path, kept in a temporary file beside it until it is committed.
pub(super) struct Replacement {
    name: String,
    target: PathBuf,
    writer: Staged,
}

impl Replacement {
    pub(super) fn new(path: &Path) -> Result<Self, Failure> {
        let name = path.display().to_string();
        // A link keeps pointing at the file, and that file is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let file = stage(&target).map_err(|error| failure(&name, error))?;
        Ok(Self { name, target, writer: Writer::new(BufWriter::with_capacity(64 << 10, file)) })
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn write(
        &mut self,
        write: impl FnOnce(&mut Staged) -> Result<(), WriteError>,
    ) -> Result<(), Failure> {
        write(&mut self.writer).map_err(|error| failure(&self.name, io::Error::from(error)))
    }

    /// Gets all files onto the disk before it moves any of them into place.
    pub(super) fn commit(all: impl Iterator<Item = Self>) -> Result<(), Failure> {
        let mut synced = Vec::new();
        for Self { name, target, writer } in all {
            let file =
                writer.into_inner().into_inner().map_err(|error| failure(&name, error.error()))?;
            file.as_file().sync_all().map_err(|error| failure(&name, error))?;
            synced.push((name, target, file));
        }
        for (name, target, file) in synced {
            file.persist(target).map_err(|error| failure(&name, error.error))?;
        }
        Ok(())
    }
}

fn stage(target: &Path) -> io::Result<NamedTempFile> {
    let existing = fs::metadata(target).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that a new one gets the usual permissions.
    let file = tempfile::Builder::new()
        .prefix(".cpsp-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}

fn failure(name: &str, error: impl Display) -> Failure {
    Failure::Message(format!("cannot write {name}: {error}"))
}
