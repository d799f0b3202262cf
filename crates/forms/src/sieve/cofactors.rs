//! Marking a few spokes with primes up to 2^32, which are too many to store.
//!
//! A multiple p·c lies on one of the spokes for only a few residues of the cofactor c modulo the
//! period, and those depend only on p's own residue. So a prime goes from one hit straight to the next,
//! whichever spoke that is on.

use crate::plan::Plan;
use diophantine::Normalizer;
use std::hint::select_unpredictable;
use strand::huge::{Buckets, Regions};
use support::{Cancelled, span::Span, threads};

pub(super) const MOST_SPOKES: usize = 48;
pub(super) const MOST_PERIOD: u64 = 2_520;

/// The numbers whose primes make a task, and how many primes start together.
const TASK: u64 = 1 << 23;
const BATCH: usize = 256;

/// The ascending residues of the cofactors that take a prime onto a spoke, and that spoke's place.
struct Cofactors {
    residues: [u16; MOST_SPOKES],
    spokes: [u8; MOST_SPOKES],
    /// A bit for each of the residues, and how many of them lie before each word.
    bits: [u64; MOST_PERIOD.div_ceil(64) as usize],
    ranks: [u8; MOST_PERIOD.div_ceil(64) as usize],
}

impl Cofactors {
    /// How many of the residues are below this `residue`.
    #[inline(always)]
    fn before(&self, residue: u64) -> u16 {
        let word = residue as usize / 64;
        u16::from(self.ranks[word])
            + (self.bits[word] & !(u64::MAX << (residue % 64))).count_ones() as u16
    }
}

/// A prime on its way through the slab.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The distance from the slab's start of the multiple whose cofactor began this period. It wraps
    /// round if that lies before the slab.
    start: u64,
    p: u32,
    /// The place of the prime's cofactors, and that of the next residue among them.
    cofactors: u16,
    next: u16,
}

pub(super) struct Streamer<'a> {
    plan: &'a Plan,
    /// For each odd residue of a prime, at half of that residue.
    cofactors: Vec<Cofactors>,
    /// ⌈2^64/period⌉.
    reciprocal: u64,
}

impl<'a> Streamer<'a> {
    /// The streamer for the `spokes` of a plan, given as their distances from the slab's start.
    pub fn new(plan: &'a Plan, spokes: &[u64]) -> Self {
        let (period, low) = (plan.wheel.period, plan.span.low as u64);
        let of_residue = |residue: u64| {
            let mut all =
                Cofactors { residues: [0; _], spokes: [0; _], bits: [0; _], ranks: [0; _] };
            let Ok(normalizer) = Normalizer::new(residue, period) else { return all };
            let cofactor = |spoke: &u64| normalizer.row(period - (low + spoke) % period) as u16;
            let mut pairs: Vec<(u16, u8)> = spokes.iter().map(cofactor).zip(0..).collect();
            pairs.sort_unstable();
            for (place, pair) in pairs.into_iter().enumerate() {
                (all.residues[place], all.spokes[place]) = pair;
                all.bits[usize::from(pair.0 / 64)] |= 1 << (pair.0 % 64);
                all.ranks[usize::from(pair.0 / 64) + 1..].fill(place as u8 + 1);
            }
            all
        };
        let cofactors = (1..period).step_by(2).map(of_residue).collect();
        Self { plan, cofactors, reciprocal: u64::MAX / period + 1 }
    }

    /// Marks the multiples of the `primes` in the padded `strands`. `go_on` is asked now and then.
    pub fn mark(
        &self,
        primes: Span,
        strands: &mut [u8],
        go_on: &(impl Fn() -> Result<(), Cancelled> + Sync),
    ) -> Result<(), Cancelled> {
        let simd = self.plan.host.simd;
        let regions = Regions::new(simd, strands, self.plan.host.threads);
        let mark = |buckets: &mut Buckets<'_, '_>, task: u64| {
            let primes = Span { low: primes.low + task * TASK, ..primes }.first(TASK);
            wheel::try_for_each_tile(primes, |base, offsets| {
                for offsets in offsets.chunks(BATCH) {
                    simd.run(
                        #[inline(always)]
                        || self.mark_batch(base, offsets, buckets),
                    );
                }
                go_on()
            })
            .map(|()| 0)
        };
        let (tasks, start) = (primes.width().div_ceil(TASK), || Buckets::new(&regions));
        threads::sum_with_state(self.plan.spread(), tasks, start, mark, Buckets::finish)?;
        regions.finish(self.plan.spread());
        Ok(())
    }

    /// ⌊`n`/period⌋, for an n so small that its product with the period is below 2^64.
    #[inline(always)]
    fn periods_in(&self, n: u64) -> u64 {
        ((u128::from(n) * u128::from(self.reciprocal)) >> 64) as u64
    }

    /// Marks the multiples of the primes at these `offsets` from `base`.
    ///
    /// Each round takes one hit of every prime that has one left. A loop over one prime's hits would
    /// mispredict its end.
    #[inline(always)]
    fn mark_batch(&self, base: u64, offsets: &[u16], buckets: &mut Buckets<'_, '_>) {
        let (period, count) = (self.plan.wheel.period, self.plan.wheel.spokes as u16);
        let (before, width) = (self.plan.span.low as u64 - 1, self.plan.span.width() as u64);
        let strand_bits = 8 * self.plan.layout.padded_bytes() as u32;
        let (mut cursors, mut len) = ([Cursor::default(); BATCH], offsets.len());
        for (cursor, &offset) in cursors.iter_mut().zip(offsets) {
            let p = base + u64::from(offset);
            let (cofactors, first) = ((p - period * self.periods_in(p)) / 2, before / p + 1);
            let passed = first % period;
            let next = self.cofactors[cofactors as usize].before(passed);
            let start = ((first - passed).wrapping_mul(p)).wrapping_sub(before + 1);
            *cursor = Cursor { start, p: p as u32, cofactors: cofactors as u16, next };
        }
        while len > 0 {
            let (mut kept, mut found) = (0, [0; BATCH]);
            for place in 0..len {
                let Cursor { start, p, cofactors, next } = cursors[place % BATCH];
                let Cofactors { residues, spokes, .. } = &self.cofactors[usize::from(cofactors)];
                let turned = (start.wrapping_add(period * u64::from(p)), 0);
                let (start, next) = select_unpredictable(next == count, turned, (start, next));
                let distance =
                    start.wrapping_add(u64::from(residues[usize::from(next)]) * u64::from(p));
                found[kept % BATCH] = (u32::from(spokes[usize::from(next)]) * strand_bits)
                    .wrapping_add(self.periods_in(distance) as u32);
                cursors[kept % BATCH] = Cursor { start, p, cofactors, next: next + 1 };
                kept += usize::from(distance < width);
            }
            buckets.mark(found[..kept].iter().copied());
            len = kept;
        }
    }
}
