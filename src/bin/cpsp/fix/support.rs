//! File operations that tolerate a file system that does not support them, but report real errors.

use std::fs::{File, Permissions};
use std::io::{self, ErrorKind};

/// Whether `error` only says that the file system has no such operation, as a network share or FAT
/// does. A failing disk gives other errors, such as `EIO`.
pub(super) fn is_unsupported(error: &io::Error) -> bool {
    // The standard library has no kind for these.
    let raw: &[i32] = if cfg!(windows) {
        const ERROR_INVALID_FUNCTION: i32 = 1;
        const ERROR_NOT_SUPPORTED: i32 = 50;
        &[ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED]
    } else if cfg!(target_vendor = "apple") {
        const ENOTTY: i32 = 25;
        const ENOTSUP: i32 = 45;
        &[ENOTTY, ENOTSUP]
    } else {
        &[]
    };
    matches!(
        error.kind(),
        ErrorKind::Unsupported | ErrorKind::InvalidInput | ErrorKind::PermissionDenied
    ) || error.raw_os_error().is_some_and(|code| raw.contains(&code))
}

/// Gets a file or a folder onto the disk, if its file system can be told to. `EACCES` is a failure
/// here, since NFS reports a lost write in that way.
pub(super) fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) && error.kind() != ErrorKind::PermissionDenied => {
            Ok(())
        }
        result => result,
    }
}

/// Returns whether the file has these permissions now.
pub(super) fn set_permissions(file: &File, wanted: Permissions) -> io::Result<bool> {
    match file.set_permissions(wanted.clone()) {
        Err(error) if is_unsupported(&error) => Ok(file.metadata()?.permissions() == wanted),
        result => result.map(|()| true),
    }
}
