//! AVX-512, which counts the bits of eight words at once, and can compress.

use super::{Cpu, Words, words::HALF_SUMS};
use crate::tuning::BATCH;
use std::{arch::x86_64::*, mem::transmute};
use support::simd::Avx512;

// SAFETY: any 64 bytes are a vector of integers.
const WORD_ENDS: __m512i = unsafe { transmute([64u64, 128, 192, 256, 320, 384, 448, 512]) };
// SAFETY: as above.
const NIBBLE_COUNTS: __m512i =
    unsafe { transmute([[0u8, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]; 4]) };
// SAFETY: as above.
const NIBBLE_RESIDUES: [__m512i; 2] = unsafe { transmute([[HALF_SUMS[0]; 4], [HALF_SUMS[1]; 4]]) };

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
        self.ones(self.words(block))
    }

    #[inline(always)]
    fn count_first(self, block: &Self::Block, rank: u32) -> __m512i {
        self.ones(self.shifted(self.words(block), bits_beyond(self, rank)))
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        self.plus(a, b)
    }

    #[inline(always)]
    fn total(self, counts: __m512i) -> u64 {
        self.across(counts)
    }

    #[inline(always)]
    fn words(self, block: &Self::Block) -> __m512i {
        // SAFETY: `self` proves the instruction, and the load is of the whole block.
        unsafe { _mm512_loadu_si512(block.as_ptr().cast()) }
    }

    #[inline(always)]
    fn first_words(self, block: &Self::Block, rank: u32) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            _mm512_and_si512(
                self.words(block),
                _mm512_srlv_epi64(self.splat(u64::MAX), bits_beyond(self, rank)),
            )
        }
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

impl Words for Avx512 {
    type Vector = __m512i;
    const LANES: usize = 8;

    #[inline(always)]
    fn vector(self, word: impl FnMut(usize) -> u64) -> __m512i {
        // SAFETY: both types are 64 bytes of plain integers.
        unsafe { transmute::<[u64; 8], __m512i>(std::array::from_fn(word)) }
    }

    #[inline(always)]
    fn lane(self, vector: __m512i, lane: usize) -> u64 {
        // SAFETY: both types are 64 bytes of plain integers.
        let words = unsafe { transmute::<__m512i, [u64; 8]>(vector) };
        words[lane]
    }

    #[inline(always)]
    fn across(self, vector: __m512i) -> u64 {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_reduce_add_epi64(vector) as u64 }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_set1_epi64(word as i64) }
    }

    #[inline(always)]
    fn plus(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn times(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_mul_epu32(a, b) }
    }

    #[inline(always)]
    fn plus_modulo(self, a: __m512i, b: __m512i, modulus: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let sum = _mm512_add_epi32(a, b);
            _mm512_min_epu32(sum, _mm512_sub_epi32(sum, modulus))
        }
    }

    #[inline(always)]
    fn upper_half(self, words: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_srli_epi64::<32>(words) }
    }

    #[inline(always)]
    fn without(self, words: __m512i, cleared: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_andnot_si512(cleared, words) }
    }

    #[inline(always)]
    fn shifted(self, words: __m512i, places: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_sllv_epi64(words, places) }
    }

    #[inline(always)]
    fn ones(self, words: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe { _mm512_popcnt_epi64(words) }
    }

    #[inline(always)]
    fn offsets(self, words: __m512i) -> __m512i {
        // SAFETY: `self` proves the instructions.
        unsafe {
            let add_bytes = |bytes| _mm512_sad_epu8(bytes, _mm512_setzero_si512());
            // Two bytes' counts times their places are at most 104, so each such sum is one byte.
            let counts = look_up_halves(self, words, [NIBBLE_COUNTS; 2]);
            let places = _mm512_maddubs_epi16(counts, self.splat(0x0706_0504_0302_0100));
            let residues = add_bytes(look_up_halves(self, words, NIBBLE_RESIDUES));
            self.plus(residues, self.times(add_bytes(places), self.splat(30)))
        }
    }
}

/// For each byte, the sum of the entry of its lower half in `low` and that of its upper half in `high`.
#[inline(always)]
fn look_up_halves(_: Avx512, bytes: __m512i, [low, high]: [__m512i; 2]) -> __m512i {
    // SAFETY: the first argument proves the instructions.
    unsafe {
        let look_up = |table, bytes| {
            _mm512_shuffle_epi8(table, _mm512_and_si512(bytes, _mm512_set1_epi8(15)))
        };
        _mm512_add_epi8(look_up(low, bytes), look_up(high, _mm512_srli_epi16::<4>(bytes)))
    }
}

/// How many bits of each word of a block lie beyond `rank`. It may exceed 64.
#[inline(always)]
fn bits_beyond(cpu: Avx512, rank: u32) -> __m512i {
    // SAFETY: `cpu` proves the instructions.
    unsafe {
        _mm512_subs_epu16(
            WORD_ENDS,
            _mm512_and_si512(_mm512_set1_epi32(rank as i32), cpu.splat(511)),
        )
    }
}
