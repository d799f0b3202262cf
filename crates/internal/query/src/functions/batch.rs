//! The batch tests, kept within the cap on vector instructions.

use std::{iter::FusedIterator, slice};
use support::simd::Simd;

/// Whether each of `numbers` is prime, in order, at up to several times the throughput of testing
/// them one by one. It uses AVX-512 where the CPU has it and `ODDPRIMES_SIMD` allows it.
///
/// ```
/// # use query::*;
/// assert!(is_prime_batch(&[91, 97, (1 << 61) - 1]).eq([false, true, true]));
/// ```
pub fn is_prime_batch(numbers: &[u64]) -> primality::Verdicts<'_> {
    primality::is_prime_batch(numbers).allow_lanes(Simd::best().factor_bits())
}

/// Whether each of `numbers` is prime, in order and for certain. They are tested together, and each
/// one above 2^64 that passes is then proved.
///
/// ```
/// # mod wide { pub use query::is_prime_batch_wide as is_prime_batch; }
/// assert!(wide::is_prime_batch(&[97, (1 << 89) - 1, u128::MAX]).eq([true, true, false]));
/// ```
pub fn is_prime_batch_wide(numbers: &[u128]) -> ProvedVerdicts<'_> {
    let probable = primality::wide::is_probable_prime_batch(numbers);
    ProvedVerdicts {
        numbers: numbers.iter(),
        probable: probable.allow_lanes(Simd::best().factor_bits()),
    }
}

/// The iterator that `wide::is_prime_batch` returns.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct ProvedVerdicts<'a> {
    numbers: slice::Iter<'a, u128>,
    probable: primality::Verdicts<'a, u128>,
}

impl Iterator for ProvedVerdicts<'_> {
    type Item = bool;

    #[inline]
    fn next(&mut self) -> Option<bool> {
        let (&n, is_probable) = (self.numbers.next()?, self.probable.next()?);
        Some(is_probable && (n <= u64::MAX.into() || factor::wide::is_prime(n)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.numbers.size_hint()
    }
}

impl ExactSizeIterator for ProvedVerdicts<'_> {}
impl FusedIterator for ProvedVerdicts<'_> {}
