//! A factorisation under way. A proof stops it early, and `factorize` takes it to the end.

use super::split::TRIAL_LIMIT;
use super::{Factors, split};
use crate::small_primes::odd_primes;

/// A factor that is still to be worked on. The order is that of the cost of its next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece {
    /// Whether it is composite, and only the sieve is left to try.
    is_hard: bool,
    /// If it is above 2^64, it has no factor up to `TRIAL_LIMIT`.
    number: u128,
    exponent: u32,
}

/// A number as the product of proved primes and of pieces.
pub(super) struct Pieces {
    pub primes: Factors,
    open: Vec<Piece>,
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
        Self { primes, open: vec![Piece { is_hard: false, number: n, exponent: 1 }] }
    }

    /// The cheapest piece.
    pub fn next_piece(&self) -> Option<Piece> {
        self.open.last().copied()
    }

    /// Takes one step on the cheapest piece; false if there is none.
    pub fn refine(&mut self) -> bool {
        let Some(Piece { is_hard, number, exponent }) = self.open.pop() else { return false };
        let piece = |number: u128| Piece { is_hard: false, number, exponent };
        let halves = |divisor: u128| [piece(divisor), piece(number / divisor)];
        if is_hard {
            self.open.extend(halves(split::surely(number)));
        } else if let Ok(narrow) = number.try_into() {
            for (p, times) in crate::factorize(narrow) {
                self.primes.insert(p.into(), exponent * times);
            }
        } else if super::is_prime(number) {
            self.primes.insert(number, exponent);
        } else if let Some((root, times)) = split::as_power(number) {
            self.open.push(Piece { exponent: exponent * times, ..piece(root) });
        } else if let Some(divisor) = split::quickly(number) {
            self.open.extend(halves(divisor));
        } else {
            self.open.push(Piece { is_hard: true, ..piece(number) });
        }
        self.open.sort_unstable_by(|a, b| b.cmp(a));
        true
    }
}
