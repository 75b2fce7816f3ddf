//! New content for a path, kept in a temporary file beside it until it is committed.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use super::identity::{copy_metadata, hard_links};
use super::target::{check_sticky_bit, explain_create_error, follow_links, writable_file};
use super::temporary::Temporary;
use crate::failure::Failure;

pub(super) struct Staged {
    /// The path as the user gave it, for messages.
    pub(super) name: String,
    /// The path after any symbolic links.
    pub(super) target: PathBuf,
    // Before `temporary`, so that it is dropped first: Windows does not remove an open file.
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
        let existing = writable_file(&target)?;
        // Created like any other file, so that a new one gets the usual permissions.
        let (file, temporary) = Temporary::beside(&target, |path| File::create_new(path))
            .map_err(|error| explain_create_error(&target, error))?;
        let mut remarks = Vec::new();
        if let Some(existing) = existing {
            let not_kept = copy_metadata(&file, &target, &existing)?;
            remarks.extend(not_kept.iter().map(|remark| format!("{name} {remark}")));
            check_sticky_bit(&target, &existing, &file)?;
            if hard_links(&target, &existing) > 1 {
                remarks.push(format!("{name} had other hard links, which keep the old content"));
            }
        }
        Ok(Self { name, target, file, temporary, remarks })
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
