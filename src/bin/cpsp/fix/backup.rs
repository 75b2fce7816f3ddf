//! Keeps the old phonebook and region file, as `NAME.pbk.before-fix` and `NAME.pbr.before-fix`.
//!
//! The two must always belong together. So both are kept if either file changes, and a file that
//! did not exist has no backup, not even that of an earlier run.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::commit::Change;
use super::duplicate;
use super::identity::{hard_links, is_same_file};
use super::staged::Staged;
use super::target::follow_links;
use super::temporary::Temporary;
use crate::failure::Failure;

pub(super) struct Backup([OldFile; 2]);

struct OldFile {
    path: PathBuf,
    backup: PathBuf,
    exists: bool,
    is_replaced: bool,
    /// Whether an earlier run has left a backup of it.
    had_backup: bool,
}

impl Backup {
    /// Takes the path of each file, and its new content if it gets any. Returns `None` if no existing
    /// file changes, so that a second run of a command leaves the first one's backup alone.
    pub(super) fn if_needed(
        files: [(&Path, Option<&mut Staged>); 2],
    ) -> Result<Option<Self>, Failure> {
        let mut is_needed = false;
        let [phonebook, region_file] = files.map(|(path, new)| {
            let (exists, is_replaced) = (path.is_file(), new.is_some());
            if let Some(new) = new.filter(|_| exists && !is_needed) {
                // An old file that cannot be read may well differ.
                is_needed = !new.read_back(|new| Ok(is_equal(new, path).unwrap_or(false)))?;
            }
            let mut backup = path.as_os_str().to_owned();
            backup.push(".before-fix");
            let had_backup = Path::new(&backup).exists();
            Ok(OldFile {
                path: path.to_owned(),
                backup: backup.into(),
                exists,
                is_replaced,
                had_backup,
            })
        });
        let backup = Self([phonebook?, region_file?]);
        Ok(is_needed.then_some(backup))
    }

    /// Whether keeping the old files would overwrite the file at `path`.
    pub(super) fn overwrites(&self, path: &Path) -> bool {
        self.0
            .iter()
            .any(|file| is_same_file(&file.backup, path) && !is_same_file(&file.path, path))
    }

    /// The line of the report.
    pub(super) fn describe(&self) -> String {
        let kept = self.0.iter().filter(|file| file.exists);
        let names: Vec<_> = kept.map(|file| file.backup.display().to_string()).collect();
        let files = if names.len() == 1 { "file" } else { "files" };
        let removed = self.0.iter().find(|file| file.had_backup && !file.exists);
        let removed = removed.map_or_else(String::new, |file| {
            format!(", and removed the earlier {}", file.backup.display())
        });
        format!("kept the old {files} as {}{removed}", names.join(" and "))
    }

    /// The changes that put the backup in place.
    pub(super) fn prepare(&self) -> Result<Vec<Change>, Failure> {
        let change = |file: &OldFile| {
            let name = file.backup.display().to_string();
            let content = file.exists.then(|| file.duplicate()).transpose();
            let content = content.map_err(|error| Self::failure(&name, &error))?;
            Ok(Change { name, target: file.backup.clone(), content, remarks: Vec::new() })
        };
        self.0.iter().map(change).collect()
    }

    pub(super) fn failure(name: &str, error: &io::Error) -> Failure {
        Failure(format!(
            "nothing was replaced, because the backup {name} cannot be written: {error}; --no-backup does without it"
        ))
    }
}

impl OldFile {
    fn duplicate(&self) -> io::Result<Temporary> {
        let file = follow_links(&self.path)?;
        // A hard link is safe only if no other name leads to the old file afterwards. Otherwise a
        // later edit would change the backup too.
        if self.is_replaced && hard_links(&file, &file.metadata()?) == 1 {
            duplicate::link_or_copy(&file, &self.backup)
        } else {
            duplicate::copy(&file, &self.backup)
        }
    }
}

fn is_equal(new: &File, old: &Path) -> io::Result<bool> {
    const BUFFER_LEN: usize = 64 << 10;
    let mut old = File::open(old)?;
    if old.metadata()?.len() != new.metadata()?.len() {
        return Ok(false);
    }
    let (mut new, mut of_old) = (BufReader::with_capacity(BUFFER_LEN, new), vec![0; BUFFER_LEN]);
    while let of_new @ [_, ..] = new.fill_buf()? {
        let of_old = &mut of_old[..of_new.len()];
        old.read_exact(of_old)?;
        if of_new != of_old {
            return Ok(false);
        }
        new.consume(of_old.len());
    }
    Ok(true)
}
