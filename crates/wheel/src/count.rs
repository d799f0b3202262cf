//! Counting, which needs no order: each strand is counted as soon as it is marked.

use crate::kernels::bits::{self, Lines};
use crate::mark::{Marker, Markers, Scratch};
use crate::order::slab::Slab;
use crate::plan::{self, Job, Method};
use crate::{Cancelled, Pattern, Progress};
use std::ops::RangeBounds;
use support::span::Span;

/// The number of primes in `range`.
///
/// Any range is legal. Large ones use the current rayon pool.
///
/// ```
/// assert_eq!(wheel::count(..=1_000_000), 78_498);
/// assert_eq!(wheel::count(u64::MAX - 100..), 3);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    support::unwatched(|progress| count_with(range, progress))
}

/// [`count`], watched and cancelled through `progress`.
///
/// ```
/// let progress = wheel::Progress::new();
/// std::thread::scope(|scope| {
///     let endless = scope.spawn(|| wheel::count_with(.., &progress));
///     progress.cancel();
///     assert_eq!(endless.join().unwrap(), Err(wheel::Cancelled));
/// });
/// ```
pub fn count_with(range: impl RangeBounds<u64>, progress: &Progress) -> Result<u64, Cancelled> {
    count_span(Span::of(range), None, progress)
}

/// Counts the primes of `rest`, or the first members of `pattern` in it.
pub(crate) fn count_span(
    mut rest: Option<Span>,
    pattern: Option<&Pattern>,
    progress: &Progress,
) -> Result<u64, Cancelled> {
    support::begin(progress, rest.map_or(0, Span::width))?;
    let job = pattern.map_or(Job::COUNT, |pattern| pattern.job(Job::COUNT));
    let (mut markers, mut lines, mut count) = (Markers::new(pattern), Lines::default(), 0);
    while let Some(span) = rest {
        let plan = plan::plan_here(span, job, true);
        rest = span.above(plan.span.high);
        count += count_slab(&markers.marker(plan, rest.is_some()), &mut lines, progress)?;
    }
    Ok(count)
}

/// Counts one slab. `lines` is storage that the next call may use again.
pub(crate) fn count_slab(
    marker: &Marker,
    lines: &mut Lines,
    progress: &Progress,
) -> Result<u64, Cancelled> {
    let plan = &marker.plan;
    if plan.method == Method::Huge {
        let slab = Slab::new(marker, std::mem::take(lines), progress)?;
        let count = slab.count(0..slab.tiles());
        *lines = slab.into_lines();
        return Ok(count);
    }
    let spokes: Vec<u32> =
        marker.spokes().iter().copied().filter(|&spoke| marker.shape_on(spoke).is_some()).collect();
    let tasks = spokes.len().div_ceil(plan.bundle) as u64;
    let share = plan.span.width() / tasks;
    let work = |(lines, scratch): &mut (Lines, Scratch), task: u64| {
        let bundle = spokes.chunks(plan.bundle).nth(task as usize).expect("one a task");
        lines.resize(bundle.len() * plan.padded_bytes());
        marker.sieve(bundle, lines.get_mut(), scratch);
        let strands = lines.get().chunks(plan.padded_bytes());
        let count = strands
            .map(|padded| bits::count_unmarked(plan.simd, &padded[..plan.strand_bytes()]))
            .sum();
        support::advance(progress, share).map(|()| count)
    };
    let odd = support::threads::sum_with_state(plan.spread(), tasks, Default::default, work, drop)?;
    support::advance(progress, plan.span.width() % tasks)?;
    Ok(odd + u64::from(marker.has_two()))
}
