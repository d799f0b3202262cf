//! The index test on one number.

use crate::divisors::{self, Divisor};
use oddindex::Index;

/// Whether `n` is prime.
///
/// ```
/// assert!(trialdiv::is_prime(1_000_003));
/// ```
pub fn is_prime(n: u64) -> bool {
    smallest_factor(n) == Some(n)
}

/// The smallest prime that divides `n`, which is `n` itself for a prime; `None` for 0 and 1.
///
/// ```
/// assert_eq!(trialdiv::smallest_factor(91), Some(7));
/// assert_eq!(trialdiv::smallest_factor(97), Some(97));
/// ```
pub fn smallest_factor(n: u64) -> Option<u64> {
    smallest_factor_up_to(n, u64::MAX)
}

/// [`smallest_factor`], if that is at most `limit`. No larger divisor is tried.
///
/// ```
/// assert_eq!(trialdiv::smallest_factor_up_to(91, 7), Some(7));
/// assert_eq!(trialdiv::smallest_factor_up_to(91, 6), None);
/// ```
pub fn smallest_factor_up_to(n: u64, limit: u64) -> Option<u64> {
    let factor = match Index::of(n) {
        _ if n < 2 => return None,
        Err(_) => 2,
        Ok(k) => {
            let (last, divides) = (n.isqrt().min(limit), |divisor: &Divisor| divisor.divides(k));
            let found = divisors::tabled(last).iter().copied().find(divides);
            let found = found.or_else(|| divisors::beyond_table(last).find(divides));
            found.map_or(n, |divisor| divisor.index.number())
        }
    };
    (factor <= limit).then_some(factor)
}
