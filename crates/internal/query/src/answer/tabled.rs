//! The answers that the table of small primes holds.

use crate::error::Error;
use crate::question::{Need, Query};
use primality::table;
use support::{OnceBox, Progress};

impl Query {
    /// The count or the nth result, if it is known without any work. That takes less time than even an
    /// [`estimate`](Self::estimate). Which answers are known may change.
    #[inline]
    pub fn look_up(&self, need: Need) -> Option<u128> {
        let places = self.tabled(need)?;
        match need {
            Need::Nth(n) => Some(primes()[places][n as usize - 1].into()),
            Need::Count => Some(places.len() as u128),
            _ => None,
        }
    }
}

/// The primes of the table as a list, which is made on first use.
pub(super) fn primes() -> &'static [u32] {
    static PRIMES: OnceBox<Vec<u32>> = OnceBox::new();
    PRIMES.get_or_init(|| Box::new([2].into_iter().chain(table::odd_primes_from(3)).collect()))
}

/// An `answer` that took no work, unless `progress` was cancelled before.
#[inline]
pub(super) fn at_once<T>(answer: T, progress: &Progress) -> Result<T, Error> {
    support::begin(progress, 1)?;
    support::finish(progress);
    Ok(answer)
}
