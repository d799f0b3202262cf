//! The lazy iterator over a query's results.

use crate::algorithm::BoxedPrimes;
use crate::error::Error;
use crate::leg::{Engine, Leg};
use crate::question::{Need, Query};
use crate::route::{Legs, route};
use crate::tested::Tested;
use std::{fmt, iter::FusedIterator};
use support::span::Span;

impl Query {
    /// One number for each result, lazily and in order: the prime, the n that solves the forms, the
    /// first member of the tuplet, or the lower prime of the gap.
    ///
    /// It sieves on the calling thread, and the first result is cheap wherever the range starts. Its
    /// methods `count` and `nth` go through every result; those of the query are far faster.
    ///
    /// ```
    /// # use query::*;
    /// let mut primes = Query::primes((1 << 64) - 60..).iter()?;
    /// assert_eq!([primes.next(), primes.next()], [Some((1 << 64) - 59), Some((1 << 64) + 13)]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the algorithm does not suit the question, or a printed one would not fit in memory.
    pub fn iter(&self) -> Result<Keys, Error> {
        let mut later = route(self, Need::Stream)?.map(|leg| leg.filter(|leg| !leg.is_large()));
        let source =
            later[0].take().map_or(Ok(Source::Ended), |leg| Source::new(self, leg, self.first))?;
        Ok(Keys { query: self.clone(), source, later, left: self.first.unwrap_or(u64::MAX) })
    }
}

/// The iterator that [`Query::iter`] returns.
#[must_use = "iterators are lazy"]
pub struct Keys {
    query: Query,
    source: Source,
    /// The legs that are not begun.
    later: Legs,
    /// How many more results are wanted. Nobody lives to read `u64::MAX` of them.
    left: u64,
}

/// An engine's own iterator over one leg.
pub(super) enum Source {
    Primes(wheel::Primes),
    Tested(Tested),
    Tuplets(wheel::Tuplets),
    Search(Box<forms::Solutions<u128>>),
    Named(BoxedPrimes),
    /// One of the first three, read from its end.
    Descending(Box<Source>),
    /// The lower primes of the gaps that the walk picks from all these primes.
    #[cfg(feature = "survey")]
    Gaps(Box<Keys>, survey::Walk),
    Ended,
}

impl Source {
    /// The source for `leg`. If `most` is given, no more results than that are read from it.
    pub fn new(query: &Query, leg: Leg, most: Option<u64>) -> Result<Self, Error> {
        let source = match (leg.engine, query.pattern()) {
            #[cfg(feature = "survey")]
            (Engine::Gaps(select), _) => {
                let primes = Query::primes(leg.span).proved(query.proved).iter()?;
                Self::Gaps(Box::new(primes), survey::Walk::new(select))
            }
            (Engine::Tests, _) => return Ok(Self::Tested(Tested::new(query, leg.span))),
            (Engine::Forms, _) => Self::Search(Box::new(leg.search(query).iter())),
            (Engine::Named(algorithm), _) => {
                // The printed algorithms need to be told where to end.
                let span = leg.narrow();
                let last =
                    most.and_then(|n| wheel::nth_prime_after(n.max(1), span.low.saturating_sub(1)));
                let high = last.map_or(span.high, |last| last.min(span.high));
                Self::Named(algorithm.primes_in(Span { high, ..span })?)
            }
            (_, Some(pattern)) => Self::Tuplets(wheel::tuplets(leg.narrow(), pattern)),
            (_, None) => Self::Primes(wheel::primes(leg.narrow())),
        };
        Ok(if query.descending { Self::Descending(Box::new(source)) } else { source })
    }
}

impl Iterator for Source {
    type Item = u128;

    #[inline(always)]
    fn next(&mut self) -> Option<u128> {
        // The wheel's primes come so fast that the step to any other source would show.
        if let Self::Primes(primes) = self {
            primes.next().map(u128::from)
        } else {
            self.next_of_any()
        }
    }
}

impl Source {
    /// Appends the next `most` keys to `keys`, or all that are left.
    pub fn append(&mut self, keys: &mut Vec<u128>, most: usize) {
        match self {
            Self::Named(primes) => keys.extend(primes.take(most).map(u128::from)),
            _ => keys.extend(self.take(most)),
        }
    }

    fn next_of_any(&mut self) -> Option<u128> {
        match self {
            Self::Primes(primes) => primes.next().map(u128::from),
            Self::Tuplets(tuplets) => tuplets.next().map(|tuplet| tuplet.first().into()),
            Self::Tested(keys) => keys.next(),
            Self::Search(solutions) => solutions.next(),
            Self::Named(primes) => primes.next().map(u128::from),
            #[cfg(feature = "survey")]
            Self::Gaps(primes, walk) => {
                primes.find_map(|prime| walk.step(prime)).map(|[lower, _]| lower)
            }
            Self::Descending(source) => match &mut **source {
                Self::Primes(primes) => primes.next_back().map(u128::from),
                Self::Tuplets(tuplets) => tuplets.next_back().map(|tuplet| tuplet.first().into()),
                Self::Search(solutions) => solutions.next_back(),
                _ => unreachable!("the route refuses any other source for a descending query"),
            },
            Self::Ended => None,
        }
    }
}

impl Keys {
    /// The next number, if it is found by a few tests.
    #[cfg(feature = "big")]
    #[inline]
    pub(crate) fn next_tested(&mut self) -> Option<u128> {
        let (Source::Tested(keys), 1..) = (&mut self.source, self.left) else { return None };
        keys.next().inspect(|_| self.left -= 1)
    }

    /// The first number of a later leg, now that the current one has ended.
    #[cold]
    fn next_from_later_legs(&mut self) -> Option<u128> {
        self.later.iter_mut().filter_map(Option::take).find_map(|leg| {
            let source = Source::new(&self.query, leg, None);
            self.source = source.expect("only a named algorithm can fail, and it has one leg");
            self.source.next()
        })
    }
}

impl Iterator for Keys {
    type Item = u128;

    #[inline]
    fn next(&mut self) -> Option<u128> {
        self.left = self.left.checked_sub(1)?;
        self.source.next().or_else(|| self.next_from_later_legs())
    }
}

impl FusedIterator for Keys {}

impl fmt::Debug for Keys {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keys").field("query", &self.query).finish_non_exhaustive()
    }
}
