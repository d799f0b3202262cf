//! The questions about one number of any size. Each answer below 2^128 is proved.

use super::question::Query;
use crate::error::Error;
use ::big::Natural;
use std::fmt;
use std::ops::Bound::{Excluded, Unbounded};
use support::Progress;

/// Whether a number is prime, and how surely. It displays as the command prints it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// It is 0, 1 or composite, for certain.
    NotPrime,
    /// It has passed the Baillie-PSW test, which no composite is known to. Only from 2^128 on.
    ProbablyPrime,
    /// It is proved prime.
    Prime,
}

impl Verdict {
    /// Whether the number is prime, with a proof or without.
    pub fn is_prime(self) -> bool {
        self != Self::NotPrime
    }

    /// The verdict on `n`, given whether it has `passed` the Baillie-PSW test.
    fn on(n: &Natural, passed: bool) -> Self {
        match n.to_u128() {
            Some(n) if passed && (n <= u64::MAX.into() || forms::has_proof(n)) => Self::Prime,
            None if passed => Self::ProbablyPrime,
            _ => Self::NotPrime,
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NotPrime => "not prime",
            Self::ProbablyPrime => "probably prime",
            Self::Prime => "prime",
        })
    }
}

/// Whether `n` is prime: proved below 2^128, and probably from there on.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn is_prime(n: &Natural, progress: &Progress) -> Result<Verdict, Error> {
    Ok(Verdict::on(n, ::big::is_probable_prime(n, progress)?))
}

/// [`is_prime`] of each of `numbers`, in order, at a higher throughput.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn is_prime_batch(numbers: &[Natural], progress: &Progress) -> Result<Vec<Verdict>, Error> {
    let passed = ::big::is_probable_prime_batch(numbers, progress)?;
    let verdict = |(n, passed)| Ok(support::advance(progress, 0).map(|()| Verdict::on(n, passed))?);
    numbers.iter().zip(passed).map(verdict).collect()
}

/// The smallest prime strictly above `n`; `None` if it would have too many bits.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn next_prime(n: &Natural, progress: &Progress) -> Result<Option<Natural>, Error> {
    first_to_hold_up(n, |n| Ok(::big::next_probable_prime(n, progress)?))
}

/// The largest prime strictly below `n`; `None` up to 2.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn prev_prime(n: &Natural, progress: &Progress) -> Result<Option<Natural>, Error> {
    first_to_hold_up(n, |n| Ok(::big::prev_probable_prime(n, progress)?))
}

/// The smallest prime strictly above `n` that is `residue` modulo `modulus`, if there is one.
///
/// # Errors
///
/// Unless `residue` is below `modulus`, or if it is cancelled through `progress`.
pub fn next_prime_in_class(
    n: &Natural,
    modulus: &Natural,
    residue: &Natural,
    progress: &Progress,
) -> Result<Option<Natural>, Error> {
    first_to_hold_up(n, |n| {
        first_of(Query::class((Excluded(n), Unbounded), modulus, residue)?, progress)
    })
}

/// The largest prime strictly below `n` that is `residue` modulo `modulus`, if there is one.
///
/// # Errors
///
/// Unless `residue` is below `modulus`, or if it is cancelled through `progress`.
pub fn prev_prime_in_class(
    n: &Natural,
    modulus: &Natural,
    residue: &Natural,
    progress: &Progress,
) -> Result<Option<Natural>, Error> {
    first_to_hold_up(n, |n| {
        first_of(Query::class(..n, modulus, residue)?.descending(true), progress)
    })
}

fn first_of(query: Query, progress: &Progress) -> Result<Option<Natural>, Error> {
    Ok(query.first(1).list(progress)?.numbers.pop())
}

/// The first of the probable primes that `step` leads to from `n` whose proof does not fail.
fn first_to_hold_up(
    n: &Natural,
    step: impl Fn(&Natural) -> Result<Option<Natural>, Error>,
) -> Result<Option<Natural>, Error> {
    let mut found = step(n)?;
    while let Some(refuted) = found.take_if(|n| !Verdict::on(n, true).is_prime()) {
        found = step(&refuted)?;
    }
    Ok(found)
}
