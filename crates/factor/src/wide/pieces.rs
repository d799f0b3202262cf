//! A factorisation under way. A proof stops it early, and `factorize` takes it to the end.

use super::{Factors, split};
use crate::{TRIAL_LIMIT, small_primes::odd_primes};

/// A number as the product of proved primes and of pieces that are still to be factored.
pub(super) struct Pieces {
    pub primes: Factors,
    /// Each with its exponent. One above 2^64 has no factor up to `TRIAL_LIMIT`.
    open: Vec<(u128, u32)>,
}

impl Pieces {
    /// `n`, after trial division.
    pub fn new(mut n: u128) -> Self {
        let mut primes = Factors::default();
        for p in [2].into_iter().chain(odd_primes()).take_while(|&p| p <= TRIAL_LIMIT) {
            // The rest is factored faster as a `u64`.
            if n <= u64::MAX.into() {
                break;
            }
            while n.is_multiple_of(p.into()) {
                primes.insert(p.into(), 1);
                n /= u128::from(p);
            }
        }
        Self { primes, open: vec![(n, 1)] }
    }

    /// Takes one step on the smallest piece, which is the cheapest; false if there is none.
    pub fn refine(&mut self) -> bool {
        self.open.sort_unstable_by(|a, b| b.cmp(a));
        let Some((piece, exponent)) = self.open.pop() else { return false };
        if let Ok(piece) = piece.try_into() {
            for (p, times) in crate::factorize(piece) {
                self.primes.insert(p.into(), exponent * times);
            }
        } else if super::is_prime(piece) {
            self.primes.insert(piece, exponent);
        } else if let Some((root, times)) = split::as_power(piece) {
            self.open.push((root, exponent * times));
        } else {
            let divisor = split::divisor(piece);
            self.open.extend([(divisor, exponent), (piece / divisor, exponent)]);
        }
        true
    }
}
