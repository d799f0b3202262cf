//! From arguments to library calls.

mod count;
mod each;
mod list;
mod sink;

use crate::args::{Command, Neighbour};
use crate::output::{self, Output};
use crate::{Status, usage, work::Work};
use anyhow::{Context, Result};
use oddprimes::survey::{self, MergeError, Outcome, Select, Shard};
use oddprimes::wide;
use std::{fmt::Write, io::IsTerminal, num::NonZeroU64, ops::ControlFlow, path::Path};
use support::span::{Span, WideSpan};

pub fn run(command: Command, threads: Option<NonZeroU64>) -> Result<Status> {
    let work = Work { threads, small: false, prints: true, bar: true };
    match command {
        Command::IsPrime(numbers) => {
            return Ok(each::run(numbers, work, each::verdicts)?.unwrap_or(Status::Success));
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
        Command::Next(Neighbour { n }) => output::line(
            wide::next_prime(n)
                .with_context(|| format!("there is no prime above {n} and below 2^128"))?,
        ),
        Command::Prev(Neighbour { n }) => output::line(
            wide::prev_prime(n).with_context(|| format!("there is no prime below {n}"))?,
        ),
        Command::Gaps { range, min, prove } => {
            gaps(range.span()?, min.map_or(Select::Records, Select::AtLeast), prove, work)
        }
        Command::Survey { range, shard, dir } => {
            let span = range.span()?;
            let narrow = span.narrow_part().filter(|_| span.wide_part().is_none());
            let span = narrow.with_context(|| {
                format!(
                    "a survey ends at 2^64-1, but the range reaches {}: use count and gaps",
                    span.high
                )
            })?;
            match shard.zip(dir) {
                Some((shard, dir)) => part(span, shard, &dir, work),
                None => summary(span, work),
            }
        }
        Command::Merge { dir, missing } => merge(&dir, missing),
        Command::Completions { shell } => usage::completions(shell),
        Command::Man => usage::man(),
    }
    .map(|()| Status::Success)
}

/// `work`, marked small if any algorithm gets through `span` in milliseconds.
fn sized(work: Work, span: Option<WideSpan>) -> Work {
    Work { small: span.is_none_or(|span| span.width() <= 100_000 && span.high < 1 << 24), ..work }
}

/// The error that a visitor broke with, if any.
fn ended(flow: ControlFlow<Result<()>>) -> Result<()> {
    flow.break_value().unwrap_or(Ok(()))
}

/// Goes on unless `result` is an error.
fn go_on(result: Result<()>) -> ControlFlow<Result<()>> {
    if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(result) }
}

fn gaps(span: WideSpan, select: Select, prove: bool, work: Work) -> Result<()> {
    /// Smaller gaps are so common that lines can wait for company; larger ones are written at once.
    const RARE_IN_LOGS: f64 = 7.0;
    const BUFFER: usize = 1 << 16;
    let common = matches!(select, Select::AtLeast(size) if (size as f64) < RARE_IN_LOGS * (span.low.max(1_000_000) as f64).ln());
    let (mut out, mut text) = (Output::stdout(), String::new());
    Work { bar: !(common && out.is_terminal()), ..sized(work, Some(span)) }.run(|watch| {
        let visit = |gap: wide::Gap| {
            // A `u64` is printed faster.
            _ = match [gap.size(), gap.lower, gap.upper].map(u64::try_from) {
                [Ok(size), Ok(lower), Ok(upper)] => writeln!(text, "{size} {lower} {upper}"),
                _ => writeln!(text, "{} {} {}", gap.size(), gap.lower, gap.upper),
            };
            if common && text.len() < BUFFER {
                return ControlFlow::Continue(());
            }
            go_on(watch.aside(|| out.write(text.drain(..).as_str().as_bytes())))
        };
        ended(survey::wide::for_each_gap_as(span, select, prove, &watch.progress, visit)?)
    })?;
    out.write(text.as_bytes())
}

fn summary(span: Span, work: Work) -> Result<()> {
    let summary = sized(work, Some(span.into()))
        .run(|watch| Ok(survey::summarize_with(span, &watch.progress)?))?;
    Output::stdout().write(summary.to_json().as_bytes())
}

fn part(span: Span, shard: Shard, dir: &Path, work: Work) -> Result<()> {
    let outcome = Work { prints: false, ..sized(work, Some(span.into())) }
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
