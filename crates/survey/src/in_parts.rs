//! A survey in parts: one file each, in one folder.

use crate::record::{Body, Job};
use crate::summary::{Summary, summarize_with};
use crate::tally::Tally;
use parts::{Outcome, PartError, Problems};
use std::path::{Path, PathBuf};
use std::{io, ops::RangeBounds};
use support::{Progress, Shard, span::Span};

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
    let (job, index) = (Job { span: Span::of(range), parts: shard.count() }, shard.index());
    parts::write(folder.as_ref(), &job, index, || {
        let summary = job.span_of(index).map(|span| summarize_with(span, progress)).transpose()?;
        Ok(Body::new(job, index, &summary.map_or_else(Tally::default, |summary| summary.tally)))
    })
}

/// Why a folder does not merge.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// This folder cannot be listed.
    #[error("cannot read the folder {0:?}: {1}")]
    Io(PathBuf, io::Error),
    /// This folder has no file named as a part.
    #[error("there are no parts (part-0.json and so on) in {0:?}")]
    NoParts(PathBuf),
    /// Some parts are refused or missing.
    #[error(transparent)]
    Incomplete(Problems),
}

/// Joins the parts in `folder` into the summary of their whole range, exactly as
/// [`summarize`](crate::summarize) gives it. Files with other names are ignored.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// for index in 0..7 {
///     survey::write_part(..=1_000, survey::Shard::new(index, 7)?, &folder)?;
/// }
/// assert_eq!(survey::merge(&folder)?, survey::summarize(..=1_000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If any part is missing or flawed. Where parts disagree on the job, that of most is taken.
pub fn merge(folder: impl AsRef<Path>) -> Result<Summary, MergeError> {
    let (folder, mut tally) = (folder.as_ref(), Tally::default());
    let indices =
        parts::indices_in(folder).map_err(|error| MergeError::Io(folder.to_owned(), error))?;
    if indices.is_empty() {
        return Err(MergeError::NoParts(folder.to_owned()));
    }
    let job = parts::join::<Body>(folder, &indices, |part| tally.append(&part));
    Ok(Summary { span: job.map_err(MergeError::Incomplete)?.span, tally })
}
