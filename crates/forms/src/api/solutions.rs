//! The iterator over a search's results: slabs, flattened into pieces, flattened into numbers.

use super::number::{Number, order};
use crate::job::{Job, Slabs};
use crate::{form::Form, sieve::Found};
use std::iter::{Flatten, FusedIterator};
use std::{fmt, marker::PhantomData, ops::Range, sync::Arc};

/// The iterator that [`Search::iter`](crate::Search::iter) returns. Clones share what is already sieved.
///
/// Its `count` goes through every result; [`Search::count`](crate::Search::count) is faster.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Solutions<N: Number = u64>(Flatten<Flatten<EachSlab<N>>>);

impl<N: Number> Solutions<N> {
    /// The values of `result` at the solutions of `job`.
    pub(super) fn new(job: &Job, result: Form) -> Self {
        let slabs = Slabs::new(job, false);
        Self(EachSlab { slabs, result, number: PhantomData }.flatten().flatten())
    }
}

impl<N: Number> Iterator for Solutions<N> {
    type Item = N;

    #[inline]
    fn next(&mut self) -> Option<N> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    #[inline]
    fn fold<A, F: FnMut(A, N) -> A>(self, start: A, step: F) -> A {
        self.0.fold(start, step)
    }

    fn last(mut self) -> Option<N> {
        self.next_back()
    }

    fn min(mut self) -> Option<N> {
        self.next()
    }

    fn max(self) -> Option<N> {
        self.last()
    }
}

impl<N: Number> DoubleEndedIterator for Solutions<N> {
    #[inline]
    fn next_back(&mut self) -> Option<N> {
        self.0.next_back()
    }
}

impl<N: Number> FusedIterator for Solutions<N> {}

impl<N: Number> fmt::Debug for Solutions<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solutions").finish_non_exhaustive()
    }
}

#[derive(Clone)]
struct EachSlab<N> {
    slabs: Slabs,
    result: Form,
    number: PhantomData<N>,
}

impl<N> EachSlab<N> {
    fn take_one(&mut self, backwards: bool) -> Option<EachPiece<N>> {
        let (found, _) = support::unwatched(|idle| self.slabs.list_next(backwards, idle, idle))?;
        let Self { result, number, .. } = *self;
        Some(EachPiece { pieces: found.pieces.clone(), found: Arc::new(found), result, number })
    }
}

impl<N> Iterator for EachSlab<N> {
    type Item = EachPiece<N>;

    fn next(&mut self) -> Option<EachPiece<N>> {
        self.take_one(false)
    }
}

impl<N> DoubleEndedIterator for EachSlab<N> {
    fn next_back(&mut self) -> Option<EachPiece<N>> {
        self.take_one(true)
    }
}

#[derive(Clone)]
struct EachPiece<N> {
    found: Arc<Found>,
    pieces: Range<u32>,
    result: Form,
    number: PhantomData<N>,
}

impl<N: Number> EachPiece<N> {
    fn results(&self, piece: u32) -> Vec<N> {
        let mut results = Vec::new();
        order(&self.found, piece, self.result, &mut results);
        results
    }
}

impl<N: Number> Iterator for EachPiece<N> {
    type Item = Vec<N>;

    fn next(&mut self) -> Option<Vec<N>> {
        self.pieces.next().map(|piece| self.results(piece))
    }
}

impl<N: Number> DoubleEndedIterator for EachPiece<N> {
    fn next_back(&mut self) -> Option<Vec<N>> {
        self.pieces.next_back().map(|piece| self.results(piece))
    }
}
