//! The inner loop of A and C: Σ π(t/q) over consecutive primes q.

use crate::parameters::Parameters;
use crate::pi_table::{Entry, PiTable};
use crate::tables::Tables;
use crate::tuning::BATCH;
use std::ops::Range;
use support::lanes::nearest_f64_minus;

/// The tables, and the reciprocal of each of their primes.
#[derive(Debug)]
pub(crate) struct Lookup<'a> {
    pub parameters: &'a Parameters,
    pub tables: &'a Tables,
    reciprocals: Vec<f64>,
}

/// One thread's room for a batch.
pub(super) struct Room([u32; BATCH]);

impl Default for Room {
    fn default() -> Self {
        Self([0; _])
    }
}

impl<'a> Lookup<'a> {
    pub fn new(parameters: &'a Parameters, tables: &'a Tables) -> Self {
        let reciprocals = parameters.simd.run(
            #[inline(always)]
            || tables.primes.iter().map(|&q| 1.0 / f64::from(q as i32)).collect(),
        );
        Self { parameters, tables, reciprocals }
    }

    /// Σ `counts.count(t/q)`, over the primes q at `places`. Each position must be in `counts`, and
    /// at least 2.
    #[inline(always)]
    pub(super) fn sum(
        &self,
        counts: &PiTable,
        t: u64,
        places: Range<usize>,
        Room(room): &mut Room,
    ) -> u64 {
        if t >= self.parameters.floats_below {
            return self.tables.primes[places]
                .iter()
                .map(|&q| counts.count(t / u64::from(q)))
                .sum();
        }
        // The table has ⌊(t/q + 1 − low)/2⌋ odd numbers up to the position, which is the integer
        // nearest to (t + ½)/2q − low/2.
        let (half_t, half_low, entries) =
            ((t as f64 + 0.5) / 2.0, counts.low() / 2, counts.entries());
        let mut sum = 0;
        for reciprocals in self.reciprocals[places].chunks(BATCH) {
            let room = &mut room[..reciprocals.len()];
            for (odd_numbers, reciprocal) in room.iter_mut().zip(reciprocals) {
                *odd_numbers = nearest_f64_minus(half_t * reciprocal, half_low) as u32;
            }
            // Only the loads are scalar. Each slot becomes the bits that lie beyond its position.
            let mut load = |slot: &mut u32| {
                let Entry { bits, through } = entries[*slot as usize / 32];
                sum += u64::from(through);
                *slot = bits >> (*slot % 32);
            };
            let (fours, rest) = room.as_chunks_mut::<4>();
            fours.iter_mut().for_each(|four| four.iter_mut().for_each(&mut load));
            rest.iter_mut().for_each(load);
            sum -= u64::from(room.iter().map(|beyond| beyond.count_ones()).sum::<u32>());
        }
        sum
    }
}
