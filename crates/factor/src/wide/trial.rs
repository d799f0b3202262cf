//! Trial division of a `u128`, by multiplication as in the module for words.

use crate::small_primes::ODD_PRIMES;
use modular::inverse;

/// Trial division of a number above 2^64 goes this far, which takes so many odd primes.
pub(super) const TRIAL_LIMIT: u64 = 1 << 10;
const PRIMES: usize = 171;
const _: () = assert!((ODD_PRIMES[PRIMES] as u64) > TRIAL_LIMIT);

/// For each of those primes p, p⁻¹ modulo 2^128 and ⌊2^128/p⌋.
static TESTS: [(u128, u128); PRIMES] = {
    let (mut tests, mut place) = ([(0, 0); PRIMES], 0);
    while place < PRIMES {
        let (p, low) = (ODD_PRIMES[place] as u128, inverse(ODD_PRIMES[place] as u64) as u128);
        tests[place] = (low.wrapping_mul(2u128.wrapping_sub(low * p)), u128::MAX / p);
        place += 1;
    }
    tests
};

/// The primes up to 1,024 that divide a number, ascending, with their exponents. Each is sought only when it is asked for.
#[derive(Clone, Debug)]
pub struct SmallFactors {
    /// The number, which is not 0, over the powers that have been given.
    pub rest: u128,
    tried: usize,
}

impl SmallFactors {
    /// The small factors of `n`. 0 has none.
    #[inline]
    pub fn of(n: u128) -> Self {
        Self { rest: n.max(1), tried: 0 }
    }
}

impl Iterator for SmallFactors {
    type Item = (u128, u32);

    #[inline]
    fn next(&mut self) -> Option<(u128, u32)> {
        if let twos @ 1.. = self.rest.trailing_zeros() {
            self.rest >>= twos;
            return Some((2, twos));
        }
        let divides = |n: u128, (inverse, most): (u128, u128)| n.wrapping_mul(inverse) <= most;
        let place = (self.tried..PRIMES).find(|&place| divides(self.rest, TESTS[place]));
        self.tried = place.map_or(PRIMES, |place| place + 1);
        let (test, mut exponent) = (TESTS[place?], 0);
        while divides(self.rest, test) {
            (self.rest, exponent) = (self.rest.wrapping_mul(test.0), exponent + 1);
        }
        Some((ODD_PRIMES[place?].into(), exponent))
    }
}
