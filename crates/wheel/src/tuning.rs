//! This crate's tuning constants, with what each trades off. Those of marking one strand are in the
//! `strand` crate, and the cost model's are in `plan/cost.rs`.
//!
//! Where a value could make a result wrong, the code that relies on it has a `const` assertion.

use strand::{MOST_ROLLED_BYTES, MOST_STRAND_BYTES, Tuning};

// Choosing a method.

/// Ranges that end below this use the seed sieve, which needs no sieving primes but marks every odd
/// multiple.
pub(crate) const SEED_BELOW: u64 = 1 << 11;

/// The largest sieving prime that is stored, at 12 bytes each. Larger ones are generated again for
/// each slab.
pub(crate) const DEEPEST: u64 = 1 << 25;

/// The largest stored prime where buffers may take only `memory` bytes, of which the primes then
/// get a quarter.
pub(crate) fn deepest(memory: u64) -> u64 {
    DEEPEST.min(memory / 4)
}

/// The bound above which primes miss most strands of `rows` rows, and so go to the huge tier.
pub(crate) fn huge_above(rows: u64) -> u64 {
    rows * 3
}

/// Sieving deeper than this removes too few survivors to save their tests.
pub(crate) fn confirm_depth(width: u64) -> u64 {
    (width / 3).max(256)
}

/// The planner looks no further ahead than this many numbers.
pub(crate) const HORIZON: u64 = 1 << 42;

// The size of a slab.

/// A wheel is tried only if it gives a strand this many rows, which is one cache line.
pub(crate) const FEWEST_ROWS: u64 = 512;

/// The most bytes in a strand that the stored primes mark alone.
pub(crate) fn strand_bytes(root: u64, ascending: bool, block: usize, l2: usize) -> u64 {
    // A strand stays short enough to be rolled, unless its primes need more. Ascending output holds
    // every strand at once, so it goes so far only when there are many primes to visit each.
    let rollable = (l2 * 5 / 8).min(MOST_ROLLED_BYTES / 8 * 7);
    let least = if ascending { (root as usize / 3).min(rollable).max(block * 4) } else { rollable };
    strand::cost::strand_bytes(root, least, l2)
}

/// The longest strand under the huge tier. It leaves room to round up to equal blocks.
pub(crate) const LONGEST_STRAND: u64 = MOST_STRAND_BYTES as u64 * 7 / 8;

/// The bytes of a slab that is held whole. More bytes spread the cost of generating the huge
/// primes, which grows with `root`, over more numbers.
/// The huge tier's buckets take up to 1.6 times as much, and both must fit in `memory`.
pub(crate) fn slab_bytes(root: u64, memory: u64) -> u64 {
    (root / 4 * 3).clamp(24 << 20, 288 << 20).min(memory / 10 * 3)
}

/// The most that such a slab may take with its slack, which grows with the number of strands. A
/// wheel that needs more gives way to a smaller one.
pub(crate) fn padded_slab_bytes(memory: u64) -> u64 {
    (memory / 5 * 2).min(320 << 20)
}

/// With less memory than this, the rolled tier's cofactors are not worth their room.
pub(crate) const ROLLED_FROM_MEMORY: u64 = 64 << 20;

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

/// When higher slabs follow, sieving primes and cofactors are made this far, and not only to
/// `needed`, so that they serve several.
pub(crate) fn with_spare(needed: u64) -> u64 {
    needed + needed / 8
}

// Marking.

/// Which primes go into stencils.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dense {
    pub below: u64,
    /// Primes share a stencil while their product is at most this.
    pub longest_period: u64,
}

/// The dense tier for a slab of this many `bits`; it ends at `depth` at the latest.
///
/// Shared stencils save loads, but must be drawn first and then stay in L2. Each choice is drawn
/// once a process, so there are few.
pub(crate) fn dense(bits: u64, depth: u64, level: &Tuning) -> Dense {
    if bits >= 40_000 && depth >= level.stencils_below {
        return Dense { below: level.stencils_below, longest_period: 24_000 };
    }
    let below = [128, 64, 32].into_iter().find(|&below| below <= depth).unwrap_or(0);
    Dense { below, longest_period: 2_000 }
}

/// The least prime of the rolled tier, which ends at `below`. The job has `slabs` slabs of numbers
/// up to `top`, and each takes as long as sieving `work` numbers.
///
/// An earlier start saves more marks, but needs more cofactors and leaves more of them set. The
/// cofactors are held to a twenty-fifth of the job's work, to one slab's work since an iterator may
/// stop, and to 7 MiB.
pub(crate) fn rolled_from(
    top: u64,
    work: u64,
    slabs: u64,
    below: u64,
    level: &Tuning,
) -> Option<u64> {
    let cofactors = (work.saturating_mul(slabs) / 25).min(work).min(100_000_000);
    let from = (top / cofactors.max(1)).max(level.least_rolled?);
    (from <= below / 6).then_some(from)
}

/// The huge tier passes over the multiples whose cofactors share a factor with one of these: the
/// odd primes to 43, in products whose tables stay in cache. A fifth table would save only 6% of
/// the marks, and add to every visit.
pub(crate) const COFACTOR_PERIODS: [u32; 4] =
    [3 * 5 * 19 * 37, 7 * 29 * 41, 11 * 17 * 43, 13 * 23 * 31];

/// The huge primes whose first multiples are found together, by vectors.
pub(crate) const HUGE_BATCH: usize = 256;

/// The bytes of a strand whose survivors are tested together: fuller vectors, against their list
/// leaving the cache.
pub(crate) const CONFIRM_BYTES: usize = 2_048;

// Sharing work among threads. Longer tasks cost less to hand out, and shorter ones end together.

/// The primes whose origins one task works out.
pub(crate) const ORIGINS_PER_TASK: usize = 1 << 14;

/// The residues whose cofactors one task sieves.
pub(crate) const RESIDUES_PER_TASK: usize = 16;

/// The numbers that one task searches for huge primes, out of `width`: a quarter of a thread's
/// share, up to about a slab of one block.
pub(crate) fn huge_task_width(width: u64, threads: usize) -> u64 {
    (width / (4 * threads as u64)).clamp(1 << 16, 50_000_000)
}

/// The bytes in a tile of the wheel 2, which needs no transposing.
pub(crate) const ODD_TILE_BYTES: usize = 512;

/// The tiles in a piece. Its primes then fit in L2 as text.
pub(crate) const TILES_PER_PIECE: usize = 8;

/// The pieces in a wave: fewer waits, against more results held. Two waves are held, and a piece
/// with its text takes up to a MiB.
pub(crate) fn pieces_per_wave(threads: usize, memory: u64) -> usize {
    if threads > 1 { (16 * threads as u64).min(memory >> 23).max(1) as usize } else { 1 }
}

/// A slab's 48 strands keep about this many threads busy; more threads get more slabs at once.
pub(crate) const THREADS_PER_SLAB: usize = 8;

/// Only slabs whose strands are at most this long are held several at a time.
pub(crate) const SHORT_STRAND: usize = 128 << 10;

/// The narrowest part of a parallel iterator that ends at `high`, out of `width` numbers.
///
/// Each part generates the primes up to the root, so it should be wider than that, unless it is so
/// narrow that its survivors are tested instead.
#[cfg(feature = "parallel")]
pub(crate) fn least_part_width(width: u64, high: u64) -> u64 {
    let root = high.isqrt();
    if width < root / 32 { 1 << 16 } else { (1 << 26).min(high / 16).max(root).max(1 << 20) }
}

// Skipping primes.

/// An iterator's `nth` counts its way over more primes than this, and decodes its way over fewer.
pub(crate) const COUNT_OVER: u64 = 1 << 20;

/// A count that has come within this many primes of its goal leaves them to be decoded.
pub(crate) const NEAR_ENOUGH: u64 = 2_000;
