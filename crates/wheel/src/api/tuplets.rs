//! Prime tuplets. Only the spokes on which one can start are sieved, once for each member.

use crate::ascending::Cursor;
use crate::{count::count_span, pattern::Pattern};
use std::ops::RangeBounds;
use std::{fmt, sync::Arc};
use support::{Cancelled, Progress, span::Span};

/// Where a tuplet inside `range` can start.
fn starts(range: impl RangeBounds<u64>, pattern: &Pattern) -> Option<Span> {
    let span = Span::of(range)?;
    Span::of(span.low..=span.high.checked_sub(pattern.reach())?)
}

/// The number of tuplets of `pattern` that have every member in `range`.
///
/// ```
/// # use wheel::*;
/// let twins = Pattern::tuplet(2)?;
/// assert_eq!(count_tuplets(..1_000_000, &twins), 8_169);
/// # Ok::<(), PatternError>(())
/// ```
pub fn count_tuplets(range: impl RangeBounds<u64>, pattern: &Pattern) -> u64 {
    support::unwatched(|progress| count_tuplets_with(range, pattern, progress))
}

/// [`count_tuplets`], watched and cancelled through `progress`.
///
/// ```
/// # use wheel::*;
/// let (twins, progress) = (Pattern::tuplet(2)?, Progress::new());
/// assert_eq!(count_tuplets_with(..=30, &twins, &progress), Ok(4));
/// # Ok::<(), PatternError>(())
/// ```
pub fn count_tuplets_with(
    range: impl RangeBounds<u64>,
    pattern: &Pattern,
    progress: &Progress,
) -> Result<u64, Cancelled> {
    count_span(starts(range, pattern), Some(pattern), progress)
}

/// The tuplets of `pattern` that have every member in `range`, lazily and ascending.
///
/// ```
/// # use wheel::*;
/// let quadruplets = Pattern::tuplet(4)?;
/// let found = tuplets(100.., &quadruplets).next().unwrap();
/// assert!(found.members().eq([101, 103, 107, 109]));
/// # Ok::<(), PatternError>(())
/// ```
pub fn tuplets(range: impl RangeBounds<u64>, pattern: &Pattern) -> Tuplets {
    Tuplets {
        firsts: Cursor::new(starts(range, pattern), Some(pattern)).into(),
        pattern: pattern.clone(),
    }
}

/// One prime tuplet. It displays as its members, separated by spaces.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tuplet {
    first: u64,
    offsets: Arc<[u64]>,
}

impl Tuplet {
    /// The tuplet that is known to start at `first`.
    #[doc(hidden)]
    pub fn new(first: u64, pattern: &Pattern) -> Self {
        Self { first, offsets: pattern.shape_at(first.into()).clone() }
    }

    /// The smallest member.
    pub fn first(&self) -> u64 {
        self.first
    }

    /// The members, ascending.
    pub fn members(&self) -> impl ExactSizeIterator<Item = u64> + DoubleEndedIterator + Clone + '_ {
        self.offsets.iter().map(|offset| self.first + offset)
    }
}

impl fmt::Display for Tuplet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.first)?;
        self.members().skip(1).try_for_each(|member| write!(f, " {member}"))
    }
}

/// The iterator that [`tuplets`] returns. It sieves on the calling thread, but `count` uses the
/// rayon pool. On a 32-bit target that method stops at `usize::MAX`; [`count_tuplets`] is exact.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Tuplets {
    firsts: Box<Cursor>,
    pattern: Pattern,
}

impl Iterator for Tuplets {
    type Item = Tuplet;

    fn next(&mut self) -> Option<Tuplet> {
        self.firsts.next().map(|first| Tuplet::new(first, &self.pattern))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.firsts.size_hint()
    }

    fn count(self) -> usize {
        let rest =
            |progress: &Progress| count_span(self.firsts.rest(), Some(&self.pattern), progress);
        usize::try_from(self.firsts.waiting() as u64 + support::unwatched(rest))
            .unwrap_or(usize::MAX)
    }

    fn last(mut self) -> Option<Tuplet> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Tuplets {
    fn next_back(&mut self) -> Option<Tuplet> {
        self.firsts.next_back().map(|first| Tuplet::new(first, &self.pattern))
    }
}

impl std::iter::FusedIterator for Tuplets {}

impl fmt::Debug for Tuplets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tuplets").field("pattern", &self.pattern).finish_non_exhaustive()
    }
}
