//! The sieve of Atkin on indices (Wolf & Wolf 2020, §3).
//!
//! The functions here do what the paper leaves undone: the sieve is segmented, has one bit for each
//! index, and walks only the classes of (x, y) that matter, with no remainder in the loop.
//! [`paper`] has the algorithms as printed.
//!
//! ```
//! assert_eq!(atkin::count(..=1_000_000), 78_498);
//! assert_eq!(atkin::primes(1_000..).next(), Some(1_009));
//! ```
//!
//! Every range of `u64` is legal, but each segment costs a step for each x up to the square root:
//! near 2^64, even a narrow window takes most of a minute.

#![forbid(unsafe_code)]

mod forms;
pub mod paper;
mod points;
mod segment;

use segment::Segment;
use std::ops::RangeBounds;
pub use support::{Cancelled, OutOfMemory, Progress};
use support::{buffered::Buffered, span::Span};

/// The number of primes in `range`. Any range is legal; large ones use the current rayon pool.
///
/// ```
/// assert_eq!(atkin::count(10..=100), 21);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    support::unwatched(|progress| count_with(range, progress))
}

/// [`count`], watched and cancelled through `progress`.
///
/// ```
/// assert_eq!(atkin::count_with(..100, &atkin::Progress::new()), Ok(25));
/// ```
pub fn count_with(range: impl RangeBounds<u64>, progress: &Progress) -> Result<u64, Cancelled> {
    let count = |segment: &mut Segment, piece: Span| segment.sieve(piece).count();
    support::threads::count_pieces(Span::of(range), segment::width, progress, count)
}

/// The primes in `range`, lazily and ascending. Any range is legal.
///
/// ```
/// assert!(atkin::primes(10..20).eq([11, 13, 17, 19]));
/// ```
pub fn primes(range: impl RangeBounds<u64>) -> Primes {
    Primes(Buffered::new(Span::of(range)))
}

/// The iterator that [`primes`] returns. It sieves on the calling thread, except that `count` uses
/// the rayon pool. On a 32-bit target that method stops at `usize::MAX`; [`count`] is exact.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Primes(Buffered);

impl Iterator for Primes {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        self.0
            .next(segment::width, |piece, primes| Segment::default().sieve(piece).append_to(primes))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn count(self) -> usize {
        self.0.count(count)
    }
}

impl std::iter::FusedIterator for Primes {}
