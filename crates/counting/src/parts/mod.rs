//! π(x) in stored parts: one file each, in one folder. It needs the feature `parts`.
//!
//! The parts can be made on any machines and in any order. A part's file depends only on x and the
//! number of parts, and appears whole or not at all. A whole one is skipped and a damaged one is made
//! again, so running a job again resumes it.
//!
//! ```
//! use counting::{Progress, parts};
//!
//! let (folder, x) = (tempfile::tempdir()?, 1_000_000_000_000);
//! parts::write_part(x, parts::Shard::new(2, 5)?, &folder, &Progress::new())?;
//! assert!(parts::merge(&folder).is_err());
//! assert_eq!(parts::count(x, &folder, &Progress::new())?, 37_607_912_018);
//! assert_eq!(parts::merge(&folder)?, 37_607_912_018);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module imports only from those before it.
mod cuts;
mod record;
mod work;

pub use parts::{Flaw, Outcome, PartError, Problems};
pub use support::Shard;

use crate::parameters::Parameters;
use crate::quantity::MOST_X;
use crate::roots::square_root;
use crate::{bound, sweep::Meter};
use cuts::Job;
use record::Body;
use std::io;
use std::path::{Path, PathBuf};
use support::{Progress, memory};
use work::{Joined, Maker};

/// The kind that the files name.
#[doc(hidden)]
pub const KIND: &str = "count";

/// Why a count in parts gave no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// x is above 10^24, the tables do not fit in memory, or the work was cancelled.
    #[error(transparent)]
    Formula(#[from] crate::Error),
    /// A part could not be written. It never holds a cancellation.
    #[error(transparent)]
    Part(PartError),
    /// This folder cannot be listed.
    #[error("cannot read the folder {0:?}: {1}")]
    Io(PathBuf, io::Error),
    /// This folder has no file named as a part.
    #[error("there are no parts (part-0.json and so on) in {0:?}")]
    NoParts(PathBuf),
    /// Some parts are refused or missing.
    #[error(transparent)]
    Incomplete(Problems),
    /// The parts are whole, but their total is too far from li(x) to be π(x).
    #[error("the parts add up to an impossible count, so one of them is wrong: make them again")]
    Impossible,
}

impl From<PartError> for Error {
    fn from(error: PartError) -> Self {
        match error {
            PartError::Cancelled(cancelled) => Self::Formula(cancelled.into()),
            other => Self::Part(other),
        }
    }
}

/// Makes one `shard` of π(`x`) in `folder`, which is made if need be.
///
/// Every part first builds the tables, which takes a second at 10^20 and half a minute at 10^24. So
/// about 10 parts suit the one, and 1,000 the other.
///
/// # Errors
///
/// At once, if `x` is above 10^24, the tables do not fit in memory, the folder cannot be written, or
/// the part's file holds other work. Later, if it is cancelled.
pub fn write_part(
    x: u128,
    shard: Shard,
    folder: impl AsRef<Path>,
    progress: &Progress,
) -> Result<Outcome, Error> {
    let job = Job { x: within_reach(x)?, parts: shard.count() };
    let made = write_missing(job, shard.index()..=shard.index(), folder.as_ref(), progress)?;
    Ok(if made == 0 { Outcome::Skipped } else { Outcome::Written })
}

/// π(`x`), after making all the parts that `folder` lacks. If it is killed, the next call resumes.
///
/// It keeps to the number of parts that the folder already has. For a new job, it takes as many as
/// last some minutes each, and at least 16.
///
/// # Errors
///
/// As for [`write_part`] and [`merge`].
pub fn count(x: u128, folder: impl AsRef<Path>, progress: &Progress) -> Result<u128, Error> {
    let (x, folder) = (within_reach(x)?, folder.as_ref());
    let begun = parts::job_in::<Body>(folder).filter(|job| job.x == x);
    let job = begun.unwrap_or(Job { x, parts: (square_root(x) / 1_000_000_000).max(16) as u32 });
    // Any other work would stop the merge, even that beyond the job's last part.
    write_missing(job, 0..=u32::MAX, folder, progress)?;
    merge(folder)
}

/// π(x), from all of its parts in `folder`. Files with other names are ignored.
///
/// # Errors
///
/// If any part is missing or flawed. Where parts disagree on the job, that of most is taken.
pub fn merge(folder: impl AsRef<Path>) -> Result<u128, Error> {
    let (folder, mut joined) = (folder.as_ref(), Joined::default());
    let indices = parts::indices_in(folder).map_err(|error| Error::Io(folder.to_owned(), error))?;
    if indices.is_empty() {
        return Err(Error::NoParts(folder.to_owned()));
    }
    let job = parts::join::<Body>(folder, &indices, |work| joined.append(work));
    bound::whole_count(job.map_err(Error::Incomplete)?.x, joined.total()).ok_or(Error::Impossible)
}

fn within_reach(x: u128) -> Result<u128, crate::Error> {
    if x <= MOST_X { Ok(x) } else { Err(crate::Error::OutOfReach) }
}

/// The parameters of `job` on as many threads as fit in memory. Its y cannot give way.
fn fitting(job: Job) -> Result<Option<Parameters>, crate::Error> {
    let Some(fastest) = job.parameters(support::threads::available()) else { return Ok(None) };
    let parameters = fastest.shrunk_until(fastest.y, |bytes| memory::ensure(bytes).is_ok());
    memory::ensure(parameters.bytes())?;
    Ok(Some(parameters))
}

/// Makes those of the job's parts among `indices` that are not there, and returns how many it made.
fn write_missing(
    job: Job,
    indices: std::ops::RangeInclusive<u32>,
    folder: &Path,
    progress: &Progress,
) -> Result<u32, Error> {
    let [whole] = Meter::begin(progress, [1.0]).map_err(crate::Error::from)?;
    // Other work in the way is found now, and not after the parts before it.
    let mut done = parts::indices_in(folder).unwrap_or_default();
    done.retain(|index| indices.contains(index));
    let done = parts::whole_among::<Body>(folder, &job, done)?;
    let indices = *indices.start()..=(job.parts - 1).min(*indices.end());
    let missing = indices.end() - indices.start() + 1 - done.len() as u32;
    if missing > 0 {
        // The terms report shares of the whole count.
        let meter = whole.part(f64::from(job.parts) / f64::from(missing));
        let (parameters, mut maker) = (fitting(job)?, None);
        for index in indices.filter(|index| done.binary_search(index).is_err()) {
            parts::write(folder, &job, index, || {
                let maker = match &mut maker {
                    Some(maker) => maker,
                    none => none.insert(Maker::new(job, parameters, meter)?),
                };
                Ok(Body::new(job, index, &maker.work(index, meter)?))
            })?;
        }
    }
    support::finish(progress);
    Ok(missing)
}
