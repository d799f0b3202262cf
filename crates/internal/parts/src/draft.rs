//! Writing a file so that it appears whole or not at all.

use std::{fs::File, io, path::Path};
use tempfile::{NamedTempFile, TempPath};

/// A hidden file that gets its real name only once it is whole. Until it is sealed, dropping it
/// removes it.
#[derive(Debug)]
pub struct Draft(NamedTempFile);

/// A draft that holds finished work. No failure removes it, so its path belongs in any message.
#[derive(Debug)]
pub struct Sealed(TempPath);

impl Draft {
    /// An empty draft in `folder`, with the permissions of any new file. Its name starts with
    /// `prefix`, and is given to `announce` just before the file exists.
    pub fn new(folder: &Path, prefix: &str, announce: impl Fn(&Path)) -> io::Result<Self> {
        let create = |path: &Path| {
            announce(path);
            File::create_new(path)
        };
        tempfile::Builder::new().prefix(prefix).rand_bytes(12).make_in(folder, create).map(Self)
    }

    /// The open file, to be written.
    pub fn file(&self) -> &File {
        self.0.as_file()
    }

    /// Syncs and closes the file. Some file systems report a full disk only here.
    pub fn seal(self) -> io::Result<Sealed> {
        sync(self.file())?;
        let mut path = self.0.into_temp_path();
        path.disable_cleanup(true);
        Ok(Sealed(path))
    }
}

impl Sealed {
    /// The hidden name that the file has now.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Gives the file the name `path`, in the place of any other.
    pub fn rename(self, path: &Path) -> io::Result<()> {
        Ok(self.0.persist(path)?)
    }

    /// Gives the file the name `path`. The file comes back if that name is taken, and also where the
    /// file system cannot make sure that it is not.
    pub fn rename_unless_taken(self, path: &Path) -> Result<(), Self> {
        self.0.persist_noclobber(path).map_err(|error| Self(error.path))
    }
}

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
