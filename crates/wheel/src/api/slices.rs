//! Ascending slices of primes, made on all threads.

use crate::{ascending::pipeline, pattern::Pattern};
use std::ops::{ControlFlow, RangeBounds};
use support::{Cancelled, Progress, span::Span};

/// Calls `visit` on this thread with the primes of `range`, in ascending slices, until it breaks.
///
/// The rayon pool sieves ahead by a bounded amount. No slice is empty.
///
/// ```
/// # use wheel::*;
/// use std::ops::ControlFlow;
///
/// let mut sum = 0;
/// let _ = for_each_slice(..2_000_000, |primes| {
///     sum += primes.iter().sum::<u64>();
///     ControlFlow::<()>::Continue(())
/// });
/// assert_eq!(sum, 142_913_828_922);
/// ```
pub fn for_each_slice<B>(
    range: impl RangeBounds<u64>,
    mut visit: impl FnMut(&[u64]) -> ControlFlow<B>,
) -> ControlFlow<B> {
    map_slices(range, |_, (): &mut ()| {}, |primes, ()| visit(primes))
}

/// As [`for_each_slice`], but each slice first goes through `map` on the pool.
///
/// `map` writes its result into a value that `visit` then gets, in order, with the slice. Values
/// are used again to save allocations, so `map` must clear or overwrite what it finds.
///
/// ```
/// # use wheel::*;
/// use std::{fmt::Write, ops::ControlFlow};
///
/// let mut page = String::new();
/// let _ = map_slices(
///     ..12,
///     |primes, text: &mut String| {
///         text.clear();
///         primes.iter().for_each(|p| write!(text, "{p:x} ").unwrap());
///     },
///     |_, text| ControlFlow::<()>::Continue(page.push_str(text)),
/// );
/// assert_eq!(page, "2 3 5 7 b ");
/// ```
pub fn map_slices<T: Default + Send, B>(
    range: impl RangeBounds<u64>,
    map: impl Fn(&[u64], &mut T) + Sync,
    visit: impl FnMut(&[u64], &mut T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    pipeline(Span::of(range), None, &Progress::new(), map, visit)
}

/// [`map_slices`], reported to `progress` and cancelled by it. With a `pattern`, the slices hold the
/// first members of its tuplets that start in `span`.
pub fn map_slices_with<T: Default + Send, B>(
    span: Option<Span>,
    pattern: Option<&Pattern>,
    progress: &Progress,
    map: impl Fn(&[u64], &mut T) + Sync,
    mut visit: impl FnMut(&[u64], &mut T) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    support::begin(progress, span.map_or(0, Span::width))?;
    let Some(span) = span else { return Ok(ControlFlow::Continue(())) };
    let mut reached = span.low;
    let flow = pipeline(Some(span), pattern, progress, map, |primes, value| {
        let last = primes[primes.len() - 1];
        match support::advance(progress, last - std::mem::replace(&mut reached, last)) {
            Ok(()) => visit(primes, value).map_break(Ok),
            Err(cancelled) => ControlFlow::Break(Err(cancelled)),
        }
    });
    match flow {
        ControlFlow::Break(reason) => reason.map(ControlFlow::Break),
        ControlFlow::Continue(()) => {
            support::advance(progress, span.high - reached + u64::from(span.width() < u64::MAX))
                .map(ControlFlow::Continue)
        }
    }
}
