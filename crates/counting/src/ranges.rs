//! The primes of a range, as a difference of two values of the formula.

use crate::parameters::{LEAST_X, Parameters};
use crate::quantity::{MOST_CLASSES, Quantity};
use crate::sweep::Meter;
use crate::up_to::{self, pi};
use crate::weights::Group;
use std::ops::RangeBounds;
use support::span::{Span, WideSpan};
use support::{Cancelled, OutOfMemory, Progress, memory};

/// Why the formula gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// Even one thread with the smallest tables would not fit in memory.
    #[error(transparent)]
    OutOfMemory(#[from] OutOfMemory),
    /// The range passes 10^24.
    #[error("the formula counts primes only up to 10^24")]
    OutOfReach,
    /// The modulus is 0, or has too many classes.
    #[error("the formula needs a modulus with 1 to {MOST_CLASSES} classes that are coprime to it")]
    Modulus,
}

/// The values of `up_to` just below `span` and at its end.
fn at_both_ends<T>(
    quantity: Quantity,
    span: Option<WideSpan>,
    progress: &Progress,
    up_to: impl Fn(u128, Meter<'_>) -> Result<T, Cancelled>,
) -> Result<[T; 2], Cancelled> {
    let ends = span.map_or([0, 0], |span| [span.low.saturating_sub(1), span.high]);
    let [first, second] = Meter::begin(progress, ends.map(|x| quantity.nanoseconds(x)))?;
    let values = [up_to(ends[0], first)?, up_to(ends[1], second)?];
    support::finish(progress);
    Ok(values)
}

/// Checks that the formula reaches the end of `span`, and can make do with the free memory.
fn checked(quantity: Quantity, span: Option<WideSpan>) -> Result<Option<WideSpan>, Error> {
    match span.map_or(0, |span| span.high) {
        x if x > quantity.reach() => return Err(Error::OutOfReach),
        x if quantity == Quantity::Count && x <= u32::MAX.into() => {}
        x => memory::ensure(up_to::fitting(quantity, x.max(LEAST_X)).bytes())?,
    }
    Ok(span)
}

/// The number of primes in `range`. Any range is legal; large ones use the current rayon pool.
///
/// Its memory grows with the cube root of the range's end, and with the threads. If too little is
/// free, it makes do with less and takes longer.
///
/// ```
/// assert_eq!(counting::count(..=10_000_000_000), 455_052_511);
/// assert_eq!(counting::count(10..=100), 21);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    support::unwatched(|progress| count_with(range, progress))
}

/// [`count`], watched and cancelled through `progress`.
///
/// ```
/// let progress = counting::Progress::new();
/// assert_eq!(counting::count_with(..1_000, &progress), Ok(168));
/// assert_eq!(progress.fraction(), 1.0);
/// ```
///
/// # Errors
///
/// If it is cancelled.
pub fn count_with(range: impl RangeBounds<u64>, progress: &Progress) -> Result<u64, Cancelled> {
    let span = Span::of(range).map(WideSpan::from);
    at_both_ends(Quantity::Count, span, progress, pi).map(|[before, all]| (all - before) as u64)
}

/// [`count_with`] for a range that ends at up to 10^24.
///
/// π(10^20) takes some minutes on one core and 330 MiB, and π(10^24) takes days and 3.3 GiB. The
/// module `parts` spreads such a count over many runs.
///
/// ```
/// let progress = counting::Progress::new();
/// assert_eq!(counting::count_wide(..10u128.pow(11), &progress), Ok(4_118_054_813));
/// assert_eq!(counting::count_wide(.., &progress), Err(counting::Error::OutOfReach));
/// ```
///
/// # Errors
///
/// At once, if the range passes 10^24 or the work cannot fit in memory. Later, if it is cancelled.
pub fn count_wide(range: impl RangeBounds<u128>, progress: &Progress) -> Result<u128, Error> {
    let span = checked(Quantity::Count, WideSpan::of(range))?;
    Ok(at_both_ends(Quantity::Count, span, progress, pi).map(|[before, all]| all - before)?)
}

/// The sum of the primes in `range`. It takes two or three times as long as their count.
///
/// ```
/// let sum = counting::sum(..2_000_000, &counting::Progress::new());
/// assert_eq!(sum, Ok(142_913_828_922));
/// ```
///
/// # Errors
///
/// At once, if the work cannot fit in memory. Later, if it is cancelled.
pub fn sum(range: impl RangeBounds<u64>, progress: &Progress) -> Result<u128, Error> {
    let span = checked(Quantity::Sum, Span::of(range).map(WideSpan::from))?;
    let [before, all] =
        at_both_ends(Quantity::Sum, span, progress, |x, meter| up_to::sum(x as u64, meter))?;
    Ok(all - before)
}

/// For each residue from 0 to `modulus` − 1, how many primes of `range` have it.
///
/// A small modulus takes about three times as long as a plain count. The time grows with the
/// number of classes that are coprime to the modulus.
///
/// ```
/// let counts = counting::count_classes(..10_000_000_000, 4, &counting::Progress::new());
/// assert_eq!(counts, Ok(vec![0, 227_523_275, 1, 227_529_235]));
/// ```
///
/// # Errors
///
/// At once, unless the modulus has 1 to 2,048 such classes, or if the work cannot fit in memory.
/// Later, if it is cancelled.
pub fn count_classes(
    range: impl RangeBounds<u64>,
    modulus: u64,
    progress: &Progress,
) -> Result<Vec<u64>, Error> {
    let quantity = Quantity::classes(modulus.into()).ok_or(Error::Modulus)?;
    let (span, group) =
        (checked(quantity, Span::of(range).map(WideSpan::from))?, Group::new(modulus));
    let [before, all] =
        at_both_ends(quantity, span, progress, |x, meter| up_to::classes(&group, x as u64, meter))?;
    Ok(all.iter().zip(before).map(|(all, before)| all - before).collect())
}

/// About the bytes with which that many `threads` find the `quantity` up to `x` at their full speed.
pub fn bytes(quantity: Quantity, x: u128, threads: usize) -> u64 {
    Parameters::on_threads(quantity, x.clamp(LEAST_X, quantity.reach()), threads).bytes()
}
