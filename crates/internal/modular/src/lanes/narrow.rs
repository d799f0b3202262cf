//! The lanes of the multipliers of 32 bits. Each level of `support::simd` that has one is its own proof.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx2 {
    use crate::lanes::{Lanes, instructions};
    use std::arch::x86_64::*;

    impl Lanes for support::simd::Avx2 {
        type Vector = __m256i;

        const WIDTH: usize = 4;
        const IS_WIDE: bool = false;

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            Self::run(self, kernel)
        }

        instructions! {
            load(words: &[u64]) -> __m256i = _mm256_loadu_si256(words[..4].as_ptr().cast());
            store(words: &mut [u64], vector: __m256i) -> () = _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), vector);
            splat_factor(word: u64) -> __m256i = _mm256_set1_epi32(word as i32);
            add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
            sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi64(a, b);
            and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
            shift_up(a: __m256i, bits: __m256i) -> __m256i = _mm256_sllv_epi64(a, bits);
            shift_down(a: __m256i, bits: __m256i) -> __m256i = _mm256_srlv_epi64(a, bits);
            add_low(sum: __m256i, a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(sum, multiply(a, b));
        }
    }

    /// `_mm256_mul_epu32`. The compiler takes that for a product of whole words, and often makes three of it.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn multiply(a: __m256i, b: __m256i) -> __m256i {
        let product;
        // SAFETY: the instruction is one of AVX2, and touches only these registers.
        unsafe {
            std::arch::asm!(
                "vpmuludq {}, {}, {}",
                lateout(ymm_reg) product,
                in(ymm_reg) a,
                in(ymm_reg) b,
                options(pure, nomem, nostack, preserves_flags),
            );
        }
        product
    }
}

/// A vector is two registers, so that one instruction gathers the low halves of its words for both.
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon {
    use crate::lanes::{Lanes, instructions};
    use std::arch::aarch64::*;

    type Pair = [uint64x2_t; 2];

    impl Lanes for support::simd::Vec128 {
        type Vector = Pair;

        const WIDTH: usize = 4;
        const IS_WIDE: bool = false;

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            Self::run(self, kernel)
        }

        instructions! {
            load(words: &[u64]) -> Pair = [vld1q_u64(words[..2].as_ptr()), vld1q_u64(words[2..4].as_ptr())];
            store(words: &mut [u64], vector: Pair) -> () = vst1q_u64_x2(words[..4].as_mut_ptr(), uint64x2x2_t(vector[0], vector[1]));
            add(a: Pair, b: Pair) -> Pair = [0, 1].map(|i| vaddq_u64(a[i], b[i]));
            sub(a: Pair, b: Pair) -> Pair = [0, 1].map(|i| vsubq_u64(a[i], b[i]));
            and(a: Pair, b: Pair) -> Pair = [0, 1].map(|i| vandq_u64(a[i], b[i]));
            shift_up(a: Pair, bits: Pair) -> Pair = [0, 1].map(|i| vshlq_u64(a[i], vreinterpretq_s64_u64(bits[i])));
            shift_down(a: Pair, bits: Pair) -> Pair = [0, 1].map(|i| vshlq_u64(a[i], vnegq_s64(vreinterpretq_s64_u64(bits[i]))));
            add_low(sum: Pair, a: Pair, b: Pair) -> Pair = {
                let [a, b] = [a, b].map(|pair| vuzp1q_u32(vreinterpretq_u32_u64(pair[0]), vreinterpretq_u32_u64(pair[1])));
                [vmlal_u32(sum[0], vget_low_u32(a), vget_low_u32(b)), vmlal_high_u32(sum[1], a, b)]
            };
        }
    }
}
