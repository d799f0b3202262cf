//! AVX2, which counts bits by looking up each half of a byte.

use super::{Cpu, Words, words::HALF_SUMS};
use std::{arch::x86_64::*, mem::transmute};
use support::simd::Avx2;

// SAFETY: any 32 bytes are a vector of integers.
const WORD_ENDS: __m256i = unsafe { transmute([64u64, 128, 192, 256]) };
// SAFETY: as above.
const NIBBLE_COUNTS: __m256i =
    unsafe { transmute([[0u8, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]; 2]) };
// SAFETY: as above.
const NIBBLE_RESIDUES: [__m256i; 2] = unsafe { transmute([[HALF_SUMS[0]; 2], [HALF_SUMS[1]; 2]]) };

impl Cpu for Avx2 {
    type Block = [u8; 32];
    type Counts = __m256i;
    // SAFETY: any 32 bytes are a vector of integers.
    const NO_COUNTS: __m256i = unsafe { transmute([0u8; 32]) };
    const FEW_LEAVES: usize = 8;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        Avx2::run(self, kernel)
    }

    fn masks_below(self) -> u32 {
        120
    }

    #[inline(always)]
    fn blocks(bytes: &[u8]) -> &[Self::Block] {
        bytes.as_chunks().0
    }

    #[inline(always)]
    fn count(self, block: &Self::Block) -> __m256i {
        self.ones(self.words(block))
    }

    #[inline(always)]
    fn count_first(self, block: &Self::Block, rank: u32) -> __m256i {
        self.ones(self.shifted(self.words(block), bits_beyond(self, rank)))
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        self.plus(a, b)
    }

    #[inline(always)]
    fn total(self, counts: __m256i) -> u64 {
        self.across(counts)
    }

    #[inline(always)]
    fn words(self, block: &Self::Block) -> __m256i {
        // SAFETY: `self` proves the instruction, and the load is of the whole block.
        unsafe { _mm256_loadu_si256(block.as_ptr().cast()) }
    }

    #[inline(always)]
    fn first_words(self, block: &Self::Block, rank: u32) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            _mm256_and_si256(
                self.words(block),
                _mm256_srlv_epi64(self.splat(u64::MAX), bits_beyond(self, rank)),
            )
        }
    }
}

impl Words for Avx2 {
    type Vector = __m256i;
    const LANES: usize = 4;

    #[inline(always)]
    fn vector(self, word: impl FnMut(usize) -> u64) -> __m256i {
        // SAFETY: both types are 32 bytes of plain integers.
        unsafe { transmute::<[u64; 4], __m256i>(std::array::from_fn(word)) }
    }

    #[inline(always)]
    fn lane(self, vector: __m256i, lane: usize) -> u64 {
        // SAFETY: both types are 32 bytes of plain integers.
        let words = unsafe { transmute::<__m256i, [u64; 4]>(vector) };
        words[lane]
    }

    #[inline(always)]
    fn across(self, vector: __m256i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let halves = _mm_add_epi64(
                _mm256_castsi256_si128(vector),
                _mm256_extracti128_si256::<1>(vector),
            );
            _mm_cvtsi128_si64(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves))) as u64
        }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_set1_epi64x(word as i64) }
    }

    #[inline(always)]
    fn plus(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn times(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn plus_modulo(self, a: __m256i, b: __m256i, modulus: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let sum = _mm256_add_epi32(a, b);
            _mm256_min_epu32(sum, _mm256_sub_epi32(sum, modulus))
        }
    }

    #[inline(always)]
    fn upper_half(self, words: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_srli_epi64::<32>(words) }
    }

    #[inline(always)]
    fn without(self, words: __m256i, cleared: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_andnot_si256(cleared, words) }
    }

    #[inline(always)]
    fn shifted(self, words: __m256i, places: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm256_sllv_epi64(words, places) }
    }

    #[inline(always)]
    fn ones(self, words: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            _mm256_sad_epu8(look_up_halves(self, words, [NIBBLE_COUNTS; 2]), _mm256_setzero_si256())
        }
    }

    #[inline(always)]
    fn offsets(self, words: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let add_bytes = |bytes| _mm256_sad_epu8(bytes, _mm256_setzero_si256());
            // Two bytes' counts times their places are at most 104, so each such sum is one byte.
            let counts = look_up_halves(self, words, [NIBBLE_COUNTS; 2]);
            let places = _mm256_maddubs_epi16(counts, self.splat(0x0706_0504_0302_0100));
            let residues = add_bytes(look_up_halves(self, words, NIBBLE_RESIDUES));
            self.plus(residues, self.times(add_bytes(places), self.splat(30)))
        }
    }
}

/// For each byte, the sum of the entry of its lower half in `low` and that of its upper half in `high`.
#[inline(always)]
fn look_up_halves(_: Avx2, bytes: __m256i, [low, high]: [__m256i; 2]) -> __m256i {
    // SAFETY: the first argument proves the instructions.
    unsafe {
        let look_up = |table, bytes| {
            _mm256_shuffle_epi8(table, _mm256_and_si256(bytes, _mm256_set1_epi8(15)))
        };
        _mm256_add_epi8(look_up(low, bytes), look_up(high, _mm256_srli_epi16::<4>(bytes)))
    }
}

/// How many bits of each word of a block lie beyond `rank`. It may exceed 64.
#[inline(always)]
fn bits_beyond(cpu: Avx2, rank: u32) -> __m256i {
    // SAFETY: `cpu` proves the instructions.
    unsafe {
        _mm256_subs_epu16(
            WORD_ENDS,
            _mm256_and_si256(_mm256_set1_epi32(rank as i32), cpu.splat(255)),
        )
    }
}
