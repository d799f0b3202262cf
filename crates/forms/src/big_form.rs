//! Forms whose values are too large for a `u128`.

use primality::Tests;
use std::{fmt::Debug, panic::RefUnwindSafe};
use support::Cancelled;

/// A form a·n + b whose values are above 2^64 for every n that is searched, and may have any size.
///
/// The sieve needs only residues, so this crate does no arithmetic on such numbers. They are given
/// as words, the lowest first.
pub trait BigForm: Debug + Send + Sync + RefUnwindSafe {
    /// The multiplier a.
    fn multiplier(&self) -> &[u64];

    /// The value at `n`.
    fn value(&self, n: u128) -> Vec<u64>;

    /// Whether some number above 1 divides every value.
    fn has_common_factor(&self) -> bool;

    /// The natural logarithm of the value at `n`.
    fn log(&self, n: u128) -> f64;

    /// About the cycles of the test to base 2 of a value with this `log`.
    fn test_cycles(&self, log: f64) -> f64;

    /// Whether the value at each of `ns` passes the `tests`. `go_on` is asked now and then.
    fn passes(
        &self,
        ns: &[u128],
        tests: Tests,
        go_on: &(dyn Fn() -> Result<(), Cancelled> + Sync),
    ) -> Result<Vec<bool>, Cancelled>;
}

/// The number with these `words`, modulo `p`.
pub(crate) fn remainder(words: &[u64], p: u64) -> u64 {
    words.iter().rfold(0, |high, &word| {
        ((u128::from(high) << 64 | u128::from(word)) % u128::from(p)) as u64
    })
}

/// The words of `n`, the lowest first.
pub(crate) fn words_of(n: u128) -> Vec<u64> {
    vec![n as u64, (n >> 64) as u64]
}
