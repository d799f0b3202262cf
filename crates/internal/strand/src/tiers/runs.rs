//! Cutting the primes after the overrun tier into runs.

use crate::kernels::hits;
use crate::limits::LINE;
use crate::tuning::{LONGEST_LATE_RUN, LONGEST_RUN};
use std::ops::Range;

/// Whole groups of primes for one call of the sparse or the rolled kernel.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub positions: Range<usize>,
    pub rolled: bool,
}

/// A run that marks a whole strand at one visit, but for the idle rows of its first prime.
#[derive(Debug)]
pub(super) struct StrandRun {
    pub run: Run,
    pub idle_bytes: usize,
    /// What moves each prime's first row past the idle bytes; empty if there are none.
    pub shifts: Vec<u32>,
}

/// Cuts `positions` where the `rolled` ones begin and end.
pub(super) fn by_kernel(
    positions: Range<usize>,
    rolled: &Range<usize>,
) -> impl Iterator<Item = Run> {
    let [start, end] =
        [rolled.start, rolled.end].map(|at| at.clamp(positions.start, positions.end));
    [(positions.start..start, false), (start..end, true), (end..positions.end, false)]
        .into_iter()
        .filter(|(positions, _)| !positions.is_empty())
        .map(|(positions, rolled)| Run { positions, rolled })
}

/// Cuts `runs` of the grouped `primes` into short ones, for a strand of `bytes`.
pub(super) fn for_strand(
    runs: impl Iterator<Item = Run>,
    primes: &[u32],
    bytes: usize,
    idle_rows: &dyn Fn(u32) -> u64,
) -> Vec<StrandRun> {
    let idle_bytes =
        |at: usize| (idle_rows(primes[at]) / 8).min(bytes as u64) as usize / LINE * LINE;
    let mut short = Vec::new();
    for Run { positions: Range { mut start, end }, rolled } in runs {
        while start < end {
            let is_late = idle_bytes(end.min(start + LONGEST_RUN) - 1) > 0;
            let positions =
                start..end.min(start + if is_late { LONGEST_LATE_RUN } else { LONGEST_RUN });
            let idle_bytes = idle_bytes(start);
            start = positions.end;
            if idle_bytes < bytes {
                let shifted = if idle_bytes > 0 { &primes[positions.clone()] } else { &[] };
                let shifts = hits::shifts(shifted, 8 * idle_bytes as u32);
                short.push(StrandRun { run: Run { positions, rolled }, idle_bytes, shifts });
            }
        }
    }
    short
}
