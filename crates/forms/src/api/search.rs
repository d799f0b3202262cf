//! A question with its range.

use super::number::{Number, order};
use super::{slices, solutions::Solutions};
use crate::form::{Form, Forms, FormsError};
use crate::job::{ALL_UNITS, Job, Slabs};
use crate::{big_form::BigForm, system::System};
use std::ops::{Bound, ControlFlow, RangeBounds};
use std::{fmt, marker::PhantomData, sync::Arc};
use support::span::{Span, WideSpan};
use support::{Cancelled, Progress};
use wheel::Pattern;

/// The n in `range` for which each of the `forms` is prime.
///
/// A range without an end stops at the last n whose values are all below 2^64. Values below 2,
/// negative ones included, are not prime.
///
/// ```
/// # use forms::*;
/// let sophie_germain = Forms::new([(1, 0), (2, 1)])?;
/// assert_eq!(search(..1_000_000, &sophie_germain)?.count(), 7_746);
/// assert!(search(..1 << 63, &sophie_germain).is_ok() && search(..=1 << 63, &sophie_germain).is_err());
/// # Ok::<(), FormsError>(())
/// ```
///
/// # Errors
///
/// If a value passes 2^64 − 1 in a range that has an end, or at the start of one that has none.
pub fn search(range: impl RangeBounds<u64>, forms: &Forms) -> Result<Search, FormsError> {
    let is_open = range.end_bound() == Bound::Unbounded;
    Search::of_forms(Span::of(range).map(WideSpan::from), is_open, forms)
}

/// The first members of the tuplets of `pattern` that have every member in `range`.
///
/// This engine is about as fast as the `wheel` crate for twins, and far faster for long patterns.
/// The `oddprimes` crate chooses between them.
///
/// ```
/// # use forms::*;
/// let octuplets = tuplet_starts(100.., &Pattern::tuplet(8)?)?;
/// assert_eq!(octuplets.iter().next(), Some(1_277));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the pattern has more than [`Forms::MOST`] members.
pub fn tuplet_starts(
    range: impl RangeBounds<u64>,
    pattern: &Pattern,
) -> Result<Search, FormsError> {
    Search::of_pattern(Span::of(range).map(WideSpan::from), pattern)
}

/// A question about primes in linear forms, with its range. Nothing is sieved until its results
/// are counted or listed.
#[derive(Clone)]
#[must_use = "a search does nothing until it is counted or listed"]
pub struct Search<N = u64> {
    pub(crate) job: Job,
    /// The result for the solution n: n itself, or the prime of a class.
    pub(crate) result: Form,
    number: PhantomData<N>,
}

impl<N: Number> Search<N> {
    pub(crate) fn new(job: Job, result: Form) -> Self {
        Self { job, result, number: PhantomData }
    }

    pub(crate) fn of_forms(
        span: Option<WideSpan>,
        is_open: bool,
        forms: &Forms,
    ) -> Result<Self, FormsError> {
        let span = forms.without_overflow(span, is_open, N::BITS)?;
        Ok(Self::new(Job::new(std::slice::from_ref(forms), span), Form::plus(1, 0)))
    }

    pub(crate) fn of_pattern(
        span: Option<WideSpan>,
        pattern: &Pattern,
    ) -> Result<Self, FormsError> {
        let forms_of =
            |shape: &[u64]| Forms::new(shape.iter().map(|&offset| Form::plus(1, offset.into())));
        let sets = pattern.shapes().map(forms_of).collect::<Result<Vec<_>, _>>()?;
        let starts = span.and_then(|span| {
            WideSpan::of(span.low..=span.high.checked_sub(pattern.reach().into())?)
        });
        Ok(Self::new(Job::new(&sets, starts), Form::plus(1, 0)))
    }

    /// How many results there are. A large search uses the current rayon pool.
    pub fn count(&self) -> u64 {
        support::unwatched(|progress| self.count_with(progress))
    }

    /// [`count`](Self::count), watched and cancelled through `progress`.
    ///
    /// ```
    /// # use forms::*;
    /// let (endless, progress) = (primes_in_class(.., 4, 1)?, Progress::new());
    /// std::thread::scope(|scope| {
    ///     let count = scope.spawn(|| endless.count_with(&progress));
    ///     progress.cancel();
    ///     assert_eq!(count.join().unwrap(), Err(Cancelled));
    /// });
    /// # Ok::<(), FormsError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it is cancelled.
    pub fn count_with(&self, progress: &Progress) -> Result<u64, Cancelled> {
        self.job.count(progress)
    }

    /// The results, lazily and ascending, sieved on the calling thread. The first is cheap at
    /// either end.
    pub fn iter(&self) -> Solutions<N> {
        Solutions::new(&self.job, self.result)
    }

    /// Calls `visit` on this thread with the results, ascending and some at a time, until it
    /// breaks. Meanwhile the rayon pool sieves ahead. No slice is empty.
    ///
    /// ```
    /// # use forms::*;
    /// use std::ops::ControlFlow;
    ///
    /// let mut sum = 0;
    /// let _ = primes_in_class(..100, 10, 1)?.for_each_slice(|primes| {
    ///     sum += primes.iter().sum::<u64>();
    ///     ControlFlow::<()>::Continue(())
    /// });
    /// assert_eq!(sum, 11 + 31 + 41 + 61 + 71);
    /// # Ok::<(), FormsError>(())
    /// ```
    pub fn for_each_slice<B>(&self, visit: impl FnMut(&[N]) -> ControlFlow<B>) -> ControlFlow<B> {
        support::unwatched(|progress| self.for_each_slice_with(progress, visit))
    }

    /// [`for_each_slice`](Self::for_each_slice), watched and cancelled through `progress`.
    ///
    /// # Errors
    ///
    /// If it is cancelled.
    pub fn for_each_slice_with<B>(
        &self,
        progress: &Progress,
        mut visit: impl FnMut(&[N]) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Cancelled> {
        self.map_slices_with(progress, |_, ()| {}, |results, ()| visit(results))
    }
}

#[doc(hidden)]
impl<N: Number> Search<N> {
    /// As [`for_each_slice_with`](Self::for_each_slice_with), but each slice first goes through
    /// `map` on the pool, which writes a value for `visit`.
    pub fn map_slices_with<T: Default + Send, B>(
        &self,
        progress: &Progress,
        map: impl Fn(&[N], &mut T) + Sync,
        visit: impl FnMut(&[N], &mut T) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, Cancelled> {
        slices::deliver(&self.job, self.result, progress, map, visit)
    }

    /// About the cycles that one thread takes to count the results, or to find them in order if they
    /// are `listed`.
    pub fn cycles(&self, listed: bool) -> f64 {
        self.job.cycles(listed)
    }

    /// About how many results there are. It takes their density from the top of the range, and so
    /// is rather too low than too high.
    pub fn expected_results(&self) -> f64 {
        self.job.expected_solutions()
    }
}

#[doc(hidden)]
impl Search<u128> {
    /// The n of `span` that solve one of the `systems`, each given as its forms whose values fit in a
    /// `u128` throughout, and its big ones.
    pub fn of_any_size(
        systems: impl Iterator<Item = (Vec<Form>, Vec<Arc<dyn BigForm>>)>,
        span: WideSpan,
    ) -> Self {
        let systems = systems.map(|(forms, big_forms)| System::of_any_size(forms, big_forms));
        Self::new(Job::of_systems(systems.collect(), Some(span)), Form::plus(1, 0))
    }

    /// As [`for_each_slice_with`](Self::for_each_slice_with), from the top down if `backwards`. It sieves
    /// nothing ahead, since a reader of big numbers often wants only a few.
    pub fn for_each_slice_from(
        &self,
        backwards: bool,
        progress: &Progress,
        visit: &mut dyn FnMut(&[u128]) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>, Cancelled> {
        support::begin(progress, ALL_UNITS)?;
        let (mut slabs, mut results) = (Slabs::new(&self.job, true), Vec::new());
        while let Some((mut found, _)) = slabs.list_next(backwards, progress, progress)? {
            while let Some(piece) =
                if backwards { found.pieces.next_back() } else { found.pieces.next() }
            {
                order(&found, piece, self.result, &mut results);
                if backwards {
                    results.reverse();
                }
                if !results.is_empty() && visit(&results).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        support::finish(progress);
        Ok(ControlFlow::Continue(()))
    }

    /// The same search, for a caller who knows that every result is below 2^64.
    pub fn narrow(self) -> Search {
        Search::new(self.job, self.result)
    }
}

impl<N: Number> IntoIterator for &Search<N> {
    type Item = N;
    type IntoIter = Solutions<N>;

    fn into_iter(self) -> Solutions<N> {
        self.iter()
    }
}

impl<N: Number> IntoIterator for Search<N> {
    type Item = N;
    type IntoIter = Solutions<N>;

    fn into_iter(self) -> Solutions<N> {
        self.iter()
    }
}

impl<N> fmt::Debug for Search<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let forms = self.job.systems.iter().map(|system| &system.forms);
        f.debug_struct("Search")
            .field("forms", &forms.collect::<Vec<_>>())
            .field("n", &self.job.span.map(|span| span.low..=span.high))
            .field("proved", &self.job.proved)
            .finish()
    }
}
