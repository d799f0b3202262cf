//! The nth prime: one count to a close estimate, then a short walk.

use super::primes::primes;
use super::skip::{Passed, pass, settle};
use crate::count::count_with;
use crate::estimate::{self, PRIMES_IN_U64};
use support::{Cancelled, Progress, span::Span};

/// The `n`th prime, counted from 1; `None` at once if `n` is 0 or `u64` has fewer primes.
///
/// It takes as long as counting up to the answer, or down from 2^64 if that is nearer.
///
/// ```
/// # use wheel::*;
/// assert_eq!(nth_prime(1), Some(2));
/// assert_eq!(nth_prime(1_000_000), Some(15_485_863));
/// assert_eq!(nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    nth_prime_after(n, 0)
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u64` has fewer.
///
/// ```
/// # use wheel::*;
/// assert_eq!(nth_prime_after(2, 11), Some(17));
/// ```
pub fn nth_prime_after(n: u64, after: u64) -> Option<u64> {
    support::unwatched(|progress| nth_prime_after_with(n, after, progress))
}

/// [`nth_prime_after`], watched and cancelled through `progress`.
///
/// ```
/// # use wheel::*;
/// assert_eq!(nth_prime_after_with(3, 0, &Progress::new()), Ok(Some(5)));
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
    let passed = if n > PRIMES_IN_U64 / 2 && after < 1 << 63 {
        let available = PRIMES_IN_U64 - count_with(..=after, progress)?;
        let Some(beyond) = available.checked_sub(n) else { return Ok(None) };
        let width = (beyond as f64 * (u64::MAX as f64).ln()) as u64;
        let top = span.last(width);
        let below = available - count_with(top, progress)?;
        settle(span, top.low - 1, below, n - 1, progress)?
    } else {
        pass(span, n - 1, progress)?
    };
    Ok(walk_to(n, passed))
}

/// The `n`th prime, for an n of at least 1, given that `found` primes lie up to an `end` near it.
/// `progress` can cancel the walk from there, but keeps its fraction.
pub fn nth_prime_near(
    n: u64,
    end: u64,
    found: u64,
    progress: &Progress,
) -> Result<Option<u64>, Cancelled> {
    /// This many primes are tested one by one in less time than a sieve takes to start.
    const FEW: u64 = 40;
    Ok(match found.checked_sub(n) {
        Some(beyond @ ..FEW) => {
            (0..=beyond).try_fold(end.saturating_add(1), |above, _| primality::prev_prime(above))
        }
        None if n - found < FEW => {
            (found..n).try_fold(end, |below, _| primality::next_prime(below))
        }
        _ => walk_to(n, settle(Span { low: 0, high: u64::MAX }, end, found, n - 1, progress)?),
    })
}

/// The `n`th prime of a span, all but a few of whose earlier primes are passed.
fn walk_to(n: u64, (passed, rest): Passed) -> Option<u64> {
    (passed..n).zip(primes(rest?)).find(|&(before, _)| before == n - 1).map(|(_, prime)| prime)
}
