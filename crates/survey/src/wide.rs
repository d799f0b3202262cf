//! Gaps up to 2^128 − 1.
//!
//! Above 2^64 the primes are probable ones, by the Baillie-PSW test. The numbers inside a gap are
//! certainly composite.

use crate::{Cancelled, Progress};
use crate::{search::search_gaps, walk::Select};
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

/// [`for_each_gap`], watched and cancelled through `progress`.
///
/// # Errors
///
/// If it is cancelled.
pub fn for_each_gap_with<B>(
    range: impl RangeBounds<u128>,
    select: Select,
    progress: &Progress,
    mut visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    search_gaps(WideSpan::of(range), select, false, progress, |gaps| {
        gaps.iter().try_for_each(|&[lower, upper]| visit(Gap { lower, upper }))
    })
}
