//! The seeded numbers that benchmarks and comparisons run on.

use fastrand::Rng;
use num_bigint::BigUint;
use oddprimes::Progress;
use oddprimes::big::{self, Natural};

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

/// A kind of random number.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Any,
    Odd,
    Prime,
    /// A product of two primes of half the bits.
    Semiprime,
}

/// Some random numbers of one shape and size.
#[derive(Clone, Copy, Debug)]
pub struct Inputs {
    shape: Shape,
    bits: u32,
    count: usize,
}

impl Shape {
    /// `count` numbers of this shape and so many `bits`, always the same.
    pub fn of(self, bits: u32, count: usize) -> Inputs {
        Inputs { shape: self, bits, count }
    }
}

impl Inputs {
    /// The numbers, in a type that holds them.
    pub fn numbers<N: TryFrom<BigUint>>(self) -> Vec<N> {
        let (source, bits) = (&mut Rng::with_seed(2020), self.bits);
        let mut one = || match self.shape {
            Shape::Any => random_number(source, bits),
            Shape::Odd => random_number(source, bits) | BigUint::from(1u8),
            Shape::Prime => random_prime(source, bits),
            Shape::Semiprime => random_prime(source, bits / 2) * random_prime(source, bits / 2),
        };
        (0..self.count).map(|_| one().try_into().ok().expect("the type holds it")).collect()
    }

    /// The numbers as the lines of a file.
    pub fn lines(self) -> String {
        self.numbers::<BigUint>().iter().map(|n| format!("{n}\n")).collect()
    }
}
