//! The summary of a whole range.

use crate::{Cancelled, Progress, tally::Tally};
use std::convert::Infallible;
use std::iter::FusedIterator;
use std::ops::{ControlFlow, RangeBounds, RangeInclusive};
use support::span::Span;

/// What one pass finds out about the primes of a range.
///
/// It serializes, with serde, to the same document as [`to_json`](Self::to_json).
///
/// ```
/// let summary = survey::summarize(10..30);
/// assert_eq!(summary.range(), Some(10..=29));
/// assert_eq!((summary.first(), summary.last()), (Some(11), Some(29)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub(crate) span: Option<Span>,
    pub(crate) tally: Tally,
}

/// One size of gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct GapSize {
    /// The difference of two consecutive primes.
    pub size: u64,
    /// How often it occurs.
    pub count: u64,
    /// The prime before its first occurrence.
    pub first: u64,
}

/// Summarizes the primes in `range`. Any range is legal.
///
/// ```
/// let summary = survey::summarize(..=1_000);
/// let largest = summary.gaps().next_back().unwrap();
/// assert_eq!((largest.size, largest.first), (20, 887));
/// ```
pub fn summarize(range: impl RangeBounds<u64>) -> Summary {
    support::unwatched(|progress| summarize_with(range, progress))
}

/// [`summarize`], watched and cancelled through `progress`.
///
/// ```
/// let progress = survey::Progress::new();
/// assert_eq!(survey::summarize_with(..10, &progress)?.sum(), 17);
/// assert_eq!(progress.fraction(), 1.0);
/// # Ok::<(), survey::Cancelled>(())
/// ```
pub fn summarize_with(
    range: impl RangeBounds<u64>,
    progress: &Progress,
) -> Result<Summary, Cancelled> {
    let (span, mut tally) = (Span::of(range), Tally::default());
    let join = |_: &[u64], next: &mut Tally| {
        tally.append(next);
        ControlFlow::<Infallible>::Continue(())
    };
    let ControlFlow::Continue(()) = wheel::map_slices_with(
        span,
        None,
        progress,
        |primes, tally| *tally = Tally::of(primes),
        join,
    )?;
    Ok(Summary { span, tally })
}

impl Summary {
    /// The range; `None` if it was empty.
    pub fn range(&self) -> Option<RangeInclusive<u64>> {
        self.span.map(|span| span.low..=span.high)
    }

    /// The number of primes.
    pub fn count(&self) -> u64 {
        self.tally.count
    }

    /// Their exact sum.
    pub fn sum(&self) -> u128 {
        self.tally.sum
    }

    /// The smallest prime.
    pub fn first(&self) -> Option<u64> {
        self.tally.head.first().copied()
    }

    /// The largest prime.
    pub fn last(&self) -> Option<u64> {
        self.tally.tail.last().copied()
    }

    /// The number of prime `k`-tuplets with every member in the range; `None` unless `k` is 2 to 6.
    pub fn tuplets(&self, k: usize) -> Option<u64> {
        self.tally.tuplets.get(k.wrapping_sub(2)).copied()
    }

    /// Each size of gap that occurs, ascending.
    pub fn gaps(&self) -> impl DoubleEndedIterator<Item = GapSize> + FusedIterator + Clone + '_ {
        self.tally.gap_sizes().map(|(size, gaps)| GapSize {
            size,
            count: gaps.count,
            first: gaps.first,
        })
    }
}
