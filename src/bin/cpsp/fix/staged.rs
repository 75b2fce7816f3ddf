//! New content for a path, kept in a temporary file beside it until it is committed.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use super::identity::{copy_metadata, hard_links};
use super::lock;
use super::target::{check_sticky_bit, explain_create_error, follow_links, writable_file};
use super::temporary::{Temporary, random_id};
use crate::failure::Failure;

pub(super) struct Staged {
    /// The path as the user knows it, for messages.
    pub(super) name: String,
    /// The path after any symbolic links.
    pub(super) target: PathBuf,
    // Before `file`, so that it is removed while that still holds its lock.
    pub(super) temporary: Temporary,
    pub(super) file: File,
    /// What the user should know once the target is replaced.
    pub(super) remarks: Vec<String>,
}

impl Staged {
    /// An empty phonebook for `path`. No other run can stage one there until this is dropped.
    pub(super) fn phonebook(path: &Path) -> Result<Self, Failure> {
        Self::replacing(path, lock::id_of)
    }

    /// An empty region file for `path`.
    pub(super) fn region_file(path: &Path) -> Result<Self, Failure> {
        Self::replacing(path, |_| random_id())
    }

    /// A copy of the file `original`, for `target`. It is open to no more users than the original.
    pub(super) fn copy(original: &Path, target: &Path) -> io::Result<Self> {
        let mut content = File::open(original)?;
        let (name, like) = (target.display().to_string(), Some((original, &content.metadata()?)));
        let mut staged = Self::create(name, target.to_owned(), random_id(), like)?;
        io::copy(&mut content, &mut staged.file)?;
        Ok(staged)
    }

    fn replacing(path: &Path, id_of: impl Fn(&Path) -> u64) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let stage = || {
            let target = follow_links(path)?;
            let old = writable_file(&target)?;
            let like = old.as_ref().map(|old| (&*target, old));
            let mut staged = Self::create(name.clone(), target.clone(), id_of(&target), like)?;
            if let Some(old) = old {
                check_sticky_bit(&target, &old, &staged.file)?;
                if hard_links(&target, &old) > 1 {
                    staged
                        .remarks
                        .push(format!("{name} had other hard links, which keep the old content"));
                }
            }
            io::Result::Ok(staged)
        };
        stage().map_err(|error| Failure::writing(&name, error))
    }

    /// The new file gets the owner, group and permissions of `like`, or else the usual ones.
    fn create(
        name: String,
        target: PathBuf,
        id: u64,
        like: Option<(&Path, &Metadata)>,
    ) -> io::Result<Self> {
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        // Whoever opened it before it has its permissions could read its content later.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, like.map_or(0o666, |_| 0o600));
        let create = |path: &Path| lock::create_locked(path, |path| options.open(path));
        let (file, temporary) = Temporary::beside(&target, id, create)
            .map_err(|error| explain_create_error(&target, error))?;
        let not_kept = like.map(|(old, of_old)| copy_metadata(&file, old, of_old)).transpose()?;
        let remarks = not_kept.iter().flatten().map(|remark| format!("{name} {remark}")).collect();
        Ok(Self { name, target, temporary, file, remarks })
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
