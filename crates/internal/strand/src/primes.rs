//! The list of sieving primes.

use crate::error::Error;
use crate::limits::{GROUP, PRIMES_BELOW};
use std::ops::Deref;

/// Ascending sieving primes. It dereferences to their slice.
///
/// A prime that is listed several times gets as many first rows. Marking needs only that they are
/// odd, so whether they are prime is not tested.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Primes {
    /// The primes, and then the last again until its group is whole.
    grouped: Vec<u32>,
    len: usize,
}

impl Primes {
    /// Takes over a list of primes.
    ///
    /// # Errors
    ///
    /// Unless each is odd, from 3 to 2^30, and no smaller than the one before.
    pub fn new(mut primes: Vec<u32>) -> Result<Self, Error> {
        let is_unfit = |&p: &u32| p.is_multiple_of(2) | !(3..PRIMES_BELOW).contains(&p);
        let pairs = primes.iter().zip(primes.get(1..).unwrap_or_default());
        // The list may have millions, so it is first searched without a branch.
        let any_unfit = primes.iter().fold(false, |any, p| any | is_unfit(p));
        if any_unfit | pairs.clone().fold(false, |any, (p, next)| any | (p > next)) {
            let unfit = primes.iter().copied().find(is_unfit).map(Error::Prime);
            let descending =
                pairs.filter(|(p, next)| p > next).map(|(&p, &next)| Error::Descending(p, next));
            return Err(unfit.into_iter().chain(descending).next().expect("one was found above"));
        }
        let len = primes.len();
        fill_last_group(&mut primes);
        Ok(Self { grouped: primes, len })
    }

    /// How many of the primes are below `limit`.
    #[inline]
    pub fn below(&self, limit: u64) -> usize {
        self.partition_point(|&p| u64::from(p) < limit)
    }

    /// The primes in whole groups.
    pub(crate) fn grouped(&self) -> &[u32] {
        &self.grouped
    }
}

/// Repeats the last of `values` until they are a whole number of groups.
pub(crate) fn fill_last_group(values: &mut Vec<u32>) {
    values.resize(values.len().next_multiple_of(GROUP), values.last().copied().unwrap_or(0));
}

impl Deref for Primes {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.grouped[..self.len]
    }
}

impl std::fmt::Debug for Primes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Primes").field("len", &self.len).finish_non_exhaustive()
    }
}
