//! This crate's tuning constants, with what each trades off. Those that differ by level are a
//! [`Tuning`] in that level's file. Marking is right whatever their values.

use crate::limits::{GROUP, STENCIL_STEP};

/// What differs by level.
#[derive(Debug, PartialEq)]
pub struct Tuning {
    /// In a long job, the primes below this are worth a stencil. One costs a load for each vector
    /// whatever its primes, so wider vectors carry stencils further.
    pub stencils_below: u64,
    /// The eighths of L1 that a block takes. The rest is left to the stencils, the primes and the
    /// marks that overrun the block; more where the rolled tier does most of the work.
    pub block_eighths: usize,
    /// Primes that hit a block this often run past its end rather than check it: half a wasted mark
    /// and the cache that the overrun takes, against the sparse tier's filter.
    pub overrun_hits: u64,
    /// Primes up to this many fifths of a block's rows are marked block by block, in L1. Larger
    /// ones are visited once a strand, which saves filtering their misses.
    pub blocked_fifths: u64,
    /// The smallest prime worth rolling; `None` if picking out marks costs more than making all.
    pub least_rolled: Option<u64>,
    /// For planners: the cycles to find a prime's first row and see that it misses the strand.
    pub visit_cycles: f64,
    /// For planners: the time of a batched primality test, as a share of the scalar batch's.
    pub test_share: f64,
}

impl Tuning {
    /// The longest block for an L1 cache of this many bytes.
    #[inline]
    pub fn block_bytes(&self, l1: usize) -> usize {
        l1 / 8 * self.block_eighths / STENCIL_STEP * STENCIL_STEP
    }
}

/// The primes at which the tiers end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// The end of the strided tier.
    pub strided_below: u64,
    /// The end of the overrun tier.
    pub overrun_below: u64,
    /// The end of the sparse tier, which is the last to be marked block by block.
    pub blocked_below: u64,
    /// The end of the large tier.
    pub bundled_from: u64,
    /// Where rolling stops being worth while.
    pub rolled_below: u64,
    /// Rolled primes below this are marked block by block: more visits, but marks in L1.
    pub rolled_blocked_below: u64,
}

impl Bounds {
    /// The best bounds for a strand of `bytes` in blocks of `block_bytes`.
    #[inline]
    pub(crate) fn tuned(tuning: &Tuning, bytes: u64, block_bytes: u64) -> Self {
        let block_rows = 8 * block_bytes;
        // The strided loop needs the fewest instructions, but is slow to enter and wastes half a
        // round of eight marks. Short blocks belong to small jobs, in which a prime skips its idle
        // rounds, so they need more to begin with.
        let strided_rounds = if block_bytes < 8 << 10 { 8 } else { 4 };
        // A rolled prime's visit takes as long as a few marks, so it needs about a dozen hits;
        // fewer where the marks that it saves would miss L1.
        let rolled_hits = if bytes > block_bytes { 10 } else { 14 };
        Self {
            strided_below: block_bytes / strided_rounds,
            overrun_below: block_rows / tuning.overrun_hits,
            blocked_below: block_rows * tuning.blocked_fifths / 5,
            // From here the primes no longer fit in cache. A bundle reads them less often, but its
            // marks miss L2.
            bundled_from: 2_000_000,
            rolled_below: 8 * bytes / rolled_hits,
            rolled_blocked_below: block_rows / 32,
        }
    }
}

/// The most primes in a run that is not marked by block: few enough that they stay in L1 with their
/// first rows.
pub(crate) const LONGEST_RUN: usize = 64 * GROUP;

/// The most in a run that has idle rows, since all of its primes start where the first must.
pub(crate) const LONGEST_LATE_RUN: usize = 24 * GROUP;

/// Stencils that are combined in one pass over a block: fewer stores, against more streams to read.
pub(crate) const STENCILS_PER_PASS: usize = 14;

/// Queued marks wait until there are this many, so that the loop that makes them seldom ends.
pub(crate) const QUEUE_FULL: usize = 1_024;

/// Rolled primes whose hits are counted together, by vectors.
pub(crate) const ROLLED_BATCH: usize = 512;

/// A rolled prime's cofactors are fetched this many primes before its turn.
pub(crate) const COFACTORS_AHEAD: usize = 24;

/// The huge tier wants about this many buckets. With fewer, a mark often waits for the one before
/// it in the same bucket; with more, their ends do not stay in cache.
pub(crate) const BUCKET_COUNT: usize = 512;

/// From this many threads on, the waiting marks are pooled. That costs a copy of each.
pub(crate) const POOLS_FROM_THREADS: usize = 5;

/// The marks in one thread's bucket then: fewer trips to the pool, against the buckets leaving L2.
pub(crate) const POOLED_BUCKET_MARKS: usize = 112;

/// The marks that wait in all the buckets of a thread that has no pools: one for every few bytes that
/// are marked, and at most. The pools together hold twice as many.
pub(crate) const BYTES_PER_WAITING_MARK: usize = 10;
pub(crate) const MOST_WAITING_MARKS: usize = 16 << 20;

/// The sizes of the region that a bucket serves, as powers of two. The largest stays in L2.
pub(crate) const REGION_BYTES: std::ops::RangeInclusive<usize> = 4 << 10..=256 << 10;

/// A full bucket is fetched this many cache lines before its marks are made.
pub(crate) const BUCKET_LINES_AHEAD: usize = 16;

/// A region is read whole before it is marked if it has at most this many bytes for each mark.
pub(crate) const FETCH_REGION_FROM: usize = 192;

/// A tile fetches each strand this many bytes ahead.
pub(crate) const TILE_AHEAD: usize = 128;

/// With this many rows or more for each unmarked one, listing looks for the words that have any,
/// and does not decode every byte.
pub(crate) const SCANNED_FROM_ROWS: u64 = 96;
