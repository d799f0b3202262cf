//! The iterator over primes.

use super::cursor::Cursor;
use crate::query::{estimate, nth};
use std::{fmt, ops::RangeBounds};
use support::span::Span;

/// `nth` counts its way over more primes than this, and decodes its way over fewer.
const COUNT_OVER: u64 = 1 << 20;

/// The primes in `range`, lazily and ascending.
///
/// Any range is legal. The first prime is cheap wherever the range starts, and memory does not
/// grow with its length.
///
/// ```
/// assert!(wheel::primes(10..30).eq([11, 13, 17, 19, 23, 29]));
/// assert_eq!(wheel::primes(..1_000).next_back(), Some(997));
/// assert_eq!(wheel::primes(10u64.pow(18)..).next(), Some(1_000_000_000_000_000_003));
/// ```
#[inline]
pub fn primes(range: impl RangeBounds<u64>) -> Primes {
    Primes(Cursor::new(Span::of(range), None))
}

/// The iterator that [`primes`] returns.
///
/// It sieves on the calling thread, except that `count` and a far `nth` use the rayon pool. Its
/// `size_hint` holds proven bounds. Clones share what is already sieved.
///
/// [`Iterator::count`] returns a `usize`, so on a 32-bit target it stops at `usize::MAX`. The
/// function [`count`](crate::count) returns a `u64`, and is exact everywhere.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Primes(Cursor);

impl Iterator for Primes {
    type Item = u64;

    #[inline(always)]
    fn next(&mut self) -> Option<u64> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        // The lower bound leaves out what is not sieved, or `collect` on an endless range would
        // ask for all the memory there is before it could be stopped.
        let (waiting, most) = (self.0.waiting(), self.0.rest().map_or(0, estimate::most_primes_in));
        (waiting, usize::try_from(most).ok().and_then(|most| most.checked_add(waiting)))
    }

    fn count(self) -> usize {
        let count = self.0.waiting() as u64 + self.0.rest().map_or(0, crate::count);
        usize::try_from(count).unwrap_or(usize::MAX)
    }

    fn nth(&mut self, n: usize) -> Option<u64> {
        let mut owed = self.0.skip_waiting(n as u64);
        if let Some(rest) = self.0.rest().filter(|_| owed > COUNT_OVER) {
            if owed >= estimate::most_primes_in(rest) + self.0.waiting() as u64 {
                *self = primes(0..0);
                return None;
            }
            let (passed, after) = support::unwatched(|progress| nth::pass(rest, owed, progress));
            owed -= passed;
            self.0.narrow(after);
        }
        while owed > 0 && self.0.refill_front() {
            owed = self.0.skip_waiting(owed);
        }
        self.next()
    }

    #[inline]
    fn fold<A, F: FnMut(A, u64) -> A>(self, start: A, step: F) -> A {
        self.0.fold(start, step)
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }

    fn min(mut self) -> Option<u64> {
        self.next()
    }

    fn max(self) -> Option<u64> {
        self.last()
    }
}

impl DoubleEndedIterator for Primes {
    #[inline(always)]
    fn next_back(&mut self) -> Option<u64> {
        self.0.next_back()
    }
}

impl std::iter::FusedIterator for Primes {}

impl fmt::Debug for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Primes").finish_non_exhaustive()
    }
}
