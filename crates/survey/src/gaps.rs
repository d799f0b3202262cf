//! The gaps below 2^64.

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
    mut visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let gap = |&[lower, upper]: &[u128; 2]| Gap { lower: lower as u64, upper: upper as u64 };
    let visit = |gaps: &[[u128; 2]]| gaps.iter().map(gap).try_for_each(&mut visit);
    support::unwatched(|progress| {
        search_gaps(Span::of(range).map(Into::into), select, false, progress, visit)
    })
}
