//! The oracle and the generator for `u128`.

use crate::uniform;
use num_bigint::BigUint;
use quickcheck::{Arbitrary, Gen};

/// A `u128` whose bit length is uniform; one in eight is next to a power of two.
#[derive(Clone, Copy, Debug)]
pub struct Wide(pub u128);

impl Arbitrary for Wide {
    fn arbitrary(source: &mut Gen) -> Self {
        let shape = uniform(source);
        let bits = u128::from(uniform(source)) << 64 | u128::from(uniform(source));
        let top = u128::MAX >> ((shape >> 8) % 128);
        Self(if shape.is_multiple_of(8) { top.saturating_sub(bits % 4) } else { bits & top })
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.0.shrink().map(Self))
    }
}

/// An endless, repeatable stream of numbers of exactly so many `bits`.
pub fn random_bits(seed: u64, bits: u32) -> impl Iterator<Item = u128> {
    let halves = crate::random(seed).zip(crate::random(!seed));
    halves.map(move |(high, low)| {
        (1 << 127 | u128::from(high) << 64 | u128::from(low)) >> (128 - bits)
    })
}

/// One round of Miller-Rabin on an odd `n` above 1.
pub fn is_wide_strong_probable_prime(n: u128, base: u128) -> bool {
    let (twos, big) = ((n - 1).trailing_zeros(), BigUint::from(n));
    let first = BigUint::from(base).modpow(&((n - 1) >> twos).into(), &big);
    let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % &big));
    first == 1u8.into() || squares.take(twos as usize).any(|x| x == (n - 1).into())
}

/// Miller-Rabin on the fifteen primes below 50. That is exact below 3·10^24, and above it fails
/// only on a number that was built for the purpose.
pub fn is_wide_prime(n: u128) -> bool {
    const BASES: [u128; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];
    let Err(_) = u64::try_from(n) else { return crate::is_prime(n as u64) };
    BASES.iter().all(|&base| !n.is_multiple_of(base))
        && BASES.iter().all(|&base| is_wide_strong_probable_prime(n, base))
}

/// The largest prime that is at most `n`.
pub fn wide_prime_up_to(n: u128) -> u128 {
    (0..=n).rev().find(|&n| is_wide_prime(n)).expect("a prime below")
}

/// Composites above 2^64 that are built to pass tests: `each` strong pseudoprimes to base 2 of the
/// form p·(2p − 1) and Carmichael numbers (6k + 1)(12k + 1)(18k + 1), near each of four sizes.
/// Each comes as its prime factors.
pub fn wide_pseudoprimes(each: usize) -> Vec<Vec<u128>> {
    let are_prime = |factors: &Vec<u128>| factors.iter().all(|&p| is_wide_prime(p));
    let fools = |factors: &Vec<u128>| is_wide_strong_probable_prime(factors.iter().product(), 2);
    let near = |bits: u32| {
        let pairs = (1u128 << (bits / 2)..).map(|p| vec![p, 2 * p - 1]);
        let triples = (1u128 << (bits / 3 - 3)..).map(|k| vec![6 * k + 1, 12 * k + 1, 18 * k + 1]);
        pairs.filter(are_prime).filter(fools).take(each).chain(triples.filter(are_prime).take(each))
    };
    [66, 84, 102, 126].into_iter().flat_map(near).collect()
}
