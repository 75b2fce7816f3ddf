//! Replaces both files or neither. A failure, a kill or a full disk leaves each old file whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use super::staged::Staged;
use crate::failure::Failure;
use crate::show::message;

/// The status of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// The temporary files that exist.
static TEMPORARIES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Held while files are moved into place, so that Ctrl-C cannot come between the two.
static MOVING: Mutex<()> = Mutex::new(());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A path that is removed when it is dropped, or on Ctrl-C.
pub(super) struct Temporary(PathBuf);

impl Temporary {
    /// Lets `create` make a file with an unused name, in the folder of `target`.
    pub(super) fn beside<T>(
        target: &Path,
        create: impl FnMut(&Path) -> io::Result<T>,
    ) -> io::Result<(T, Self)> {
        static HANDLER: Once = Once::new();
        // Without a handler, Ctrl-C only leaves files behind.
        HANDLER.call_once(|| _ = ctrlc::set_handler(remove_all_and_exit));
        let mut all = lock(&TEMPORARIES);
        let mut builder = tempfile::Builder::new();
        let (created, path) = builder
            .prefix(".cpsp-")
            .disable_cleanup(true)
            .make_in(folder_of(target), create)?
            .into_parts();
        all.push(path.to_path_buf());
        Ok((created, Self(path.to_path_buf())))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut all = lock(&TEMPORARIES);
        if let Some(place) = all.iter().position(|path| *path == self.0) {
            let _ = fs::remove_file(all.remove(place));
        }
    }
}

fn remove_all_and_exit() {
    let (_moving, all) = (lock(&MOVING), lock(&TEMPORARIES));
    all.iter().for_each(|path| _ = fs::remove_file(path));
    std::process::exit(INTERRUPTED);
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file that is on the disk, and closed.
struct Ready {
    name: String,
    target: PathBuf,
    temporary: Temporary,
    remarks: Vec<String>,
}

impl Ready {
    fn new(Staged { name, target, file, temporary, remarks }: Staged) -> Result<Self, Failure> {
        file.sync_all().map_err(|error| Failure::writing(&name, error))?;
        Ok(Self { name, target, temporary, remarks })
    }

    fn move_into_place(&self) -> Result<(), Failure> {
        fs::rename(&self.temporary.0, &self.target)
            .map_err(|error| Failure::writing(&self.name, error))
    }

    /// Keeps the old file under another name, if there is one.
    fn back_up(&self) -> Result<Option<Temporary>, Failure> {
        let backup = || {
            let ((), linked) =
                Temporary::beside(&self.target, |path| fs::hard_link(&self.target, path))?;
            Ok(linked)
        };
        // Not every file system has hard links.
        let copy = |_: io::Error| {
            let (_, copied) =
                Temporary::beside(&self.target, |path| File::create_new(path).map(drop))?;
            fs::copy(&self.target, &copied.0).map(|_| copied)
        };
        self.target
            .exists()
            .then(|| backup().or_else(copy))
            .transpose()
            .map_err(|error| Failure::writing(&self.name, error))
    }

    /// Undoes [`Self::move_into_place`]. Failing that, it says where the old content is.
    fn put_back(&self, backup: Option<Temporary>) {
        let name = &self.name;
        match backup {
            None => {
                _ = fs::remove_file(&self.target).inspect_err(|error| {
                    message::error(&format!("cannot remove the new {name}: {error}"))
                })
            }
            Some(backup) => {
                if let Err(error) = fs::rename(&backup.0, &self.target) {
                    message::error(&format!(
                        "cannot put the old {name} back, which is kept as {}: {error}",
                        backup.0.display()
                    ));
                    lock(&TEMPORARIES).retain(|path| *path != backup.0);
                }
            }
        }
    }
}

/// Gets both files onto the disk before it moves either into place.
pub(super) fn replace(region_file: Option<Staged>, phonebook: Staged) -> Result<(), Failure> {
    let (region_file, phonebook) =
        (region_file.map(Ready::new).transpose()?, Ready::new(phonebook)?);
    let _moving = lock(&MOVING);
    let backup = region_file.as_ref().map(Ready::back_up).transpose()?.flatten();
    region_file.iter().try_for_each(Ready::move_into_place)?;
    if let Err(failure) = phonebook.move_into_place() {
        region_file.inspect(|file| file.put_back(backup));
        return Err(failure);
    }
    drop(backup);
    for file in region_file.iter().chain([&phonebook]) {
        // A rename lasts only once its folder is synced. Windows cannot open a folder for that.
        if let Ok(folder) = File::open(folder_of(&file.target))
            && let Err(error) = folder.sync_all()
            && !matches!(error.kind(), io::ErrorKind::InvalidInput | io::ErrorKind::Unsupported)
        {
            message::warning(&format!(
                "{} is in place, but its folder could not be synced: {error}",
                file.name
            ));
        }
        file.remarks.iter().for_each(|remark| message::note(remark));
    }
    Ok(())
}
