//! The primes as a rayon parallel iterator.

use super::primes::primes;
use crate::tuning::least_part_width;
use rayon::prelude::*;
use std::ops::RangeBounds;
use support::span::Span;

/// The primes in `range`, as a rayon parallel iterator. `collect` keeps them ascending.
///
/// ```
/// # use wheel::*;
/// use rayon::prelude::*;
///
/// assert_eq!(par_primes(..2_000_000).sum::<u64>(), 142_913_828_922);
/// ```
pub fn par_primes(range: impl RangeBounds<u64>) -> impl ParallelIterator<Item = u64> {
    let halve = |part: Option<Span>| match part {
        Some(span) if span.width() / 2 >= least_part_width(span.width(), span.high) => {
            let lower = span.first(span.width() / 2);
            (Some(lower), Some(span.above(lower.high)))
        }
        _ => (part, None),
    };
    rayon::iter::split(Span::of(range), halve).flatten_iter().flat_map_iter(primes)
}
