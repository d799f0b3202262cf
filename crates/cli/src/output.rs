//! Where results go: standard output, a device, or a file that is replaced only when whole.

use crate::system;
use anyhow::{Context, Result, bail};
use parts::Draft;
use std::fs::{self, File, OpenOptions};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

#[derive(Debug)]
enum Target {
    Stdout,
    /// A device or a FIFO.
    Direct(File),
    /// A hidden file, removed when dropped, and the file that it is to become.
    Draft(Draft, PathBuf),
}

/// An unbuffered destination.
#[derive(Debug)]
pub struct Output {
    target: Target,
    name: String,
    written: u64,
}

/// Prints one line of results.
pub fn line(text: impl std::fmt::Display) -> Result<()> {
    Output::stdout().write(format!("{text}\n").as_bytes())
}

impl Output {
    pub fn stdout() -> Self {
        Self { target: Target::Stdout, name: "standard output".into(), written: 0 }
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
            written: 0,
        })
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self.target, Target::Stdout)
    }

    pub fn is_terminal(&self) -> bool {
        static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
        self.is_stdout() && *IS_TERMINAL
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.written += bytes.len() as u64;
        let written = match &mut self.target {
            Target::Stdout => system::write_to_stdout(bytes),
            Target::Direct(file) => file.write_all(bytes),
            Target::Draft(draft, _) => draft.file().write_all(bytes),
        };
        written.with_context(|| format!("cannot write to {}", self.name))
    }

    /// How many bytes have been written.
    pub fn written(&self) -> u64 {
        self.written
    }

    /// Overwrites the first bytes that were written. Only a regular file can go back to them.
    pub fn replace_start(&mut self, bytes: &[u8]) -> Result<()> {
        let Target::Draft(draft, _) = &self.target else {
            bail!("{} must be a regular file for this format", self.name)
        };
        let mut file = draft.file();
        let replaced = file
            .rewind()
            .and_then(|()| file.write_all(bytes))
            .and_then(|()| file.seek(SeekFrom::End(0)));
        replaced.map(drop).with_context(|| format!("cannot write to {}", self.name))
    }

    /// Writes whole lines so that those of other processes on the same pipe cannot come inside one.
    pub fn write_lines(&mut self, mut lines: &[u8]) -> Result<()> {
        let most = if self.is_stdout() { system::longest_whole_write() } else { usize::MAX };
        while lines.len() > most {
            let end =
                lines[..most].iter().rposition(|&byte| byte == b'\n').map_or(most, |last| last + 1);
            self.write(lines.split_off(..end).expect("inside it"))?;
        }
        self.write(lines)
    }

    /// Puts a file in its place. Once it is whole, no failure discards it.
    pub fn finish(self) -> Result<()> {
        let Target::Draft(draft, path) = self.target else { return Ok(()) };
        let cannot_write = || format!("cannot write to {}", self.name);
        let sealed = draft.seal().with_context(cannot_write)?;
        system::keep_if_killed();
        let kept_in = sealed.path().to_owned();
        let Err(error) = sealed.rename(&path) else { return Ok(()) };
        // A mounted file, or another user's in a sticky folder, can be written but not replaced.
        let is_fixed =
            matches!(error.kind(), io::ErrorKind::ResourceBusy | io::ErrorKind::PermissionDenied);
        if let Err(error) = if is_fixed { overwrite(&path, &kept_in) } else { Err(error) } {
            bail!("{}: {error}; the whole result is kept in {kept_in:?}", cannot_write());
        }
        _ = fs::remove_file(kept_in);
        Ok(())
    }
}

/// Copies the contents of `source` into the file that is at `path`.
fn overwrite(path: &Path, source: &Path) -> io::Result<()> {
    let mut source = File::open(source)?;
    let mut file = OpenOptions::new().write(true).truncate(true).open(path)?;
    io::copy(&mut source, &mut file)?;
    parts::sync(&file)
}

impl Target {
    fn open(given: &Path) -> io::Result<Self> {
        let direct = || OpenOptions::new().append(true).open(given).map(Self::Direct);
        let mut path = given.to_owned();
        for _ in 0..MOST_LINKS {
            // Such a link, as behind /dev/stdout, stands for an open file and not for a name.
            let is_in_fd = path.parent().is_some_and(|folder| folder.ends_with("fd"));
            if is_in_fd && (path.starts_with("/proc") || path.starts_with("/dev/fd")) {
                return direct();
            }
            let Ok(link) = fs::read_link(&path) else { break };
            path.set_file_name(link);
        }
        let existing = match fs::metadata(&path) {
            Ok(existing) if !existing.is_file() => return direct(),
            // Renaming would get round a file's own write protection.
            Ok(existing) => direct().map(|_| Some(existing))?,
            Err(error) if error.kind() == io::ErrorKind::NotFound && path.file_name().is_some() => {
                None
            }
            Err(error) => return Err(error),
        };
        let folder = path.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        let draft = Draft::new(folder, ".oddprimes-", system::remove_if_killed)?;
        if let Some(existing) = existing {
            system::take_owner(draft.file(), &existing);
            draft.file().set_permissions(existing.permissions())?;
        }
        Ok(Self::Draft(draft, path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_result_that_cannot_be_given_its_name_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("p");
        let mut out = Output::open(Some(&path)).unwrap();
        out.write(b"2\n").unwrap();
        let draft = folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
        fs::create_dir(&path).unwrap(); // which no file can replace
        assert!(out.finish().unwrap_err().to_string().ends_with(&format!("kept in {draft:?}")));
        assert_eq!(fs::read(draft).unwrap(), b"2\n");
    }
}
