//! Puts several files in place, or none: if a rename fails, the earlier ones are undone. A signal
//! that is not caught, or a power cut, can leave some files new and some old, but each is whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::backup::Backup;
use super::duplicate;
use super::staged::Staged;
use super::support::sync;
use super::target::{explain_rename_error, folder_of};
use super::temporary::{Temporary, hold_off_signals};
use crate::failure::Failure;
use crate::input::Stamp;
use crate::show::message;

/// What one path is to hold.
pub(super) struct Change {
    /// The path as the user knows it, for messages.
    pub(super) name: String,
    pub(super) target: PathBuf,
    /// The new content, in a temporary file that is synced and closed. `None` removes the target.
    pub(super) content: Option<Temporary>,
    /// What the user should know once it is done.
    pub(super) remarks: Vec<String>,
}

impl Change {
    fn new(Staged { name, target, file, temporary, remarks }: Staged) -> Result<Self, Failure> {
        sync(&file).map_err(|error| Failure::writing(&name, error))?;
        Ok(Self { name, target, content: Some(temporary), remarks })
    }

    fn apply(&self) -> io::Result<()> {
        let applied = match &self.content {
            Some(content) => fs::rename(content.path(), &self.target),
            None => remove_if_there(&self.target),
        };
        applied.map_err(|error| explain_rename_error(&self.target, error))
    }

    /// Applies it, and returns the old file under another name, if there was one.
    fn apply_revocably(&self) -> io::Result<Option<Temporary>> {
        let is_there = self.target.symlink_metadata().is_ok();
        let old =
            is_there.then(|| duplicate::link_or_copy(&self.target, &self.target)).transpose()?;
        self.apply().map(|()| old)
    }

    /// Undoes [`Self::apply_revocably`]. Failing that, it says where the old content is.
    fn undo(&self, old: Option<Temporary>) {
        let name = &self.name;
        let Some(old) = old else {
            if let Err(error) = remove_if_there(&self.target) {
                message::error(&format!("cannot remove the new {name}: {error}"));
            }
            return;
        };
        if let Err(error) = fs::rename(old.path(), &self.target) {
            let kept = old.path().display();
            message::error(&format!(
                "cannot put the old {name} back, which is kept as {kept}: {error}"
            ));
            old.keep();
        }
    }
}

fn remove_if_there(path: &Path) -> io::Result<()> {
    if path.symlink_metadata().is_ok() { fs::remove_file(path) } else { Ok(()) }
}

/// Gets all files onto the disk before it moves any into place, the backup first. It moves none if
/// one of the `inputs` has changed, since that would overwrite somebody's edit.
pub(super) fn replace(
    backup: Option<&Backup>,
    region_file: Option<Staged>,
    phonebook: Staged,
    inputs: &[Stamp],
) -> Result<(), Failure> {
    let new_files = region_file.into_iter().chain([phonebook]).map(Change::new);
    let new_files: Vec<_> = new_files.collect::<Result<_, _>>()?;
    // This must precede the backup: a hard link updates a file's ctime, which looks like an edit.
    inputs.iter().try_for_each(Stamp::ensure_unchanged)?;
    let mut changes = backup.map(Backup::prepare).transpose()?.unwrap_or_default();
    let backup_len = changes.len();
    changes.extend(new_files);
    let _moving = hold_off_signals();
    apply_all(&changes).map_err(|(failed, error)| match &changes[failed].name {
        name if failed < backup_len => Backup::failure(name, &error),
        name => Failure::writing(name, error),
    })?;
    for change in &changes {
        // A rename lasts only once its folder is synced. Windows cannot open a folder for that.
        if let Ok(folder) = File::open(folder_of(&change.target))
            && let Err(error) = sync(&folder)
        {
            message::warning(&format!(
                "{} is in place, but its folder could not be synced: {error}",
                change.name
            ));
        }
        change.remarks.iter().for_each(|remark| message::note(remark));
    }
    Ok(())
}

/// The error has the position of the change that failed.
fn apply_all(changes: &[Change]) -> Result<(), (usize, io::Error)> {
    let mut old_files = Vec::new();
    for (position, change) in changes.iter().enumerate() {
        // The last one is never undone, which may spare a copy of the phonebook.
        let is_last = position + 1 == changes.len();
        match if is_last { change.apply().map(|()| None) } else { change.apply_revocably() } {
            Ok(old) => old_files.push(old),
            Err(error) => {
                changes.iter().zip(old_files).rev().for_each(|(applied, old)| applied.undo(old));
                return Err((position, error));
            }
        }
    }
    Ok(())
}
