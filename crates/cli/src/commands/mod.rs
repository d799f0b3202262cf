//! From arguments to library calls.

mod count;
mod each;
mod list;
mod nearest;

use crate::args::{Command, Range};
use crate::output::{self, Output};
use crate::{Status, usage, work::Work};
use anyhow::{Result, bail};
use oddprimes::survey::{self, MergeError, Outcome, Shard};
use oddprimes::{Need, Query};
use std::path::{Path, PathBuf};
use std::{io::IsTerminal, num::NonZeroU64};

pub fn run(command: Command, threads: Option<NonZeroU64>, bar: bool) -> Result<Status> {
    let work = Work { threads, small: false, prints: true, bar };
    match command {
        Command::IsPrime { numbers, quiet } => {
            let answer = if quiet { each::all_prime } else { each::verdicts };
            return Ok(each::run(numbers, Work { prints: !quiet, ..work }, answer)?
                .unwrap_or(Status::Success));
        }
        Command::Factor { numbers, exponents, exponents_or_help, .. } => {
            let may_mean_help =
                exponents_or_help && numbers.numbers.is_empty() && numbers.input.is_none();
            let exponents = exponents || exponents_or_help;
            let status = match may_mean_help && std::io::stdin().is_terminal() {
                true => None,
                false => each::run(numbers, work, |numbers, text| {
                    each::factors(numbers, exponents, text)
                })?,
            };
            match status {
                Some(status) => return Ok(status),
                None if may_mean_help => usage::help_of("factor"),
                None => Ok(()),
            }
        }
        Command::Count(count) => count::run(&count, work),
        Command::List(list) => list::primes(&list, work),
        Command::Search(search) => list::solutions(&search, work),
        Command::Nth { n, after } => count::nth(n, after, work),
        Command::Next(neighbour) => nearest::run(neighbour, false, work),
        Command::Prev(neighbour) => nearest::run(neighbour, true, work),
        Command::Gaps { range, min, prove } => list::gaps(&range, min, prove, work),
        Command::Survey { range, shard, dir } => survey(&range, shard.zip(dir), work),
        Command::Merge { dir, missing } => merge(&dir, missing),
        Command::Completions { shell } => usage::completions(shell),
        Command::Man => usage::man(),
    }
    .map(|()| Status::Success)
}

/// Prints the summary of `range`, or writes one `part` of it into a folder.
fn survey(range: &Range, part: Option<(Shard, PathBuf)>, work: Work) -> Result<()> {
    let (start, stop) = range.closed()?.into_inner();
    let (Ok(low), Ok(high)) = (u64::try_from(start), u64::try_from(stop)) else {
        bail!("a survey ends at 2^64-1, but the range reaches {stop}: use count and gaps")
    };
    // A survey takes about as long as going through its primes.
    let work = work.sized(Query::primes(start..=stop).estimate(Need::Stream)?);
    let Some((shard, dir)) = part else {
        let summary = work.run(|watch| Ok(survey::summarize_with(low..=high, &watch.progress)?))?;
        return Output::stdout().write(summary.to_json().as_bytes());
    };
    let outcome = Work { prints: false, ..work }
        .run(|watch| Ok(survey::write_part_with(low..=high, shard, dir, &watch.progress)?))?;
    if outcome == Outcome::Skipped {
        crate::note(format_args!("part {} of {} is already done", shard.index(), shard.count()));
    }
    Ok(())
}

fn merge(dir: &Path, only_missing: bool) -> Result<()> {
    match survey::merge(dir) {
        Ok(_) if only_missing => Ok(()),
        Ok(summary) => Output::stdout().write(summary.to_json().as_bytes()),
        Err(MergeError::Incomplete(problems)) if only_missing && !problems.missing.is_empty() => {
            problems
                .refused
                .iter()
                .for_each(|(name, flaw)| crate::note(format_args!("{name} {flaw}")));
            output::line(problems.missing_list())
        }
        Err(error) => Err(error.into()),
    }
}
