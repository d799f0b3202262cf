//! Marking one strand with the tiers, kernel by kernel.

#![allow(unsafe_code)]

use super::{Tiers, runs::Run};
use crate::kernels::rolled::{self, Rollers};
use crate::kernels::sparse::{self, GROUP};
use crate::kernels::{dense::Phases, overrun, queue::Slots, rows, strided};
use crate::plan::Plan;
use crate::sieving::Table;
use std::ops::Range;

/// One thread's working memory.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    phases: Phases,
    rows: Vec<u32>,
    buffers: Buffers,
}

/// Each is made when first needed: clearing it takes longer than the smallest jobs do.
#[derive(Debug, Default)]
struct Buffers {
    slots: Option<Box<Slots>>,
    batch: Option<Box<rolled::Batch>>,
}

impl Tiers {
    /// Marks the multiples on `spoke`, which may lie beyond the wheel's period, by every tier but
    /// the bundled one. Earlier marks stay only if `keep`. `plan` is the one given to `new`.
    pub fn mark(
        &self,
        plan: &Plan,
        spoke: u64,
        padded: &mut [u8],
        keep: bool,
        scratch: &mut Scratch,
    ) {
        let (simd, bytes) = (plan.simd, plan.block_bytes);
        let Table { patterns, primes, .. } = &*self.table;
        let Scratch { phases, rows, buffers } = scratch;
        patterns.start(index(plan, spoke, 0), phases);
        let rows = self.first_rows(plan, spoke, 0..self.blocked_end, rows);
        for block in 0..plan.blocks {
            if block > 0 {
                rows::carry(simd, primes, &self.carries, rows);
            }
            let rest = &mut padded[block * bytes..][..bytes + plan.slack()];
            patterns.mark(simd, rest, bytes, phases, keep);
            let (skips, trips) = self
                .early
                .get(block)
                .map_or((&[][..], &self.overrun_trips), |(skips, trips)| (skips, trips));
            strided::mark(simd, rest, bytes, &primes[..self.strided_end], rows, skips);
            let needed =
                |tier: Range<usize>| tier.start..self.block_ends[block].clamp(tier.start, tier.end);
            let overrun = needed(self.strided_end..self.overrun_end);
            // SAFETY: the trips were made for these primes and lengths, and `first_rows` and `carry`
            // reduce modulo each prime.
            unsafe { overrun::mark(simd, rest, &primes[overrun.clone()], &rows[overrun], trips) };
            for run in &self.blocked {
                let run = Run { primes: needed(run.primes.clone()), ..*run };
                let (first, rows) = (index(plan, spoke, block * bytes), &rows[run.primes.clone()]);
                self.call(plan, &run, &mut rest[..bytes], first, rows, buffers);
            }
        }
        for run in &self.large {
            self.mark_run(plan, spoke, padded, run, scratch);
        }
    }

    /// The runs of the bundled tier.
    pub fn bundled(&self) -> &[Run] {
        &self.bundled
    }

    /// Marks a whole strand with one run that is not marked by block.
    pub fn mark_run(
        &self,
        plan: &Plan,
        spoke: u64,
        padded: &mut [u8],
        run: &Run,
        scratch: &mut Scratch,
    ) {
        let Scratch { rows, buffers, .. } = scratch;
        let rows = self.first_rows(plan, spoke, run.primes.clone(), rows);
        let (strand, first) =
            (&mut padded[run.idle..plan.strand_bytes()], index(plan, spoke, run.idle));
        self.call(plan, run, strand, first, rows, buffers);
    }

    /// Calls the kernel of `run` on `bytes` of a strand. They start at the index `first`, and
    /// `first_rows` count from there.
    fn call(
        &self,
        plan: &Plan,
        run: &Run,
        bytes: &mut [u8],
        first: u64,
        first_rows: &[u32],
        buffers: &mut Buffers,
    ) {
        let primes = &self.table.primes[run.primes.clone()];
        let slots = buffers.slots.get_or_insert_default();
        if let Some(rough) = self.rough.as_ref().filter(|_| run.rolled) {
            let rollers =
                Rollers { primes, inverses: &self.inverses[run.primes.clone()], first_rows };
            let batch = buffers.batch.get_or_insert_default();
            // SAFETY: `rough` serves this plan, and chose these primes for it.
            unsafe {
                rolled::mark(plan.simd, bytes, first, rollers, &rough.cofactors, batch, slots)
            };
        } else {
            let trips = &self.sparse_trips[(run.primes.start - self.overrun_end) / GROUP..];
            // SAFETY: the trips were made for these primes and this length, the first rows are
            // reduced, and no table goes near 2^30.
            unsafe { sparse::mark(plan.simd, bytes, primes, first_rows, trips, slots) };
        }
    }

    fn first_rows<'a>(
        &self,
        plan: &Plan,
        spoke: u64,
        of: Range<usize>,
        rows: &'a mut Vec<u32>,
    ) -> &'a mut [u32] {
        rows.resize(rows.len().max(of.len()), 0);
        let Table { primes, unit_rows, .. } = &*self.table;
        let rows = &mut rows[..of.len()];
        rows::first_rows(
            plan.simd,
            spoke,
            &primes[of.clone()],
            &unit_rows[of.clone()],
            &self.origins[of],
            rows,
        );
        rows
    }
}

/// The index of the first row in the `byte` of a strand on `spoke`.
fn index(plan: &Plan, spoke: u64, byte: usize) -> u64 {
    (plan.first_row() + 8 * byte as u64) * plan.period() + spoke
}
