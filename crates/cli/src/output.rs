//! Where results go: standard output, a device, or a file that is replaced only when whole.

use anyhow::{Context, Result};
use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Debug)]
enum Target {
    Stdout,
    /// A device or a FIFO.
    Direct(File),
    /// A hidden file, removed when dropped, and the file that it is to become.
    Draft(NamedTempFile, PathBuf),
}

/// An unbuffered destination.
#[derive(Debug)]
pub struct Output {
    target: Target,
    name: String,
}

/// Prints one line of results.
pub fn line(text: impl std::fmt::Display) -> Result<()> {
    Output::stdout().write(format!("{text}\n").as_bytes())
}

impl Output {
    pub fn stdout() -> Self {
        Self { target: Target::Stdout, name: "standard output".into() }
    }

    /// `-` is standard output.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::stdout());
        };
        let name = format!("{path:?}");
        Ok(Self {
            target: Target::open(path).with_context(|| format!("cannot write to {name}"))?,
            name,
        })
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self.target, Target::Stdout)
    }

    pub fn is_terminal(&self) -> bool {
        self.is_stdout() && io::stdout().is_terminal()
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = match &mut self.target {
            Target::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Target::Direct(file) => file.write_all(bytes),
            Target::Draft(draft, _) => draft.as_file_mut().write_all(bytes),
        };
        written.with_context(|| format!("cannot write to {}", self.name))
    }

    /// Puts a file in its place.
    pub fn finish(self) -> Result<()> {
        let Target::Draft(draft, path) = self.target else { return Ok(()) };
        // Some file systems report a full disk only here.
        let placed = draft.as_file().sync_all().and_then(|()| Ok(draft.persist(path)?));
        placed.map(drop).with_context(|| format!("cannot write to {}", self.name))
    }
}

impl Target {
    fn open(given: &Path) -> io::Result<Self> {
        let direct = || OpenOptions::new().append(true).open(given).map(Self::Direct);
        let mut path = given.to_owned();
        for _ in 0..MOST_LINKS {
            // Such a link, as behind /dev/stdout, stands for an open file and not for a name.
            if path.starts_with("/proc") || path.starts_with("/dev/fd") {
                return direct();
            }
            let Ok(link) = fs::read_link(&path) else { break };
            path.set_file_name(link);
        }
        let permissions = match fs::metadata(&path) {
            Ok(existing) if !existing.is_file() => return direct(),
            // Renaming would get round a file's own write protection.
            Ok(existing) => direct().map(|_| Some(existing.permissions()))?,
            Err(error) if error.kind() == io::ErrorKind::NotFound && path.file_name().is_some() => {
                None
            }
            Err(error) => return Err(error),
        };
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        let create = |draft: &Path| {
            crate::system::remove_if_killed(draft);
            File::create_new(draft)
        };
        let draft = tempfile::Builder::new()
            .prefix(".oddprimes-")
            .rand_bytes(12)
            .make_in(folder, create)?;
        permissions.map(|permissions| draft.as_file().set_permissions(permissions)).transpose()?;
        Ok(Self::Draft(draft, path))
    }
}
