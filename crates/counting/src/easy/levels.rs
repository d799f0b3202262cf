//! Which primes q each level has, and the part of C that is not swept.
//!
//! Above √t, long runs of q share one π(t/q). They are reflected: counting the pairs q·r ≤ t by r
//! gives, for any u < y,
//!
//! ```text
//! Σ[u < q ≤ y] π(t/q) = π(y)·π(t/y) − π(u)·π(t/(u + 1)) + Σ[t/y < r ≤ t/(u + 1)] π(t/r)
//! ```
//!
//! With u ≥ √t, the r are few, and are mostly q that the level has anyway.

use super::lookup::{Lookup, Room};
use crate::parameters::Parameters;
use std::ops::Range;

/// The primes above the first number, and up to the second.
pub(super) type Primes = (u64, u64);

/// The leaves of one level that have a prime multiplier: π(t/q) for each q of either set.
pub(super) struct Swept {
    pub t: u64,
    pub sets: [Primes; 2],
}

impl Swept {
    /// The leaves of the level `p` in the term A.
    #[inline(always)]
    pub fn of_a(&Parameters { x, y, .. }: &Parameters, p: u64) -> Self {
        let t = x / p;
        let root = t.isqrt();
        Self { t, sets: [(p, root), (p.max(t / y), root)] }
    }

    /// The leaves of the level `p` in the term C.
    #[inline(always)]
    pub fn of_c(parameters: &Parameters, p: u64) -> Self {
        let (CLevel { t, easy_above, reflected_above }, y) =
            (CLevel::new(parameters, p), parameters.y);
        let reflected =
            if reflected_above < y { (t / y, t / (reflected_above + 1)) } else { (0, 0) };
        Self { t, sets: [(easy_above, reflected_above.min(y)), reflected] }
    }
}

/// Where the prime multipliers of a level of C begin, and where they are reflected.
struct CLevel {
    t: u64,
    easy_above: u64,
    reflected_above: u64,
}

impl CLevel {
    #[inline(always)]
    fn new(&Parameters { x, y, .. }: &Parameters, p: u64) -> Self {
        let t = x / p;
        let easy_above = p.max(t / (p * p)).max(y / p);
        Self { t, easy_above, reflected_above: easy_above.max(t.isqrt()) }
    }
}

/// What the levels of C at `places` in the primes add beside their [`Swept`] leaves.
pub(crate) fn unswept(lookup: &Lookup<'_>, places: Range<usize>) -> u64 {
    let mut room = Room::default();
    lookup.parameters.simd.run(
        #[inline(always)]
        || {
            let mut sum = 0u64;
            for place in places {
                sum = sum.wrapping_add(unswept_level(lookup, place, &mut room));
            }
            sum
        },
    )
}

#[inline(always)]
fn unswept_level(lookup: &Lookup<'_>, place: usize, room: &mut Room) -> u64 {
    let (tables, y) = (lookup.tables, lookup.parameters.y);
    let p = u64::from(tables.primes[place]);
    let CLevel { t, easy_above, reflected_above } = CLevel::new(lookup.parameters, p);
    if easy_above >= y {
        return 0;
    }
    // Each leaf has −j + 2 beside its π, with the sign of −μ(m). The level j is at the place j − 1.
    let mut signed_leaves = tables.between(easy_above, y).len() as u64;
    let mut sum = 0u64;
    if reflected_above < y {
        let (pi, u) = (|n: u64| tables.pi(n), reflected_above);
        sum = (pi(y) * pi(t / y)).wrapping_sub(pi(u) * pi(t / (u + 1)));
    }
    for q in tables.primes_between(p, y.isqrt()) {
        let second_primes = tables.between(q.max(easy_above / q), y / q);
        signed_leaves = signed_leaves.wrapping_sub(second_primes.len() as u64);
        sum = sum.wrapping_sub(lookup.sum(&tables.counts, t / q, second_primes, room));
    }
    sum.wrapping_add(signed_leaves.wrapping_mul(1u64.wrapping_sub(place as u64)))
}
