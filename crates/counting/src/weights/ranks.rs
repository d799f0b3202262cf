//! The inner loop of D: how many survivors of a segment lie up to each leaf's position.
//!
//! A position's *rank* is the number of the segment's bits up to it. Each block of the segment gets
//! the count of all earlier blocks, word by word, as one vector. A leaf is then that vector plus
//! the count of its own block's first bits. No leaf waits for another, and the vector's lanes are
//! added only once for a whole batch.

use super::segment::{BYTE_WIDTH, MOST_SEGMENT_BYTES, Segment};
use crate::cpu::{Cpu, RESIDUES};
use crate::tuning::BATCH;
use support::lanes::{exact_f64, nearest_f32, nearest_f64};

/// About how many of a byte's bits stand for a number up to `residue`: 8/30 of it.
#[inline(always)]
const fn roughly_up_to(residue: u32) -> u32 {
    (residue * 17) >> 6
}

/// Bit r is set if [`roughly_up_to`] r is one too few. Otherwise it is exact.
const ONE_MORE: u32 = {
    let (mut one_more, mut exact, mut r) = (0, 0, 0);
    while r < BYTE_WIDTH as u32 {
        exact += (RESIDUES[exact as usize] == r) as u32;
        assert!(exact - roughly_up_to(r) <= 1);
        one_more |= (exact - roughly_up_to(r)) << r;
        r += 1;
    }
    one_more
};

/// How far the position `t`/`m` lies into the segment that starts at `low`. It must be inside, and
/// `t` may be given modulo 2^64.
#[inline(always)]
pub(super) fn offset(t: u64, low: u64, m: u32) -> u32 {
    // What is left of t is below m times the segment's width, so a float holds it. With a half
    // added, the quotient is too far from an integer for rounding to cross one.
    let left = exact_f64(t.wrapping_sub(low.wrapping_mul(m.into())));
    nearest_f64((left + 0.5) / f64::from(m as i32) - 0.5) as u32
}

/// The rank of the position at this `offset` in a segment.
#[inline(always)]
fn rank(offset: u32) -> u32 {
    // The quotient is at least 1/60 from a tie, which is more than the float's error.
    const { assert!(MOST_SEGMENT_BYTES <= 1 << 16) };
    let byte = nearest_f32((offset as i32 as f32 - 14.5) * (1.0 / 30.0));
    let residue = offset.wrapping_sub(byte.wrapping_mul(30)) % 32;
    byte.wrapping_mul(8).wrapping_add(roughly_up_to(residue) + (ONE_MORE >> residue & 1))
}

/// Writes the rank of each position `t`/m in the segment at `low` to the start of `room`.
#[inline(always)]
pub(super) fn find_ranks<'a>(
    t: u64,
    low: u64,
    multipliers: &[u32],
    room: &'a mut [u32; BATCH],
) -> &'a [u32] {
    let ranks = &mut room[..multipliers.len()];
    for (slot, &m) in ranks.iter_mut().zip(multipliers) {
        *slot = offset(t, low, m);
    }
    // A loop of its own, since twice as many of these fit in a vector.
    ranks.iter_mut().for_each(|slot| *slot = rank(*slot));
    ranks
}

/// Counts for the leaves of one level in one segment.
pub(super) struct Ranks<C: Cpu> {
    /// For each block, the survivors in those before it. It is right up to the block `counted`.
    before: Vec<C::Counts>,
    counted: usize,
    ranks: [u32; BATCH],
}

impl<C: Cpu> Ranks<C> {
    pub fn new(segment: &Segment) -> Self {
        Self {
            before: vec![C::NO_COUNTS; C::blocks(segment.padded()).len()],
            counted: 0,
            ranks: [0; _],
        }
    }

    /// Forgets the counts, since the segment has changed.
    #[inline(always)]
    pub fn reset(&mut self) {
        self.counted = 0;
    }

    /// The sum of the survivors up to each `t`/m. The `multipliers` ascend, and are at most a
    /// batch.
    #[inline(always)]
    pub fn sum(&mut self, cpu: C, segment: &Segment, t: u64, multipliers: &[u32]) -> u64 {
        let ranks = find_ranks(t, segment.low, multipliers, &mut self.ranks);
        let block_of = block_of::<C>;
        let Some(furthest) = ranks.first().map(|&rank| block_of(rank)) else { return 0 };
        let blocks = C::blocks(segment.padded());
        if self.counted < furthest {
            if ranks.len() <= C::FEW_LEAVES {
                return sum_of_few(cpu, segment, ranks);
            }
            let mut counts = self.before[self.counted];
            for (block, after) in
                blocks[self.counted..furthest].iter().zip(&mut self.before[self.counted + 1..])
            {
                counts = cpu.add(counts, cpu.count(block));
                *after = counts;
            }
            self.counted = furthest;
        }
        let (before, mut sums) = (&self.before[..blocks.len()], C::NO_COUNTS);
        for &rank in ranks {
            let block = block_of(rank);
            sums = cpu.add(sums, cpu.add(before[block], cpu.count_first(&blocks[block], rank)));
        }
        cpu.total(sums)
    }
}

/// The block that holds the bit at `rank`.
#[inline(always)]
pub(super) fn block_of<C: Cpu>(rank: u32) -> usize {
    rank as usize / (8 * size_of::<C::Block>())
}

/// The sum of the survivors up to each of the descending `ranks`, counted from one to the next.
/// Those in the segment's upper half are counted back from its end.
#[inline(always)]
fn sum_of_few<C: Cpu>(cpu: C, segment: &Segment, ranks: &[u32]) -> u64 {
    let blocks = C::blocks(segment.padded());
    let in_upper_half =
        ranks.iter().filter(|&&rank| block_of::<C>(rank) >= blocks.len() / 2).count();
    let (upper, lower) = ranks.split_at(in_upper_half);
    let (mut added, mut subtracted) = (C::NO_COUNTS, C::NO_COUNTS);
    for &rank in ranks {
        added = cpu.add(added, cpu.count_first(&blocks[block_of::<C>(rank)], rank));
    }
    let (mut before, mut start) = (C::NO_COUNTS, 0);
    for block in lower.iter().rev().map(|&rank| block_of::<C>(rank)) {
        (before, start) = (cpu.add(before, cpu.count_all(&blocks[start..block])), block);
        added = cpu.add(added, before);
    }
    let (mut from_here_on, mut end) = (C::NO_COUNTS, blocks.len());
    for block in upper.iter().map(|&rank| block_of::<C>(rank)) {
        (from_here_on, end) = (cpu.add(from_here_on, cpu.count_all(&blocks[block..end])), block);
        subtracted = cpu.add(subtracted, from_here_on);
    }
    upper.len() as u64 * segment.survivors + cpu.total(added) - cpu.total(subtracted)
}
