//! The nth prime: one count to a close estimate, then a short walk.

use super::estimate::{self, PRIMES_IN_U64};
use crate::{Cancelled, Progress};
use support::span::Span;

/// Up to this many primes are walked over without a count first.
const WALK: u64 = 2_000;

/// The `n`th prime, counted from 1; `None` at once if `n` is 0 or `u64` has fewer primes.
///
/// It takes as long as counting up to the answer, or down from 2^64 if that is nearer.
///
/// ```
/// assert_eq!(wheel::nth_prime(1), Some(2));
/// assert_eq!(wheel::nth_prime(1_000_000), Some(15_485_863));
/// assert_eq!(wheel::nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    nth_prime_after(n, 0)
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u64` has fewer.
///
/// ```
/// assert_eq!(wheel::nth_prime_after(2, 11), Some(17));
/// ```
pub fn nth_prime_after(n: u64, after: u64) -> Option<u64> {
    support::unwatched(|progress| nth_prime_after_with(n, after, progress))
}

/// [`nth_prime_after`], watched and cancelled through `progress`.
///
/// ```
/// assert_eq!(wheel::nth_prime_after_with(3, 0, &wheel::Progress::new()), Ok(Some(5)));
/// ```
pub fn nth_prime_after_with(
    n: u64,
    after: u64,
    progress: &Progress,
) -> Result<Option<u64>, Cancelled> {
    support::begin(progress, 0)?;
    let span = Span { low: 0, high: u64::MAX }.above(after);
    let Some(span) = span.filter(|&span| (1..=estimate::most_primes_in(span)).contains(&n)) else {
        return Ok(None);
    };
    let (passed, rest) = if n > PRIMES_IN_U64 / 2 && after < 1 << 63 {
        let available = PRIMES_IN_U64 - crate::count_with(..=after, progress)?;
        let Some(beyond) = available.checked_sub(n) else { return Ok(None) };
        let width = (beyond as f64 * (u64::MAX as f64).ln()) as u64;
        let top = span.last(width);
        let below = available - crate::count_with(top, progress)?;
        settle(span, top.low - 1, below, n - 1, progress)?
    } else {
        pass(span, n - 1, progress)?
    };
    Ok(rest
        .and_then(|rest| (passed..n).zip(crate::primes(rest)).find(|&(before, _)| before == n - 1))
        .map(|(_, prime)| prime))
}

/// Passes over at most `n` primes of `span`, and nearly that many if it has them. Returns how many,
/// and what is left of `span`.
pub(crate) fn pass(
    span: Span,
    n: u64,
    progress: &Progress,
) -> Result<(u64, Option<Span>), Cancelled> {
    if n <= WALK {
        return Ok((0, Some(span)));
    }
    let counted = span.first(estimate::width_holding(span.low, n));
    settle(span, counted.high, crate::count_with(counted, progress)?, n, progress)
}

/// Ends a [`pass`] that found `count` primes up to `end`: a little too many, or too few.
fn settle(
    span: Span,
    mut end: u64,
    mut count: u64,
    n: u64,
    progress: &Progress,
) -> Result<(u64, Option<Span>), Cancelled> {
    while count > n {
        let width = ((count - n) as f64 * (end as f64).ln() * 1.02) as u64 + 1_000;
        let back = Span { high: end, ..span }.last(width);
        count -= crate::count(back);
        support::advance(progress, 0)?;
        if back.low == span.low {
            return Ok((0, Some(span)));
        }
        end = back.low - 1;
    }
    let Some(rest) = span.above(end) else { return Ok((count, None)) };
    // A second pass is short beside the first, so the caller's progress is not started again.
    let (more, rest) = pass(rest, n - count, &Progress::new())?;
    Ok((count + more, rest))
}
