//! The seeded numbers that benchmarks and comparisons run on.

use fastrand::Rng;
use num_bigint::BigUint;
use oddprimes::Progress;
use oddprimes::big::{self, Natural};
use std::{sync::LazyLock, time::UNIX_EPOCH};

/// An endless, repeatable stream of uniform numbers.
pub fn random(seed: u64) -> impl Iterator<Item = u64> {
    let mut source = Rng::with_seed(seed);
    std::iter::repeat_with(move || source.u64(..))
}

/// A random number of exactly so many `bits`.
pub fn random_number(source: &mut Rng, bits: u32) -> BigUint {
    let top = BigUint::from(1u8) << (bits - 1);
    BigUint::new((0..bits.div_ceil(32)).map(|_| source.u32(..)).collect()) % &top + top
}

/// The same, up to 128 bits.
pub fn random_bits(source: &mut Rng, bits: u32) -> u128 {
    (source.u128(..) | 1 << 127) >> (128 - bits)
}

/// The largest prime up to a random number of so many `bits`, from 2 on.
pub fn random_prime(source: &mut Rng, bits: u32) -> BigUint {
    let above = Natural::try_from(random_number(source, bits) + 1u8).expect("within the limit");
    big::prev_prime(&above, &Progress::new()).ok().flatten().expect("2 at the least").into()
}

/// The first number from `draw` that no trial division decides.
fn first_rough(draw: impl FnMut() -> BigUint) -> BigUint {
    let is_rough = |n: &BigUint| oddprimes::primes(..1 << 20).all(|p| (n % p).bits() > 0);
    std::iter::repeat_with(draw).find(is_rough).expect("they are endless")
}

/// The first product of the `factors` that has more than so many `bits`.
fn product_passing(bits: u32, factors: impl Iterator<Item = u32>) -> BigUint {
    let mut products = factors.scan(BigUint::from(1u8), |product, factor| {
        *product *= factor;
        Some(product.clone())
    });
    products.find(|product| product.bits() > bits.into()).expect("they are endless")
}

/// The variable through which a run's seed is given, and is passed on to its workers.
pub const SEED_VARIABLE: &str = "ODDPRIMES_SEED";

/// That seed, or else one from the clock.
pub fn seed_of_this_run() -> u64 {
    static SEED: LazyLock<u64> = LazyLock::new(|| {
        let given = std::env::var(SEED_VARIABLE).ok().and_then(|text| text.parse().ok());
        given.unwrap_or_else(|| UNIX_EPOCH.elapsed().unwrap_or_default().as_secs())
    });
    *SEED
}

/// A kind of random number.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Any,
    Odd,
    Prime,
    /// A product of two primes of half the bits.
    Semiprime,
    /// A product of two primes, one of which has so many digits.
    Lopsided(u32),
    /// One without a factor below 2^20, and one of those that is k·2^e + 1 for a k of 40 bits.
    Rough,
    Proth,
    /// A multiple of 4, 9 or 25.
    Squared,
    /// An odd multiple of a prime up to 23.
    Easy,
    /// The least factorial that passes a size within a fifth of the bits, and likewise a power of a number below 1,000.
    Factorial,
    Power,
}

/// Some random numbers of one shape and size.
#[derive(Clone, Copy, Debug)]
pub struct Inputs {
    shape: Shape,
    bits: u32,
    count: usize,
    seed: u64,
}

impl Shape {
    /// `count` numbers of this shape and so many `bits`, always the same.
    pub fn of(self, bits: u32, count: usize) -> Inputs {
        Inputs { shape: self, bits, count, seed: 2020 }
    }

    /// Such numbers, but other ones in each run.
    pub fn fresh(self, bits: u32, count: usize) -> Inputs {
        Inputs { seed: seed_of_this_run(), ..self.of(bits, count) }
    }
}

impl Inputs {
    /// The numbers, in a type that holds them.
    pub fn numbers<N: TryFrom<BigUint>>(self) -> Vec<N> {
        let (source, bits) = (&mut Rng::with_seed(self.seed), self.bits);
        let mut one = || match self.shape {
            Shape::Any => random_number(source, bits),
            Shape::Odd => random_number(source, bits) | BigUint::from(1u8),
            Shape::Prime => random_prime(source, bits),
            Shape::Semiprime => random_prime(source, bits / 2) * random_prime(source, bits / 2),
            Shape::Lopsided(digits) => {
                let from = source.u128(10u128.pow(digits - 1)..10u128.pow(digits));
                let small = oddprimes::wide::next_prime(from).expect("far below 2^128");
                random_prime(source, bits - small.ilog2() - 1) * small
            }
            Shape::Rough => first_rough(|| random_number(source, bits)),
            Shape::Proth => first_rough(|| (random_number(source, 40) << (bits - 40)) + 1u8),
            Shape::Squared => random_number(source, bits - 5) * [4u8, 9, 25][source.usize(..3)],
            Shape::Easy => {
                (random_number(source, bits - 5) | BigUint::from(1u8))
                    * [3u8, 5, 7, 11, 13, 17, 19, 23][source.usize(..8)]
            }
            Shape::Factorial => product_passing(source.u32(bits * 4 / 5..=bits), 1..),
            Shape::Power => product_passing(
                source.u32(bits * 4 / 5..=bits),
                std::iter::repeat(source.u32(2..1_000)),
            ),
        };
        (0..self.count).map(|_| one().try_into().ok().expect("the type holds it")).collect()
    }

    /// The numbers as the lines of a file.
    pub fn lines(self) -> String {
        self.numbers::<BigUint>().iter().map(|n| format!("{n}\n")).collect()
    }
}
