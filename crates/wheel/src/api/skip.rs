//! Passing over many primes by counting them, which is faster than decoding them.

use crate::count::{count, count_with};
use crate::{estimate, tuning::NEAR_ENOUGH};
use support::{Cancelled, Progress, span::Span};

/// How many primes were passed over, and what is left of the span.
pub(super) type Passed = (u64, Option<Span>);

/// Passes over at most the first `n` primes of `span`, and nearly that many if it has them.
pub(super) fn pass(span: Span, n: u64, progress: &Progress) -> Result<Passed, Cancelled> {
    if n <= NEAR_ENOUGH {
        return Ok((0, Some(span)));
    }
    let counted = span.first(estimate::width_holding(span.low, n));
    settle(span, counted.high, count_with(counted, progress)?, n, progress)
}

/// Ends a [`pass`] over `n` primes that has counted `found` of them up to `end`, which may be a
/// little too many or too few.
pub(super) fn settle(
    span: Span,
    mut end: u64,
    mut found: u64,
    n: u64,
    progress: &Progress,
) -> Result<Passed, Cancelled> {
    while found > n {
        let width = ((found - n) as f64 * (end as f64).ln() * 1.02) as u64 + 1_000;
        let back = Span { high: end, ..span }.last(width);
        found -= support::within(progress, || count_with(back, progress))?;
        if back.low == span.low {
            return Ok((0, Some(span)));
        }
        end = back.low - 1;
    }
    let Some(rest) = span.above(end) else { return Ok((found, None)) };
    // A second pass is short beside the first, so the caller's progress is not started again.
    let (more, rest) = support::within(progress, || pass(rest, n - found, progress))?;
    Ok((found + more, rest))
}

/// As [`pass`], over the last `n` primes.
pub(super) fn pass_back(span: Span, n: u64) -> Passed {
    // Each count aims a little short, since one that finds too many is wasted.
    let (mut passed, mut rest, mut aim) = (0, Some(span), 0.99);
    while let Some(span) = rest.filter(|_| n - passed > NEAR_ENOUGH) {
        let top = span.last(estimate::width_holding_below(span.high, (n - passed) as f64 * aim));
        match count(top) {
            found if found <= n - passed => (passed, rest) = (passed + found, span.below(top.low)),
            _ => aim /= 2.0,
        }
    }
    (passed, rest)
}
