//! Running one named algorithm.

use super::widened;
use crate::{algorithm::Algorithm, error::Error, question::Query};
use std::ops::RangeBounds;
use support::{Progress, span::Span};

impl Algorithm {
    /// The number of primes in `range`.
    ///
    /// # Errors
    ///
    /// At once, if a printed algorithm or [`Gourdon`](Self::Gourdon) would not fit in memory.
    pub fn count(self, range: impl RangeBounds<u64>) -> Result<u64, Error> {
        self.count_with(range, &Progress::new())
    }

    /// [`count`](Self::count), watched and cancelled through `progress`. A printed algorithm looks
    /// at it only before it starts and when it ends.
    ///
    /// ```
    /// # use query::*;
    /// let progress = Progress::new();
    /// assert_eq!(Algorithm::Atkin.count_with(..100, &progress), Ok(25));
    /// assert_eq!(progress.fraction(), 1.0);
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`count`](Self::count), and if the work is cancelled.
    pub fn count_with(
        self,
        range: impl RangeBounds<u64>,
        progress: &Progress,
    ) -> Result<u64, Error> {
        Ok(Query::primes(widened(range)).algorithm(self).count(progress)? as u64)
    }

    /// The primes in `range`, ascending; lazily for the tuned algorithms.
    ///
    /// # Errors
    ///
    /// At once, if a printed algorithm would not fit in memory.
    pub fn primes(
        self,
        range: impl RangeBounds<u64>,
    ) -> Result<Box<dyn Iterator<Item = u64> + Send>, Error> {
        match Span::of(range) {
            Some(span) => Ok(self.primes_in(span)?),
            None => Ok(Box::new(std::iter::empty())),
        }
    }
}
