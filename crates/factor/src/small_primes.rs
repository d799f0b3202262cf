//! The small primes that the methods go through again and again.

pub(crate) use trialdiv::ODD_PRIMES;

/// The odd primes below 2^14, ascending: twice as far as the largest factor base of the quadratic
/// sieve usually goes.
pub(crate) fn odd_primes() -> impl Iterator<Item = u64> + Clone {
    ODD_PRIMES.iter().map(|&p| p.into()).take_while(|&p| p < 1 << 14)
}
