//! The jobs that are stored in parts: `survey`, `count --dir`, and `merge` for both.

use crate::args::{Count, Range};
use crate::output::{self, Output};
use crate::work::Work;
use anyhow::{Result, bail, ensure};
use oddprimes::big::Natural;
use oddprimes::counting::parts as counted;
use oddprimes::survey::{self, MergeError, Outcome, Problems, Shard};
use oddprimes::{Algorithm, Need, Query};
use std::path::{Path, PathBuf};

/// Prints the summary of `range`, or writes one `part` of it into a folder.
pub fn survey(range: &Range, part: Option<(Shard, PathBuf)>, work: Work) -> Result<()> {
    let (start, stop) = range.closed()?.into_inner();
    let word = |n: &Natural| u64::try_from(n.to_u128()?).ok();
    let (Some(low), Some(high)) = (word(&start), word(&stop)) else {
        bail!(
            "a survey ends at 2^64-1, but the range reaches {}: use count and gaps",
            stop.abridged()
        )
    };
    // A survey takes about as long as going through its primes.
    let work =
        work.paced(Query::primes(u128::from(low)..=high.into()).estimate(Need::Stream)?.pace());
    let Some((shard, dir)) = part else {
        let summary = work.run(|watch| Ok(survey::summarize_with(low..=high, watch.progress)?))?;
        return Output::stdout().write(summary.to_json().as_bytes());
    };
    let outcome = Work { prints: false, ..work }
        .run(|watch| Ok(survey::write_part_with(low..=high, shard, dir, watch.progress)?))?;
    note_if_skipped(outcome, shard);
    Ok(())
}

/// Makes one part of a count in `dir`; or makes all that are missing, and prints the count.
pub fn count(count: &Count, dir: &Path, work: Work) -> Result<()> {
    let (start, stop) = count.range.closed()?.into_inner();
    ensure!(
        start <= 2.into(),
        "--dir counts all primes up to STOP, and not from {}: count to both ends, and subtract",
        start.abridged()
    );
    let algorithm = count.filter.algorithm;
    ensure!(
        matches!(algorithm, Algorithm::Auto | Algorithm::Gourdon),
        "--dir counts by Gourdon's formula, and not by {algorithm}: leave out -a"
    );
    let x = stop.to_u128().unwrap_or(u128::MAX);
    let Some(shard) = count.part.shard else {
        return output::line(work.run(|watch| Ok(counted::count(x, dir, watch.progress)?))?);
    };
    let outcome = Work { prints: false, ..work }
        .run(|watch| Ok(counted::write_part(x, shard, dir, watch.progress)?))?;
    note_if_skipped(outcome, shard);
    Ok(())
}

fn note_if_skipped(outcome: Outcome, shard: Shard) {
    if outcome == Outcome::Skipped {
        crate::note(format_args!("part {} of {} is already done", shard.index(), shard.count()));
    }
}

pub fn merge(dir: &Path, only_missing: bool) -> Result<()> {
    let merged = match parts::kind_in(dir).as_deref() {
        Some(counted::KIND) => match counted::merge(dir) {
            Err(counted::Error::Incomplete(problems)) => Err(problems),
            other => Ok(format!("{}\n", other?)),
        },
        _ => match survey::merge(dir) {
            Err(MergeError::Incomplete(problems)) => Err(problems),
            other => Ok(other?.to_json()),
        },
    };
    match merged {
        Ok(_) if only_missing => Ok(()),
        Ok(text) => Output::stdout().write(text.as_bytes()),
        Err(problems) if only_missing && !problems.missing.is_empty() => print_missing(&problems),
        Err(problems) => Err(problems.into()),
    }
}

fn print_missing(problems: &Problems) -> Result<()> {
    problems.refused.iter().for_each(|(name, flaw)| crate::note(format_args!("{name} {flaw}")));
    output::line(problems.missing_list())
}
