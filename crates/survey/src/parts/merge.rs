//! Joining the parts.

use super::record::{Flaw, Part};
use super::{Job, file_name, index_in};
use crate::{Summary, tally::Tally};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why a folder does not merge.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MergeError {
    /// This folder cannot be listed.
    #[error("cannot read the folder {0:?}: {1}")]
    Io(PathBuf, io::Error),
    /// This folder has no file named as a part.
    #[error("there are no survey parts (part-0.json and so on) in {0:?}")]
    NoParts(PathBuf),
    /// Some parts are refused or missing.
    #[error(transparent)]
    Incomplete(Problems),
}

/// The parts that stop a merge. It displays as one line, which ends with the
/// [`missing_list`](Self::missing_list).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct Problems {
    /// The files that were refused, by name, each with its flaw.
    pub refused: Vec<(String, Flaw)>,
    /// The indices that have no usable file, as ascending runs. Empty if no file is usable, since
    /// the job is then unknown.
    pub missing: Vec<RangeInclusive<u32>>,
}

impl Problems {
    /// The missing parts as `sbatch --array=` takes them, such as `0,4-6`.
    ///
    /// ```
    /// let folder = tempfile::tempdir()?;
    /// survey::write_part(..1_000, survey::Shard::new(1, 5)?, &folder)?;
    /// let Err(survey::MergeError::Incomplete(problems)) = survey::merge(&folder) else { panic!() };
    /// assert_eq!(problems.missing_list(), "0,2-4");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn missing_list(&self) -> String {
        let run = |run: &RangeInclusive<u32>| match (run.start(), run.end()) {
            (start, end) if start == end => start.to_string(),
            (start, end) => format!("{start}-{end}"),
        };
        self.missing.iter().map(run).collect::<Vec<_>>().join(",")
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let refused = self.refused.iter().map(|(name, flaw)| format!("{name} {flaw}"));
        let missing =
            (!self.missing.is_empty()).then(|| format!("missing parts: {}", self.missing_list()));
        f.write_str(&refused.chain(missing).collect::<Vec<_>>().join("; "))
    }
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
    let folder = folder.as_ref();
    let indices = indices_in(folder).map_err(|error| MergeError::Io(folder.to_owned(), error))?;
    if indices.is_empty() {
        return Err(MergeError::NoParts(folder.to_owned()));
    }
    // Parts are joined as they are read, for as long as all is well, so that none is kept.
    let (mut tally, mut joined, mut first_job) = (Tally::default(), 0, None);
    let (mut whole, mut refused) = (Vec::new(), Vec::new());
    for index in indices {
        match Part::read(&folder.join(file_name(index)), index) {
            Ok(part) => {
                if index == joined && *first_job.get_or_insert(part.job) == part.job {
                    tally.append(&part.tally);
                    joined += 1;
                }
                whole.push((index, part.job));
            }
            Err(flaw) => refused.push((index, flaw)),
        }
    }
    match first_job {
        Some(job)
            if joined == job.parts && whole.len() == joined as usize && refused.is_empty() =>
        {
            Ok(Summary { span: job.span, tally })
        }
        _ => Err(MergeError::Incomplete(problems(&whole, refused))),
    }
}

fn indices_in(folder: &Path) -> io::Result<Vec<u32>> {
    let mut indices = Vec::new();
    for entry in folder.read_dir()? {
        indices.extend(entry?.file_name().to_str().and_then(index_in));
    }
    indices.sort_unstable();
    Ok(indices)
}

fn problems(whole: &[(u32, Job)], mut refused: Vec<(u32, Flaw)>) -> Problems {
    let mut jobs: Vec<Job> = whole.iter().map(|&(_, job)| job).collect();
    jobs.sort_by_key(|job| (job.parts, job.span.map(|span| (span.low, span.high))));
    let mut missing = Vec::new();
    if let Some(&[job, ..]) = jobs.chunk_by(Job::eq).max_by_key(|same| same.len()) {
        let mut next = 0;
        for &(index, other) in whole.iter().chain([&(job.parts, job)]) {
            if other == job {
                missing.extend((next < index).then(|| next..=index - 1));
                next = index.saturating_add(1);
            } else {
                refused.push((index, Flaw::OtherJob(other.to_string())));
            }
        }
    }
    refused.sort_by_key(|&(index, _)| index);
    Problems {
        refused: refused.into_iter().map(|(index, flaw)| (file_name(index), flaw)).collect(),
        missing,
    }
}
