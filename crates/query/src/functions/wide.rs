//! Counting the primes up to 2^128 − 1, and finding the nth.

use crate::{error::Error, question::Query};
use std::ops::{Bound, RangeBounds};
use support::Progress;

/// The number of primes in `range`: by [`count`](crate::count) below 2^64, and by sieving and
/// testing above.
///
/// ```
/// # use query::*;
/// assert_eq!(wide::count((1 << 64) - 1_000..=(1 << 64) + 1_000), Ok(46));
/// assert!(wide::count(..10u128.pow(20)).is_err());
/// ```
///
/// # Errors
///
/// At once, if the range has more than 10^15 numbers above 2^64.
pub fn count(range: impl RangeBounds<u128>) -> Result<u64, Error> {
    count_with(range, &Progress::new())
}

/// [`count`], watched and cancelled through `progress`, which starts again at 2^64.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn count_with(range: impl RangeBounds<u128>, progress: &Progress) -> Result<u64, Error> {
    // Within reach, there are fewer than 2^64 primes.
    Ok(Query::primes(range).count(progress)? as u64)
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u128` has fewer.
///
/// ```
/// # use query::*;
/// let above = wide::nth_prime_after(3, (1 << 64) - 60);
/// assert_eq!(above, Ok(Some((1 << 64) + 37)));
/// ```
///
/// # Errors
///
/// If the answer lies more than about 10^15 beyond both `after` and 2^64.
pub fn nth_prime_after(n: u64, after: u128) -> Result<Option<u128>, Error> {
    nth_prime_after_with(n, after, &Progress::new())
}

/// [`nth_prime_after`], watched and cancelled through `progress`, which starts again at 2^64.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn nth_prime_after_with(
    n: u64,
    after: u128,
    progress: &Progress,
) -> Result<Option<u128>, Error> {
    Query::primes((Bound::Excluded(after), Bound::Included(u128::MAX))).nth(n, progress)
}
