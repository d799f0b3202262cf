//! Which multipliers each level of E has.
//!
//! Above √t, long runs of r share one F(t/r). They are reflected: taking the pairs r·s ≤ t by s
//! gives, for any u < h,
//!
//! ```text
//! Σ[u < r ≤ h] f(r)·F(t/r) = F(h)·F(t/h) − F(u)·F(t/(u + 1)) + Σ[t/h < s ≤ t/(u + 1)] f(s)·F(t/s)
//! ```
//!
//! With u ≥ √t, the s are few, and are mostly r that the level has anyway.

use crate::parameters::Parameters;
use crate::roots::{divide, quotient, square_root};

/// The primes above the first number, and up to the second.
pub(super) type Primes = (u64, u64);

/// The bounds on one level's multipliers.
pub(super) struct Level {
    pub t: u128,
    /// The multipliers up to this are in D or Φ₀, or have a factor up to p.
    pub easy_above: u64,
    /// The largest multiplier whose position is at least p. It is the h above.
    pub last_with_primes: u64,
    /// The u above.
    pub reflected_above: u64,
}

impl Level {
    #[inline(always)]
    pub fn new(&Parameters { x, y, .. }: &Parameters, p: u64) -> Self {
        let t = divide(x, p);
        let over_p = divide(t, p);
        let easy_above = y.min(p.max(quotient(over_p, p)).max(y / p));
        let last_with_primes = over_p.min(y.into()) as u64;
        Self { t, easy_above, last_with_primes, reflected_above: easy_above.max(square_root(t)) }
    }

    /// The s of the reflection, if the level has one.
    #[inline(always)]
    pub fn reflected(&self) -> Option<Primes> {
        let Self { t, last_with_primes, reflected_above, .. } = *self;
        (reflected_above < last_with_primes)
            .then(|| (quotient(t, last_with_primes), quotient(t, reflected_above + 1)))
    }

    /// The primes r for which the sweep adds f(r)·F(t/r), as three sets that do not overlap, with
    /// how often each is added.
    #[inline(always)]
    pub fn swept(&self) -> [(Primes, i64); 3] {
        let first = (self.easy_above, self.reflected_above.min(self.last_with_primes));
        let second = self.reflected().unwrap_or((0, 0));
        let both = (first.0.max(second.0), first.1.min(second.1));
        if both.0 >= both.1 {
            return [(first, 1), (both, 2), (second, 1)];
        }
        [((first.0.min(second.0), both.0), 1), (both, 2), ((both.1, first.1.max(second.1)), 1)]
    }

    /// The larger primes of the multipliers that are `r` times another prime, up to `y`.
    #[inline(always)]
    pub fn partners(&self, r: u64, y: u64) -> Primes {
        (r.max(self.easy_above / r), y / r)
    }
}
