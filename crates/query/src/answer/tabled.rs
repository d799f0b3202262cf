//! The answers that the table of small primes holds, which take less time than choosing an engine.

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::question::{Need, Query, Sought};
use primality::table;
use std::ops::Range;
use support::{OnceBox, Progress};

impl Query {
    /// The places among [`primes`] of the results that decide `need`, if the table has them all.
    #[inline]
    pub(crate) fn tabled(&self, need: Need) -> Option<Range<usize>> {
        let is_plain = matches!((&self.sought, self.algorithm), (Sought::Primes, Algorithm::Auto))
            && (self.first, self.shard, self.descending) == (None, None, false);
        let span = self.span.filter(|span| is_plain && span.low < table::LIMIT.into())?;
        let count = |x: u128| table::count_up_to(x.min((table::LIMIT - 1).into()) as u64) as usize;
        let places = count(span.low.saturating_sub(1))..count(span.high);
        let is_enough = match need {
            Need::Count | Need::List => span.high < table::LIMIT.into(),
            Need::Nth(n) => (1..=places.len() as u64).contains(&n),
            Need::Stream | Need::CountClasses(_) => false,
        };
        is_enough.then_some(places)
    }
}

/// The primes of the table as a list, which is made on first use.
pub(super) fn primes() -> &'static [u32] {
    static PRIMES: OnceBox<Vec<u32>> = OnceBox::new();
    PRIMES.get_or_init(|| Box::new([2].into_iter().chain(table::odd_primes()).collect()))
}

/// An `answer` that took no work, unless `progress` was cancelled before.
#[inline]
pub(super) fn at_once<T>(answer: T, progress: &Progress) -> Result<T, Error> {
    support::begin(progress, 1)?;
    support::finish(progress);
    Ok(answer)
}
