//! The sweep of D: segment by segment, and in each, level by level.
//!
//! Written plainly, it is this loop:
//!
//! ```text
//! for each segment of the positions 1 to x/y:
//!     survivors = the numbers of the segment that none of the first k primes divides
//!     for each level j above k, with its prime p and t = x/p:
//!         for each multiplier m of the level whose position t/m is in the segment:
//!             phi = found[j] + the survivors up to t/m              this is φ(t/m, j − 1)
//!             D = D − μ(m)·phi
//!         found[j] = found[j] + all the survivors
//!         remove the multiples of p from the survivors
//! ```
//!
//! A thread takes a stretch of segments, and starts `found` at 0. So it also adds up how often each
//! `found[j]` was used, and `sweep::join` puts in what the earlier stretches found.

use super::cursor::Cursor;
use super::multipliers::{Composites, List};
use super::ranks::Ranks;
use super::segment::{BYTE_WIDTH, FirstBytes, MASK_STEP, Mask, Segment};
use crate::cpu::Cpu;
use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::roots::fourth_root;
use crate::sweep::{self, Meter, Partial, Tally};
use crate::tables::Tables;
use crate::tuning::BATCH;
use std::ops::Range;
use support::Cancelled;

/// The term D, modulo 2^64.
pub(crate) fn hard(
    parameters: &Parameters,
    tables: &Tables,
    meter: Meter<'_>,
) -> Result<u64, Cancelled> {
    let Parameters { x, y, threads, fineness, .. } = *parameters;
    // Where k is below 8, it already takes every prime up to ∜x.
    let primes = &tables.primes[parameters.k()..tables.pi(fourth_root(x)) as usize];
    if primes.is_empty() {
        return Ok(0);
    }
    let end = x / (y + 1) + 1;
    let all_bytes = (end.div_ceil(BYTE_WIDTH * (fineness + 1))).next_multiple_of(MASK_STEP as u64);
    let segment_bytes = all_bytes.min(parameters.hard_segment_bytes as u64) as usize;
    let dense = primes.iter().take_while(|&&p| p < parameters.masks_below);
    let composites = Composites::new(y, tables);
    let shared = Shared {
        parameters,
        primes,
        unit_rows: diophantine::unit_rows(BYTE_WIDTH, primes).expect("the levels are above 5"),
        lists: composites.lists(&tables.primes),
        first_masks: [Mask::new(&[7, 11, 13]), Mask::new(&[17, 19])],
        masks: dense.map(|&p| Mask::new(&[p])).collect(),
        segment_bytes,
        end,
    };
    let stretches = sweep::stretches(0..end, BYTE_WIDTH * segment_bytes as u64, fineness);
    let partials = sweep::run_tasks(threads, stretches.len(), |task| {
        let stretch = stretches[task].clone();
        support::match_cpu!(parameters.simd, cpu => shared.sweep(cpu, stretch, meter))
    })?;
    Ok(sweep::join(&partials, &mut vec![0; primes.len()]))
}

/// What the threads read.
struct Shared<'a> {
    parameters: &'a Parameters,
    /// The levels' primes, and the normalizer's unit row of each on the wheel 30.
    primes: &'a [u32],
    unit_rows: Vec<u32>,
    lists: [List<'a>; 3],
    /// The masks that remove 7 to 19 from a fresh segment. The wheel 30 has removed 2, 3 and 5.
    first_masks: [Mask; 2],
    masks: Vec<Mask>,
    segment_bytes: usize,
    /// The position after the last.
    end: u64,
}

const _: () = assert!(FIRST_PRIMES[FIRST_PRIMES.len() - 1] == 19, "`first_masks` ends there");

/// One level's state in a stretch.
struct Level {
    p: u32,
    /// The largest of its cursors' next multipliers.
    next: u32,
    t: u64,
    cursors: [Cursor; 3],
    first_bytes: FirstBytes,
    tally: Tally,
}

impl Shared<'_> {
    /// About the share of the sweep's time that lies below `position`. The leaves are near y, and
    /// the sieving thins out slowly as the levels end.
    fn share_below(&self, position: u64) -> f64 {
        let (position, y) = (position.min(self.end) as f64, self.parameters.y as f64);
        let leaves = (position / y).ln_1p() / (self.end as f64 / y).ln_1p();
        0.6 * leaves + 0.4 * (position / self.end as f64).powf(0.8)
    }

    /// How many levels can have leaves from the position `low` on: those with p² ≤ x/`low`.
    fn levels_from(&self, low: u64) -> usize {
        let root = self.parameters.x.checked_div(low).map_or(u64::MAX, u64::isqrt);
        self.primes.partition_point(|&p| u64::from(p) <= root)
    }

    fn start_level(&self, place: usize, low: u64) -> Level {
        let (Parameters { x, y, .. }, p) = (*self.parameters, self.primes[place]);
        let (t, square) = (x / u64::from(p), u64::from(p).pow(2));
        let up_to = y.min(t / square).min(t.checked_div(low).unwrap_or(u64::MAX));
        let cursors = self.lists.each_ref().map(|list| {
            // A multiplier's factors are all above p. A cursor that started lower would walk through
            // the whole list to find that out.
            let least = u64::from(p).pow(list.fewest_factors);
            Cursor::new(list, p, least.max(y / u64::from(p)), up_to)
        });
        let first_bytes = FirstBytes::new(low, p, self.unit_rows[place]);
        Level { p, next: largest_next(&cursors), t, cursors, first_bytes, tally: Tally::default() }
    }

    fn sweep<C: Cpu>(
        &self,
        cpu: C,
        stretch: Range<u64>,
        meter: Meter<'_>,
    ) -> Result<Partial, Cancelled> {
        let places = 0..self.levels_from(stretch.start);
        let mut levels: Vec<Level> =
            places.map(|place| self.start_level(place, stretch.start)).collect();
        let mut segment = Segment::new(self.segment_bytes);
        let mut room = Room { ranks: Ranks::new(&segment), kept: [0; _] };
        let (mut low, mut sum) = (stretch.start, 0u64);
        while low < stretch.end {
            segment.reset(low);
            let levels = &mut levels[..self.levels_from(low)];
            sum = sum.wrapping_add(self.sieve(cpu, &mut segment, levels, &mut room));
            meter.report(self.share_below(segment.end()) - self.share_below(low))?;
            low = segment.end();
        }
        // Collected from the owned levels, the tallies would keep all the memory of those.
        Ok(Partial { sum, tallies: levels.iter().map(|level| level.tally).collect() })
    }

    /// Takes a fresh `segment` through the `levels`, and returns the sum of its leaves.
    fn sieve<C: Cpu>(
        &self,
        cpu: C,
        segment: &mut Segment,
        levels: &mut [Level],
        room: &mut Room<C>,
    ) -> u64 {
        let (end, mut sum) = (segment.end(), 0u64);
        self.first_masks.iter().for_each(|mask| apply(cpu, segment, mask));
        cpu.run(
            #[inline(always)]
            || {
                for (place, level) in levels.iter_mut().enumerate() {
                    // t/m is below `end` exactly when m·`end` is above t.
                    if u128::from(level.next) * u128::from(end) > level.t.into() {
                        sum = sum.wrapping_add(self.leaves(cpu, segment, level, room));
                    }
                    level.tally.found += segment.survivors;
                    match self.masks.get(place) {
                        Some(mask) => apply(cpu, segment, mask),
                        None => segment.remove(level.p, &mut level.first_bytes),
                    }
                }
            },
        );
        sum
    }

    /// The sum of the level's leaves in `segment`, counted from the stretch's start.
    #[inline(never)]
    fn leaves<C: Cpu>(
        &self,
        cpu: C,
        segment: &Segment,
        level: &mut Level,
        room: &mut Room<C>,
    ) -> u64 {
        let (bound, mut sum, mut weight) = (level.t / segment.end(), 0u64, 0u64);
        room.ranks.reset();
        cpu.run(
            #[inline(always)]
            || {
                for (list, cursor) in self.lists.iter().zip(&mut level.cursors) {
                    if u64::from(cursor.next) <= bound {
                        continue;
                    }
                    let places = cursor.take_above(list, level.p, bound);
                    // The furthest positions come first, so that the blocks are counted at one go.
                    for start in places.clone().step_by(BATCH) {
                        let batch = start..places.end.min(start + BATCH);
                        let mut multipliers = &list.multipliers[batch.clone()];
                        if let Some(factors) = list.least_factors {
                            let len = cpu.keep_rough(
                                multipliers,
                                &factors[batch],
                                level.p as u16,
                                &mut room.kept,
                            );
                            multipliers = &room.kept[..len];
                        }
                        let survivors = room.ranks.sum(cpu, segment, level.t, multipliers);
                        sum = sum.wrapping_add(list.sign.wrapping_mul(survivors));
                        weight =
                            weight.wrapping_add(list.sign.wrapping_mul(multipliers.len() as u64));
                    }
                }
            },
        );
        level.next = largest_next(&level.cursors);
        level.tally.weight = level.tally.weight.wrapping_add(weight);
        sum.wrapping_add(weight.wrapping_mul(level.tally.found))
    }
}

/// One thread's room for a level's leaves.
struct Room<C: Cpu> {
    ranks: Ranks<C>,
    kept: [u32; BATCH],
}

fn largest_next(cursors: &[Cursor]) -> u32 {
    cursors.iter().fold(0, |largest, cursor| largest.max(cursor.next))
}

/// Lays `mask` on `segment`. As a function of its own, it leaves the registers to the marking loop.
#[inline(never)]
fn apply(cpu: impl Cpu, segment: &mut Segment, mask: &Mask) {
    cpu.run(
        #[inline(always)]
        || segment.apply(mask),
    );
}
