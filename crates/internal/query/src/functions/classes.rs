//! Counting the primes of every residue class.

use super::widened;
use crate::{error::Error, question::Query};
use forms::FormsError;
use std::ops::RangeBounds;
use support::Progress;
use support::span::{self, WideSpan};

/// For each residue from 0 to `modulus` − 1, how many primes of `range` have it.
///
/// It takes Gourdon's formula or a sieve, whichever is faster. [`forms::count_classes`] and
/// [`counting::count_classes`] each keep to one way.
///
/// ```
/// # use query::*;
/// // Here the primes 4n + 1 are ahead of the primes 4n + 3 for the first time.
/// assert_eq!(count_classes(..=26_861, 4)?, [0, 1_473, 1, 1_472]);
/// # Ok::<(), FormsError>(())
/// ```
///
/// # Errors
///
/// Unless `modulus` is from 1 to 10^7.
pub fn count_classes(range: impl RangeBounds<u64>, modulus: u64) -> Result<Vec<u64>, FormsError> {
    count_classes_with(range, modulus, &Progress::new())
}

/// [`count_classes`], watched and cancelled through `progress`.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn count_classes_with(
    range: impl RangeBounds<u64>,
    modulus: u64,
    progress: &Progress,
) -> Result<Vec<u64>, FormsError> {
    let range = (range.start_bound().cloned(), range.end_bound().cloned());
    match Query::primes(widened(range)).count_classes(modulus.into(), progress) {
        Ok(classes) => Ok(classes.counts),
        Err(Error::Cancelled(cancelled)) => Err(cancelled.into()),
        // A sieve needs less memory than the formula, and refuses the same moduli.
        Err(_) => forms::count_classes_with(range, modulus, progress),
    }
}

/// For each residue from 0 to `modulus` − 1, how many primes of `range` have it. Those above 2^64
/// are probable primes.
///
/// ```
/// # use query::*;
/// let classes = wide::count_classes((1 << 64) - 1_000..=(1 << 64) + 1_000, 4)?;
/// assert_eq!(classes[1] + classes[3], 46);
/// # Ok::<(), FormsError>(())
/// ```
///
/// # Errors
///
/// Unless `modulus` is from 1 to 10^7.
pub fn count_classes_wide(
    range: impl RangeBounds<u128>,
    modulus: u64,
) -> Result<Vec<u64>, FormsError> {
    count_classes_wide_with(range, modulus, &Progress::new())
}

/// [`count_classes`](count_classes_wide), watched and cancelled through `progress`, which starts again at 2^64.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn count_classes_wide_with(
    range: impl RangeBounds<u128>,
    modulus: u64,
    progress: &Progress,
) -> Result<Vec<u64>, FormsError> {
    let span = WideSpan::of(range);
    let Some(narrow) = span.and_then(WideSpan::narrow_part) else {
        return forms::wide::count_classes_with(span::bounds(span), modulus, progress);
    };
    let mut counts = count_classes_with(narrow, modulus, progress)?;
    if let Some(wide) = span.and_then(WideSpan::wide_part) {
        let above = forms::wide::count_classes_with(wide, modulus, progress)?;
        counts.iter_mut().zip(above).for_each(|(count, above)| *count += above);
    }
    Ok(counts)
}
