//! What every term reads: the primes up to y, and their counts.

use crate::parameters::Parameters;
use crate::pi_table::PiTable;
use crate::sweep::Meter;
use std::ops::Range;
use support::{Cancelled, span::Span};

#[derive(Debug)]
pub(crate) struct Tables {
    /// The prime of the level j is at j − 1.
    pub primes: Vec<u32>,
    pub counts: PiTable,
}

impl Tables {
    pub fn new(
        &Parameters { y, simd, .. }: &Parameters,
        meter: Meter<'_>,
    ) -> Result<Self, Cancelled> {
        let (mut primes, mut counts) = (Vec::new(), PiTable::default());
        primes.reserve_exact(*wheel::prime_count_bounds(y).end() as usize);
        counts.reset(0, y + 1);
        wheel::try_for_each_tile(Span { low: 0, high: y }, |base, offsets| {
            primes.extend(offsets.iter().map(|&offset| base as u32 + u32::from(offset)));
            counts.insert(base, offsets);
            meter.check()
        })?;
        simd.run(
            #[inline(always)]
            || counts.finish(),
        );
        Ok(Self { primes, counts })
    }

    /// π(`n`), for `n` up to y.
    #[inline(always)]
    pub fn pi(&self, n: u64) -> u64 {
        self.counts.count(n)
    }

    /// Where in `primes` those above `above` and up to `up_to` are. The latter is at most y.
    #[inline(always)]
    pub fn between(&self, above: u64, up_to: u64) -> Range<usize> {
        if above < up_to { self.pi(above) as usize..self.pi(up_to) as usize } else { 0..0 }
    }

    /// The stored primes that lie above `above`, and up to `up_to`.
    pub fn primes_between(&self, above: u64, up_to: u64) -> impl Iterator<Item = u64> {
        self.primes[self.between(above, up_to)].iter().map(|&p| p.into())
    }
}
