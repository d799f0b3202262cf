//! Counting the primes up to 2^128 − 1, and finding the nth.

use crate::{
    error::Error,
    question::{Need, Query},
};
use std::ops::{Bound, RangeBounds};
use support::{Progress, span::WideSpan};

/// The number of primes in `range`: by Gourdon's formula up to 10^24, or by sieving and testing,
/// whichever is faster. [`Query::count`] also gives the counts that pass `u64`.
///
/// ```
/// # use query::*;
/// assert_eq!(wide::count((1 << 64) - 1_000..=(1 << 64) + 1_000), Ok(46));
/// assert!(wide::count(..10u128.pow(21)).is_err());
/// ```
///
/// # Errors
///
/// At once, if the range has more than 10^15 numbers above 10^24. Also if the count does not fit,
/// as from 8.7·10^20 on; that too comes at once, unless the count is within a millionth of 2^64.
pub fn count(range: impl RangeBounds<u128>) -> Result<u64, Error> {
    count_with(range, &Progress::new())
}

/// [`count`], watched and cancelled through `progress`, which starts again where a sieve takes over.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn count_with(range: impl RangeBounds<u128>, progress: &Progress) -> Result<u64, Error> {
    let (query, too_many) = (Query::primes(range), Error::DoesNotFit { bits: u64::BITS });
    let is_far_too_many = |span: WideSpan| {
        span.width() > u64::MAX.into() && wheel::expected_primes(span) > 1.000_001 * u64::MAX as f64
    };
    if query.span.is_some_and(is_far_too_many) {
        return query.estimate(Need::Count).and(Err(too_many));
    }
    query.count(progress)?.try_into().map_err(|_| too_many)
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
/// If the answer lies more than about 10^15 beyond both `after` and 10^24.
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
    Query::primes((Bound::Excluded(after), Bound::Included(u128::MAX))).nth(n.into(), progress)
}
