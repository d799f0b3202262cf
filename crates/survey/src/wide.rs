//! Gaps up to 2^128 − 1.
//!
//! Above 2^64 the primes are probable ones, by the Baillie-PSW test. The numbers inside a gap are
//! certainly composite.

use crate::{Cancelled, Progress, Select};
use std::ops::{ControlFlow, RangeBounds};
use support::span::WideSpan;

/// Two consecutive primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gap {
    /// The prime before the gap.
    pub lower: u128,
    /// The prime after it.
    pub upper: u128,
}

impl Gap {
    /// The difference of the two primes.
    pub fn size(self) -> u128 {
        self.upper.abs_diff(self.lower)
    }
}

/// Calls `visit` on this thread with the selected gaps that have both primes in `range`, in order,
/// until it breaks.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let from = 18_470_057_946_260_698_000..;
/// let found = survey::wide::for_each_gap(from, survey::Select::AtLeast(1_500), ControlFlow::Break);
/// assert_eq!(found.break_value().unwrap().size(), 1_552);
/// ```
pub fn for_each_gap<B>(
    range: impl RangeBounds<u128>,
    select: Select,
    visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> ControlFlow<B> {
    support::unwatched(|progress| for_each_gap_with(range, select, progress, visit))
}

/// [`for_each_gap`], watched and cancelled through `progress`, which starts again at 2^64.
///
/// # Errors
///
/// If it is cancelled.
pub fn for_each_gap_with<B>(
    range: impl RangeBounds<u128>,
    select: Select,
    progress: &Progress,
    visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    for_each_gap_as(range, select, false, progress, visit)
}

/// [`for_each_gap_with`], between `proved` primes or probable ones.
#[doc(hidden)]
pub fn for_each_gap_as<B>(
    range: impl RangeBounds<u128>,
    select: Select,
    proved: bool,
    progress: &Progress,
    mut visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    let span = WideSpan::of(range);
    let mut least = if let Select::AtLeast(size) = select { size.into() } else { 0 };
    let mut offer = |gap: Gap| {
        if gap.size() < least {
            return ControlFlow::Continue(());
        }
        if select == Select::Records {
            least = gap.size() + 1;
        }
        visit(gap)
    };
    let below = span.and_then(WideSpan::narrow_part);
    if let Some(below) = below {
        let widen =
            |gap: crate::Gap| offer(Gap { lower: gap.lower.into(), upper: gap.upper.into() });
        if let ControlFlow::Break(reason) =
            crate::for_each_gap_with(below, select, progress, widen)?
        {
            return Ok(ControlFlow::Break(reason));
        }
    }
    let Some(above) = span.and_then(WideSpan::wide_part) else {
        return Ok(ControlFlow::Continue(()));
    };
    let mut previous = below.and_then(|below| wheel::primes(below).next_back()).map(u128::from);
    forms::wide::primes(above).proved_if(proved).for_each_slice_with(progress, |primes| {
        let mut gaps =
            primes.iter().filter_map(|&upper| Some(Gap { lower: previous.replace(upper)?, upper }));
        gaps.try_for_each(&mut offer)
    })
}
