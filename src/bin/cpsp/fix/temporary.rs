//! Temporary files beside the output, which are removed when the process is told to end.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use super::signals;
use crate::show::message;

/// The temporary files that exist.
static TEMPORARIES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Held while files are moved into place, so that a signal cannot end the process between two moves.
static MOVING: Mutex<()> = Mutex::new(());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes a signal wait until the guard is dropped.
pub(super) fn hold_off_signals() -> MutexGuard<'static, ()> {
    lock(&MOVING)
}

/// An id for a file's name. With 64 random bits, it will not collide by accident.
pub(super) fn random_id() -> u64 {
    RandomState::new().hash_one(())
}

/// A file that is removed when this is dropped, unless it has been moved or kept.
pub(super) struct Temporary(PathBuf);

impl Temporary {
    /// Lets `create` make a file in the folder of `target`, with `id` in its name.
    ///
    /// The tempfile crate would make the path absolute, which fails where a parent of the working
    /// folder cannot be searched.
    pub(super) fn beside<T>(
        target: &Path,
        id: u64,
        create: impl Fn(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        static WATCHING: Once = Once::new();
        WATCHING.call_once(|| signals::before_dying(remove_all));
        let mut all = lock(&TEMPORARIES);
        let path = target.with_file_name(format!(".cpsp-{id:016x}"));
        let created = create(&path)?;
        all.push(path.clone());
        Ok((created, Self(path)))
    }

    /// Renames the file. Its old name is then free for another run, and is no longer removed.
    pub(super) fn move_to(&mut self, target: &Path) -> io::Result<()> {
        let mut all = lock(&TEMPORARIES);
        fs::rename(&self.0, target)?;
        all.retain(|path| *path != self.0);
        Ok(())
    }

    /// Leaves the file where it is, and returns its path.
    pub(super) fn keep(self) -> PathBuf {
        lock(&TEMPORARIES).retain(|path| *path != self.0);
        self.0.clone()
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut all = lock(&TEMPORARIES);
        if let Some(place) = all.iter().position(|path| *path == self.0) {
            remove(&all.remove(place));
        }
    }
}

/// A folder may forbid every removal.
fn remove(path: &Path) {
    if let Err(error) = fs::remove_file(path)
        && error.kind() != io::ErrorKind::NotFound
    {
        message::warning(&format!("cannot remove the temporary {}: {error}", path.display()));
    }
}

/// Keeps both locks for good, so that no file is made or moved before the process has died.
fn remove_all() {
    let (moving, all) = (lock(&MOVING), lock(&TEMPORARIES));
    all.iter().for_each(|path| remove(path));
    std::mem::forget((moving, all));
}
