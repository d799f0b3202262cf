//! A factorisation under way. A proof stops it early, and `factorize` takes it to the end.

use super::{Factors, SmallFactors, split};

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
    pub fn new(n: u128) -> Self {
        let (mut primes, mut small) = (Factors::default(), SmallFactors::of(n));
        // The rest is factored faster as a `u64`.
        while small.rest > u64::MAX.into()
            && let Some((p, exponent)) = small.next()
        {
            primes.push(p, exponent);
        }
        Self { primes, open: vec![Piece { is_hard: false, number: small.rest, exponent: 1 }] }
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
