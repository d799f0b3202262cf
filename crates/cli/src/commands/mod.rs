//! From arguments to library calls.

mod count;
mod each;
mod lines;
mod list;
mod nearest;
mod stored;
mod values;

use crate::args::{Command, Numbers};
use crate::output::{self, Output};
use crate::{Status, usage, work::Work};
use anyhow::{Result, anyhow};
use each::Answer;
use lines::Lines;
use oddprimes::Task;
use oddprimes::big::{Part, RandomPrimes};
use std::{io::IsTerminal, num::NonZeroU64};

pub fn run(command: Command, threads: Option<NonZeroU64>, bar: bool) -> Result<Status> {
    let work = Work { threads, small: false, prints: true, bar, timeout: None };
    match command {
        Command::IsPrime { numbers, quiet } => {
            let answer = &|part: &Part<'_>, lines: &mut Lines| lines.verdicts(part, quiet);
            return print_each(numbers, Work { prints: !quiet, ..work }, (Task::Test, answer));
        }
        Command::Divisors { numbers, effort } => {
            let work = Work { timeout: effort.timeout, ..work };
            return print_each(numbers, work, (Task::Factor, &|part, lines| lines.divisors(part)));
        }
        Command::PrimitiveRoot(numbers) => {
            return print_each(
                numbers,
                work,
                (Task::Factor, &|part, lines| lines.primitive_roots(part)),
            );
        }
        Command::Values(given) => return values::run(given, work),
        Command::Random { bits, count, seed } => random(bits, count, seed, work),
        Command::Factor { numbers, every, effort, exponents, exponents_or_help, .. } => {
            let work = Work { timeout: effort.timeout, ..work };
            let (exponents, out) = (exponents || exponents_or_help, &mut Output::stdout());
            let answer: Answer<'_> = (Task::Factor, &|part, lines| lines.factors(part, exponents));
            if let Some(range) = every.range()? {
                return each::of_range(range, work, out, answer);
            }
            let is_typed = numbers.numbers.is_empty()
                && numbers.input.is_none()
                && std::io::stdin().is_terminal();
            if !(exponents_or_help && is_typed) {
                return each::run(numbers, true, work, out, answer);
            }
            usage::help_of("factor")
        }
        Command::Count(count) => count::run(&count, work),
        Command::List(list) => list::primes(&list, work),
        Command::Search(search) => list::solutions(&search, work),
        Command::Sum(sum) => count::sum(&sum, work),
        Command::Nth { n, after, prove } => count::nth(n, after, prove, work),
        Command::Next(neighbour) => nearest::run(neighbour, false, work),
        Command::Prev(neighbour) => nearest::run(neighbour, true, work),
        Command::Gaps { range, min, output, part } => {
            list::gaps(&range, min, output.as_deref(), &part, work)
        }
        Command::Survey { range, shard, dir } => stored::survey(&range, shard.zip(dir), work),
        Command::Merge { dir, missing } => stored::merge(&dir, missing),
        Command::Completions { shell } => usage::completions(shell),
        Command::Man => usage::man(),
    }
    .map(|()| Status::Success)
}

fn print_each(numbers: Numbers, work: Work, answer: Answer<'_>) -> Result<Status> {
    each::run(numbers, false, work, &mut Output::stdout(), answer)
}

fn random(bits: u32, count: u64, seed: Option<u64>, work: Work) -> Result<()> {
    let mut primes = RandomPrimes::new(bits, seed.unwrap_or(0))?;
    let draw = |bytes: &mut [u8]| {
        getrandom::fill(bytes).map_err(|error| anyhow!("the system's generator failed: {error}"))
    };
    work.paced(Task::Search.pace(bits)).run(|watch| {
        (0..count).try_for_each(|_| {
            let prime = match seed {
                Some(_) => primes.draw(watch.progress)?,
                None => primes.draw_from_bytes(draw, watch.progress)??,
            };
            watch.aside(|| output::line(prime))
        })
    })
}
