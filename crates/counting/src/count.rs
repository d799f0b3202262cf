//! The primes of a range, as a difference of two values of π.

use crate::formula::pi;
use crate::parameters::{LEAST_X, Parameters};
use crate::sweep::Meter;
use crate::tuning::nanoseconds;
use std::ops::RangeBounds;
use support::{Cancelled, OutOfMemory, Progress, span::Span};

/// The number of primes in `range`. Any range is legal; large ones use the current rayon pool.
///
/// Its memory grows with the cube root of the range's end, and with the threads. If too little is
/// free, it makes do with less and takes longer; [`check_memory`] tells beforehand.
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
    let (below, high) =
        Span::of(range).map_or((0, 0), |span| (span.low.saturating_sub(1), span.high));
    let [first, second] = Meter::begin(progress, [nanoseconds(below), nanoseconds(high)])?;
    let before = pi(below, first)?;
    let count = pi(high, second)? - before;
    support::finish(progress);
    Ok(count)
}

/// About the bytes with which that many `threads` count up to `x` at their full speed.
pub fn bytes(x: u64, threads: usize) -> u64 {
    Parameters::on_threads(x.max(LEAST_X), threads).bytes()
}

/// Checks that counting up to `x` has the memory that it needs for its full speed on the current pool.
///
/// ```
/// assert_eq!(counting::check_memory(1_000_000), Ok(()));
/// ```
///
/// # Errors
///
/// If the machine, or the process's control group, has less free.
pub fn check_memory(x: u64) -> Result<(), OutOfMemory> {
    support::memory::ensure(Parameters::fastest(x.max(LEAST_X)).bytes())
}
