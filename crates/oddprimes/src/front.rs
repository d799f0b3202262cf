//! Rules that the command and the Python package share. They are not part of the public API.

use crate::{Error, Progress, wide};
use support::simd::{Level, Simd};

fn may_use_avx512() -> bool {
    Simd::best().level() >= Level::Avx512
}

/// [`is_prime_batch`](crate::is_prime_batch), within the cap on vector instructions.
pub fn verdicts(numbers: &[u64]) -> crate::Verdicts<'_> {
    crate::is_prime_batch(numbers).allow_avx512(may_use_avx512())
}

/// [`wide::is_prime`] of each of `numbers`, lazily, with the batch test before the proofs.
pub fn proved_verdicts(numbers: &[u128]) -> impl Iterator<Item = bool> {
    let probable = wide::is_probable_prime_batch(numbers).allow_avx512(may_use_avx512());
    let proved = |(&n, probable)| probable && (n <= u64::MAX.into() || wide::is_prime(n));
    numbers.iter().zip(probable).map(proved)
}

/// Of the `counts` of all classes, (residue, count) for each that is coprime to the modulus or
/// holds a prime.
pub fn shown_classes(counts: &[u64]) -> impl Iterator<Item = (u64, u64)> {
    let factors = crate::factorize(counts.len() as u64);
    let is_coprime = move |residue: u64| factors.iter().all(|&(p, _)| !residue.is_multiple_of(p));
    let classes = (0u64..).zip(counts.iter().copied());
    classes.filter(move |&(residue, count)| count > 0 || is_coprime(residue))
}

/// The `n`th prime above `after`, if it has at most [`nth_prime_bits`] bits.
pub fn nth_prime(n: u64, after: u128, progress: &Progress) -> Result<Option<u128>, Error> {
    match nth_prime_bits(after) {
        u64::BITS => Ok(crate::nth_prime_after_with(n, 0, progress)?.map(u128::from)),
        _ => wide::nth_prime_after_with(n, after, progress),
    }
}

/// Counted from the first prime, one past 2^64 would take minutes even to rule out.
pub fn nth_prime_bits(after: u128) -> u32 {
    if after == 0 { u64::BITS } else { u128::BITS }
}
