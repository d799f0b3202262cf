//! Tuplets below 2^64, as values of the wheel's type whichever sieve finds them.

use super::{only_cancelled, widened};
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use forms::Solutions;
use std::ops::{ControlFlow, RangeBounds};
use support::{Cancelled, Progress, span::Span};
use wheel::{Firsts, Pattern, Tuplet, Tuplets};

/// The number of tuplets of `pattern` that have every member in `range`.
///
/// It chooses between [`wheel::count_tuplets`] and [`forms::tuplet_starts`], which is about as fast
/// for twins and far faster for long patterns. So do the other functions for tuplets.
///
/// ```
/// # use query::*;
/// assert_eq!(count_tuplets(..1_000_000, &Pattern::tuplet(2)?), 8_169);
/// assert_eq!(count_tuplets(..10_000_000_000, &Pattern::tuplet(10)?), 2);
/// # Ok::<(), PatternError>(())
/// ```
pub fn count_tuplets(range: impl RangeBounds<u64>, pattern: &Pattern) -> u64 {
    support::unwatched(|progress| count_tuplets_with(range, pattern, progress))
}

/// [`count_tuplets`], watched and cancelled through `progress`.
///
/// ```
/// # use query::*;
/// let (twins, progress) = (Pattern::tuplet(2)?, Progress::new());
/// assert_eq!(count_tuplets_with(..=30, &twins, &progress), Ok(4));
/// # Ok::<(), PatternError>(())
/// ```
///
/// # Errors
///
/// If it is cancelled.
pub fn count_tuplets_with(
    range: impl RangeBounds<u64>,
    pattern: &Pattern,
    progress: &Progress,
) -> Result<u64, Cancelled> {
    only_cancelled(Query::tuplets(widened(range), pattern).count(progress))
        .map(|count| count as u64)
}

/// The tuplets of `pattern` that have every member in `range`, lazily and ascending.
///
/// ```
/// # use query::*;
/// let found = tuplets(100.., &Pattern::tuplet(4)?).next().unwrap();
/// assert!(found.members().eq([101, 103, 107, 109]));
/// # Ok::<(), PatternError>(())
/// ```
pub fn tuplets(range: impl RangeBounds<u64>, pattern: &Pattern) -> Tuplets {
    let rest = span_of(&range);
    match search_if_faster(rest, pattern) {
        Some(search) => {
            Tuplets::of(FromForms { firsts: search.iter(), rest, reach: pattern.reach() }, pattern)
        }
        None => wheel::tuplets(range, pattern),
    }
}

/// Calls `visit` on this thread with each of those [`tuplets`] until it breaks, while the rayon
/// pool sieves ahead.
///
/// ```
/// # use query::*;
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
/// # use query::*;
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
    match search_if_faster(span_of(&range), pattern) {
        Some(search) => search.for_each_slice_with(progress, |firsts| {
            firsts.iter().try_for_each(|&first| visit(Tuplet::new(first, pattern)))
        }),
        None => wheel::for_each_tuplet_with(range, pattern, progress, visit),
    }
}

/// The search for the tuplets inside `span`, if their list is routed to the sieve of forms.
fn search_if_faster(span: Option<Span>, pattern: &Pattern) -> Option<forms::Search> {
    match route(&Query::tuplets(widened(span?), pattern), Need::Stream) {
        Ok([Some(Leg { engine: Engine::Forms, .. }), ..]) => {
            forms::tuplet_starts(span?, pattern).ok()
        }
        _ => None,
    }
}

fn span_of(range: &impl RangeBounds<u64>) -> Option<Span> {
    Span::of((range.start_bound(), range.end_bound()))
}

/// First members from the `forms` crate, with the range whose tuplets are not given out yet.
#[derive(Clone)]
struct FromForms {
    firsts: Solutions,
    rest: Option<Span>,
    reach: u64,
}

impl Iterator for FromForms {
    type Item = u64;

    fn next(&mut self) -> Option<u64> {
        let first = self.firsts.next();
        self.rest = first.and_then(|first| self.rest?.above(first));
        first
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let most = self.rest.map_or(0, |rest| rest.width() / 2 + 1);
        (self.firsts.size_hint().0, most.try_into().ok())
    }
}

impl DoubleEndedIterator for FromForms {
    fn next_back(&mut self) -> Option<u64> {
        let first = self.firsts.next_back();
        self.rest = first.and_then(|first| self.rest?.below(first + self.reach));
        first
    }
}

impl Firsts for FromForms {
    fn boxed_clone(&self) -> Box<dyn Firsts> {
        Box::new(self.clone())
    }

    fn count_left(&self, pattern: &Pattern) -> u64 {
        self.rest.map_or(0, |rest| count_tuplets(rest, pattern))
    }
}
