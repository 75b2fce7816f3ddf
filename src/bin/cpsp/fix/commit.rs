//! Replaces both files or neither: if the second rename fails, the first is undone. A signal that is
//! not caught, or a power cut, can leave one file new and one old, but each is whole.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;

use super::staged::Staged;
use super::support::{set_permissions, sync};
use super::target::{cause_of_no_rename, folder_of};
use super::temporary::{Temporary, hold_off_signals};
use crate::failure::Failure;
use crate::input::Stamp;
use crate::show::message;

/// A file that is on the disk, and closed.
struct Ready {
    name: String,
    target: PathBuf,
    temporary: Temporary,
    remarks: Vec<String>,
}

impl Ready {
    fn new(Staged { name, target, file, temporary, remarks }: Staged) -> Result<Self, Failure> {
        sync(&file).map_err(|error| Failure::writing(&name, error))?;
        Ok(Self { name, target, temporary, remarks })
    }

    fn move_into_place(&self) -> Result<(), Failure> {
        fs::rename(self.temporary.path(), &self.target)
            .map_err(|error| Failure::writing(&self.name, cause_of_no_rename(&self.target, error)))
    }

    /// Keeps the old file under another name, if there is one.
    fn back_up(&self) -> Result<Option<Temporary>, Failure> {
        if !self.target.exists() {
            return Ok(None);
        }
        let linked = Temporary::beside(&self.target, |path| fs::hard_link(&self.target, path));
        // Not every file system has hard links.
        let backup = linked.map(|((), linked)| linked).or_else(|_| {
            // `fs::copy` would fail where the mode cannot be set.
            let (mut file, copy) = Temporary::beside(&self.target, |path| File::create_new(path))?;
            let mut old = File::open(&self.target)?;
            set_permissions(&file, old.metadata()?.permissions())?;
            io::copy(&mut old, &mut file).map(|_| copy)
        });
        backup.map(Some).map_err(|error| Failure::writing(&self.name, error))
    }

    /// Undoes [`Self::move_into_place`]. Failing that, it says where the old content is.
    fn put_back(&self, backup: Option<Temporary>) {
        let name = &self.name;
        let Some(backup) = backup else {
            if let Err(error) = fs::remove_file(&self.target) {
                message::error(&format!("cannot remove the new {name}: {error}"));
            }
            return;
        };
        if let Err(error) = fs::rename(backup.path(), &self.target) {
            let kept = backup.path().display();
            message::error(&format!(
                "cannot put the old {name} back, which is kept as {kept}: {error}"
            ));
            backup.keep();
        }
    }
}

/// Gets both files onto the disk before it moves either into place. It moves neither if one of the
/// `inputs` has changed, since that would overwrite somebody's edit.
pub(super) fn replace(
    region_file: Option<Staged>,
    phonebook: Staged,
    inputs: &[Stamp],
) -> Result<(), Failure> {
    let region_file = region_file.map(Ready::new).transpose()?;
    let phonebook = Ready::new(phonebook)?;
    let _moving = hold_off_signals();
    inputs.iter().try_for_each(Stamp::ensure_unchanged)?;
    let backup = region_file.as_ref().map(Ready::back_up).transpose()?.flatten();
    region_file.iter().try_for_each(Ready::move_into_place)?;
    if let Err(failure) = phonebook.move_into_place() {
        if let Some(file) = &region_file {
            file.put_back(backup);
        }
        return Err(failure);
    }
    drop(backup);
    for file in region_file.iter().chain([&phonebook]) {
        // A rename lasts only once its folder is synced. Windows cannot open a folder for that.
        if let Ok(folder) = File::open(folder_of(&file.target))
            && let Err(error) = sync(&folder)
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
