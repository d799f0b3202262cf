//! From arguments to library calls.

mod count;
mod each;
mod lines;
mod list;
mod nearest;
mod values;

use crate::args::{Command, Numbers, Range};
use crate::output::{self, Output};
use crate::{Status, usage, work::Work};
use anyhow::{Result, anyhow, bail};
use oddprimes::survey::{self, MergeError, Outcome, Shard};
use oddprimes::{Need, Query};
use std::path::{Path, PathBuf};
use std::{io::IsTerminal, num::NonZeroU64};

pub fn run(command: Command, threads: Option<NonZeroU64>, bar: bool) -> Result<Status> {
    let work = Work { threads, small: false, prints: true, bar };
    match command {
        Command::IsPrime { numbers, quiet } => {
            let answer = if quiet { lines::all_prime } else { lines::verdicts };
            return print_each(numbers, Work { prints: !quiet, ..work }, answer);
        }
        Command::Divisors(numbers) => return print_each(numbers, work, lines::divisors),
        Command::PrimitiveRoot(numbers) => {
            return print_each(numbers, work, lines::primitive_roots);
        }
        Command::Values(given) => return values::run(given, work),
        Command::Random { bits, count, seed } => random(bits, count, seed),
        Command::Factor { numbers, every, exponents, exponents_or_help, .. } => {
            let (exponents, out) = (exponents || exponents_or_help, &mut Output::stdout());
            if let Some(range) = every.range()? {
                let encode = |numbers: &_, text: &mut _| {
                    lines::factored(numbers, exponents, text);
                    Ok(())
                };
                return values::sieved(range, work, out, encode).map(|()| Status::Success);
            }
            let may_mean_help =
                exponents_or_help && numbers.numbers.is_empty() && numbers.input.is_none();
            let status = match may_mean_help && std::io::stdin().is_terminal() {
                true => None,
                false => each::run(numbers, work, out, |numbers, text| {
                    lines::factors(numbers, exponents, text)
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
        Command::Gaps { range, min, output, part } => {
            list::gaps(&range, min, output.as_deref(), &part, work)
        }
        Command::Survey { range, shard, dir } => survey(&range, shard.zip(dir), work),
        Command::Merge { dir, missing } => merge(&dir, missing),
        Command::Completions { shell } => usage::completions(shell),
        Command::Man => usage::man(),
    }
    .map(|()| Status::Success)
}

fn print_each(
    numbers: Numbers,
    work: Work,
    answer: fn(&[u128], &mut Vec<u8>) -> Result<Status>,
) -> Result<Status> {
    Ok(each::run(numbers, work, &mut Output::stdout(), answer)?.unwrap_or(Status::Success))
}

fn random(bits: u32, count: u64, seed: Option<u64>) -> Result<()> {
    let mut seeded = oddprimes::random_primes(bits, seed.unwrap_or(0))?;
    let draw =
        || getrandom::u64().map_err(|error| anyhow!("the system's generator failed: {error}"));
    (0..count).try_for_each(|_| match seed {
        Some(_) => output::line(seeded.next().expect("they are endless")),
        None => output::line(oddprimes::random_prime(bits, draw)??),
    })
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
