//! The timed work on linear forms and on numbers above 2^64.

use anyhow::Result;
use oddprimes::forms::{self, Number, Search};
use oddprimes::{Forms, Pattern, wide};
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

/// A question for the `forms` crate. Its answer is the number of results.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Sought {
    /// The tuplets of these offsets that start from `low` to `high`.
    Tuplets {
        offsets: Vec<u64>,
        low: u64,
        high: u64,
    },
    /// The primes that are 1 modulo `modulus`.
    Class {
        modulus: u64,
        low: u64,
        high: u64,
    },
    SophieGermain(u64),
    Window {
        low: u128,
        high: u128,
    },
}

impl Sought {
    /// Counts the results, or has them `listed` in order.
    pub fn run(&self, listed: bool) -> Result<u64> {
        Ok(match *self {
            Self::Tuplets { ref offsets, low, high } => {
                let (pattern, reach) = (Pattern::new(offsets)?, offsets[offsets.len() - 1]);
                results(&forms::tuplet_starts(low..=high + reach, &pattern)?, listed)
            }
            Self::Class { modulus, low, high } => {
                results(&forms::primes_in_class(low..=high, modulus, 1)?, listed)
            }
            Self::SophieGermain(limit) => {
                results(&oddprimes::search(..=limit, &Forms::new([(1, 0), (2, 1)])?)?, listed)
            }
            Self::Window { low, high } => results(&forms::wide::primes(low..=high), listed),
        })
    }
}

fn results<N: Number>(search: &Search<N>, listed: bool) -> u64 {
    if !listed {
        return search.count();
    }
    let mut count = 0;
    _ = search.for_each_slice(|results| {
        count += std::hint::black_box(results).len() as u64;
        ControlFlow::<()>::Continue(())
    });
    count
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Shape {
    Any,
    Odd,
    Prime,
    /// A product of two primes of half the bits.
    Semiprime,
}

/// So many random numbers, always the same.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct WideInputs {
    pub shape: Shape,
    pub bits: u32,
    pub count: usize,
}

/// A random number of exactly so many `bits`.
pub fn random_bits(source: &mut fastrand::Rng, bits: u32) -> u128 {
    (source.u128(..) | 1 << 127) >> (128 - bits)
}

/// The largest prime up to a random number of so many `bits`, from 2 on.
pub fn random_prime(source: &mut fastrand::Rng, bits: u32) -> u128 {
    (2..=random_bits(source, bits))
        .rev()
        .find(|&n| wide::is_probable_prime(n))
        .expect("2 at the least")
}

impl WideInputs {
    pub fn numbers(self) -> Vec<u128> {
        let (source, bits) = (&mut fastrand::Rng::with_seed(2020), self.bits);
        let mut one = || match self.shape {
            Shape::Any => random_bits(source, bits),
            Shape::Odd => random_bits(source, bits) | 1,
            Shape::Prime => random_prime(source, bits),
            Shape::Semiprime => random_prime(source, bits / 2) * random_prime(source, bits / 2),
        };
        (0..self.count).map(|_| one()).collect()
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum WideFunction {
    IsProbablePrime,
    Batch,
    MachinePrime,
    IsPrime,
    Factorize,
}

impl WideFunction {
    /// The sum of the primes among `numbers`, or of the different factors of each, modulo 2^64.
    pub fn apply(self, numbers: &[u128]) -> u64 {
        let (each, add) = (numbers.iter().copied(), |sum: u64, n: u128| sum.wrapping_add(n as u64));
        match self {
            Self::IsProbablePrime => each.filter(|&n| wide::is_probable_prime(n)).fold(0, add),
            Self::Batch => {
                let verdicts = wide::is_probable_prime_batch(numbers);
                each.zip(verdicts).map(|(n, prime)| n * u128::from(prime)).fold(0, add)
            }
            Self::MachinePrime => each.filter(|&n| machine_prime::is_prime_128(n)).fold(0, add),
            Self::IsPrime => each.filter(|&n| wide::is_prime(n)).fold(0, add),
            Self::Factorize => each.flat_map(wide::factorize).map(|(p, _)| p).fold(0, add),
        }
    }
}
