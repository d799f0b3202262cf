//! The sweep of D: segment by segment, and in each, level by level.
//!
//! Written plainly, it is this loop:
//!
//! ```text
//! for each segment of the positions 1 to x/y:
//!     survivors = the numbers of the segment that none of the first primes divides
//!     for each level j, with its prime p and t = x/p:
//!         for each multiplier m of the level whose position t/m is in the segment:
//!             phi = found[j] + the weight of the survivors up to t/m      this is φ(t/m, j − 1)
//!             D = D − μ(m)·f(p·m)·phi
//!         found[j] = found[j] + the weight of all the survivors
//!         remove the multiples of p from the survivors
//! ```
//!
//! A thread takes a stretch of segments, and starts `found` at 0. So it also adds up the factors with
//! which each `found[j]` was used, and `Partial::append` puts in what the earlier stretches found.

use super::cursor::Cursor;
use super::multipliers::{Composites, List};
use crate::cpu::Cpu;
use crate::parameters::{FIRST_PRIMES, FLOATS_EXACT_BELOW, Parameters};
use crate::roots::{divide, fourth_root, quotient, square_root};
use crate::sweep::{Meter, Partial};
use crate::tables::Tables;
use crate::tuning::BATCH;
use crate::weight::{HardKernel, Weight};
use std::ops::Range;
use support::Cancelled;

/// The positions of D. A stretch may end beyond them, since it always finishes a segment.
pub(crate) fn positions(&Parameters { x, y, .. }: &Parameters) -> Range<u64> {
    0..quotient(x, y + 1) + 1
}

/// No level above this has a leaf from the position `low` on, since a position is below x/p².
pub(crate) fn largest_level(x: u128, low: u64) -> u64 {
    fourth_root(x).min(if low == 0 { u64::MAX } else { square_root(divide(x, low)) })
}

/// What the threads read.
pub(crate) struct Hard<'a> {
    parameters: &'a Parameters,
    tables: &'a Tables,
    lists: [List<'a>; 3],
}

/// Which leaves of one level are still to come in a stretch.
struct Leaves {
    p: u32,
    /// The largest of its cursors' next multipliers.
    next: u32,
    t: u128,
    cursors: [Cursor; 3],
}

impl<'a> Hard<'a> {
    pub fn new(parameters: &'a Parameters, tables: &'a Tables, composites: &'a Composites) -> Self {
        Self { parameters, tables, lists: composites.lists(&tables.primes) }
    }

    /// About the share of the sweep's time that lies below `position`. The leaves are near y, and
    /// the sieving thins out slowly as the levels end.
    fn share_below(&self, position: u64) -> f64 {
        let (end, y) = (positions(self.parameters).end as f64, self.parameters.y as f64);
        let position = end.min(position as f64);
        let leaves = (position / y).ln_1p() / (end / y).ln_1p();
        0.6 * leaves + 0.4 * (position / end).powf(0.8)
    }

    /// The primes of the levels that can have leaves from the position `low` on.
    fn levels_from(&self, low: u64) -> &[u32] {
        let end = self.tables.pi(largest_level(self.parameters.x, low)) as usize;
        self.tables.primes.get(FIRST_PRIMES.len()..end).unwrap_or_default()
    }

    fn leaves_from(&self, p: u32, low: u64) -> Leaves {
        let (Parameters { x, y, .. }, wide) = (*self.parameters, u64::from(p));
        let t = divide(x, wide);
        let up_to = y.min(quotient(t, wide * wide)).min(quotient(t, low));
        let cursors = self.lists.each_ref().map(|list| {
            // A multiplier's factors are all above p. A cursor that started lower would walk through
            // the whole list to find that out.
            Cursor::new(list, p, wide.pow(list.fewest_factors).max(y / wide), up_to)
        });
        Leaves { p, next: largest_next(&cursors), t, cursors }
    }

    /// Sweeps a `stretch` that starts at a whole segment.
    pub fn sweep<W: Weight, C: Cpu>(
        &self,
        weight: W,
        cpu: C,
        stretch: Range<u64>,
        meter: Meter<'_>,
    ) -> Result<Partial<W::Value>, Cancelled> {
        let width = weight.hard_segment_numbers(self.parameters);
        assert!(stretch.start.is_multiple_of(width), "a stretch has whole segments");
        assert!(self.parameters.y * width < FLOATS_EXACT_BELOW, "floats find the positions");
        let primes = self.levels_from(stretch.start);
        let mut leaves: Vec<Leaves> =
            primes.iter().map(|&p| self.leaves_from(p, stretch.start)).collect();
        let (mut kernel, mut levels) =
            W::Hard::new(weight, cpu, self.parameters, primes, stretch.start);
        let (mut low, mut kept) = (stretch.start, [0; BATCH]);
        while low < stretch.end {
            let (end, leaves) = (low + width, &mut leaves[..self.levels_from(low).len()]);
            kernel.start(low);
            cpu.run(
                #[inline(always)]
                || {
                    for (place, (leaves, level)) in leaves.iter_mut().zip(&mut levels).enumerate() {
                        // t/m is below `end` exactly when m·`end` is above t.
                        if u128::from(leaves.next) * u128::from(end) > leaves.t {
                            self.add_leaves(cpu, &mut kernel, level, leaves, end, &mut kept);
                        }
                        kernel.remove(level, place);
                    }
                },
            );
            meter.report(self.share_below(end) - self.share_below(low))?;
            low = end;
        }
        Ok(kernel.finish(levels))
    }

    /// Gives the `kernel` those `leaves` of one level that lie below `end`. `kept` is room for a
    /// batch. As a function of its own, this leaves the registers to the marking loop.
    #[inline(never)]
    fn add_leaves<W: Weight, C: Cpu, K: HardKernel<W, C>>(
        &self,
        cpu: C,
        kernel: &mut K,
        level: &mut K::Level,
        leaves: &mut Leaves,
        end: u64,
        kept: &mut [u32; BATCH],
    ) {
        let bound = quotient(leaves.t, end);
        cpu.run(
            #[inline(always)]
            || {
                for (list, cursor) in self.lists.iter().zip(&mut leaves.cursors) {
                    if u64::from(cursor.next) <= bound {
                        continue;
                    }
                    let places = cursor.take_above(list, leaves.p, bound);
                    // The furthest positions come first, so that the blocks are counted at one go.
                    for start in places.clone().step_by(BATCH) {
                        let batch = start..places.end.min(start + BATCH);
                        let mut multipliers = &list.multipliers[batch.clone()];
                        if let Some(factors) = list.least_factors {
                            // A level that has composites is below their least factor, so it fits.
                            let len =
                                cpu.keep_rough(multipliers, &factors[batch], leaves.p as u16, kept);
                            multipliers = &kept[..len];
                        }
                        kernel.add(level, leaves.t as u64, multipliers, list.sign);
                    }
                }
            },
        );
        leaves.next = largest_next(&leaves.cursors);
    }
}

fn largest_next(cursors: &[Cursor]) -> u32 {
    cursors.iter().fold(0, |largest, cursor| largest.max(cursor.next))
}
