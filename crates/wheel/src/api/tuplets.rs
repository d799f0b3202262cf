//! Prime tuplets. Only the spokes on which one can start are sieved, once for each member.

use crate::ascending::Cursor;
use crate::{count::count_span, pattern::Pattern};
use std::ops::{ControlFlow, RangeBounds};
use std::panic::{RefUnwindSafe, UnwindSafe};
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
    Tuplets::of(Cursor::new(starts(range, pattern), Some(pattern)), pattern)
}

/// Calls `visit` on this thread with each of those [`tuplets`] until it breaks, while the rayon
/// pool sieves ahead.
///
/// ```
/// # use wheel::*;
/// use std::ops::ControlFlow;
///
/// let septuplets = Pattern::new(&[0, 2, 6, 8, 12, 18, 20])?;
/// let found = for_each_tuplet(12.., &septuplets, |tuplet| ControlFlow::Break(tuplet.first()));
/// assert_eq!(found, ControlFlow::Break(165_701));
/// # Ok::<(), PatternError>(())
/// ```
pub fn for_each_tuplet<B>(
    range: impl RangeBounds<u64>,
    pattern: &Pattern,
    visit: impl FnMut(Tuplet) -> ControlFlow<B>,
) -> ControlFlow<B> {
    support::unwatched(|progress| for_each_tuplet_with(range, pattern, progress, visit))
}

/// [`for_each_tuplet`], watched and cancelled through `progress`.
///
/// ```
/// # use wheel::*;
/// use std::ops::ControlFlow;
///
/// let (twins, progress) = (Pattern::tuplet(2)?, Progress::new());
/// let stop = |_| ControlFlow::<()>::Continue(progress.cancel());
/// assert_eq!(for_each_tuplet_with(.., &twins, &progress, stop), Err(Cancelled));
/// # Ok::<(), PatternError>(())
/// ```
///
/// # Errors
///
/// If it is cancelled.
pub fn for_each_tuplet_with<B>(
    range: impl RangeBounds<u64>,
    pattern: &Pattern,
    progress: &Progress,
    mut visit: impl FnMut(Tuplet) -> ControlFlow<B>,
) -> Result<ControlFlow<B>, Cancelled> {
    let each = |firsts: &[u64], _: &mut ()| {
        firsts.iter().try_for_each(|&first| visit(Tuplet::new(first, pattern)))
    };
    super::slices::map_slices_with(
        starts(range, pattern),
        Some(pattern),
        progress,
        |_, ()| {},
        each,
    )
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

/// Where a [`Tuplets`] gets its first members: from this crate's sieve, or from another engine.
#[doc(hidden)]
pub trait Firsts:
    DoubleEndedIterator<Item = u64> + Send + Sync + UnwindSafe + RefUnwindSafe
{
    fn boxed_clone(&self) -> Box<dyn Firsts>;

    /// How many are left, counted on the rayon pool.
    fn count_left(&self, pattern: &Pattern) -> u64;
}

impl Firsts for Cursor {
    fn boxed_clone(&self) -> Box<dyn Firsts> {
        Box::new(self.clone())
    }

    fn count_left(&self, pattern: &Pattern) -> u64 {
        let rest = |progress: &Progress| count_span(self.rest(), Some(pattern), progress);
        self.waiting() as u64 + support::unwatched(rest)
    }
}

/// The iterator that [`tuplets`] returns. It sieves on the calling thread, but `count` uses the
/// rayon pool. On a 32-bit target that method stops at `usize::MAX`; [`count_tuplets`] is exact.
#[must_use = "iterators are lazy"]
pub struct Tuplets {
    firsts: Box<dyn Firsts>,
    pattern: Pattern,
}

impl Tuplets {
    /// The tuplets of `pattern` that start at `firsts`.
    #[doc(hidden)]
    pub fn of(firsts: impl Firsts + 'static, pattern: &Pattern) -> Self {
        Self { firsts: Box::new(firsts), pattern: pattern.clone() }
    }
}

impl Clone for Tuplets {
    fn clone(&self) -> Self {
        Self { firsts: self.firsts.boxed_clone(), pattern: self.pattern.clone() }
    }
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
        usize::try_from(self.firsts.count_left(&self.pattern)).unwrap_or(usize::MAX)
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
