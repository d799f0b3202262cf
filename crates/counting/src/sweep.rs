//! Sharing a sweep among threads.
//!
//! A leaf needs a count from position 0, but a stretch knows only what it has counted itself. So it
//! also returns how often it left out the earlier count, and the stretches are joined afterwards.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{ops::Range, sync::OnceLock};
use support::{Cancelled, Progress};

/// Reports shares of one evaluation's work to a caller's progress.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter<'a> {
    pub progress: &'a Progress,
    /// The progress's units for all of this work.
    pub units: f64,
}

impl<'a> Meter<'a> {
    /// Starts `progress` on parts of about these `costs`, and returns the meter of each.
    pub fn begin<const N: usize>(
        progress: &'a Progress,
        costs: [f64; N],
    ) -> Result<[Self; N], Cancelled> {
        const UNITS: u64 = 1 << 50;
        support::begin(progress, UNITS)?;
        let whole = Self { progress, units: UNITS as f64 };
        Ok(costs.map(|cost| whole.part(cost / costs.iter().sum::<f64>())))
    }

    /// Says whether to go on.
    #[inline(always)]
    pub fn check(self) -> Result<(), Cancelled> {
        if self.progress.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// The meter of a `share` of the work.
    pub fn part(self, share: f64) -> Self {
        Self { units: self.units * share, ..self }
    }

    /// Reports that another `share` is done, and says whether to go on.
    pub fn report(self, share: f64) -> Result<(), Cancelled> {
        support::advance(self.progress, (self.units * share) as u64)
    }
}

/// One running count of a stretch. The sweeps of π have one, and D has one for each level.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    /// What the stretch counted in all.
    pub found: u64,
    /// How many of its leaves read this count, each with its sign.
    pub weight: u64,
}

/// What one stretch gives.
#[derive(Debug, Default)]
pub(crate) struct Partial {
    /// The sum of its leaves, as if nothing lay before the stretch.
    pub sum: u64,
    pub tallies: Vec<Tally>,
}

/// The whole sum of ascending stretches. `before` has each count at their start, and then at their
/// end.
pub(crate) fn join(partials: &[Partial], before: &mut [u64]) -> u64 {
    let mut sum = 0u64;
    for partial in partials {
        sum = sum.wrapping_add(partial.sum);
        for (tally, before) in partial.tallies.iter().zip(&mut *before) {
            sum = sum.wrapping_add(tally.weight.wrapping_mul(*before));
            *before += tally.found;
        }
    }
    sum
}

/// Cuts `positions` into stretches of whole segments, but for the last. Leaves are densest at low
/// positions, so the stretches grow: each is about its start over `fineness`. With 0 there is one.
pub(crate) fn stretches(positions: Range<u64>, segment: u64, fineness: u64) -> Vec<Range<u64>> {
    let (mut stretches, Range { mut start, end }) = (Vec::new(), positions);
    while start < end {
        let width = start.checked_div(fineness).unwrap_or(end);
        let stop = end.min(start + width.max(1).next_multiple_of(segment));
        stretches.push(start..stop);
        start = stop;
    }
    stretches
}

/// The results of `work` on `0..tasks`, of which at most `threads` run at a time. The last tasks,
/// which are the longest, are taken first.
pub(crate) fn run_tasks(
    threads: usize,
    tasks: usize,
    work: impl Fn(usize) -> Result<Partial, Cancelled> + Sync,
) -> Result<Vec<Partial>, Cancelled> {
    let results: Vec<OnceLock<Partial>> = (0..tasks).map(|_| OnceLock::new()).collect();
    let left = AtomicUsize::new(tasks);
    support::threads::for_each(threads > 1, &mut vec![(); threads.min(tasks)], |_, ()| {
        while let Ok(after) = left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)) {
            let Ok(partial) = work(after - 1) else { return };
            results[after - 1].set(partial).expect("each task is taken once");
        }
    });
    results.into_iter().map(|result| result.into_inner().ok_or(Cancelled)).collect()
}
