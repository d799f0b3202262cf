//! The same searches for values up to 2^128 − 1.
//!
//! Values below 2^64 are certain. Larger ones are *probable* primes: they pass the Baillie-PSW
//! test, which no composite is known to. [`Search::proved`] proves each of them, at a much higher
//! cost.
//!
//! ```
//! let start = 10u128.pow(30);
//! assert_eq!(forms::wide::primes(start..start + 100_000).count(), 1_389);
//! assert_eq!(forms::wide::primes(start..).proved().iter().next(), Some(start + 57));
//! ```

use crate::api::classes;
use crate::form::{Forms, FormsError};
use crate::{Pattern, Search};
use std::ops::{Bound, RangeBounds};
use support::span::WideSpan;

/// The primes in `range`. Below 2^64, the `wheel` crate lists them faster. This search always
/// sieves, so the count of an `oddprimes::Query` is far faster than its own on a wide range.
pub fn primes(range: impl RangeBounds<u128>) -> Search<u128> {
    primes_in_class(range, 1, 0).expect("0 is below 1")
}

/// As [`search`](crate::search), for values up to 2^128 − 1.
///
/// ```
/// # use forms::*;
/// let proth = Forms::new([(1 << 100, 1)])?;
/// assert_eq!(wide::search(0.., &proth)?.iter().next(), Some(165));
/// # Ok::<(), FormsError>(())
/// ```
///
/// # Errors
///
/// If a value passes 2^128 − 1 in a range that has an end, or at the start of one that has none.
pub fn search(range: impl RangeBounds<u128>, forms: &Forms) -> Result<Search<u128>, FormsError> {
    let is_open = range.end_bound() == Bound::Unbounded;
    Search::of_forms(WideSpan::of(range), is_open, forms)
}

/// As [`primes_in_class`](crate::primes_in_class).
///
/// # Errors
///
/// Unless `residue` is below `modulus`.
pub fn primes_in_class(
    range: impl RangeBounds<u128>,
    modulus: u128,
    residue: u128,
) -> Result<Search<u128>, FormsError> {
    classes::class(WideSpan::of(range), modulus, residue)
}

/// As [`tuplet_starts`](crate::tuplet_starts).
///
/// ```
/// # use forms::*;
/// let across = (1 << 64) - 100_000..=(1 << 64) + 100_000;
/// assert_eq!(wide::tuplet_starts(across, &Pattern::tuplet(2)?)?.count(), 120);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the pattern has more than [`Forms::MOST`] members.
pub fn tuplet_starts(
    range: impl RangeBounds<u128>,
    pattern: &Pattern,
) -> Result<Search<u128>, FormsError> {
    Search::of_pattern(WideSpan::of(range), pattern)
}

impl Search<u128> {
    /// The same search, in which every value above 2^64 is proved prime.
    ///
    /// A proof takes some microseconds up to 2^81, and up to a millisecond on average beyond.
    pub fn proved(mut self) -> Self {
        self.job.proved = true;
        self
    }
}
