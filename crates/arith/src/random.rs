//! Primes drawn at random.

use std::{convert::Infallible, iter::FusedIterator};

/// No prime that can be drawn has this number of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a random prime has from 2 to {most} bits, not {bits}")]
pub struct BitsError {
    bits: u32,
    most: u32,
}

impl BitsError {
    pub(crate) fn check(bits: u32, most: u32) -> Result<(), Self> {
        if (2..=most).contains(&bits) { Ok(()) } else { Err(Self { bits, most }) }
    }
}

/// A prime of exactly that many `bits`, proved, and uniform among those if `draw` gives uniform words.
///
/// Each candidate is made of as many words as it needs, the lowest first. They are cut to its size,
/// and the top bit is set, and so is the lowest unless there are only two. Candidates are drawn until
/// one is prime. This rule is the same in every release. It does not run in constant time.
///
/// ```
/// # use arith::*;
/// let mut words = [8, 4].into_iter(); // for the candidates 9 and 13
/// assert_eq!(random_prime(4, || words.next().ok_or("no more")), Ok(Ok(13)));
/// ```
///
/// # Errors
///
/// The outer one unless `bits` is from 2 to 128. The inner one is that of `draw`, such as
/// `getrandom::u64`.
pub fn random_prime<E>(
    bits: u32,
    draw: impl FnMut() -> Result<u64, E>,
) -> Result<Result<u128, E>, BitsError> {
    BitsError::check(bits, u128::BITS).map(|()| draw_prime(bits, draw))
}

pub(crate) fn draw_prime<E>(
    bits: u32,
    mut draw: impl FnMut() -> Result<u64, E>,
) -> Result<u128, E> {
    loop {
        let words = (0..bits.div_ceil(64)).map(|word| Ok(u128::from(draw()?) << (64 * word)));
        let low_bits = words.sum::<Result<u128, E>>()? & u128::MAX >> (128 - bits);
        let candidate = low_bits | 1 << (bits - 1) | u128::from(bits > 2);
        if factor::wide::is_prime(candidate) {
            return Ok(candidate);
        }
    }
}

/// The generator SplitMix64, with its state. It is written out here, since a seed must give the same
/// words in every release, and no crate promises that.
#[derive(Clone, Debug)]
pub(crate) struct SplitMix(pub u64);

impl SplitMix {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}

/// An endless stream of [`random_prime`]s, with words from the generator SplitMix64. A `seed` gives
/// the same primes on every platform and in every release, so they are no secret.
///
/// ```
/// # use arith::*;
/// assert!(random_primes(20, 2020)?.take(9).all(|p| p >> 19 == 1));
/// # Ok::<(), BitsError>(())
/// ```
///
/// # Errors
///
/// Unless `bits` is from 2 to 128.
pub fn random_primes(bits: u32, seed: u64) -> Result<RandomPrimes, BitsError> {
    BitsError::check(bits, u128::BITS).map(|()| RandomPrimes { bits, words: SplitMix(seed) })
}

/// The iterator that [`random_primes`] returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct RandomPrimes {
    bits: u32,
    words: SplitMix,
}

impl Iterator for RandomPrimes {
    type Item = u128;

    fn next(&mut self) -> Option<u128> {
        draw_prime(self.bits, || Ok::<u64, Infallible>(self.words.next())).ok()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl FusedIterator for RandomPrimes {}
