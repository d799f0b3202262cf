//! The questions about one number of any size. Each answer below 2^128 is proved.

use super::{question::Query, rows::Rows};
use crate::{error::Error, numbers::Numbers, tested::Tested};
use ::big::Natural;
use arith::{Function, big::Value};
use factor::big::Factors;
use std::ops::Bound::{Excluded, Unbounded};
use std::{fmt, time::Duration};
use support::{Progress, span::WideSpan};

const LAST_WORD: u128 = u64::MAX as u128;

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
    pub(super) fn on(n: &Natural, passed: bool) -> Self {
        match n.to_u128() {
            Some(n) if passed && (n <= u64::MAX.into() || factor::wide::is_prime(n)) => Self::Prime,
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
#[inline]
pub fn is_prime(n: &Natural, progress: &Progress) -> Result<Verdict, Error> {
    let surely = |is_prime: bool| if is_prime { Verdict::Prime } else { Verdict::NotPrime };
    Ok(match n.to_u128() {
        Some(word @ ..=LAST_WORD) => surely(primality::is_prime(word as u64)),
        Some(short) => surely(factor::wide::is_prime(short)),
        None => Verdict::on(n, ::big::is_probable_prime(n, progress)?),
    })
}

/// The smallest prime strictly above `n`; `None` if it would have too many bits.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn next_prime(n: &Natural, progress: &Progress) -> Result<Option<Natural>, Error> {
    nearest_prime(n, None, false, progress)
}

/// The largest prime strictly below `n`; `None` up to 2.
///
/// # Errors
///
/// If it is cancelled through `progress`.
pub fn prev_prime(n: &Natural, progress: &Progress) -> Result<Option<Natural>, Error> {
    nearest_prime(n, None, true, progress)
}

/// The nearest prime strictly above `n`, or below it if `downwards`, if there is one. With a `class`, which
/// is a modulus and a residue, it is the nearest of that class.
///
/// # Errors
///
/// Unless the residue is below the modulus, or if it is cancelled through `progress`.
#[inline]
pub fn nearest_prime(
    n: &Natural,
    class: Option<&[Natural; 2]>,
    downwards: bool,
    progress: &Progress,
) -> Result<Option<Natural>, Error> {
    let prime = match (n.to_u128().filter(|_| class.is_none()), downwards) {
        (Some(word @ ..=LAST_WORD), false) => primality::next_prime(word as u64).map(u128::from),
        (Some(word @ ..=LAST_WORD), true) => primality::prev_prime(word as u64).map(u128::from),
        (Some(short), false) => factor::wide::next_prime(short),
        (Some(short), true) => factor::wide::prev_prime(short),
        (None, _) => None,
    };
    prime.map_or_else(
        || search_nearest(n, class, downwards, progress),
        |prime| Ok(Some(prime.into())),
    )
}

/// The nearest probable prime of a class, if it is among the first candidates, as it nearly always is.
fn step_to_prime(n: u128, (modulus, residue): (u128, u128), downwards: bool) -> Option<u128> {
    const CANDIDATES: u128 = 512;
    let beyond = if downwards { WideSpan::of(..n) } else { WideSpan::of(n.checked_add(1)?..) };
    let query = crate::Query::class(beyond?, modulus, residue).ok()?.descending(downwards);
    Tested::new(&query, query.start_of(beyond?, modulus.saturating_mul(CANDIDATES))).next()
}

fn search_nearest(
    n: &Natural,
    class: Option<&[Natural; 2]>,
    downwards: bool,
    progress: &Progress,
) -> Result<Option<Natural>, Error> {
    let beyond = if downwards { (Unbounded, Excluded(n)) } else { (Excluded(n), Unbounded) };
    let found = match (class, downwards) {
        (Some([q, r]), _) => match n
            .to_u128()
            .zip(q.to_u128().zip(r.to_u128()))
            .and_then(|(n, class)| step_to_prime(n, class, downwards))
        {
            Some(prime) => Some(prime.into()),
            None => {
                Query::class(beyond, q, r)?.descending(downwards).first(1).list(progress)?.get(0)
            }
        },
        (None, false) => ::big::next_probable_prime(n, progress)?,
        (None, true) => ::big::prev_probable_prime(n, progress)?,
    };
    match found {
        Some(refuted) if !Verdict::on(&refuted, true).is_prime() => {
            search_nearest(&refuted, class, downwards, progress)
        }
        found => Ok(found),
    }
}

/// The primes that divide `n`, ascending, with their exponents. 0 and 1 have none.
///
/// The effort is bounded. For more or less of it, see [`Integers::timeout`](super::Integers::timeout).
///
/// # Errors
///
/// If a part of `n` is beyond reach, or the work is cancelled.
#[inline]
pub fn factorize(n: &Natural, progress: &Progress) -> Result<Factors, Error> {
    Ok(factor::big::factorize(n, progress)?)
}

/// The value of `function` at `n`.
///
/// # Errors
///
/// As for [`factorize`], unless the factors that are found first decide the value.
#[inline]
pub fn value(function: Function, n: &Natural, progress: &Progress) -> Result<Value, Error> {
    value_within(function, n, None, progress)
}

#[inline]
pub(super) fn value_within(
    function: Function,
    n: &Natural,
    timeout: Option<Duration>,
    progress: &Progress,
) -> Result<Value, Error> {
    match n.to_u128() {
        Some(short) => Ok(function.at(short).into()),
        None => Ok(arith::big::values(&[function], n, timeout, progress)?.remove(0)),
    }
}

/// The divisors of `n`, ascending, each as a row. For 0, which every number divides, there are none.
///
/// # Errors
///
/// As for [`factorize`], and if they would not fit in memory.
pub fn divisors(n: &Natural, progress: &Progress) -> Result<Rows<'static>, Error> {
    divisors_within(n, None, progress)
}

pub(super) fn divisors_within(
    n: &Natural,
    timeout: Option<Duration>,
    progress: &Progress,
) -> Result<Rows<'static>, Error> {
    let numbers = match n.to_u128() {
        Some(word @ ..=LAST_WORD) => Numbers::Narrow(factor::divisors(word as u64).into()),
        Some(short) => Numbers::Wide(arith::wide::divisors(short)?.into()),
        None => Numbers::Large(arith::big::divisors(n, timeout, progress)?.into()),
    };
    Ok(Rows(crate::Rows { numbers, columns: 1 }))
}

/// The least number whose powers give every unit modulo `n`, if there is one.
///
/// # Errors
///
/// From 2^128 on.
pub fn primitive_root(n: &Natural) -> Result<Option<Natural>, Error> {
    let short = n.to_u128().ok_or(Error::EndsAt2To128("primitive roots"))?;
    Ok(arith::wide::primitive_root(short).map(Natural::from))
}
