//! Trial division on indices (Wolf & Wolf 2020, §2).
//!
//! The prime with index i divides the number with index k exactly when it divides k − i. The tuned
//! functions here decide that with a multiplicative inverse, and no division for each candidate.
//! In a range above 2^32, a divisor above 2^16 meets few candidates, so it strikes out its
//! multiples as a sieve does. [`paper`] has the algorithms as printed.
//!
//! ```
//! assert_eq!(trialdiv::count(..=1_000_000), 78_498);
//! assert_eq!(trialdiv::smallest_factor(9_773), Some(29));
//! ```
//!
//! Every `u64` is legal, but the work grows with the square root: near 2^64, one prime or one
//! window takes seconds.

#![forbid(unsafe_code)]

mod divisors;
pub mod paper;
mod segment;
mod single;

#[doc(hidden)]
pub use divisors::ODD_PRIMES;
pub use single::{is_prime, smallest_factor, smallest_factor_up_to};
use std::ops::RangeBounds;
pub use support::{Cancelled, OutOfMemory, Progress};
use support::{buffered::Buffered, simd::Simd, span::Span};

/// The number of primes in `range`. Any range is legal; large ones use the current rayon pool.
///
/// ```
/// assert_eq!(trialdiv::count(10..=100), 21);
/// ```
pub fn count(range: impl RangeBounds<u64>) -> u64 {
    support::unwatched(|progress| count_with(range, progress))
}

/// [`count`], watched and cancelled through `progress`.
///
/// ```
/// assert_eq!(trialdiv::count_with(..100, &trialdiv::Progress::new()), Ok(25));
/// ```
pub fn count_with(range: impl RangeBounds<u64>, progress: &Progress) -> Result<u64, Cancelled> {
    support::threads::count_pieces(
        Span::of(range),
        segment::width,
        progress,
        |primes: &mut Vec<u64>, piece| {
            primes.clear();
            segment::append_primes(Simd::best(), piece, primes);
            primes.len() as u64
        },
    )
}

/// The primes in `range`, lazily and ascending. Any range is legal.
///
/// ```
/// assert!(trialdiv::primes(10..20).eq([11, 13, 17, 19]));
/// ```
pub fn primes(range: impl RangeBounds<u64>) -> Primes {
    Primes(Buffered::new(Span::of(range)))
}

/// The iterator that [`primes`] returns. It works on the calling thread, except that `count` uses
/// the rayon pool. On a 32-bit target that method stops at `usize::MAX`; [`count`] is exact.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Primes(Buffered);

impl Iterator for Primes {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        self.0.next(segment::width, |piece, primes| {
            segment::append_primes(Simd::best(), piece, primes)
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }

    fn count(self) -> usize {
        self.0.count(count)
    }
}

impl std::iter::FusedIterator for Primes {}
