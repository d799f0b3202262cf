//! Making a file's contents last.

use std::{fs::File, io};

/// Syncs `file`, where its file system can. Some network and FUSE ones cannot, which is no fault of
/// the data.
pub fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    if [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY].map(Some).contains(&error.raw_os_error()) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}
