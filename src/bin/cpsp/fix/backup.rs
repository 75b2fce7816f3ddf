//! Keeps the old phonebook and region file, as `NAME.pbk.before-fix` and `NAME.pbr.before-fix`.
//! Each lies beside the real file, and not beside a link to it, whose folder may be open to more users.
//!
//! The two must always belong together. So both are kept if either file changes, and a file that
//! did not exist has no backup, not even that of an earlier run.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::identity::is_same_file;
use super::staged::Staged;
use super::support::sync;
use super::target::follow_links;
use crate::failure::Failure;
use crate::input::has_extension;

const EXTENSION: &str = "before-fix";

pub(super) struct Backup([OldFile; 2]);

struct OldFile {
    /// The path after any symbolic links.
    path: PathBuf,
    backup: PathBuf,
    exists: bool,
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
            let name = path.display().to_string();
            let path = &follow_links(path).map_err(|error| Failure::writing(&name, error))?;
            let exists = path.is_file();
            if let Some(new) = new.filter(|_| exists && !is_needed) {
                // An old file that cannot be read may well differ.
                is_needed = !new.read_back(|new| Ok(is_equal(new, path).unwrap_or(false)))?;
            }
            let mut backup = path.as_os_str().to_owned();
            backup.push(format!(".{EXTENSION}"));
            let had_backup = Path::new(&backup).exists();
            Ok(OldFile { path: path.to_owned(), backup: backup.into(), exists, had_backup })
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

    /// The path of each backup, and the copy that is to go there if the file exists.
    pub(super) fn stage(&self) -> Result<Vec<(PathBuf, Option<Staged>)>, Failure> {
        let stage = |OldFile { path, backup, exists, .. }: &OldFile| {
            let copy = || Staged::copy(path, backup).and_then(|it| sync(&it.file).map(|()| it));
            let copy = exists.then(copy).transpose().map_err(|error| failure(backup, &error))?;
            Ok((backup.clone(), copy))
        };
        self.0.iter().map(stage).collect()
    }
}

/// Whether `path` is a backup, or a link to one. Writing there would destroy the old content.
pub(super) fn is_backup(path: &Path) -> bool {
    follow_links(path).is_ok_and(|file| has_extension(&file, EXTENSION))
}

pub(super) fn failure(backup: &Path, error: &io::Error) -> Failure {
    Failure(format!(
        "nothing was replaced, because the backup {} cannot be written: {error}; --no-backup does without it",
        backup.display()
    ))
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
