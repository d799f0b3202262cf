//! The timed work on the functions of a range, and its plain rivals.

use crate::random::random;
use anyhow::Result;
use oddprimes::{Factored, Function, Integers, Progress, Query, arith::Integer};
use serde::{Deserialize, Serialize};
use std::hint::black_box;
use std::ops::ControlFlow;

/// The functions that a plain linear sieve is written for. Both sides store μ as `i8`, and the others
/// as `u32`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Tabled {
    Totient,
    LeastFactor,
    Mobius,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Job {
    /// A new array of the values from 0 to a limit.
    Array(Tabled, u32),
    ArrayByLinearSieve(Tabled, u32),
    /// The sum of the prime factors of a window, given as its start and its width.
    Factors(u64, u64),
    FactorsByLoop(u64, u64),
    /// The counts of the primes that are 1 modulo `modulus`, or of all for 1, at random points.
    Counts {
        points: usize,
        below: u64,
        modulus: u64,
    },
}

impl Job {
    pub fn run(self) -> Result<u64> {
        let progress = &Progress::new();
        Ok(match self {
            Self::Array(Tabled::Totient, limit) => ours::<u32>(Function::Totient, limit)?,
            Self::Array(Tabled::LeastFactor, limit) => ours::<u32>(Function::LeastFactor, limit)?,
            Self::Array(Tabled::Mobius, limit) => ours::<i8>(Function::Mobius, limit)?,
            Self::ArrayByLinearSieve(Tabled::Totient, limit) => linear_sieve(
                limit,
                0,
                |p| p - 1,
                |value, p, divides| value * (p - u32::from(!divides)),
            ),
            Self::ArrayByLinearSieve(Tabled::LeastFactor, limit) => {
                linear_sieve(limit, 0, |p| p, |_, p, _| p)
            }
            Self::ArrayByLinearSieve(Tabled::Mobius, limit) => linear_sieve(
                limit,
                2i8,
                |_| -1,
                |value, _, divides| if divides { 0 } else { -value },
            ),
            Self::Factors(start, width) => {
                let add_up = |numbers: &Factored, sum: &mut u64| {
                    let primes = (0..numbers.len()).flat_map(|place| numbers.factors(place));
                    *sum = primes.fold(0, |sum, (p, _)| sum.wrapping_add(p as u64));
                };
                let mut total = 0u64;
                _ = Integers::range(u128::from(start)..(start + width).into()).map_factors(
                    progress,
                    add_up,
                    |_, sum| {
                        total = total.wrapping_add(*sum);
                        ControlFlow::<()>::Continue(())
                    },
                )?;
                total
            }
            Self::FactorsByLoop(start, width) => {
                let add = |sum: u64, n: u64| {
                    oddprimes::factorize(n).iter().fold(sum, |sum, &(p, _)| sum.wrapping_add(p))
                };
                (start..start + width).fold(0, add)
            }
            Self::Counts { points, below, modulus } => {
                let points: Vec<u128> =
                    random(2020).take(points).map(|r| (r % below).into()).collect();
                let query = Query::class(.., modulus.into(), (1 % modulus).into())?;
                query.counts_up_to(&points, progress)?.iter().sum::<u128>() as u64
            }
        })
    }
}

fn ours<T: Integer + Into<i64>>(function: Function, limit: u32) -> Result<u64> {
    Ok(digest(&Integers::range(..=u128::from(limit)).values::<T>(function, &Progress::new())?))
}

/// An array's answer, from a few of its items.
fn digest<T: Copy + Into<i64>>(values: &[T]) -> u64 {
    black_box(values)[2..].iter().step_by(997).map(|&value| value.into()).sum::<i64>() as u64
}

/// The textbook linear sieve, which writes each composite once, from its least prime. `times` gets the
/// value at n, a prime p, and whether p divides n. No value is `unset`.
fn linear_sieve<T: Copy + PartialEq + Into<i64>>(
    limit: u32,
    unset: T,
    at_prime: impl Fn(u32) -> T,
    times: impl Fn(T, u32, bool) -> T,
) -> u64 {
    let (mut values, mut primes) = (vec![unset; limit as usize + 1], Vec::new());
    for n in 2..=limit {
        if values[n as usize] == unset {
            values[n as usize] = at_prime(n);
            primes.push(n);
        }
        let value = values[n as usize];
        for &p in &primes {
            let Some(slot) = values.get_mut(n as usize * p as usize) else { break };
            *slot = times(value, p, n % p == 0);
            if n % p == 0 {
                break;
            }
        }
    }
    digest(&values)
}
