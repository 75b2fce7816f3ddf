//! What a file has beside its content, and a replacement has to take over: owner, rights and links.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// Systems give up on a chain of links at about this length.
const MOST_LINKS: usize = 40;

/// A link keeps pointing at its file, and that file is written, even if it does not exist yet.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// The path of the input. Standard input may be redirected from a file, which Unix can tell.
pub(super) fn of_input(given: &Path) -> &Path {
    if cfg!(unix) && given == Path::new("-") { Path::new("/dev/stdin") } else { given }
}

/// It does not ask for absolute paths, which a parent that cannot be searched would deny.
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
pub(super) fn keep_owner(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(new, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(new, None, Some(old.gid())));
    new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
}

/// On Windows, a new file takes its access rights from its folder.
#[cfg(windows)]
pub(super) fn keep_owner(_: &File, _: &Metadata) -> bool {
    true
}

/// Gives `new` the POSIX access list of `old`, or none if that has none.
///
/// With a list, the group bits of the mode are the most that anyone in it may do. Copying only the
/// mode would give all of that to the group.
#[cfg(target_os = "linux")]
pub(super) fn keep_access_list(new: &File, old: &Path) -> io::Result<()> {
    use xattr::FileExt;
    const ACCESS_LIST: &str = "system.posix_acl_access";
    let kept = match xattr::get(old, ACCESS_LIST) {
        Ok(Some(list)) => new.set_xattr(ACCESS_LIST, &list),
        // The new file may have inherited one from its folder.
        Ok(None) if matches!(new.get_xattr(ACCESS_LIST), Ok(Some(_))) => {
            new.remove_xattr(ACCESS_LIST)
        }
        Err(error) if error.kind() != io::ErrorKind::Unsupported => Err(error),
        Ok(None) | Err(_) => Ok(()),
    };
    kept.map_err(|error| {
        io::Error::other(format!("its access list cannot be kept; name another output: {error}"))
    })
}

#[cfg(not(target_os = "linux"))]
pub(super) fn keep_access_list(_: &File, _: &Path) -> io::Result<()> {
    Ok(())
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
