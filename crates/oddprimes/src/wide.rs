//! Numbers up to 2^128 − 1.
//!
//! | Above 2^64 | Functions |
//! |---|---|
//! | proved | [`is_prime`], [`next_prime`], [`prev_prime`], [`factorize`]; any search after [`proved`](crate::Search::proved) |
//! | probable | [`is_probable_prime`] and its batch; [`count`], [`nth_prime_after`], [`primes`], [`search`], the classes, tuplets and gaps |
//!
//! A *probable* prime passes the Baillie-PSW test, which no composite is known to. Below 2^64 every
//! answer is certain.
//!
//! ```
//! use oddprimes::wide;
//!
//! assert_eq!(wide::factorize(10u128.pow(38) - 1).last(), Some(&(1_111_111_111_111_111_111, 1)));
//! assert_eq!(wide::prev_prime(u128::MAX), Some(u128::MAX - 158));
//! assert_eq!(wide::count(u128::MAX - 9_999..), Ok(114));
//! ```

use crate::Error;
pub use factor::wide::{Factors, factorize, is_prime, next_prime, prev_prime};
pub use forms::wide::{
    count_classes, count_classes_with, primes, primes_in_class, search, tuplet_starts,
};
pub use primality::wide::{Verdicts, is_probable_prime, is_probable_prime_batch};
use std::ops::RangeBounds;
use support::{Progress, span::WideSpan};
#[cfg(feature = "survey")]
pub use survey::wide::{Gap, for_each_gap, for_each_gap_with};

/// The most numbers above 2^64 whose primes are counted. At this width it takes months.
const MOST_SIEVED: u128 = 10u128.pow(15);

/// The number of primes in `range`: by [`count`](crate::count) below 2^64, and by sieving and
/// testing above.
///
/// ```
/// assert_eq!(oddprimes::wide::count((1 << 64) - 1_000..=(1 << 64) + 1_000), Ok(46));
/// assert!(oddprimes::wide::count(..10u128.pow(20)).is_err());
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
    let span = WideSpan::of(range);
    check_reach(span)?;
    let below = match span.and_then(WideSpan::narrow_part) {
        Some(below) => crate::count_with(below, progress)?,
        None => 0,
    };
    match span.and_then(WideSpan::wide_part) {
        Some(above) => Ok(below + primes(above).count_with(progress)?),
        None => Ok(below),
    }
}

/// Refuses a range whose primes are too many to count.
#[doc(hidden)]
pub fn check_reach(span: Option<WideSpan>) -> Result<(), Error> {
    let above = span.and_then(WideSpan::wide_part).map_or(0, WideSpan::width);
    if above > MOST_SIEVED { Err(Error::OutOfReach) } else { Ok(()) }
}

/// The `n`th prime strictly above `after`, counted from 1; `None` if `n` is 0 or `u128` has fewer.
///
/// ```
/// let above = oddprimes::wide::nth_prime_after(3, (1 << 64) - 60);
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
    mut n: u64,
    after: u128,
    progress: &Progress,
) -> Result<Option<u128>, Error> {
    let Some(rest) = WideSpan::of(after..).and_then(|all| all.above(after)).filter(|_| n > 0)
    else {
        return Ok(None);
    };
    let above = rest.wide_part().expect("it ends at the top");
    let check = |n: u64| check_reach(Some(above.first(width_holding(above.low, n))));
    if let Some(below) = rest.narrow_part() {
        let most_below = *wheel::prime_count_bounds(u64::MAX).end()
            - *wheel::prime_count_bounds(after as u64).start();
        check(n.saturating_sub(most_below.min(below.width())))?;
        if let Some(prime) = crate::nth_prime_after_with(n, after as u64, progress)? {
            return Ok(Some(prime.into()));
        }
        n -= crate::count_with(below, progress)?;
    }
    check(n)?;
    nth_of(above, n, progress)
}

/// About how many numbers from `low` on hold `n` primes.
fn width_holding(low: u128, n: u64) -> u128 {
    (n as f64 * (low as f64).ln()) as u128
}

/// Counts its way to near the `n`th prime of `span`, and lists the last few.
fn nth_of(span: WideSpan, mut n: u64, progress: &Progress) -> Result<Option<u128>, Error> {
    const LISTED: u64 = 1_000;
    let (mut rest, mut aim, mut is_first) = (span, 1.0, true);
    while n > LISTED {
        // Each count aims a little short, since one that finds too many is wasted.
        let short = (n as f64 - 4.0 * (n as f64).sqrt()) * aim;
        let part = rest.first(width_holding(rest.low, short as u64));
        // The later counts are short beside the first, and do not start the progress again.
        let count = || primes(part).count_with(progress);
        let found =
            if std::mem::take(&mut is_first) { count() } else { support::within(progress, count) }?;
        match rest.above(part.high) {
            _ if found >= n => aim /= 2.0,
            Some(later) => (rest, n) = (later, n - found),
            None => return Ok(None),
        }
    }
    Ok(primes(rest).iter().nth(n as usize - 1))
}
