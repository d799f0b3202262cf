//! Joining the parts.

use crate::file::{self, Flaw, Record};
use std::{fmt, io, ops::RangeInclusive, path::Path};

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

/// The indices of the files in `folder` that are named as parts, ascending.
pub fn indices_in(folder: &Path) -> io::Result<Vec<u32>> {
    let mut indices = Vec::new();
    for entry in folder.read_dir()? {
        indices.extend(entry?.file_name().to_str().and_then(file::index_in));
    }
    indices.sort_unstable();
    Ok(indices)
}

/// The job of the first whole part of this kind in `folder`.
pub fn job_in<R: Record>(folder: &Path) -> Option<R::Job> {
    let job =
        |index: u32| Some(file::read::<R>(&folder.join(file::name_of(index)), index).ok()?.job);
    indices_in(folder).ok()?.into_iter().find_map(job)
}

/// The kind that most of the first few parts in `folder` have.
pub fn kind_in(folder: &Path) -> Option<String> {
    let kind = |index: u32| file::kind_of(&folder.join(file::name_of(index)));
    let kinds: Vec<String> =
        indices_in(folder).ok()?.into_iter().filter_map(kind).take(9).collect();
    kinds.iter().max_by_key(|&kind| kinds.iter().filter(|&other| other == kind).count()).cloned()
}

/// Gives the work of each part in `folder` to `append`, in order, and returns their job. `indices`
/// are those of [`indices_in`]. If there are problems, what was appended is void.
pub fn join<R: Record>(
    folder: &Path,
    indices: &[u32],
    mut append: impl FnMut(R::Work),
) -> Result<R::Job, Problems> {
    // Parts are joined as they are read, for as long as all is well, so that none is kept.
    let (mut joined, mut whole, mut refused) = (0, Vec::<(u32, R::Job)>::new(), Vec::new());
    for &index in indices {
        match file::read::<R>(&folder.join(file::name_of(index)), index) {
            Ok(part) => {
                if index == joined && whole.first().is_none_or(|(_, first)| *first == part.job) {
                    append(part.work);
                    joined += 1;
                }
                whole.push((index, part.job));
            }
            Err(flaw) => refused.push((index, flaw)),
        }
    }
    match whole.first() {
        Some((_, job)) if joined == R::part_count(job) && joined as usize == indices.len() => {
            Ok(job.clone())
        }
        _ => Err(problems::<R>(&whole, refused)),
    }
}

/// What is wrong with a folder that has these `whole` parts. Where they disagree on the job, that of
/// most is taken.
fn problems<R: Record>(whole: &[(u32, R::Job)], mut refused: Vec<(u32, Flaw)>) -> Problems {
    let mut jobs: Vec<&R::Job> = whole.iter().map(|(_, job)| job).collect();
    jobs.sort();
    let mut missing = Vec::new();
    if let Some(&[job, ..]) = jobs.chunk_by(|a, b| a == b).max_by_key(|same| same.len()) {
        let mut next = 0;
        for &(index, ref other) in whole.iter().chain([&(R::part_count(job), job.clone())]) {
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
        refused: refused.into_iter().map(|(index, flaw)| (file::name_of(index), flaw)).collect(),
        missing,
    }
}
