//! Puts the new files and their backup in place, or none: if a rename fails, the earlier ones are
//! undone. A signal that is not caught, or a power cut, can leave some files new and some old, but
//! each is whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::backup::{self, Backup};
use super::staged::Staged;
use super::support::sync;
use super::target::{explain_rename_error, folder_of};
use super::temporary::{Temporary, hold_off_signals, random_id};
use crate::failure::Failure;
use crate::input::Stamp;
use crate::show::message;

/// Gets all files onto the disk before it moves any into place, the backup first. It moves none if
/// one of the `inputs` has changed, since that would overwrite somebody's edit.
pub(super) fn replace(
    backup: Option<&Backup>,
    mut region_file: Option<Staged>,
    mut phonebook: Staged,
    inputs: &[Stamp],
) -> Result<(), Failure> {
    for new in region_file.iter().chain([&phonebook]) {
        sync(&new.file).map_err(|error| Failure::writing(&new.name, error))?;
    }
    let mut copies = backup.map(Backup::stage).transpose()?.unwrap_or_default();
    inputs.iter().try_for_each(Stamp::ensure_unchanged)?;

    let _moving = hold_off_signals();
    let mut journal = Journal::default();
    let mut move_all = || {
        for (target, copy) in &mut copies {
            let moved =
                journal.set_aside(target).and_then(|()| copy.iter_mut().try_for_each(move_in));
            moved.map_err(|error| backup::failure(target, &error))?;
        }
        if let Some(new) = &mut region_file {
            journal.replace(new).map_err(|error| Failure::writing(&new.name, error))?;
        }
        // The last move is never undone, which spares a copy of the phonebook.
        move_in(&mut phonebook).map_err(|error| Failure::writing(&phonebook.name, error))
    };
    if let Err(failure) = move_all() {
        // Windows may refuse to move an old file back over one that is still open.
        drop((copies, region_file));
        journal.undo();
        return Err(failure);
    }
    for moved in copies.iter().flat_map(|(_, copy)| copy).chain(&region_file).chain([&phonebook]) {
        // A rename lasts only once its folder is synced. Windows cannot open a folder for that.
        if let Ok(folder) = File::open(folder_of(&moved.target))
            && let Err(error) = sync(&folder)
        {
            let name = &moved.name;
            message::warning(&format!(
                "{name} is in place, but its folder could not be synced: {error}"
            ));
        }
        moved.remarks.iter().for_each(|remark| message::note(remark));
    }
    Ok(())
}

fn move_in(new: &mut Staged) -> io::Result<()> {
    new.temporary.move_to(&new.target).map_err(|error| explain_rename_error(&new.target, error))
}

/// The paths that have been changed so far, each with what it held.
#[derive(Default)]
struct Journal(Vec<(PathBuf, Option<Temporary>)>);

impl Journal {
    /// Takes an earlier backup out of the way, if there is one.
    fn set_aside(&mut self, path: &Path) -> io::Result<()> {
        let old = match path.symlink_metadata() {
            Ok(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
            Ok(_) => Some(Temporary::beside(path, random_id(), |aside| fs::rename(path, aside))),
            Err(_) => None,
        };
        let old = old.transpose().map_err(|error| explain_rename_error(path, error))?;
        self.0.push((path.to_owned(), old.map(|((), aside)| aside)));
        Ok(())
    }

    /// The old file is copied and not set aside, so that a client never finds it missing.
    fn replace(&mut self, new: &mut Staged) -> io::Result<()> {
        let target = new.target.clone();
        let old = target.exists().then(|| Staged::copy(&target, &target)).transpose()?;
        move_in(new)?;
        self.0.push((target, old.map(|copy| copy.temporary)));
        Ok(())
    }

    /// Where it cannot put an old file back, it says where that is.
    fn undo(self) {
        for (path, old) in self.0.into_iter().rev() {
            let name = path.display();
            match old {
                Some(mut old) => {
                    if let Err(error) = old.move_to(&path) {
                        let kept = old.keep();
                        let kept = kept.display();
                        message::error(&format!(
                            "cannot put the old {name} back, which is kept as {kept}: {error}"
                        ));
                    }
                }
                None if path.exists() => {
                    if let Err(error) = fs::remove_file(&path) {
                        message::error(&format!("cannot remove the new {name}: {error}"));
                    }
                }
                None => {}
            }
        }
    }
}
