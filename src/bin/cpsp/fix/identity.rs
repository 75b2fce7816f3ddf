//! Whether two paths are one file, and what a replacement takes over from it beside the content.

use std::fs::{self, File, Metadata, Permissions};
use std::io;
use std::path::Path;

use super::support::set_permissions;

/// Gives `new` the owner, the extended attributes and the permissions of the file `old`. Returns
/// what it could not keep, in words that follow the file's name.
pub(super) fn copy_metadata(new: &File, old: &Path, of_old: &Metadata) -> io::Result<Vec<String>> {
    let mut remarks = Vec::new();
    if !keep_owner(new, of_old) {
        remarks.push("has a new owner or group, because only root may give a file away".into());
    }
    if let lost @ [_, ..] = &keep_attributes(new, old)?[..] {
        remarks.push(format!("could not keep these extended attributes: {}", lost.join(", ")));
    }
    if !set_permissions(new, permissions_for(new, of_old)?)? {
        remarks.push("has new permissions, because its file system cannot set the old ones".into());
    }
    Ok(remarks)
}

/// The old permissions. If the group could not be kept, the new one gets no more than anyone has.
#[cfg(unix)]
fn permissions_for(new: &File, old: &Metadata) -> io::Result<Permissions> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    let only_of_group = old.mode() & 0o070 & !(old.mode() << 3);
    let withheld = if new.metadata()?.gid() == old.gid() { 0 } else { only_of_group };
    Ok(Permissions::from_mode(old.mode() & !withheld))
}

#[cfg(windows)]
fn permissions_for(_: &File, old: &Metadata) -> io::Result<Permissions> {
    Ok(old.permissions())
}

/// Whether `path` still names the open `file` itself.
#[cfg(unix)]
pub(super) fn is_open_file_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let id = |file: io::Result<Metadata>| file.ok().map(|file| (file.dev(), file.ino()));
    id(file.metadata()) == id(fs::symlink_metadata(path))
}

#[cfg(windows)]
pub(super) fn is_open_file_at(file: &File, path: &Path) -> bool {
    let id = |file: &File| winapi_util::file::information(file).ok().map(|it| it.file_index());
    File::open(path).is_ok_and(|at_path| id(&at_path) == id(file))
}

/// Compares device and inode, since a parent that cannot be searched would deny an absolute path.
#[cfg(unix)]
pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let id = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    id(first).is_some_and(|first| Some(first) == id(second))
}

#[cfg(windows)]
pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    let whole = |path| fs::canonicalize(path).ok();
    whole(first).is_some_and(|first| Some(first) == whole(second))
}

/// Returns whether both owner and group are kept. One who may not keep the owner may keep the group.
#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
}

/// On Windows, a new file takes its access rights from its folder.
#[cfg(windows)]
fn keep_owner(_: &File, _: &Metadata) -> bool {
    true
}

/// Gives `new` the extended attributes of `old`, and returns the names of those that it cannot get.
///
/// The POSIX access list has to be kept. With one, the group bits of the mode are the most that
/// anyone in it may do, so copying only the mode would give all of that to the group.
#[cfg(unix)]
fn keep_attributes(new: &File, old: &Path) -> io::Result<Vec<String>> {
    use xattr::FileExt;
    const ACCESS_LIST: &str = "system.posix_acl_access";
    /// These attributes grant privileges to the old content or verify it, so they are not copied.
    const OF_THE_CONTENT: [&str; 3] = ["security.capability", "security.evm", "security.ima"];

    // The folder or the system may have given the new file a value of its own.
    let keep = |name: &std::ffi::OsStr| match xattr::get(old, name)? {
        value if value == new.get_xattr(name).unwrap_or_default() => Ok(()),
        Some(value) => new.set_xattr(name, &value),
        None => new.remove_xattr(name),
    };
    let names = match xattr::list(old) {
        Err(error) if super::support::is_unsupported(&error) => return Ok(Vec::new()),
        names => names?.filter(|name| name != ACCESS_LIST),
    };
    let lost =
        names.filter(|name| OF_THE_CONTENT.iter().any(|it| name == it) || keep(name).is_err());
    let lost = lost.map(|name| name.to_string_lossy().into_owned()).collect();
    // The list comes last, since it may take away the right to set the others.
    match keep(ACCESS_LIST.as_ref()) {
        Err(error) if cfg!(target_os = "linux") && error.kind() != io::ErrorKind::Unsupported => {
            Err(io::Error::other(format!(
                "its access list cannot be kept; name another output: {error}"
            )))
        }
        _ => Ok(lost),
    }
}

#[cfg(windows)]
fn keep_attributes(_: &File, _: &Path) -> io::Result<Vec<String>> {
    Ok(Vec::new())
}

#[cfg(unix)]
pub(super) fn hard_links(_: &Path, file: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::nlink(file)
}

#[cfg(windows)]
pub(super) fn hard_links(path: &Path, _: &Metadata) -> u64 {
    File::open(path)
        .and_then(winapi_util::file::information)
        .map_or(1, |file| file.number_of_links())
}
