//! All that differs by instruction set: one file for each.
//!
//! The compiler vectorises the other loops well. These few it breaks into scalars.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx512;
mod portable;
mod words;

use crate::tuning::BATCH;
pub(crate) use words::{RESIDUES, Words};

/// One instruction set's way to do each step. A value of the type proves that the CPU has the set.
pub(crate) trait Cpu: Words {
    /// One vector of a segment: a *block* of at most 64 bytes.
    type Block;
    /// A count of bits for each of a block's words.
    type Counts: Copy;
    const NO_COUNTS: Self::Counts;
    /// Up to this many leaves, counting from one to the next beats storing a count for every block.
    const FEW_LEAVES: usize;

    /// Runs `kernel`, compiled with these instructions as far as it is inlined.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// D removes the primes below this by a pass over the whole segment, which also counts it. The
    /// faster an instruction set counts bits, the larger the primes for which that pass beats marking
    /// their multiples one by one.
    fn masks_below(self) -> u32;

    /// The whole blocks in `bytes`.
    fn blocks(bytes: &[u8]) -> &[Self::Block];

    /// The set bits of each word of `block`.
    fn count(self, block: &Self::Block) -> Self::Counts;

    /// The counts of [`count`](Self::count), added up over `blocks`.
    #[inline(always)]
    fn count_all(self, blocks: &[Self::Block]) -> Self::Counts {
        let mut counts = Self::NO_COUNTS;
        for block in blocks {
            counts = self.add(counts, self.count(block));
        }
        counts
    }

    /// As `count`, among only the block's first bits: as many as `rank` modulo the block's size.
    fn count_first(self, block: &Self::Block, rank: u32) -> Self::Counts;

    fn add(self, a: Self::Counts, b: Self::Counts) -> Self::Counts;

    /// The sum over the words.
    fn total(self, counts: Self::Counts) -> u64;

    /// The words of `block`.
    fn words(self, block: &Self::Block) -> Self::Vector;

    /// The words of `block` with only their first bits, as for [`count_first`](Self::count_first).
    fn first_words(self, block: &Self::Block, rank: u32) -> Self::Vector;

    /// Writes those of at most a batch of `multipliers` whose least factor is above `p` to the
    /// start of `kept`, and returns how many.
    #[inline(always)]
    fn keep_rough(
        self,
        multipliers: &[u32],
        least_factors: &[u16],
        p: u16,
        kept: &mut [u32; BATCH],
    ) -> usize {
        let mut len = 0;
        for (&multiplier, &least) in multipliers.iter().zip(least_factors) {
            kept[len % BATCH] = multiplier;
            len += usize::from(least > p);
        }
        len
    }
}

/// Calls `kernel` with `len`, the length of its inner loop. Each short length gets its own copy of the
/// kernel, in which that loop is unrolled.
#[inline(always)]
pub(crate) fn unrolled(len: usize, mut kernel: impl FnMut(usize)) {
    match len {
        1 => kernel(1),
        2 => kernel(2),
        3 => kernel(3),
        4 => kernel(4),
        5 => kernel(5),
        _ => kernel(len),
    }
}
