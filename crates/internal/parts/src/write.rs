//! Doing one part.

use crate::draft::{Draft, Sealed};
use crate::file::{self, Flaw, Record};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use support::Cancelled;

/// What became of a part that was to be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The part was done and written.
    Written,
    /// The part was already there and whole.
    Skipped,
}

/// Why a part was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PartError {
    /// Writing this file or folder failed.
    #[error("cannot write {0:?}: {1}")]
    Io(PathBuf, io::Error),
    /// This file may hold other work, so it was left as it is.
    #[error("{0:?} {1}, so it was not replaced")]
    Occupied(PathBuf, Flaw),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The part was finished and is kept in this file, but that error stopped it getting its name.
    #[error("{1}; the finished part is kept in {0:?}")]
    Kept(PathBuf, Box<PartError>),
}

/// Writes the part `index` of `job` into `folder`, which is made if need be. `work` does the part.
///
/// A whole part is skipped and a damaged one is made again. A file that is no part at all is first
/// moved to a hidden name, and one that holds other work is left alone.
pub fn write<R: Record>(
    folder: &Path,
    job: &R::Job,
    index: u32,
    work: impl FnOnce() -> Result<R, Cancelled>,
) -> Result<Outcome, PartError> {
    let path = folder.join(file::name_of(index));
    if standing::<R>(&path, job, index)? == Standing::Done {
        return Ok(Outcome::Skipped);
    }
    // Find out now, not after days, whether the folder takes files.
    let probe = std::fs::create_dir_all(folder).and_then(|()| draft(folder, "\n"));
    let probe = probe.and_then(|probe| crate::draft::sync(probe.file()));
    probe.map_err(|error| PartError::Io(folder.to_owned(), error))?;

    let sealed = draft(folder, &file::text_of(work()?)).and_then(Draft::seal);
    let sealed = sealed.map_err(|error| PartError::Io(path.clone(), error))?;
    let kept_in = sealed.path().to_owned();
    place::<R>(sealed, &path, job, index)
        .map_err(|error| PartError::Kept(kept_in, error.into()))?;
    // Not every system can sync a folder. If the rename is lost, the part is only done again.
    _ = std::fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(Outcome::Written)
}

/// Those of the `indices` whose part of `job` is whole in `folder`. It fails as [`write()`] would where a
/// file holds other work.
pub fn whole_among<R: Record>(
    folder: &Path,
    job: &R::Job,
    indices: Vec<u32>,
) -> Result<Vec<u32>, PartError> {
    let mut whole = Vec::new();
    for index in indices {
        if standing::<R>(&folder.join(file::name_of(index)), job, index)? == Standing::Done {
            whole.push(index);
        }
    }
    Ok(whole)
}

/// What has a part's name, unless it is other work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Nothing,
    Done,
    Damaged,
    /// A part that is damaged beyond recognition, or somebody's own file.
    Unknown,
}

fn standing<R: Record>(path: &Path, job: &R::Job, index: u32) -> Result<Standing, PartError> {
    let occupied = |flaw: Flaw| Err(PartError::Occupied(path.to_owned(), flaw));
    match file::read::<R>(path, index) {
        Ok(part) if part.job == *job => Ok(Standing::Done),
        Ok(part) => occupied(Flaw::OtherJob(part.job.to_string())),
        Err(Flaw::Truncated | Flaw::Altered) => Ok(Standing::Damaged),
        Err(Flaw::Malformed(_)) => Ok(Standing::Unknown),
        Err(Flaw::Unreadable(_)) if !path.exists() => Ok(Standing::Nothing),
        Err(flaw) => occupied(flaw),
    }
}

fn draft(folder: &Path, contents: &str) -> io::Result<Draft> {
    let draft = Draft::new(folder, ".draft-", |_| {})?;
    draft.file().write_all(contents.as_bytes()).map(|()| draft)
}

/// Renames `sealed` to `path`, where another job may have put its own part in the meantime.
fn place<R: Record>(
    sealed: Sealed,
    path: &Path,
    job: &R::Job,
    index: u32,
) -> Result<(), PartError> {
    let Err(sealed) = sealed.rename_unless_taken(path) else { return Ok(()) };
    let set_aside = || {
        let folder = path.parent().expect("a part is in a folder");
        let aside =
            Draft::new(folder, &format!(".was-{}-", file::name_of(index)), |_| {})?.seal()?;
        std::fs::rename(path, aside.path()).inspect_err(|_| _ = std::fs::remove_file(aside.path()))
    };
    let is_unknown = standing::<R>(path, job, index)? == Standing::Unknown;
    let placed = if is_unknown { set_aside() } else { Ok(()) }.and_then(|()| sealed.rename(path));
    placed.map_err(|error| PartError::Io(path.to_owned(), error))
}
