//! The gaps below 2^64.

use crate::{Cancelled, Progress};
use crate::{search::search_gaps, walk::Select};
use std::ops::{ControlFlow, RangeBounds};
use support::span::Span;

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
    let gap = |&[lower, upper]: &[u128; 2]| Gap { lower: lower as u64, upper: upper as u64 };
    let span = Span::of(range).map(Into::into);
    search_gaps(span, select, false, progress, |gaps| gaps.iter().map(gap).try_for_each(&mut visit))
}
