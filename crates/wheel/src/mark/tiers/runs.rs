//! Cutting the sparse and rolled primes into runs, each of which is one call of a kernel.

use crate::kernels::sparse::GROUP;
use std::ops::Range;

/// The most primes whose first rows are worked out together: few enough to stay in L1.
pub(super) const LONGEST: usize = 64 * GROUP;

/// The most in a run that starts late, since all of them start at the square of the first.
const LONGEST_LATE: usize = 24 * GROUP;

/// Whole groups of the table's primes.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub primes: Range<usize>,
    /// Whether they are in the rolled tier.
    pub rolled: bool,
    /// The bytes at the strand's start that they skip.
    pub idle: usize,
}

/// Cuts `primes` into runs of at most `longest` that are all in `rolled` or all outside it. The
/// prime at a position has nothing to mark in its first `idle` bytes, which must ascend.
pub(super) fn cut(
    mut primes: Range<usize>,
    rolled: &Range<usize>,
    longest: usize,
    idle: impl Fn(usize) -> usize,
) -> Vec<Run> {
    let mut runs = Vec::new();
    while !primes.is_empty() {
        let start = primes.start;
        let seam = [rolled.start, rolled.end].into_iter().find(|&seam| seam > start);
        let mut end = primes.end.min(seam.unwrap_or(usize::MAX)).min(start.saturating_add(longest));
        if idle(end - 1) > 0 {
            end = end.min(start + LONGEST_LATE);
        }
        runs.push(Run { primes: start..end, rolled: rolled.contains(&start), idle: idle(start) });
        primes.start = end;
    }
    runs
}
