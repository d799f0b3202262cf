//! AVX-512, which counts the bits of eight words at once, and can compress.

use super::Cpu;
use crate::tuning::BATCH;
use std::{arch::x86_64::*, mem::transmute};
use support::simd::Avx512;

// SAFETY: any 64 bytes are a vector of integers.
const WORD_ENDS: __m512i = unsafe { transmute([64u64, 128, 192, 256, 320, 384, 448, 512]) };

impl Cpu for Avx512 {
    type Block = [u8; 64];
    type Counts = __m512i;
    // SAFETY: any 64 bytes are a vector of integers.
    const NO_COUNTS: __m512i = unsafe { transmute([0u8; 64]) };
    const FEW_LEAVES: usize = 12;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        Avx512::run(self, kernel)
    }

    fn masks_below(self) -> u32 {
        220
    }

    #[inline(always)]
    fn blocks(bytes: &[u8]) -> &[Self::Block] {
        bytes.as_chunks().0
    }

    #[inline(always)]
    fn count(self, block: &Self::Block) -> __m512i {
        // SAFETY: `self` proves the instructions, and the load is of the whole block.
        unsafe { _mm512_popcnt_epi64(_mm512_loadu_si512(block.as_ptr().cast())) }
    }

    #[inline(always)]
    fn count_first(self, block: &Self::Block, rank: u32) -> __m512i {
        // SAFETY: `self` proves the instructions, and the load is of the whole block.
        unsafe {
            // Each word is shifted up by its bits beyond the rank. A shift of 64 or more clears it.
            let rank = _mm512_and_si512(_mm512_set1_epi32(rank as i32), _mm512_set1_epi64(511));
            let words = _mm512_loadu_si512(block.as_ptr().cast());
            _mm512_popcnt_epi64(_mm512_sllv_epi64(words, _mm512_subs_epu16(WORD_ENDS, rank)))
        }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the instruction.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn total(self, counts: __m512i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_reduce_add_epi64(counts) as u64 }
    }

    #[inline(always)]
    fn keep_rough(
        self,
        multipliers: &[u32],
        least_factors: &[u16],
        p: u16,
        kept: &mut [u32; BATCH],
    ) -> usize {
        const { assert!(BATCH.is_multiple_of(16)) };
        let mut len = 0;
        for (multipliers, least_factors) in multipliers.chunks(16).zip(least_factors.chunks(16)) {
            let present = ((1u32 << multipliers.len().min(least_factors.len())) - 1) as __mmask16;
            let room: &mut [u32; 16] = kept[len..].first_chunk_mut().expect("at most a batch");
            // SAFETY: `self` proves the instructions. The mask keeps each load inside its chunk,
            // and the store fills `room`.
            unsafe {
                let least = _mm256_maskz_loadu_epi16(present, least_factors.as_ptr().cast());
                let rough = _mm256_cmpgt_epu16_mask(least, _mm256_set1_epi16(p as i16));
                let values = _mm512_maskz_loadu_epi32(present, multipliers.as_ptr().cast());
                _mm512_storeu_si512(
                    room.as_mut_ptr().cast(),
                    _mm512_mask_compress_epi32(values, rough, values),
                );
                len += rough.count_ones() as usize;
            }
        }
        len
    }
}
