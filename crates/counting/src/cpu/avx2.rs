//! AVX2, which counts bits by looking up each half of a byte.

use super::Cpu;
use std::{arch::x86_64::*, mem::transmute};
use support::simd::Avx2;

// SAFETY: any 32 bytes are a vector of integers.
const WORD_ENDS: __m256i = unsafe { transmute([64u64, 128, 192, 256]) };
// SAFETY: as above.
const NIBBLE_COUNTS: __m256i =
    unsafe { transmute([[0u8, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]; 2]) };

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
        // SAFETY: `self` proves AVX2, and the load is of the whole block.
        count_words(self, unsafe { _mm256_loadu_si256(block.as_ptr().cast()) })
    }

    #[inline(always)]
    fn count_first(self, block: &Self::Block, rank: u32) -> __m256i {
        // SAFETY: `self` proves AVX2, and the load is of the whole block.
        let wanted = unsafe {
            // Each word is shifted up by its bits beyond the rank. A shift of 64 or more clears it.
            let rank = _mm256_and_si256(_mm256_set1_epi32(rank as i32), _mm256_set1_epi64x(255));
            _mm256_sllv_epi64(
                _mm256_loadu_si256(block.as_ptr().cast()),
                _mm256_subs_epu16(WORD_ENDS, rank),
            )
        };
        count_words(self, wanted)
    }

    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_add_epi64(a, b) }
    }

    #[inline(always)]
    fn total(self, counts: __m256i) -> u64 {
        // SAFETY: both types are 32 bytes of plain integers.
        unsafe { transmute::<__m256i, [u64; 4]>(counts) }.iter().sum()
    }
}

#[inline(always)]
fn count_words(_: Avx2, words: __m256i) -> __m256i {
    // SAFETY: the first argument proves AVX2.
    unsafe {
        let low_halves = |bytes| {
            _mm256_shuffle_epi8(NIBBLE_COUNTS, _mm256_and_si256(bytes, _mm256_set1_epi8(15)))
        };
        let in_bytes =
            _mm256_add_epi8(low_halves(words), low_halves(_mm256_srli_epi16::<4>(words)));
        _mm256_sad_epu8(in_bytes, _mm256_setzero_si256())
    }
}
