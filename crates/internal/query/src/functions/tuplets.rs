//! Tuplets below 2^64, as values of the wheel's type whichever sieve finds them.

use super::{surely, widened};
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::route;
use std::{iter::FusedIterator, ops::RangeBounds};
use wheel::{Pattern, Tuplet};

/// The number of tuplets of `pattern` that have every member in `range`.
///
/// It chooses between [`wheel::count_tuplets`] and [`forms::tuplet_starts`], which is about as fast
/// for twins and far faster for long patterns. So does [`tuplets`].
///
/// ```
/// # use query::*;
/// assert_eq!(count_tuplets(..1_000_000, &Pattern::tuplet(2)?), 8_169);
/// assert_eq!(count_tuplets(..10_000_000_000, &Pattern::tuplet(10)?), 2);
/// # Ok::<(), PatternError>(())
/// ```
pub fn count_tuplets(range: impl RangeBounds<u64>, pattern: &Pattern) -> u64 {
    surely(|progress| Query::tuplets(widened(range), pattern).count(progress)) as u64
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
    let range = (range.start_bound().cloned(), range.end_bound().cloned());
    let query = Query::tuplets(widened(range), pattern);
    Tuplets(match route(&query, Need::Stream) {
        Ok([Some(leg @ Leg { engine: Engine::Forms, .. }), ..]) => {
            Source::Forms(leg.search(&query).narrow().iter().into(), pattern.clone())
        }
        _ => Source::Wheel(wheel::tuplets(range, pattern)),
    })
}

/// The iterator that [`tuplets`] returns. It sieves on the calling thread.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Tuplets(Source);

#[derive(Clone, Debug)]
enum Source {
    Wheel(wheel::Tuplets),
    Forms(Box<forms::Solutions>, Pattern),
}

impl Iterator for Tuplets {
    type Item = Tuplet;

    fn next(&mut self) -> Option<Tuplet> {
        match &mut self.0 {
            Source::Wheel(tuplets) => tuplets.next(),
            Source::Forms(firsts, pattern) => {
                firsts.next().map(|first| Tuplet::new(first, pattern))
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.0 {
            Source::Wheel(tuplets) => tuplets.size_hint(),
            Source::Forms(firsts, _) => firsts.size_hint(),
        }
    }

    fn count(self) -> usize {
        match self.0 {
            Source::Wheel(tuplets) => tuplets.count(),
            Source::Forms(firsts, _) => (*firsts).count(),
        }
    }

    fn last(mut self) -> Option<Tuplet> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Tuplets {
    fn next_back(&mut self) -> Option<Tuplet> {
        match &mut self.0 {
            Source::Wheel(tuplets) => tuplets.next_back(),
            Source::Forms(firsts, pattern) => {
                firsts.next_back().map(|first| Tuplet::new(first, pattern))
            }
        }
    }
}

impl FusedIterator for Tuplets {}
