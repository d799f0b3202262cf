//! For planners: a rough model of the cycles that marking takes, fitted on AMD's Zen 3, 4 and 5,
//! and the sizes that suit it. It only has to rank plans.

use crate::layout::Layout;
use crate::tuning::Tuning;
use std::{f64::consts::LN_2, ops::Range};
use support::caches::Caches;

/// Starting and counting a strand.
const PER_STRAND: f64 = 500.0;

/// The cycles that a prime in a stencil takes to start on a strand or a block, and to lay 256 rows.
const STENCIL_START: f64 = 15.0;
const STENCIL_256_ROWS: f64 = 1.1;

/// A prime's visit to a block, and a mark there.
const BLOCK_VISIT: f64 = 2.5;
const BLOCK_MARK: f64 = 1.4;

/// A rolled prime saves this share of its marks, but pays for each hit.
const ROLLED_SAVING: f64 = 0.6;
const ROLLED_HIT: f64 = 0.2;

/// e^γ. By Mertens' theorem, a number that has no factor up to d is e^γ·ln d times as likely to be
/// prime as any number of its size.
pub const MERTENS: f64 = 1.781;

/// The cycles of the scalar test to base 2, for a survivor whose logarithm is `log`.
pub fn fermat_test(log: f64) -> f64 {
    /// A test above 2^64 takes this many times as long for each bit.
    const WIDE_TIMES: f64 = 2.7;
    (80.0 + 8.0 * log) * if log > 64.0 * LN_2 { WIDE_TIMES } else { 1.0 }
}

/// The cycles to prove a tested prime whose logarithm is `log`. Below 2^64 the test is the proof, and
/// up to 2^81 a few more strong tests are.
pub fn proof(log: f64) -> f64 {
    match log / LN_2 {
        ..=64.0 => 0.0,
        ..=81.0 => 30_000.0,
        _ => 1e6,
    }
}

/// About how many primes there are up to `x` (Legendre).
pub fn primes_to(x: u64) -> f64 {
    let x = x.max(8) as f64;
    x / (x.ln() - 1.08)
}

/// The marks that the primes between `low` and `high` make on each bit (Mertens).
pub fn marks(low: u64, high: u64) -> f64 {
    if low < high { ((high as f64).ln() / (low as f64).ln()).ln() } else { 0.0 }
}

/// A mark in a strand of this many `bytes`, by the cache that holds it.
fn far_mark(bytes: usize, Caches { l1, l2 }: Caches) -> f64 {
    let by_size = [(l1, 1.7), (2 * l1, 2.1), (l2, 3.0), (4 * l2, 4.0)];
    by_size.into_iter().find(|&(most, _)| bytes <= most).map_or(7.0, |(_, cycles)| cycles)
}

/// What marks a strand.
#[derive(Clone, Debug)]
pub struct Load {
    /// The primes below this are in stencils.
    pub dense_below: u64,
    /// The largest prime.
    pub depth: u64,
    /// How many first rows each prime has.
    pub first_rows: f64,
    /// The rolled primes, and the cycles of a visit by one.
    pub rolled: Range<u64>,
    pub rolled_visit: f64,
}

impl Load {
    /// The time to mark one strand of `layout`.
    pub fn cycles(&self, layout: &Layout, level: &Tuning, caches: Caches) -> f64 {
        let (&Self { depth, first_rows, ref rolled, .. }, bounds) = (self, layout.bounds());
        let (rows, blocks) = (8.0 * layout.strand_bytes() as f64, layout.blocks() as f64);
        let dense = self.dense_below.min(depth);
        let overrun = bounds.overrun_below.max(dense).min(depth);
        let blocked = bounds.blocked_below.min(bounds.rolled_blocked_below.max(rolled.start));
        let blocked = blocked.max(overrun.min(rolled.start)).min(depth);

        // The primes from `low` to `high`, on so many `rows`, if one mark costs `mark`.
        let marking = |low: u64, high: u64, rows: f64, mark: f64| {
            let (from, below) = (rolled.start.clamp(low, high), rolled.end.clamp(low, high));
            let unrolled = rows * mark * marks(low, high);
            if from >= below {
                return unrolled;
            }
            unrolled - rows * (ROLLED_SAVING * mark - ROLLED_HIT) * marks(from, below)
                + self.rolled_visit * (primes_to(below) - primes_to(from))
        };
        let stencils = primes_to(dense);
        // A prime in a stencil is visited once, however many first rows it has.
        let visits = |last: u64| first_rows * (primes_to(last) - stencils) + stencils;
        let per_block = first_rows * marking(dense, blocked, rows / blocks, BLOCK_MARK)
            + STENCIL_START * stencils
            + BLOCK_VISIT * visits(blocked);
        let far_mark = far_mark(layout.strand_bytes(), caches);
        let per_strand = first_rows * marking(blocked, depth, rows, far_mark)
            + PER_STRAND
            + STENCIL_START * stencils
            + level.visit_cycles * visits(depth);
        rows * STENCIL_256_ROWS * stencils / 256.0 + blocks * per_block + per_strand
    }
}

/// The most bytes in a strand that primes up to `depth` mark. It is never below `least`. Beyond one
/// block, length only serves the primes too large for a block: they make fewer visits, but their
/// marks fall further out in the caches.
pub fn strand_bytes(depth: u64, least: usize, l2: usize) -> u64 {
    (depth / 8).clamp(least as u64, (3 * l2).min(2 << 20).max(least) as u64)
}

/// The most bytes of strands that one of the `threads` may mark at a time, if all buffers together
/// may take `memory` bytes.
pub fn bytes_for_each_thread(memory: u64, threads: usize) -> u64 {
    (memory / 4 / threads as u64).max(32 << 10)
}

/// How many of a slab's `strands` go into one bundle, when primes up to `depth` mark them: as many
/// as stay near the core, while each thread gets two bundles.
pub fn bundle(layout: &Layout, depth: u64, strands: u64, threads: usize, memory: u64) -> usize {
    if depth <= layout.bounds().bundled_from {
        return 1;
    }
    let near_the_core =
        bytes_for_each_thread(memory, threads).min(3_300 << 10) / layout.strand_bytes() as u64;
    near_the_core.min(strands / (2 * threads as u64)).clamp(1, 8) as usize
}
