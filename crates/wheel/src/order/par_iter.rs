//! The primes as a rayon parallel iterator.

use rayon::prelude::*;
use std::ops::RangeBounds;
use support::span::Span;

/// No part is split below this many numbers, since each part starts a sieve of its own.
const LEAST_WIDTH: u64 = 1 << 26;

/// The primes in `range`, as a rayon parallel iterator. `collect` keeps them ascending.
///
/// ```
/// use rayon::prelude::*;
///
/// assert_eq!(wheel::par_primes(..2_000_000).sum::<u64>(), 142_913_828_922);
/// ```
pub fn par_primes(range: impl RangeBounds<u64>) -> impl ParallelIterator<Item = u64> {
    let halve = |part: Option<Span>| match part {
        // Each part generates the primes up to the root, so it should be wider than that, unless
        // it is so narrow that its survivors are tested instead.
        Some(span) if span.width() / 2 >= least_width(span) => {
            let lower = span.first(span.width() / 2);
            (Some(lower), Some(span.above(lower.high)))
        }
        _ => (part, None),
    };
    rayon::iter::split(Span::of(range), halve).flatten_iter().flat_map_iter(crate::primes)
}

fn least_width(span: Span) -> u64 {
    let root = span.high.isqrt();
    if span.width() < root / 32 {
        1 << 16
    } else {
        LEAST_WIDTH.min(span.high / 16).max(root).max(1 << 20)
    }
}
