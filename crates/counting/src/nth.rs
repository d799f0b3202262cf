//! The nth prime: π of a close estimate, and then a short sieve from there.

use crate::quantity::Quantity;
use crate::sweep::Meter;
use crate::up_to;
use support::{Cancelled, Progress};

/// The `n`th prime, counted from 1; `None` at once if `n` is 0 or `u64` has fewer primes.
///
/// ```
/// assert_eq!(counting::nth_prime(1), Some(2));
/// assert_eq!(counting::nth_prime(10_000_000_000), Some(252_097_800_623));
/// assert_eq!(counting::nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    nth_prime_after(n, 0)
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u64` has fewer.
///
/// ```
/// assert_eq!(counting::nth_prime_after(2, 11), Some(17));
/// ```
pub fn nth_prime_after(n: u64, after: u64) -> Option<u64> {
    support::unwatched(|progress| nth_prime_after_with(n, after, progress))
}

/// [`nth_prime_after`], watched and cancelled through `progress`.
///
/// ```
/// assert_eq!(counting::nth_prime_after_with(3, 0, &counting::Progress::new()), Ok(Some(5)));
/// ```
///
/// # Errors
///
/// If it is cancelled.
pub fn nth_prime_after_with(
    n: u64,
    after: u64,
    progress: &Progress,
) -> Result<Option<u64>, Cancelled> {
    let fewest_before = *wheel::prime_count_bounds(after).start();
    let Some(roughly) = wheel::near_nth_prime(fewest_before.saturating_add(n)).filter(|_| n > 0)
    else {
        return support::begin(progress, 0).map(|()| None);
    };
    let costs = [after, roughly].map(|x| Quantity::Count.nanoseconds(x.into()));
    let [first, second] = Meter::begin(progress, costs)?;
    let pi = |x: u64, meter| up_to::pi(x.into(), meter).map(|count| count as u64);
    let wanted = pi(after, first)? + n;
    let estimate = if after == 0 { Some(roughly) } else { wheel::near_nth_prime(wanted) };
    let Some(end) = estimate else { return Ok(None) };
    let prime = wheel::nth_prime_near(wanted, end, pi(end, second)?, progress)?;
    support::finish(progress);
    Ok(prime)
}
