//! Keeps two runs from replacing one book at once, in which case each would back up the other's work.
//!
//! The lock is on the temporary file of the new book, whose name follows from the book's. The book
//! itself would not do: it may not exist yet, and on Windows a locked file cannot be read.

use std::fs::{self, File, TryLockError};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io;
use std::path::Path;

use super::identity::is_open_file_at;

/// What tells the temporary file of `target` from those of other books. Books that have one stem
/// share a region file, and so a lock.
pub(super) fn id_of(target: &Path) -> u64 {
    let stem = target.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    BuildHasherDefault::<DefaultHasher>::new().hash_one(stem)
}

/// Makes the file at `path` with `create`, and locks it until it is closed. It first removes a file
/// that a killed run has left there.
pub(super) fn create_locked(
    path: &Path,
    create: impl Fn(&Path) -> io::Result<File>,
) -> io::Result<File> {
    let is_locked = |file: &File| match file.try_lock() {
        // The other run may have moved the file away since it was opened.
        Ok(()) => Ok(is_open_file_at(file, path)),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(error)) => Err(error),
    };
    if let Ok(left) = File::options().read(true).write(true).open(path)
        && is_locked(&left).unwrap_or(false)
    {
        fs::remove_file(path)?;
    }
    let busy = || {
        let message = format!(
            "another cpsp fix is writing it; wait for that to end, or if none is running, delete {}",
            path.display()
        );
        io::Error::new(io::ErrorKind::ResourceBusy, message)
    };
    match create(path) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(busy()),
        // On a file system that has no locks, it is enough that the file was new.
        Ok(file) if !is_locked(&file).unwrap_or(true) => Err(busy()),
        created => created,
    }
}
