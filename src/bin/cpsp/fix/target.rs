//! Which file an output names, and whether the user may replace it.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use super::identity::is_same_file;

/// Systems give up on a chain of links at about this length.
const MOST_LINKS: usize = 40;

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A link keeps pointing at its file, and that file is written, even if it does not exist yet.
///
/// Reading links by hand would bypass Linux's `fs.protected_symlinks`, which keeps another user's
/// link in `/tmp` from redirecting a write. So the system has to follow them to the same place.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let target = read_links(path)?;
    match fs::metadata(path) {
        _ if target == path => Ok(target),
        Ok(_) if is_same_file(path, &target) => Ok(target),
        Ok(_) => Err(io::Error::other("its link changed while it was being followed")),
        Err(error) if error.kind() == io::ErrorKind::NotFound && !target.exists() => Ok(target),
        Err(error) => Err(io::Error::other(format!(
            "the system refuses to follow its link; give the path of the file itself: {error}"
        ))),
    }
}

fn read_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if is_descriptor(&path) {
            return Err(io::Error::other(
                "it is a descriptor of a file that is open already, and fix replaces whole files; give the path of a .pbk file",
            ));
        }
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// Whether it is like `/dev/fd/1`, which leads to a file that somebody may be appending to. Linux
/// has such a folder for each process, all on the file system of `/proc`.
fn is_descriptor(path: &Path) -> bool {
    let folder = folder_of(path);
    cfg!(unix)
        && (is_same_file(folder, Path::new("/dev/fd"))
            || fs::canonicalize(folder)
                .is_ok_and(|it| it.starts_with("/proc") && it.ends_with("fd")))
}

/// The file that `target` holds now, if there is one. A rename needs only the folder's consent, so
/// the system is asked whether the user could write the file itself.
pub(super) fn writable_file(target: &Path) -> io::Result<Option<Metadata>> {
    let Ok(existing) = fs::metadata(target) else { return Ok(None) };
    if !existing.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // Root can open a read-only file, so the mode is asked first.
    if existing.permissions().readonly() {
        return Err(io::Error::other(
            "it is read-only; allow writing to it, or name another output",
        ));
    }
    OpenOptions::new().write(true).open(target).map_err(|error| {
        io::Error::other(format!("you may not write to it; name another output: {error}"))
    })?;
    Ok(Some(existing))
}

/// Fails if a sticky bit, as on `/tmp`, will forbid the rename. `new` has the old owner if the user
/// has the power to give it that.
#[cfg(unix)]
pub(super) fn check_sticky_bit(target: &Path, old: &Metadata, new: &File) -> io::Result<()> {
    use std::os::unix::fs::MetadataExt;
    const STICKY: u32 = 0o1000;
    let (folder, owner) = (fs::metadata(folder_of(target))?, new.metadata()?.uid());
    if folder.mode() & STICKY == 0 || [old.uid(), folder.uid()].contains(&owner) {
        return Ok(());
    }
    Err(io::Error::other(format!(
        "the folder {} has the sticky bit, so only the file's owner may replace it; name another output",
        folder_of(target).display()
    )))
}

#[cfg(windows)]
pub(super) fn check_sticky_bit(_: &Path, _: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

/// Why no temporary file could be made beside `target`.
pub(super) fn explain_create_error(target: &Path, error: io::Error) -> io::Error {
    if error.kind() == io::ErrorKind::ResourceBusy {
        return error;
    }
    let folder = folder_of(target).display();
    io::Error::other(format!(
        "no new file can be made in the folder {folder}, where fix writes it first: {error}"
    ))
}

/// Why a temporary file could not be renamed to `target`.
pub(super) fn explain_rename_error(target: &Path, error: io::Error) -> io::Error {
    use io::ErrorKind::{CrossesDevices, PermissionDenied, ResourceBusy};
    let folder = folder_of(target).display();
    let cause = match error.kind() {
        ResourceBusy | CrossesDevices if cfg!(unix) => {
            "it is a mount point, which cannot be replaced; mount its folder instead".to_owned()
        }
        PermissionDenied if cfg!(unix) => {
            format!("the folder {folder} does not let you replace it")
        }
        _ if cfg!(windows) => format!(
            "another program has it open, or the folder {folder} does not let you replace it"
        ),
        _ => format!("it cannot be replaced in the folder {folder}"),
    };
    io::Error::other(format!("{cause}: {error}"))
}
