//! The test below 2^32, where a square fits in one word.
//!
//! It is that of Pomerance, Selfridge and Wagstaff (1980): strong tests to the bases 2, 3 and 5,
//! and their list of the few composites that pass all three. The tests run in step, and take so
//! little time that only a few trial divisions pay before them.

use crate::screen;
use modular::short::is_strong_to_all;

/// The strong pseudoprimes to all of those bases below 2^32 (OEIS A056915).
const PSEUDOPRIMES: [u32; 6] =
    [25_326_001, 161_304_001, 960_946_321, 1_157_839_381, 3_215_031_751, 3_697_278_427];

/// Odd primes tried before the first branch, and in all.
const FIRST_DIVISORS: usize = 8;
const DIVISORS: usize = 24;

/// Whether `n` is prime. It is above every trial divisor.
#[inline]
pub(crate) fn is_prime(n: u32) -> bool {
    !n.is_multiple_of(2)
        && !screen::divides::<0, FIRST_DIVISORS>(n.into())
        && !screen::divides::<FIRST_DIVISORS, DIVISORS>(n.into())
        && passes(n)
}

/// Whether `n` is prime, without trial division. It is odd and above every base.
#[inline]
pub(crate) fn passes(n: u32) -> bool {
    is_strong_to_all(n) && !PSEUDOPRIMES.contains(&n)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_listed_numbers_fool_them_and_are_composite() {
        for n in PSEUDOPRIMES {
            assert!(is_strong_to_all(n) && !testkit::is_prime(n.into()) && !is_prime(n));
        }
    }
}
