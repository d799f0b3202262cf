//! Doing one part.

use super::record::{Flaw, Part};
use super::{Job, file_name};
use crate::{Cancelled, Progress, Shard, tally::Tally};
use std::io::{self, Write};
use std::ops::RangeBounds;
use std::path::{Path, PathBuf};
use support::span::Span;
use tempfile::{NamedTempFile, PersistError};

/// What [`write_part`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// It surveyed the part and wrote it.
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

/// Surveys one `shard` of `range` into `folder`, which is made if need be.
///
/// The file appears whole or not at all. A whole one is skipped and a damaged one is made again,
/// so running a job again resumes it. One that is no part at all is first moved to a hidden name.
///
/// ```
/// use survey::{Outcome, Shard};
///
/// let folder = tempfile::tempdir()?;
/// let run = || survey::write_part(..=1_000, Shard::new(0, 2).unwrap(), &folder);
/// assert_eq!((run()?, run()?), (Outcome::Written, Outcome::Skipped));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the folder cannot be written, or the part's file holds other work.
pub fn write_part(
    range: impl RangeBounds<u64>,
    shard: Shard,
    folder: impl AsRef<Path>,
) -> Result<Outcome, PartError> {
    write_part_with(range, shard, folder, &Progress::new())
}

/// [`write_part`], watched and cancelled through `progress`.
///
/// ```
/// let (folder, progress) = (tempfile::tempdir()?, survey::Progress::new());
/// progress.cancel();
/// assert!(survey::write_part_with(.., survey::Shard::new(0, 1)?, &folder, &progress).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_part_with(
    range: impl RangeBounds<u64>,
    shard: Shard,
    folder: impl AsRef<Path>,
    progress: &Progress,
) -> Result<Outcome, PartError> {
    let (job, folder) = (Job { span: Span::of(range), parts: shard.count() }, folder.as_ref());
    let path = folder.join(file_name(shard.index()));
    if standing(&path, job, shard.index())? == Standing::Done {
        return Ok(Outcome::Skipped);
    }
    // Find out now, not after days, whether the folder takes files.
    let probe = std::fs::create_dir_all(folder).and_then(|()| draft(folder, "\n"));
    probe.map_err(|error| PartError::Io(folder.to_owned(), error))?;

    let tally = match job.span_of(shard.index()) {
        Some(span) => crate::summarize_with(span, progress)?.tally,
        None => Tally::default(),
    };
    let json = Part { job, index: shard.index(), tally }.to_json();
    let mut file = draft(folder, &json).map_err(|error| PartError::Io(path.clone(), error))?;
    let draft_path = file.path().to_owned();
    file.disable_cleanup(true);
    place(file, &path, job, shard.index())
        .map_err(|error| PartError::Kept(draft_path, error.into()))?;
    // Not every system can sync a folder. If the rename is lost, the part is only done again.
    _ = std::fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(Outcome::Written)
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

fn standing(path: &Path, job: Job, index: u32) -> Result<Standing, PartError> {
    let occupied = |flaw: Flaw| Err(PartError::Occupied(path.to_owned(), flaw));
    match Part::read(path, index) {
        Ok(part) if part.job == job => Ok(Standing::Done),
        Ok(part) => occupied(Flaw::OtherJob(part.job.to_string())),
        Err(Flaw::Truncated | Flaw::Altered) => Ok(Standing::Damaged),
        Err(Flaw::Malformed(_)) => Ok(Standing::Unknown),
        Err(Flaw::Unreadable(_)) if !path.exists() => Ok(Standing::Nothing),
        Err(flaw) => occupied(flaw),
    }
}

/// A hidden file with these `contents` and the permissions of any new file. It is removed when
/// dropped.
fn draft(folder: &Path, contents: &str) -> io::Result<NamedTempFile> {
    let mut file = hidden(folder, ".draft-")?;
    file.as_file_mut().write_all(contents.as_bytes())?;
    support::files::sync(file.as_file())?;
    Ok(file)
}

fn hidden(folder: &Path, prefix: &str) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(prefix).make_in(folder, |path| std::fs::File::create_new(path))
}

/// Renames the `draft` to `path`, where another job may have put its own part in the meantime.
fn place(draft: NamedTempFile, path: &Path, job: Job, index: u32) -> Result<(), PartError> {
    // This fails if the name is taken, and also where the file system cannot make sure of that.
    let Err(PersistError { file: draft, .. }) = draft.persist_noclobber(path) else {
        return Ok(());
    };
    let set_aside = || {
        let folder = path.parent().expect("a part is in a folder");
        let aside = hidden(folder, &format!(".was-{}-", file_name(index)))?.into_temp_path();
        std::fs::rename(path, &aside)?;
        aside.keep().map(drop).map_err(io::Error::from)
    };
    let is_unknown = standing(path, job, index)? == Standing::Unknown;
    let placed =
        if is_unknown { set_aside() } else { Ok(()) }.and_then(|()| Ok(draft.persist(path)?));
    placed.map(drop).map_err(|error| PartError::Io(path.to_owned(), error))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_that_another_job_wrote_meanwhile_stays_and_so_does_ours() {
        let folder = tempfile::tempdir().unwrap();
        let (path, job) =
            (folder.path().join("part-0.json"), Job { span: Span::of(..9), parts: 1 });
        let mut ours = draft(folder.path(), "ours").unwrap();
        let ours_path = ours.path().to_owned();
        ours.disable_cleanup(true);
        write_part(..=100, Shard::new(0, 1).unwrap(), &folder).unwrap();
        assert!(matches!(
            place(ours, &path, job, 0),
            Err(PartError::Occupied(_, Flaw::OtherJob(_)))
        ));
        assert_eq!(crate::merge(&folder).unwrap().count(), 25);
        assert_eq!(std::fs::read_to_string(ours_path).unwrap(), "ours");
    }

    #[test]
    fn a_file_that_is_no_part_is_moved_aside() {
        let (folder, lines) = (tempfile::tempdir().unwrap(), "{\"a\": 1}\n{\"a\": 2}\n");
        std::fs::write(folder.path().join("part-0.json"), lines).unwrap();
        write_part(..=100, Shard::new(0, 1).unwrap(), &folder).unwrap();
        assert_eq!(crate::merge(&folder).unwrap().count(), 25);
        let files = folder
            .path()
            .read_dir()
            .unwrap()
            .map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
        assert_eq!(files.filter(|text| text == lines).count(), 1);
    }
}
