//! The tasks of ours that several suites time.

use super::row::e;
use crate::measure::Task;
use crate::measure::sieving::{self, Use};
use anyhow::Result;
use oddprimes::forms::{self, Number, Search};
use oddprimes::{Factored, Integers, Pattern, Progress, Query, big};
use std::hint::black_box;
use std::ops::ControlFlow::Continue;

/// Our sieve on the window of that `width` at `low`.
pub fn sieve(what: Use, low: u64, width: u64) -> Task {
    Task::new(move || sieving::ours(what, low, low + width))
}

/// Counts by the algorithm of that `name`.
pub fn by_algorithm(name: &str, limit: u64) -> Task {
    let query = Query::primes(..=u128::from(limit)).algorithm(name.parse().expect("an algorithm"));
    Task::new(move || Ok(query.count(&Progress::new())? as u64))
}

/// Reads the primes to a `limit` in slices.
pub fn stream(limit: u64) -> Task {
    Task::new(move || {
        let mut count = 0;
        _ = oddprimes::wheel::for_each_slice(..=limit, |primes| {
            count += primes.len() as u64;
            Continue::<()>(())
        });
        Ok(count)
    })
}

pub fn pi(x: u64) -> Task {
    Task::new(move || Ok(oddprimes::counting::count(..=x)))
}

/// Lists the results of a `search` in order, and counts them.
pub fn listed<N: Number>(search: &Search<N>) -> Result<u64> {
    let mut count = 0;
    _ = search.for_each_slice(|results| {
        count += black_box(results).len() as u64;
        Continue::<()>(())
    });
    Ok(count)
}

/// The same for a `query`.
pub fn streamed(query: &big::Query) -> Result<u64> {
    let mut count = 0;
    let visit = |rows: &big::Rows<'_>, (): &mut ()| {
        count += black_box(rows).len() as u64;
        Continue::<()>(())
    };
    Ok(query.map_slices(&Progress::new(), |_, ()| {}, visit).map(|_| count)?)
}

/// The offsets of a densest pattern. Its first four, and its first seven, are one too.
pub const OFFSETS: [u64; 10] = [0, 2, 6, 8, 12, 18, 20, 26, 30, 32];

/// Lists the tuplets with so many of those offsets that start in the window of that `width` at 1e18.
pub fn tuplets(members: usize, width: u64) -> Task {
    let range = e(18)..=e(18) + width + OFFSETS[members - 1];
    Task::new(move || {
        listed(&forms::tuplet_starts(range.clone(), &Pattern::new(&OFFSETS[..members])?)?)
    })
}

/// Adds up the prime factors of the window of that `width` at `start`.
pub fn factors(start: u64, width: u64) -> Task {
    let add_up = |numbers: &Factored, sum: &mut u64| {
        let primes = (0..numbers.len()).flat_map(|place| numbers.factors(place));
        *sum = primes.fold(0, |sum, (p, _)| sum.wrapping_add(p as u64));
    };
    Task::new(move || {
        let (numbers, mut total) =
            (Integers::range(u128::from(start)..(start + width).into()), 0u64);
        _ = numbers.map_factors(&Progress::new(), add_up, |_, sum| {
            total = total.wrapping_add(*sum);
            Continue::<()>(())
        })?;
        Ok(total)
    })
}

/// Our command, which is built beside this program.
pub fn command(arguments: &str, input: impl Fn() -> String + 'static) -> Task {
    let binary = std::env::current_exe().unwrap_or_default().with_file_name("oddprimes");
    Task::program(&binary.to_string_lossy(), arguments, input)
}
