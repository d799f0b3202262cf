//! Counting the primes below 2^64, and finding the nth.

use super::{surely, widened};
use crate::question::Query;
use std::ops::{Bound, RangeBounds};

/// The number of primes in `range`. Any range is legal; large ones use the current rayon pool.
///
/// It sieves a narrow range, and takes a wide one as a difference of two values of Gourdon's
/// formula, whichever is faster. [`wheel::count`] and [`counting::count`] each keep to one way.
///
/// ```
/// # use query::*;
/// assert_eq!(count(..=1_000_000_000_000), 37_607_912_018);
/// assert_eq!(count(u64::MAX - 100..), 3);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    surely(|progress| Query::primes(widened(range)).count(progress)) as u64
}

/// The `n`th prime, counted from 1; `None` at once if `n` is 0 or `u64` has fewer primes.
///
/// It takes about as long as [`count`] up to the answer.
///
/// ```
/// # use query::*;
/// assert_eq!(nth_prime(1), Some(2));
/// assert_eq!(nth_prime(10_000_000_000), Some(252_097_800_623));
/// assert_eq!(nth_prime(u64::MAX), None);
/// ```
pub fn nth_prime(n: u64) -> Option<u64> {
    nth_prime_after(n, 0)
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u64` has fewer.
///
/// ```
/// # use query::*;
/// assert_eq!(nth_prime_after(2, 11), Some(17));
/// ```
pub fn nth_prime_after(n: u64, after: u64) -> Option<u64> {
    let above = Query::primes(widened((Bound::Excluded(after), Bound::Unbounded)));
    surely(|progress| above.nth(n.into(), progress)).map(|prime| prime as u64)
}
