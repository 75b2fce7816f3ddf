//! Gives a file's content a second, temporary name, with the same permissions.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::identity::copy_metadata;
use super::support::sync;
use super::temporary::Temporary;

/// A hard link to `file` in the folder of `beside`, or a copy where there can be none.
pub(super) fn link_or_copy(file: &Path, beside: &Path) -> io::Result<Temporary> {
    let linked = Temporary::beside(beside, |path| fs::hard_link(file, path));
    linked.map(|((), link)| link).or_else(|_| copy(file, beside))
}

/// A copy of `file` in the folder of `beside`. `fs::copy` would fail where a mode cannot be set.
pub(super) fn copy(file: &Path, beside: &Path) -> io::Result<Temporary> {
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let (mut new, temporary) = Temporary::beside(beside, |path| File::create_new(path))?;
    // The permissions come first, so that the content is never open to more users than it was.
    let filled = copy_metadata(&new, file, &metadata)
        .and_then(|_| io::copy(&mut File::open(file)?, &mut new))
        .and_then(|_| sync(&new));
    // Windows does not remove a file that is open.
    drop(new);
    filled.map(|()| temporary)
}
