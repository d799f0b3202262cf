//! Plain Rust, for any CPU. A block is one word.

use super::{Cpu, Words, words::RESIDUE_SUMS};
use support::simd::Portable;

/// The words in the narrowest vectors that CPUs commonly have.
const WIDTH: usize = 2;

/// Adds `a` and `b` to `sum` in each bit apart, and returns the carries.
#[inline(always)]
fn carry(sum: &mut [u64; WIDTH], a: [u64; WIDTH], b: [u64; WIDTH]) -> [u64; WIDTH] {
    let mut carries = [0; WIDTH];
    for lane in 0..WIDTH {
        let partial = sum[lane] ^ a[lane];
        carries[lane] = sum[lane] & a[lane] | partial & b[lane];
        sum[lane] = partial ^ b[lane];
    }
    carries
}

/// An instruction set that counts bits a word at a time.
pub(crate) trait ByWords: Copy + Sync {
    fn compiled<R>(self, kernel: impl FnOnce() -> R) -> R;
}

impl ByWords for Portable {
    #[inline(always)]
    fn compiled<R>(self, kernel: impl FnOnce() -> R) -> R {
        Portable::run(self, kernel)
    }
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
impl ByWords for support::simd::Vec128 {
    #[inline(always)]
    fn compiled<R>(self, kernel: impl FnOnce() -> R) -> R {
        Self::run(self, kernel)
    }
}

impl<Level: ByWords> Cpu for Level {
    type Block = [u8; 8];
    type Counts = u32;
    const NO_COUNTS: u32 = 0;
    const FEW_LEAVES: usize = 128;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.compiled(kernel)
    }

    fn masks_below(self) -> u32 {
        50
    }

    #[inline(always)]
    fn blocks(bytes: &[u8]) -> &[Self::Block] {
        bytes.as_chunks().0
    }

    #[inline(always)]
    fn count(self, block: &Self::Block) -> u32 {
        u64::from_le_bytes(*block).count_ones()
    }

    /// Without an instruction for it, a count takes a dozen operations. So eight rows of words are
    /// first added bit by bit, as by Harley and Seal, and only their carries into 8 are counted.
    #[inline(always)]
    fn count_all(self, blocks: &[Self::Block]) -> u32 {
        let (eight_rows, rest) = blocks.as_chunks::<{ 8 * WIDTH }>();
        let ([mut ones, mut twos, mut fours], mut eights) = ([[0; WIDTH]; 3], [0; WIDTH]);
        for words in eight_rows {
            let row = |row: usize| {
                std::array::from_fn(|lane| u64::from_le_bytes(words[row * WIDTH + lane]))
            };
            let (first, second) =
                (carry(&mut ones, row(0), row(1)), carry(&mut ones, row(2), row(3)));
            let lower = carry(&mut twos, first, second);
            let (third, fourth) =
                (carry(&mut ones, row(4), row(5)), carry(&mut ones, row(6), row(7)));
            let upper = carry(&mut twos, third, fourth);
            let carries = carry(&mut fours, lower, upper);
            for lane in 0..WIDTH {
                eights[lane] += u64::from(carries[lane].count_ones());
            }
        }
        let count = |words: [u64; WIDTH]| words.iter().map(|word| word.count_ones()).sum::<u32>();
        let in_rows = 8 * eights.iter().sum::<u64>() as u32
            + 4 * count(fours)
            + 2 * count(twos)
            + count(ones);
        in_rows + rest.iter().map(|block| self.count(block)).sum::<u32>()
    }

    #[inline(always)]
    fn count_first(self, block: &Self::Block, rank: u32) -> u32 {
        self.first_words(block, rank).count_ones()
    }

    #[inline(always)]
    fn add(self, a: u32, b: u32) -> u32 {
        a + b
    }

    #[inline(always)]
    fn total(self, counts: u32) -> u64 {
        counts.into()
    }

    #[inline(always)]
    fn words(self, block: &Self::Block) -> u64 {
        u64::from_le_bytes(*block)
    }

    #[inline(always)]
    fn first_words(self, block: &Self::Block, rank: u32) -> u64 {
        self.words(block) & !(u64::MAX << (rank % 64))
    }
}

impl<Level: ByWords> Words for Level {
    type Vector = u64;
    const LANES: usize = 1;

    #[inline(always)]
    fn vector(self, mut word: impl FnMut(usize) -> u64) -> u64 {
        word(0)
    }

    #[inline(always)]
    fn lane(self, vector: u64, _: usize) -> u64 {
        vector
    }

    #[inline(always)]
    fn across(self, vector: u64) -> u64 {
        vector
    }

    #[inline(always)]
    fn splat(self, word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn plus(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }

    #[inline(always)]
    fn times(self, a: u64, b: u64) -> u64 {
        a * b
    }

    #[inline(always)]
    fn plus_modulo(self, a: u64, b: u64, modulus: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(modulus))
    }

    #[inline(always)]
    fn upper_half(self, words: u64) -> u64 {
        words >> 32
    }

    #[inline(always)]
    fn without(self, words: u64, cleared: u64) -> u64 {
        words & !cleared
    }

    #[inline(always)]
    fn shifted(self, words: u64, places: u64) -> u64 {
        words.unbounded_shl(places as u32)
    }

    #[inline(always)]
    fn ones(self, words: u64) -> u64 {
        words.count_ones().into()
    }

    #[inline(always)]
    fn offsets(self, words: u64) -> u64 {
        // The bits whose byte has a place with the bit 1, 2 or 4 set.
        let places = (words & 0xFF00_FF00_FF00_FF00).count_ones()
            + 2 * (words & 0xFFFF_0000_FFFF_0000).count_ones()
            + 4 * (words >> 32).count_ones();
        let residues = words.to_le_bytes().map(|byte| u32::from(RESIDUE_SUMS[usize::from(byte)]));
        (30 * places + residues.iter().sum::<u32>()).into()
    }
}
