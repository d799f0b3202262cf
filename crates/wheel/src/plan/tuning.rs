//! Every tuning constant, with what it trades off. None of them can change a result.

use crate::kernels::rolled;
use support::simd::Level;

/// Ranges that end below this use the seed sieve, which needs no table but marks every odd
/// multiple.
pub(crate) const SEED_BELOW: u64 = 1 << 11;

/// For a slab of this many bits: the primes below which patterns are used, at most `depth`, and
/// the most bytes in a pattern that primes share.
///
/// A pattern costs one load a vector whatever its primes, so wider vectors carry it further and
/// shared patterns save loads. But they must be built first, and then stay in L2. Each choice is
/// built once a process, so there are few.
pub(crate) fn patterns(bits: u64, depth: u64, level: Level) -> (u64, u64) {
    let dense_below = match level {
        Level::Portable => 220,
        Level::Avx2 | Level::Avx512 => 300,
    };
    if bits >= 40_000 && depth >= dense_below {
        return (dense_below, 24_000);
    }
    ([128, 64, 32].into_iter().find(|&below| below <= depth).unwrap_or(0), 2_000)
}

/// A block leaves some of L1 to the patterns, the primes and the marks that overrun it; more where
/// the rolled tier does most of the work.
pub(crate) fn block_bytes(l1: usize, level: Level) -> usize {
    l1 / 8 * if level == Level::Avx512 { 6 } else { 7 } / super::STEP * super::STEP
}

/// Primes below this take the strided loop, for four or eight rounds of eight marks a block. That
/// loop needs the fewest instructions, but is slow to enter and wastes half a round. Short blocks
/// belong to small jobs, in which a prime skips the rounds below its square.
pub(crate) fn strided_below(block_bytes: u64) -> u64 {
    block_bytes / if block_bytes < 8 << 10 { 8 } else { 4 }
}

/// Primes below this are marked block by block, in L1. Larger ones are visited once a strand, which
/// saves filtering their misses; that costs most without vectors.
pub(crate) fn blocked_below(rows: u64, level: Level) -> u64 {
    if level == Level::Portable { rows * 2 / 5 } else { rows }
}

/// The largest prime kept in the table, at 12 bytes each. Larger ones are generated again for each
/// slab.
pub(crate) const DEEPEST: u64 = 1 << 25;

/// Primes above this miss most strands, and leave the table for the
/// huge tier.
pub(crate) fn huge_above(rows: u64) -> u64 {
    rows * 6
}

/// Sieving deeper than this removes too few survivors to save their tests.
pub(crate) fn confirm_depth(width: u64) -> u64 {
    (width / 3).max(256)
}

/// The most bytes in a strand. Beyond one block, length only serves the primes too large for a
/// block: fewer visits, against marks further out in the caches.
pub(crate) fn strand_bytes(root: u64, ordered: bool, block: usize, l2: usize) -> u64 {
    // Ordered output holds every strand at once, so it starts from less. Others stay short enough
    // to be rolled.
    let least = if ordered { block * 4 } else { (l2 * 5 / 8).min(rolled::MOST_BYTES / 8 * 7) };
    (root / 8).clamp(least as u64, (3 * l2).min(2 << 20).max(least) as u64)
}

/// The bytes of a slab that is held whole. More bytes spread the cost of generating the huge
/// primes, which grows with `root`, over more numbers.
pub(crate) fn slab_bytes(root: u64) -> u64 {
    (root / 3).clamp(24 << 20, 288 << 20)
}

/// The most that such a slab may take with its padding, which grows with the number of strands. A
/// wheel that needs more gives way to a smaller one.
pub(crate) const PADDED_SLAB_BYTES: u64 = 320 << 20;

/// The rows in a bucket of the huge tier. A few for each of the strand's cache lines repay
/// fetching it; beyond four threads, they share the memory that four would take.
pub(crate) fn bucket_rows(strand_bytes: usize, strands: usize, threads: usize) -> usize {
    (strand_bytes / 12 / threads.div_ceil(4))
        .min((16 << 20) / strands / threads.div_ceil(4))
        .max(16)
}

/// Primes below this run past their block's end rather than check it: half a wasted
/// mark, against the filter's cost and the cache that the overrun takes.
pub(crate) fn overrun_below(rows: u64, level: Level) -> u64 {
    match level {
        Level::Portable => rows / 2,
        Level::Avx2 => rows / 4,
        Level::Avx512 => rows / 8,
    }
}

/// Primes below this are rolled. Each visit takes as long as a few marks, so it needs a dozen hits;
/// fewer where the marks that it saves would miss L1.
pub(crate) fn rolled_below(strand_bytes: u64, block_bytes: u64) -> u64 {
    8 * strand_bytes / if strand_bytes > block_bytes { 10 } else { 14 }
}

/// Rolled primes below this are marked block by block: more visits, but marks in L1.
pub(crate) fn rolled_blocked_below(rows: u64) -> u64 {
    rows / 32
}

/// Where to start the rolled tier that ends at `below`, for `slabs` that each take the `work` of
/// sieving so many numbers, up to `top`; `u64::MAX` for no such tier.
///
/// An earlier start saves more marks, but needs more cofactors and leaves more of them set. They are
/// held to a hundredth of the work, to a slab's since an iterator may stop, and to 7 MiB. Without
/// vectors, picking out the marks costs more than making them all.
pub(crate) fn rolled_from(top: u64, work: u64, slabs: u64, below: u64, level: Level) -> u64 {
    let earliest = match level {
        Level::Portable => return u64::MAX,
        Level::Avx2 => 2_500,
        Level::Avx512 => 800,
    };
    let cofactors = (work.saturating_mul(slabs) / 100).min(work).min(100_000_000);
    let from = (top / cofactors.max(1)).max(earliest);
    if from <= below / 6 { from } else { u64::MAX }
}

/// Primes above this are marked on several strands at a visit, up to `BUNDLE_BYTES` in all: the
/// table no longer fits in cache and is read less often, but the marks miss L2.
pub(crate) const BUNDLED_ABOVE: u64 = 2_000_000;
pub(crate) const BUNDLE_BYTES: usize = 3_300 << 10;

/// An iterator's first slab, in numbers: the time to the first prime, against work on slabs too
/// short to be efficient.
pub(crate) const FIRST_WIDTH: u64 = 1 << 10;

/// The slab after one of `width`. Once testing survivors would cost as much as generating the
/// primes up to `root`, it is made wide enough to repay them.
pub(crate) fn next_width(width: u64, root: u64) -> u64 {
    let next = width.saturating_mul(8);
    if next > root / 100 { next.max(root) } else { next }
}

/// A range that ends within this many slabs is taken whole: its reader probably wants all of it.
pub(crate) const NEAR_END: u64 = 12;

/// Slabs estimated below this many cycles start no threads and do not ask for the cache sizes.
pub(crate) const SMALL_JOB: f64 = 1.5e6;
