//! From arguments to library calls.

mod each;
mod list;

use crate::args::{Command, Neighbour, Search};
use crate::output::{self, Output};
use crate::{Status, usage, work::Work};
use anyhow::{Context, Result, ensure};
use oddprimes::survey::{self, MergeError, Outcome, Select, Shard};
use oddprimes::{Algorithm, choice, counting};
use std::{fmt::Write, num::NonZeroU64, ops::ControlFlow, path::Path};
use support::span::Span;

pub fn run(command: Command, threads: Option<NonZeroU64>) -> Result<Status> {
    let work = Work { threads, small: false, prints: true, bar: true };
    match command {
        Command::IsPrime(numbers) => return each::run(numbers, work, each::verdicts),
        Command::Factor { numbers, exponents } => {
            return each::run(numbers, work, |numbers, text| {
                each::factors(numbers, exponents, text)
            });
        }
        Command::Count(search) => count(&search, work),
        Command::List(list) => list::run(&list, work),
        Command::Nth { n, after } => nth(n, after, work),
        Command::Next(Neighbour { n }) => output::line(
            oddprimes::next_prime(n)
                .with_context(|| format!("there is no prime above {n} and below 2^64"))?,
        ),
        Command::Prev(Neighbour { n }) => output::line(
            oddprimes::prev_prime(n).with_context(|| format!("there is no prime below {n}"))?,
        ),
        Command::Gaps { range, min } => {
            gaps(range.span()?, min.map_or(Select::Records, Select::AtLeast), work)
        }
        Command::Survey { range, shard, dir } => match shard.zip(dir) {
            Some((shard, dir)) => part(range.span()?, shard, &dir, work),
            None => summary(range.span()?, work),
        },
        Command::Merge { dir, missing } => merge(&dir, missing),
        Command::Completions { shell } => usage::completions(shell),
        Command::Man => usage::man(),
    }
    .map(|()| Status::Success)
}

/// `work`, marked small if any algorithm gets through `span` in milliseconds.
fn sized(work: Work, span: Span) -> Work {
    Work { small: span.width() <= 100_000 && span.high < 1 << 24, ..work }
}

/// The error that a visitor broke with, if any.
fn ended(flow: ControlFlow<Result<()>>) -> Result<()> {
    flow.break_value().unwrap_or(Ok(()))
}

/// Goes on unless `result` is an error.
fn go_on(result: Result<()>) -> ControlFlow<Result<()>> {
    if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(result) }
}

fn count(search: &Search, work: Work) -> Result<()> {
    let (span, pattern, algorithm) = (search.range.span()?, search.pattern()?, search.algorithm);
    output::line(sized(work, span).run(|watch| match pattern {
        Some(pattern) => Ok(oddprimes::count_tuplets_with(span, pattern, &watch.progress)?),
        None => {
            if algorithm == Algorithm::Auto {
                note_if_short_of_memory(choice::formula_for_count(span));
            }
            let count = algorithm.count_with(span, &watch.progress);
            count.with_context(|| format!("{algorithm} up to {}", span.high))
        }
    })?)
}

/// Says if Gourdon's formula is to be used up to some x, and must make do with smaller tables.
fn note_if_short_of_memory(formula_up_to: Option<u64>) {
    if let Some(Err(error)) = formula_up_to.map(counting::check_memory) {
        crate::note(format_args!("{error}; it goes on with less, and will take longer"));
    }
}

fn nth(n: u64, after: u64, work: Work) -> Result<()> {
    ensure!(n > 0, "there is no prime number 0: primes are counted from 1");
    let prime = Work { small: n <= 10_000, ..work }.run(|watch| {
        note_if_short_of_memory(choice::formula_for_nth(n, after));
        Ok(oddprimes::nth_prime_after_with(n, after, &watch.progress)?)
    })?;
    output::line(
        prime.with_context(|| {
            format!("there are fewer than {n} primes above {after} and below 2^64")
        })?,
    )
}

fn gaps(span: Span, select: Select, work: Work) -> Result<()> {
    /// Smaller gaps are so common that lines can wait for company; larger ones are written at once.
    const RARE_IN_LOGS: f64 = 7.0;
    const BUFFER: usize = 1 << 16;
    let common = matches!(select, Select::AtLeast(size) if (size as f64) < RARE_IN_LOGS * (span.low.max(1_000_000) as f64).ln());
    let (mut out, mut text) = (Output::stdout(), String::new());
    Work { bar: !(common && out.is_terminal()), ..sized(work, span) }.run(|watch| {
        let visit = |gap: survey::Gap| {
            _ = writeln!(text, "{} {} {}", gap.size(), gap.lower, gap.upper);
            if common && text.len() < BUFFER {
                return ControlFlow::Continue(());
            }
            go_on(watch.aside(|| out.write(text.drain(..).as_str().as_bytes())))
        };
        ended(survey::for_each_gap_with(span, select, &watch.progress, visit)?)
    })?;
    out.write(text.as_bytes())
}

fn summary(span: Span, work: Work) -> Result<()> {
    let summary =
        sized(work, span).run(|watch| Ok(survey::summarize_with(span, &watch.progress)?))?;
    Output::stdout().write(summary.to_json().as_bytes())
}

fn part(span: Span, shard: Shard, dir: &Path, work: Work) -> Result<()> {
    let outcome = Work { prints: false, ..sized(work, span) }
        .run(|watch| Ok(survey::write_part_with(span, shard, dir, &watch.progress)?))?;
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
