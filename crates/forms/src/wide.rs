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
use crate::{Pattern, Progress, Search};
use std::ops::{Bound, RangeBounds};
use support::span::WideSpan;

/// The primes in `range`. Below 2^64, the `wheel` crate lists them faster. This search always
/// sieves, so `oddprimes::wide::count` is far faster than its `count` on a wide range.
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

/// As [`count_classes`](crate::count_classes), with the probable primes above 2^64.
///
/// It starts on a range of any width. A query of the `oddprimes` crate refuses a hopeless one.
///
/// # Errors
///
/// Unless `modulus` is from 1 to 10^7.
pub fn count_classes(range: impl RangeBounds<u128>, modulus: u64) -> Result<Vec<u64>, FormsError> {
    count_classes_with(range, modulus, &Progress::new())
}

/// [`count_classes`], watched and cancelled through `progress`, which starts again at 2^64.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn count_classes_with(
    range: impl RangeBounds<u128>,
    modulus: u64,
    progress: &Progress,
) -> Result<Vec<u64>, FormsError> {
    let (span, mut counts) = (WideSpan::of(range), vec![0; classes::class_count(modulus.into())?]);
    classes::add_to_classes(span.and_then(WideSpan::narrow_part), &mut counts, progress)?;
    if let Some(above) = span.and_then(WideSpan::wide_part) {
        classes::add_wide(&primes(above), &mut counts, progress)?;
    }
    Ok(counts)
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
