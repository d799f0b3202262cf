//! Counting, which needs no order: each strand is counted as soon as it is marked.

use crate::index_wheel::Spoke;
use crate::mark::{Marker, MarkerCache, Slab};
use crate::pattern::Pattern;
use crate::plan::{self, Job, Method};
use std::ops::RangeBounds;
use strand::{Buffer, Scratch, planning::Allowance};
use support::{Cancelled, Progress, span::Span};

/// The number of primes in `range`.
///
/// Any range is legal. Large ones use the current rayon pool.
///
/// ```
/// # use wheel::*;
/// assert_eq!(count(..=1_000_000), 78_498);
/// assert_eq!(count(u64::MAX - 100..), 3);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    support::unwatched(|progress| count_with(range, progress))
}

/// [`count`], watched and cancelled through `progress`.
///
/// ```
/// # use wheel::*;
/// let progress = Progress::new();
/// std::thread::scope(|scope| {
///     let endless = scope.spawn(|| count_with(.., &progress));
///     progress.cancel();
///     assert_eq!(endless.join().unwrap(), Err(Cancelled));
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
    let job = Job::COUNT.for_pattern(pattern);
    let (mut cache, mut buffer, mut count) = (MarkerCache::new(pattern), Buffer::default(), 0);
    let mut allowance = Allowance::new(true);
    while let Some(span) = rest {
        let plan = plan::plan_here(span, job, &mut allowance);
        rest = span.above(plan.span.high);
        count += count_slab(&cache.marker(plan, rest.is_some()), &mut buffer, progress)?;
    }
    Ok(count)
}

/// Counts one slab. If it must be held whole, it goes in `buffer`, which the next call may use
/// again.
pub(crate) fn count_slab(
    marker: &Marker,
    buffer: &mut Buffer,
    progress: &Progress,
) -> Result<u64, Cancelled> {
    let plan = &marker.plan;
    let (strand_bytes, padded_bytes) = (plan.layout.strand_bytes(), plan.layout.padded_bytes());
    let spokes = plan.wheel.spokes().iter().copied();
    let spokes: Vec<Spoke> = spokes.filter(|&spoke| marker.shape_on(spoke).is_some()).collect();
    if plan.method == Method::Huge {
        let slab = Slab::of_spokes(marker, &spokes, std::mem::take(buffer), progress)?;
        let count = slab.count(0..strand_bytes);
        *buffer = slab.strands;
        return Ok(count);
    }
    let tasks = spokes.len().div_ceil(plan.bundle) as u64;
    let share = plan.span.width() / tasks;
    let work = |(strands, scratch): &mut (Buffer, Scratch), task: u64| {
        let bundle = spokes.chunks(plan.bundle).nth(task as usize).expect("one a task");
        strands.resize(bundle.len() * padded_bytes);
        marker.sieve(bundle, strands, scratch);
        let count = |padded: &[u8]| strand::count_unmarked(plan.simd, &padded[..strand_bytes]);
        let count = strands.chunks(padded_bytes).map(count).sum();
        support::advance(progress, share).map(|()| count)
    };
    let odd = support::threads::sum_with_state(plan.spread(), tasks, Default::default, work, drop)?;
    support::advance(progress, plan.span.width() % tasks)?;
    Ok(odd + u64::from(marker.has_two()))
}
