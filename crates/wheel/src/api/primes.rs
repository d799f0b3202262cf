//! The iterator over primes.

use super::skip;
use crate::ascending::Cursor;
use crate::{count::count, estimate, tuning::COUNT_OVER};
use std::{fmt, ops::RangeBounds};
use support::span::Span;

/// The primes in `range`, lazily and ascending.
///
/// Any range is legal. The first prime is cheap wherever the range starts, and memory does not
/// grow with its length. To count them or to find the nth, call `oddprimes::count` or
/// `oddprimes::nth_prime`, which are far faster on a wide range than this iterator's methods.
///
/// ```
/// # use wheel::*;
/// assert!(primes(10..30).eq([11, 13, 17, 19, 23, 29]));
/// assert_eq!(primes(..1_000).next_back(), Some(997));
/// assert_eq!(primes(10u64.pow(18)..).next(), Some(1_000_000_000_000_000_003));
/// ```
#[inline]
pub fn primes(range: impl RangeBounds<u64>) -> Primes {
    Primes(Cursor::new(Span::of(range), None))
}

/// The iterator that [`primes`] returns.
///
/// It sieves on the calling thread, but `count` and a far `nth` or `nth_back` use the rayon pool.
/// Its `size_hint` holds proven bounds. Clones share what is already sieved.
///
/// **The methods `count` and `nth` sieve every number on their way**, which takes a day to reach
/// 10^15. The functions `oddprimes::count` and `oddprimes::nth_prime` use a formula where that is
/// faster, and get there in a second.
///
/// [`Iterator::count`] returns a `usize`, so on a 32-bit target it stops at `usize::MAX`. The
/// function [`count`] returns a `u64`, and is exact everywhere.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Primes(Cursor);

impl Primes {
    /// Drops the next `n` primes from one end.
    fn drop_next(&mut self, n: u64, from_back: bool) {
        let mut owed = self.0.skip_waiting(n, from_back);
        if let Some(rest) = self.0.rest().filter(|_| owed > COUNT_OVER) {
            if owed >= estimate::most_primes_in(rest) + self.0.waiting() as u64 {
                *self = primes(0..0);
                return;
            }
            let (passed, left) = if from_back {
                skip::pass_back(rest, owed)
            } else {
                support::unwatched(|progress| skip::pass(rest, owed, progress))
            };
            owed -= passed;
            self.0.narrow(left);
        }
        self.0.pass_over(owed, from_back);
    }
}

impl Iterator for Primes {
    type Item = u64;

    #[inline(always)]
    fn next(&mut self) -> Option<u64> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn count(self) -> usize {
        let count = self.0.waiting() as u64 + self.0.rest().map_or(0, count);
        usize::try_from(count).unwrap_or(usize::MAX)
    }

    fn nth(&mut self, n: usize) -> Option<u64> {
        self.drop_next(n as u64, false);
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

    fn nth_back(&mut self, n: usize) -> Option<u64> {
        self.drop_next(n as u64, true);
        self.next_back()
    }

    #[inline]
    fn rfold<A, F: FnMut(A, u64) -> A>(self, start: A, step: F) -> A {
        self.0.rfold(start, step)
    }
}

impl std::iter::FusedIterator for Primes {}

impl fmt::Debug for Primes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Primes").finish_non_exhaustive()
    }
}
