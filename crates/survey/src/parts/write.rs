//! Doing one part.

use super::record::{Flaw, Part};
use super::{Job, Shard, file_name};
use crate::{Cancelled, Progress, tally::Tally};
use std::io::{self, Write};
use std::ops::RangeBounds;
use std::path::{Path, PathBuf};
use support::span::Span;
use tempfile::NamedTempFile;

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
}

/// Surveys one `shard` of `range` into `folder`, which is made if need be.
///
/// The file appears whole or not at all. A whole one is skipped and a damaged one is made again,
/// so running a job again resumes it.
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
    let (job, folder) = (Job { span: Span::of(range), parts: shard.count }, folder.as_ref());
    let path = folder.join(file_name(shard.index));
    match Part::read(&path, shard.index) {
        Ok(part) if part.job == job => return Ok(Outcome::Skipped),
        Ok(part) => return Err(PartError::Occupied(path, Flaw::OtherJob(part.job.to_string()))),
        Err(Flaw::Truncated | Flaw::Malformed(_) | Flaw::Altered) => {}
        Err(Flaw::Unreadable(_)) if !path.exists() => {}
        Err(flaw) => return Err(PartError::Occupied(path, flaw)),
    }
    // Find out now, not after days, whether the folder takes files.
    let probe = std::fs::create_dir_all(folder).and_then(|()| draft(folder)?.write_all(b"\n"));
    probe.map_err(|error| PartError::Io(folder.to_owned(), error))?;

    let tally = match job.span_of(shard.index) {
        Some(span) => crate::summarize_with(span, progress)?.tally,
        None => Tally::default(),
    };
    let json = Part { job, index: shard.index, tally }.to_json();
    replace(folder, &path, &json)
        .map(|()| Outcome::Written)
        .map_err(|error| PartError::Io(path, error))
}

/// A hidden file that is removed when dropped, with the permissions of any new file.
fn draft(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".draft-")
        .make_in(folder, |path| std::fs::File::create_new(path))
}

fn replace(folder: &Path, path: &Path, contents: &str) -> io::Result<()> {
    let mut file = draft(folder)?;
    file.as_file_mut().write_all(contents.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    // Not every system can sync a folder. If the rename is lost, the part is only done again.
    _ = std::fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}
