//! The timed work on numbers above 2^128.

use super::{gmp::Gmp, installed};
use anyhow::{Context, Result};
use num_bigint::BigUint;
use oddprimes::Progress;
use oddprimes::big::{self, Natural, Query, RandomPrimes};
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

/// What is done with each number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Work {
    /// The next prime after a random number.
    Next,
    /// The test of a prime.
    Test,
    /// The factors of a product of two primes of half the bits.
    Factor,
}

/// Some work on so many random numbers, always the same.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Each {
    pub work: Work,
    pub bits: u32,
    pub count: usize,
}

/// A random number of exactly so many `bits`.
pub fn random_number(source: &mut fastrand::Rng, bits: u32) -> BigUint {
    let top = BigUint::from(1u8) << (bits - 1);
    BigUint::new((0..bits.div_ceil(32)).map(|_| source.u32(..)).collect()) % &top + top
}

fn lowest_word(n: Natural) -> u64 {
    BigUint::from(n).iter_u64_digits().next().unwrap_or(0)
}

impl Each {
    pub fn numbers(self) -> Result<Vec<BigUint>> {
        let (source, progress) = (&mut fastrand::Rng::with_seed(2020), &Progress::new());
        let mut primes =
            RandomPrimes::new(self.bits / if self.work == Work::Factor { 2 } else { 1 }, 2020)?;
        let mut prime = || primes.draw(progress).map(BigUint::from);
        let mut one = || match self.work {
            Work::Next => Ok(random_number(source, self.bits)),
            Work::Test => Ok(prime()?),
            Work::Factor => Ok(prime()? * prime()?),
        };
        (0..self.count).map(|_| one()).collect()
    }

    /// Our work. Its answer is the sum of the primes that are found, modulo 2^64.
    pub fn ours(self) -> Result<impl Fn() -> Result<u64>> {
        let numbers =
            self.numbers()?.into_iter().map(Natural::try_from).collect::<Result<Vec<_>, _>>()?;
        let primes = move |n: &Natural, progress: &Progress| -> Result<Vec<Natural>> {
            Ok(match self.work {
                Work::Next => Vec::from_iter(big::next_prime(n, progress)?),
                Work::Test => {
                    Vec::from_iter(big::is_prime(n, progress)?.is_prime().then(|| n.clone()))
                }
                Work::Factor => big::factorize(n, progress)?.into_iter().map(|(p, _)| p).collect(),
            })
        };
        Ok(move || {
            numbers.iter().try_fold(0, |sum, n| {
                Ok(primes(n, &Progress::new())?
                    .into_iter()
                    .map(lowest_word)
                    .fold(sum, u64::wrapping_add))
            })
        })
    }

    /// The same by GMP, which does not factor.
    pub fn by_gmp(self) -> Result<impl Fn() -> Result<u64>> {
        let (gmp, numbers) = (gmp()?, self.numbers()?);
        let prime = move |n: &BigUint| match self.work {
            Work::Next => gmp.next_prime(n),
            _ => n.iter_u64_digits().next().filter(|_| gmp.is_probable_prime(n)).unwrap_or(0),
        };
        Ok(move || Ok(numbers.iter().map(&prime).fold(0, u64::wrapping_add)))
    }
}

pub fn gmp() -> Result<Gmp> {
    Gmp::load(&installed::library("gmp").context(installed::HOW_TO_GET)?)
}

/// Lists the tuplets of these `offsets` that start from 2^`bits` to `width` above, and counts them.
pub fn tuplets(offsets: &[u64], bits: u32, width: u64) -> Result<u64> {
    let (low, mut count) = (Natural::power(2, bits)?, 0);
    let high =
        low.checked_add(u128::from(width + offsets[offsets.len() - 1])).context("too large")?;
    _ = Query::offsets(low..=high, offsets)?.map_slices(
        &Progress::new(),
        |_, ()| {},
        |rows, ()| {
            count += std::hint::black_box(rows).len() as u64;
            ControlFlow::<()>::Continue(())
        },
    )?;
    Ok(count)
}
