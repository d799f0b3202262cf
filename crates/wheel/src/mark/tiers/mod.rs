//! The table's tiers, set up for one slab.

mod runs;
mod strand;

use super::rough::Rough;
use crate::kernels::sparse::{self, GROUP, Trips};
use crate::kernels::{overrun, rows};
use crate::plan::{LINE, Plan};
use crate::sieving::Table;
use runs::Run;
use std::sync::Arc;
pub(crate) use strand::Scratch;

/// Primes whose origins one task works out.
const ORIGIN_BATCH: usize = 1 << 14;

/// The tiers are consecutive runs of whole groups of the table's primes.
#[derive(Debug)]
pub(super) struct Tiers {
    table: Arc<Table>,
    rough: Option<Arc<Rough>>,
    strided_end: usize,
    overrun_end: usize,
    blocked_end: usize,
    /// The primes after `overrun_end`: those marked by block, by strand and by bundle.
    blocked: Vec<Run>,
    large: Vec<Run>,
    bundled: Vec<Run>,
    /// For each block, where the primes up to its square root end.
    block_ends: Vec<usize>,
    /// For each prime in use, its first row on the spoke 0, after what its run skips.
    origins: Vec<u32>,
    /// For each prime marked by block, a block's rows modulo it.
    carries: Vec<u32>,
    overrun_trips: Vec<overrun::Trips>,
    /// For the first blocks, if they start below some prime's square: the strided tier's skipped
    /// rounds and the overrun tier's shorter trips.
    early: Vec<(Vec<u32>, Vec<overrun::Trips>)>,
    /// For each group after `overrun_end`.
    sparse_trips: Vec<Trips>,
    /// For the primes up to the last rolled one, their inverses modulo 2^32.
    inverses: Vec<u32>,
}

impl Tiers {
    /// `reach` is how far a tuplet's members lie beyond the slab. `rough` must serve both.
    pub fn new(table: Arc<Table>, rough: Option<Arc<Rough>>, plan: &Plan, reach: u64) -> Self {
        assert!(rough.as_ref().is_none_or(|rough| rough.serves(plan, reach)));
        let below = |limit: u64| table.below(limit);
        let end = below(plan.depth + 1).next_multiple_of(GROUP);
        let tier_end = |start: usize, limit: u64| (below(limit) / GROUP * GROUP).clamp(start, end);
        let rolled = rough.as_ref().map(|rough| rough.rollers(&table, plan));
        let rolled = rolled.filter(|rolled| !rolled.is_empty()).unwrap_or(end..end);
        let strided_end = tier_end(0, plan.strided_below).min(rolled.start);
        let overrunning = strided_end..tier_end(strided_end, plan.overrun_below).min(rolled.start);
        let overrunning = &table.primes[overrunning];
        let overrun_trips = overrun::trips(overrunning, plan.block_bytes, plan.slack());
        let overrun_end = strided_end + overrun::primes_in(&overrun_trips) / GROUP * GROUP;
        let blocked_end = if plan.blocks > 1 {
            tier_end(overrun_end, plan.blocked_below)
                .min(tier_end(rolled.start, plan.rolled_blocked_below))
        } else {
            overrun_end
        };
        let carried = if plan.blocks > 1 { blocked_end } else { 0 };
        let large_end = tier_end(blocked_end, plan.bundled_above);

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

        let idle_bytes = |at: usize| {
            let most = plan.strand_bytes() - LINE;
            (idle_rows(table.primes[at], 0) / 8).min(most as u64) as usize / LINE * LINE
        };
        let blocked = runs::cut(overrun_end..blocked_end, &rolled, usize::MAX, |_| 0);
        let large = runs::cut(blocked_end..large_end, &rolled, runs::LONGEST, idle_bytes);
        let bundled = runs::cut(large_end..end, &rolled, runs::LONGEST, idle_bytes);
        let mut sparse_trips: Vec<Trips> =
            sparse::trips(&table.primes[overrun_end..blocked_end], plan.block_bytes).collect();
        for Run { primes: at, idle, .. } in large.iter().chain(&bundled) {
            let (primes, units) = (&table.primes[at.clone()], &table.unit_rows[at.clone()]);
            sparse_trips.extend(sparse::trips(primes, plan.strand_bytes() - idle));
            if *idle > 0 {
                let first_row = first_row + 8 * *idle as u64;
                rows::origins(plan.simd, first_row, primes, units, &mut origins[at.clone()]);
            }
        }

        let inverse = |&p: &u32| primality::montgomery::inverse(p.into()) as u32;
        let inverted = if rolled.is_empty() { 0 } else { rolled.end };
        let block_rows = 8 * plan.block_bytes as u32;
        Self {
            strided_end,
            overrun_end,
            blocked_end,
            blocked,
            large,
            bundled,
            block_ends,
            origins,
            carries: table.primes[..carried].iter().map(|p| block_rows % p).collect(),
            overrun_trips,
            early,
            sparse_trips,
            inverses: table.primes[..inverted].iter().map(inverse).collect(),
            rough,
            table,
        }
    }
}
