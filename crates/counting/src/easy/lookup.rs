//! The positions t/r of consecutive primes r, without a division for each.

use crate::parameters::Parameters;
use crate::tables::Tables;
use std::ops::Range;
use support::lanes::{exact_f64, nearest_f64, nearest_f64_minus};

/// The tables, and the reciprocal of each of their primes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lookup<'a> {
    pub parameters: &'a Parameters,
    pub tables: &'a Tables,
    pub reciprocals: &'a [f64],
}

pub(crate) fn reciprocals(parameters: &Parameters, tables: &Tables) -> Vec<f64> {
    parameters.simd.run(
        #[inline(always)]
        || tables.primes.iter().map(|&r| 1.0 / f64::from(r as i32)).collect(),
    )
}

impl Lookup<'_> {
    /// For each prime r at `places`, writes how many odd numbers lie from `low` up to `t`/r. Each
    /// position must be in the segment that starts at `low`, which is even.
    ///
    /// That count is ⌊(t/r + 1 − low)/2⌋, which is the integer nearest to (t + ½)/2r − low/2.
    #[inline(always)]
    pub(super) fn find_positions(
        &self,
        t: u128,
        low: u64,
        places: Range<usize>,
        odd_numbers: &mut [u32],
    ) {
        let slots = odd_numbers.iter_mut().zip(&self.reciprocals[places.clone()]);
        if t < self.parameters.floats_below.into() {
            let half_t = (exact_f64(t as u64) + 0.5) / 2.0;
            for (slot, reciprocal) in slots {
                *slot = nearest_f64_minus(half_t * reciprocal, low / 2) as u32;
            }
            return;
        }
        // t − low·r is below r times the segment's width, so a float holds it.
        for ((slot, reciprocal), &r) in slots.zip(&self.tables.primes[places]) {
            let left = exact_f64((t as u64).wrapping_sub(low.wrapping_mul(r.into())));
            *slot = nearest_f64((left + 0.5) / 2.0 * reciprocal) as u32;
        }
    }
}
