//! What an answer would cost.

use crate::error::Error;
use crate::leg::{CYCLES_PER_NANOSECOND, Engine, Leg, to_float};
use crate::question::{Need, Query};
use crate::route::{self, Pace, route};
use counting::Quantity;
use strand::planning::SMALL_JOB_CYCLES;
use support::OutOfMemory;

/// About what an answer of a [`Query`] takes. The figures are for choosing how to run it, and may
/// be off by a factor of several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    cycles: f64,
    bytes: u64,
    listed: u64,
    is_small: bool,
    can_be_stored: bool,
}

impl Estimate {
    /// The estimate of a job that takes `cycles`, and no memory to speak of.
    pub(crate) fn of_cycles(cycles: f64) -> Self {
        let is_small = route::is_small(&[], cycles);
        Self { cycles, bytes: 0, listed: 0, is_small, can_be_stored: false }
    }

    /// The time on one thread of a recent CPU.
    pub fn seconds(&self) -> f64 {
        self.cycles / CYCLES_PER_NANOSECOND / 1e9
    }

    /// Whether the answer comes within about a millisecond, so that it is not worth a progress bar
    /// or a thread of its own.
    pub fn is_small(&self) -> bool {
        self.is_small
    }

    /// That, in three steps.
    pub fn pace(&self) -> Pace {
        /// Handing a job to another thread takes about this long.
        const INSTANT_CYCLES: f64 = 8e4;
        match self.is_small {
            true if self.cycles < INSTANT_CYCLES => Pace::Instant,
            true => Pace::Brief,
            false => Pace::Long,
        }
    }

    /// Whether all the work is the formula's count of plain primes. Such a count can also be made in
    /// stored parts, which resume after a stop and can be spread over machines.
    pub fn can_be_stored(&self) -> bool {
        self.can_be_stored
    }

    /// The bytes of the answer itself, and of the formula on one thread. The sieves' buffers and
    /// further threads are left out, since they are cut to fit what is free.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// How many numbers the answer has, if it is a list.
    pub fn listed(&self) -> u64 {
        self.listed
    }

    /// Checks that its [`bytes`](Self::bytes) are free. If they are not, a list is refused, and
    /// the formula makes do with smaller tables and takes longer.
    ///
    /// # Errors
    ///
    /// If the machine, or the process's control group, has less free.
    pub fn check_memory(&self) -> Result<(), OutOfMemory> {
        support::memory::ensure(self.bytes)
    }
}

impl Query {
    /// About what the answer of that kind would take. This starts no threads, and returns within
    /// a fraction of a millisecond.
    ///
    /// ```
    /// # use query::*;
    /// let query = Query::primes(..10u128.pow(15));
    /// assert!(query.estimate(Need::Count)?.seconds() < 60.0);
    /// assert!(query.estimate(Need::List)?.check_memory().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that answer would be refused for any reason but memory.
    pub fn estimate(&self, need: Need) -> Result<Estimate, Error> {
        /// Putting one result in its place in a list.
        const CYCLES_PER_RESULT: f64 = 4.0;
        if let Some(places) = self.tabled(need) {
            let listed = if need == Need::List { places.len() } else { 0 };
            let (cycles, bytes) = (1.0 + listed as f64, (listed * size_of::<u64>()) as u64);
            return Ok(Estimate {
                cycles,
                bytes,
                listed: listed as u64,
                is_small: true,
                can_be_stored: false,
            });
        }
        // The first results are counted by finding the last of them.
        let need =
            self.first.filter(|_| need == Need::Count).map_or(need, |most| Need::Nth(most.into()));
        let legs = route(self, need)?;
        let mut wanted = self.most_wanted(need).map_or(f64::INFINITY, to_float);
        let (mut cycles, mut bytes, mut all_results) = (0.0, 0, 0.0);
        for &leg in legs.iter().flatten() {
            if leg.is_large() {
                // The first results there may be far off, so such a job is never taken for small.
                cycles += SMALL_JOB_CYCLES
                    + leg.cycles(self, true) * (wanted / leg.expected_results(self)).min(1.0);
                all_results += leg.expected_results(self).min(wanted);
                break;
            }
            let (leg, results) = self.likely_part(leg, wanted, need);
            cycles += leg.cycles(self, self.is_listed_for(need)) + CYCLES_PER_RESULT * results;
            if let Engine::Formula { quantity, up_to } = leg.engine {
                bytes += counting::bytes(quantity, up_to, 1);
                // A formula that stops inside its leg has found the nth prime.
                if up_to < leg.span.high {
                    break;
                }
            }
            (wanted, all_results) = (wanted - results, all_results + results);
            if wanted <= 0.0 {
                break;
            }
        }
        let listed =
            if need == Need::List { (all_results * self.columns() as f64) as u64 } else { 0 };
        match need {
            Need::List => bytes = listed.saturating_mul(self.number_bytes() as u64),
            Need::CountClasses(modulus) => {
                let of_counts = size_of::<u64>() as u64 * forms::class_count(modulus)? as u64;
                (bytes, cycles) = (bytes + of_counts, cycles + of_counts as f64);
            }
            Need::Count | Need::Sum | Need::Nth(_) | Need::Stream => {}
        }
        let can_be_stored = legs
            .iter()
            .flatten()
            .all(|leg| matches!(leg.engine, Engine::Formula { quantity: Quantity::Count, .. }));
        Ok(Estimate {
            cycles,
            bytes,
            listed,
            is_small: route::is_small(&legs, cycles),
            can_be_stored,
        })
    }

    /// The part of `leg` that should hold the `wanted` results, and how many of them are handled
    /// one by one there.
    fn likely_part(&self, leg: Leg, wanted: f64, need: Need) -> (Leg, f64) {
        if matches!(leg.engine, Engine::Formula { .. } | Engine::Classes(_))
            || need == Need::Count && wanted.is_infinite()
        {
            return (leg, 0.0);
        }
        // Results thin out along a leg, so the first few are sought at its start.
        let with_results = |leg: Leg| (leg, leg.expected_results(self));
        let start = wanted
            .is_finite()
            .then(|| with_results(Leg { span: self.start_of(leg.span, 1 << 40), ..leg }));
        let (part, results) =
            start.filter(|&(_, results)| results >= wanted).unwrap_or_else(|| with_results(leg));
        if results <= wanted {
            return (part, results);
        }
        let width = part.span.width() as f64 * wanted / results;
        (Leg { span: self.start_of(leg.span, width as u128), ..leg }, wanted)
    }

    /// A number that a list has room for from its start. The first results of a range without an end
    /// seldom need the type of its last.
    pub(super) fn highest_listed(&self) -> u128 {
        let is_endless = self.is_open && self.first.is_some() && !self.descending;
        self.span.map_or(0, |span| if is_endless { span.low } else { span.high })
    }

    /// The bytes of one number in a list.
    fn number_bytes(&self) -> usize {
        #[cfg(feature = "big")]
        if let Some(large) =
            self.large.as_ref().filter(|_| self.span.is_none() || self.first.is_none())
        {
            return size_of::<big::Natural>()
                + large.high.as_ref().unwrap_or(&large.low).bits() as usize / 8;
        }
        let is_wide = self.highest_listed() > u64::MAX.into();
        if is_wide { size_of::<u128>() } else { size_of::<u64>() }
    }
}
