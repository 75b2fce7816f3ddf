//! New content for a path, kept in a temporary file beside it until it is committed.

use std::fs::{self, File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use super::commit::Temporary;
use super::write_behind::{Behind, write_behind};
use crate::failure::Failure;

/// Systems give up on a chain of links at about this length.
const MOST_LINKS: usize = 40;

pub(super) struct Staged {
    pub(super) name: String,
    pub(super) target: PathBuf,
    // Closed before its path is removed.
    pub(super) file: File,
    pub(super) temporary: Temporary,
    /// What the user should know once the target is replaced.
    pub(super) remarks: Vec<String>,
}

impl Staged {
    pub(super) fn new(path: &Path) -> Result<Self, Failure> {
        let name = path.display().to_string();
        Self::create(path, name.clone()).map_err(|error| Failure::writing(&name, error))
    }

    fn create(path: &Path, name: String) -> io::Result<Self> {
        let target = follow_links(path)?;
        let existing = fs::metadata(&target).ok();
        match &existing {
            Some(existing) if !existing.is_file() => {
                return Err(io::Error::other("it is not a regular file"));
            }
            Some(existing) if existing.permissions().readonly() => {
                return Err(io::Error::other(
                    "it is read-only; allow writing to it, or name another output",
                ));
            }
            _ => {}
        }
        // Created like any other file, so that a new one gets the usual permissions.
        let (file, temporary) = Temporary::beside(&target, |path| File::create_new(path))?;
        let mut remarks = Vec::new();
        if let Some(existing) = existing {
            if !keep_owner(&file, &existing) {
                remarks.push(format!(
                    "{name} has a new owner or group, because only root may give a file away"
                ));
            }
            file.set_permissions(existing.permissions())?;
            if hard_links(&target, &existing) > 1 {
                remarks.push(format!("{name} had other hard links, which keep the old content"));
            }
        }
        Ok(Self { name, target, file, temporary, remarks })
    }

    /// Lets `write` fill the file.
    pub(super) fn write_with<T>(
        &mut self,
        write: impl FnOnce(&mut Behind) -> T,
    ) -> Result<T, Failure> {
        write_behind(&self.file, write).map_err(|error| Failure::writing(&self.name, error))
    }

    pub(super) fn write_all(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        self.file.write_all(bytes).map_err(|error| Failure::writing(&self.name, error))
    }

    pub(super) fn read_back<T>(
        &mut self,
        read: impl FnOnce(&File) -> io::Result<T>,
    ) -> Result<T, Failure> {
        self.file
            .rewind()
            .and_then(|()| read(&self.file))
            .map_err(|error| Failure::writing(&self.name, error))
    }
}

/// A link keeps pointing at its file, and that file is written, even if it does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Returns whether both owner and group are kept. One who may not keep the owner may keep the group.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
    file.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
}

/// On Windows, a new file takes its access rights from its folder.
#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> bool {
    true
}

#[cfg(unix)]
fn hard_links(_: &Path, file: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::nlink(file)
}

#[cfg(windows)]
fn hard_links(path: &Path, _: &Metadata) -> u64 {
    File::open(path)
        .and_then(winapi_util::file::information)
        .map_or(1, |file| file.number_of_links())
}
