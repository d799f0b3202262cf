//! What an answer would cost.

use crate::error::Error;
use crate::leg::{CYCLES_PER_NANOSECOND, Engine, Leg, to_float};
use crate::question::{Need, Query};
use crate::route::{self, route};
use counting::Quantity;
use support::OutOfMemory;

/// About what an answer of a [`Query`] takes. The figures are for choosing how to run it, and may
/// be off by a factor of several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    cycles: f64,
    bytes: u64,
    is_small: bool,
    can_be_stored: bool,
}

impl Estimate {
    /// The estimate of a job that takes `cycles`, and no memory to speak of.
    pub(crate) fn of_cycles(cycles: f64) -> Self {
        let is_small = route::is_small(&[None; 3], cycles);
        Self { cycles, bytes: 0, is_small, can_be_stored: false }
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

    /// Checks that those [`bytes`](Self::bytes) are free. If they are not, a list is refused, and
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
            return Ok(Estimate { cycles, bytes, is_small: true, can_be_stored: false });
        }
        // The first results are counted by finding the last of them.
        let need =
            self.first.filter(|_| need == Need::Count).map_or(need, |most| Need::Nth(most.into()));
        let legs = route(self, need)?;
        let mut wanted = self.most_wanted(need).map_or(f64::INFINITY, to_float);
        let (mut cycles, mut bytes, mut all_results) = (0.0, 0, 0.0);
        for &leg in legs.iter().flatten() {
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
        match need {
            Need::List => bytes = self.list_bytes(all_results),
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
        Ok(Estimate { cycles, bytes, is_small: route::is_small(&legs, cycles), can_be_stored })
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

    /// The bytes in a list that has `results` rows.
    fn list_bytes(&self, results: f64) -> u64 {
        (results * (self.columns() * self.number_bytes()) as f64) as u64
    }

    /// The bytes of one number in a list.
    pub(crate) fn number_bytes(&self) -> usize {
        let is_wide = self.span.is_some_and(|span| span.wide_part().is_some());
        if is_wide { size_of::<u128>() } else { size_of::<u64>() }
    }
}
