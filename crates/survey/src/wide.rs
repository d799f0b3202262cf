//! Gaps up to 2^128 − 1.
//!
//! Above 2^64 the primes are probable ones, by the Baillie-PSW test. The numbers inside a gap are
//! certainly composite.

pub use crate::walk::Gap;
use crate::walk::{Select, Walk};
use crate::{Cancelled, Progress};
use std::ops::{ControlFlow, RangeBounds};
use support::span::WideSpan;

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
    mut visit: impl FnMut(Gap) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    let (span, mut walk) = (WideSpan::of(range), Walk::new(select));
    let mut each = |gaps: &[Gap]| gaps.iter().copied().try_for_each(&mut visit);
    let flow = walk.sieve(span.and_then(WideSpan::narrow_part), progress, &mut each)?;
    match span.and_then(WideSpan::wide_part).filter(|_| flow.is_continue()) {
        Some(above) => walk.search(&forms::wide::primes(above), progress, each),
        None => Ok(flow),
    }
}
