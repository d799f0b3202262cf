//! The questions that both the sieve and the formula answer.

use crate::choice::{formula_for_count, formula_for_nth};
use std::ops::RangeBounds;
use support::{Cancelled, Progress, span::Span};

/// The number of primes in `range`. Any range is legal; large ones use the current rayon pool.
///
/// It sieves a narrow range, and takes a wide one as a difference of two values of Gourdon's
/// formula, whichever is faster. [`wheel::count`] and [`counting::count`] each keep to one way.
///
/// ```
/// assert_eq!(oddprimes::count(..=1_000_000_000_000), 37_607_912_018);
/// assert_eq!(oddprimes::count(u64::MAX - 100..), 3);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    support::unwatched(|progress| count_with(range, progress))
}

/// [`count`], watched and cancelled through `progress`.
///
/// ```
/// let progress = oddprimes::Progress::new();
/// std::thread::scope(|scope| {
///     let long = scope.spawn(|| oddprimes::count_with(.., &progress));
///     progress.cancel();
///     assert_eq!(long.join().unwrap(), Err(oddprimes::Cancelled));
/// });
/// ```
///
/// # Errors
///
/// If it is cancelled.
pub fn count_with(range: impl RangeBounds<u64>, progress: &Progress) -> Result<u64, Cancelled> {
    match Span::of((range.start_bound(), range.end_bound())).and_then(formula_for_count) {
        Some(_) => counting::count_with(range, progress),
        None => wheel::count_with(range, progress),
    }
}

/// The `n`th prime, counted from 1; `None` at once if `n` is 0 or `u64` has fewer primes.
///
/// It takes about as long as [`count`] up to the answer.
///
/// ```
/// assert_eq!(oddprimes::nth_prime(1), Some(2));
/// assert_eq!(oddprimes::nth_prime(10_000_000_000), Some(252_097_800_623));
/// assert_eq!(oddprimes::nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    nth_prime_after(n, 0)
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u64` has fewer.
///
/// ```
/// assert_eq!(oddprimes::nth_prime_after(2, 11), Some(17));
/// ```
pub fn nth_prime_after(n: u64, after: u64) -> Option<u64> {
    support::unwatched(|progress| nth_prime_after_with(n, after, progress))
}

/// [`nth_prime_after`], watched and cancelled through `progress`.
///
/// ```
/// assert_eq!(oddprimes::nth_prime_after_with(3, 0, &oddprimes::Progress::new()), Ok(Some(5)));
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
    match formula_for_nth(n, after) {
        Some(_) => counting::nth_prime_after_with(n, after, progress),
        None => wheel::nth_prime_after_with(n, after, progress),
    }
}
