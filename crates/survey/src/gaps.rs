//! Searching for large gaps.

use crate::{Cancelled, Progress};
use std::ops::{ControlFlow, RangeBounds};
use std::sync::atomic::Ordering::Relaxed;
use support::{AtomicU64, simd::Simd, span::Span};

/// Two consecutive primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// The prime before the gap.
    pub lower: u64,
    /// The prime after it.
    pub upper: u64,
}

impl Gap {
    /// The difference of the two primes.
    pub fn size(self) -> u64 {
        self.upper.abs_diff(self.lower)
    }
}

/// Which gaps to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Select {
    /// Each gap that is larger than all before it in the range.
    Records,
    /// Each gap of at least this size.
    AtLeast(u64),
}

/// Calls `visit` on this thread with the selected gaps that have both primes in `range`, in order,
/// until it breaks.
///
/// ```
/// use std::ops::ControlFlow;
/// use survey::Select;
///
/// let first = survey::for_each_gap(.., Select::AtLeast(100), |gap| ControlFlow::Break(gap.lower));
/// assert_eq!(first, ControlFlow::Break(370_261));
/// ```
pub fn for_each_gap<B>(
    range: impl RangeBounds<u64>,
    select: Select,
    visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> ControlFlow<B> {
    support::unwatched(|progress| for_each_gap_with(range, select, progress, visit))
}

/// [`for_each_gap`], watched and cancelled through `progress`.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let progress = survey::Progress::new();
/// let result = survey::for_each_gap_with(.., survey::Select::Records, &progress, |_| {
///     ControlFlow::<()>::Continue(progress.cancel())
/// });
/// assert_eq!(result, Err(survey::Cancelled));
/// ```
pub fn for_each_gap_with<B>(
    range: impl RangeBounds<u64>,
    select: Select,
    progress: &Progress,
    mut visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    // Only gaps already delivered raise this, so a thread that reads it late keeps too many gaps
    // and never too few.
    let least = AtomicU64::new(if let Select::AtLeast(size) = select { size } else { 0 });
    let mut previous = None;
    let find =
        |primes: &[u64], found: &mut Vec<Gap>| find_at_least(primes, least.load(Relaxed), found);
    wheel::map_slices_with(Span::of(range), progress, find, |primes, found| {
        let seam =
            previous.replace(primes[primes.len() - 1]).map(|lower| Gap { lower, upper: primes[0] });
        seam.iter().chain(&*found).filter(|gap| gap.size() >= least.load(Relaxed)).try_for_each(
            |&gap| {
                if select == Select::Records {
                    least.store(gap.size() + 1, Relaxed);
                }
                visit(gap)
            },
        )
    })
}

fn find_at_least(primes: &[u64], least: u64, found: &mut Vec<Gap>) {
    /// Gaps ruled out together, without a branch.
    const RUN: usize = 128;
    found.clear();
    // Gaps are far below 2^62, so the sign of a difference compares them.
    let least = least.min(1 << 62);
    Simd::best().run(
        #[inline(always)]
        || {
            for (lowers, uppers) in primes.chunks(RUN).zip(primes[1..].chunks(RUN)) {
                let gaps = lowers.iter().zip(uppers).map(|(&lower, &upper)| Gap { lower, upper });
                if gaps.clone().fold(u64::MAX, |signs, gap| {
                    signs & (gap.upper - gap.lower).wrapping_sub(least)
                }) >> 63
                    == 0
                {
                    found.extend(gaps.filter(|gap| gap.size() >= least));
                }
            }
        },
    );
}
