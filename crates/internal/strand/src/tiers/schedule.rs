//! All that can be worked out before any strand is chosen.

use super::ends::Ends;
use super::runs::{self, Run, StrandRun};
use super::shortcuts::Shortcuts;
use crate::kernels::{cofactors::Cofactors, hits, overrun};
use crate::layout::Layout;
use crate::limits::GROUP;
use crate::primes::Primes;
use crate::stencils::Stencils;
use std::sync::Arc;
use support::simd::Simd;

/// Marks any number of strands of one layout with the same primes. Threads can share it.
///
/// Each prime is in one tier, by how often it hits a block. The smallest are laid as stencils, the
/// middle ones visit each block, and the largest visit a strand or a bundle of strands once.
/// `docs/sieve.md` in the repository has the table of the tiers.
pub struct Tiers {
    pub(super) simd: Simd,
    pub(super) layout: Layout,
    pub(super) stencils: Arc<Stencils>,
    pub(super) primes: Arc<Primes>,
    pub(super) cofactors: Option<Arc<Cofactors>>,
    pub(super) ends: Ends,
    /// What moves a first row on to the next block, for each prime that is marked by block.
    pub(super) block_shifts: Vec<u32>,
    /// For each block, the end of the primes that are not idle throughout it.
    pub(super) block_ends: Vec<usize>,
    /// For each of the first blocks, as long as a strided or overrun prime has idle rows there.
    pub(super) late_starts: Vec<Starts>,
    /// The starts for every block after those of `late_starts`.
    pub(super) starts: Starts,
    pub(super) sparse: Vec<Run>,
    pub(super) large: Vec<StrandRun>,
    pub(super) bundled: Vec<StrandRun>,
}

/// Where in a block the strided and the overrun primes begin.
pub(super) struct Starts {
    pub idle_rounds: Vec<u32>,
    pub overrun_trips: Vec<overrun::Trips>,
}

impl Tiers {
    /// Shares out the `primes` for strands of this `layout`.
    pub fn new(simd: Simd, layout: Layout, stencils: Arc<Stencils>, primes: Arc<Primes>) -> Self {
        Self::with_shortcuts(simd, layout, stencils, primes, Shortcuts::NONE)
    }

    pub fn with_shortcuts(
        simd: Simd,
        layout: Layout,
        stencils: Arc<Stencils>,
        primes: Arc<Primes>,
        shortcuts: Shortcuts<'_>,
    ) -> Self {
        let ends = Ends::new(&primes, &layout, &shortcuts);
        let (grouped, idle_rows) = (primes.grouped(), shortcuts.idle_rows);
        let (strided, overrun) = grouped[..ends.overrun].split_at(ends.strided);
        let shifted = if layout.blocks() > 1 { &grouped[..ends.blocked] } else { &[] };
        let overrun_trips = overrun::trips(overrun, layout.block_bytes());
        let strand_runs = |positions| {
            let runs = runs::by_kernel(positions, &ends.rolled);
            runs::for_strand(runs, grouped, layout.strand_bytes(), idle_rows)
        };
        Self {
            block_shifts: hits::shifts(shifted, 8 * layout.block_bytes() as u32),
            block_ends: block_ends(&grouped[..ends.blocked], &layout, idle_rows),
            late_starts: late_starts(strided, overrun, &overrun_trips, &layout, idle_rows),
            starts: Starts { idle_rounds: Vec::new(), overrun_trips },
            sparse: runs::by_kernel(ends.overrun..ends.blocked, &ends.rolled).collect(),
            large: strand_runs(ends.blocked..ends.large),
            bundled: strand_runs(ends.large..ends.bundled),
            cofactors: shortcuts.rolled.map(|rolled| rolled.cofactors),
            simd,
            layout,
            stencils,
            primes,
            ends,
        }
    }

    /// How many of the primes may be asked for their first rows.
    pub fn primes_in_use(&self) -> usize {
        self.ends.bundled.min(self.primes.len())
    }
}

fn block_ends(primes: &[u32], layout: &Layout, idle_rows: &dyn Fn(u32) -> u64) -> Vec<usize> {
    let end = |block: usize| {
        let rows = 8 * ((block + 1) * layout.block_bytes()) as u64;
        primes.partition_point(|&p| idle_rows(p) < rows).next_multiple_of(GROUP)
    };
    (0..layout.blocks()).map(end).collect()
}

fn late_starts(
    strided: &[u32],
    overrun: &[u32],
    overrun_trips: &[overrun::Trips],
    layout: &Layout,
    idle_rows: &dyn Fn(u32) -> u64,
) -> Vec<Starts> {
    let most_idle = overrun.last().or(strided.last()).map_or(0, |&largest| idle_rows(largest));
    let starts = |first_row: u64| {
        let idle_here = |p: u32| idle_rows(p).saturating_sub(first_row);
        let rounds = |&p: &u32| (idle_here(p) / (8 * u64::from(p))).try_into().unwrap_or(u32::MAX);
        Starts {
            idle_rounds: strided.iter().map(rounds).collect(),
            overrun_trips: overrun::starting_late(overrun_trips, overrun, idle_here),
        }
    };
    let first_rows = (0..layout.blocks()).map(|block| 8 * (block * layout.block_bytes()) as u64);
    first_rows.take_while(|&row| row < most_idle).map(starts).collect()
}

impl std::fmt::Debug for Tiers {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tiers").field("layout", &self.layout).finish_non_exhaustive()
    }
}
