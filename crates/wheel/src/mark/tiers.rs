//! The table's tiers, set up for one slab.

#![allow(unsafe_code)]

use crate::kernels::sparse::{self, GROUP, Queue, Trips};
use crate::kernels::{dense::Phases, overrun, rows, strided};
use crate::plan::Plan;
use crate::sieving::Table;
use std::{ops::Range, sync::Arc};

/// Large primes whose first rows are worked out together: few enough to stay in L1.
const LARGE_BATCH: usize = 64 * GROUP;

/// Primes whose origins one task works out.
const ORIGIN_BATCH: usize = 1 << 14;

/// One thread's working memory.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    phases: Phases,
    rows: Vec<u32>,
    queue: Queue,
}

/// The tiers are consecutive runs of whole groups of the table's primes.
#[derive(Debug)]
pub(super) struct Tiers {
    table: Arc<Table>,
    strided_end: usize,
    overrun_end: usize,
    sparse_end: usize,
    large_end: usize,
    /// For each block, where the primes up to its square root end.
    block_ends: Vec<usize>,
    /// For each prime in use, its first row in the slab on the spoke 0.
    origins: Vec<u32>,
    /// For each prime marked by block, a block's rows modulo it.
    carries: Vec<u32>,
    overrun_trips: Vec<overrun::Trips>,
    /// For the first blocks, if they start below some prime's square: the strided tier's skipped
    /// rounds and the overrun tier's shorter trips.
    early: Vec<(Vec<u32>, Vec<overrun::Trips>)>,
    sparse_trips: Vec<Trips>,
    /// For the primes from `sparse_end` on.
    strand_trips: Vec<Trips>,
}

impl Tiers {
    /// `reach` is how far a tuplet's members lie beyond the slab.
    pub fn new(table: Arc<Table>, plan: &Plan, reach: u64) -> Self {
        let below = |limit: u64| table.primes.partition_point(|&p| u64::from(p) < limit);
        let end = below(plan.depth + 1).next_multiple_of(GROUP);
        let tier_end = |start: usize, limit: u64| (below(limit) / GROUP * GROUP).clamp(start, end);
        let strided_end = tier_end(0, plan.strided_below);
        let overrunning = &table.primes[strided_end..tier_end(strided_end, plan.overrun_below)];
        let overrun_trips = overrun::trips(overrunning, plan.block_bytes, plan.slack());
        let overrun_end = strided_end + overrun::primes_in(&overrun_trips) / GROUP * GROUP;
        let sparse_end =
            if plan.blocks > 1 { tier_end(overrun_end, plan.blocked_below) } else { overrun_end };
        let carried = if plan.blocks > 1 { sparse_end } else { 0 };
        let large_end = tier_end(sparse_end, plan.bundled_above);

        let block_ends = (0..plan.blocks)
            .map(|block| {
                below(plan.block_high(block).saturating_add(reach).isqrt() + 1)
                    .next_multiple_of(GROUP)
            })
            .collect();

        let first_row = plan.first_row();
        // A tuplet's members may be in a later row than its first, and the last spoke is too.
        let idle_rows = |p: u32, block: usize| {
            let square_row =
                u64::from(p).pow(2).saturating_sub(reach.saturating_add(2)) / (2 * plan.period());
            square_row.saturating_sub(first_row + 8 * (block * plan.block_bytes) as u64)
        };
        let early = |block: usize| {
            let rounds = |&p: &u32| (idle_rows(p, block) / u64::from(8 * p)) as u32;
            let skips = table.primes[..strided_end].iter().map(rounds).collect();
            (skips, overrun::starting_later(&overrun_trips, overrunning, |p| idle_rows(p, block)))
        };
        let is_early = |&block: &usize| {
            table.primes[..overrun_end].last().is_some_and(|&p| idle_rows(p, block) > 0)
        };
        let early = (0..plan.blocks).take_while(is_early).map(early).collect();

        let mut origins = vec![0; end];
        let mut batches: Vec<&mut [u32]> = origins.chunks_mut(ORIGIN_BATCH).collect();
        support::threads::for_each(plan.spread(), &mut batches, |batch, origins| {
            let start = batch * ORIGIN_BATCH;
            rows::origins(
                plan.simd,
                first_row,
                &table.primes[start..],
                &table.unit_rows[start..],
                origins,
            );
        });
        let block_rows = 8 * plan.block_bytes as u32;
        Self {
            strided_end,
            overrun_end,
            sparse_end,
            large_end,
            block_ends,
            origins,
            carries: table.primes[..carried].iter().map(|p| block_rows % p).collect(),
            overrun_trips,
            early,
            sparse_trips: sparse::trips(&table.primes[overrun_end..sparse_end], plan.block_bytes)
                .collect(),
            strand_trips: sparse::trips(&table.primes[sparse_end..end], plan.strand_bytes())
                .collect(),
            table,
        }
    }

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
        let Scratch { phases, rows, queue } = scratch;
        patterns.start(plan.first_row() * plan.period() + spoke, phases);
        let rows = self.first_rows(plan, spoke, 0..self.sparse_end, rows);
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
            let (overrun, sparse) = (
                needed(self.strided_end..self.overrun_end),
                needed(self.overrun_end..self.sparse_end),
            );
            // SAFETY: the trips were made for these primes and lengths, `first_rows` and `carry`
            // reduce modulo each prime, and the planner's sizes are far below the kernels' limits.
            unsafe {
                overrun::mark(simd, rest, &primes[overrun.clone()], &rows[overrun], trips);
                sparse::mark(
                    simd,
                    &mut rest[..bytes],
                    &primes[sparse.clone()],
                    &rows[sparse],
                    &self.sparse_trips,
                    queue,
                );
            }
        }
        for batch in batches(self.sparse_end..self.large_end) {
            self.mark_batch(plan, spoke, padded, batch, scratch);
        }
    }

    /// The batches of the bundled tier.
    pub fn bundled(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        batches(self.large_end..self.origins.len())
    }

    /// Marks a whole strand with one batch of the large or the bundled tier.
    pub fn mark_batch(
        &self,
        plan: &Plan,
        spoke: u64,
        padded: &mut [u8],
        batch: Range<usize>,
        scratch: &mut Scratch,
    ) {
        let trips = &self.strand_trips[(batch.start - self.sparse_end) / GROUP..];
        let rows = self.first_rows(plan, spoke, batch.clone(), &mut scratch.rows);
        let strand = &mut padded[..plan.strand_bytes()];
        // SAFETY: as in `mark`.
        unsafe {
            sparse::mark(
                plan.simd,
                strand,
                &self.table.primes[batch],
                rows,
                trips,
                &mut scratch.queue,
            )
        };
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

fn batches(primes: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    primes.clone().step_by(LARGE_BATCH).map(move |start| start..primes.end.min(start + LARGE_BATCH))
}
