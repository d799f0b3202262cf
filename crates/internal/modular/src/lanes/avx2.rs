//! The lanes of AVX2, with its multiplier of 32 bits.

#![allow(unsafe_code)]

use super::{Lanes, instructions};
use core::arch::x86_64::*;

cpufeatures::new!(cpu, "avx2");

/// Proof that this CPU has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        cpu::get().then_some(Self(()))
    }
}

impl Lanes for Avx2 {
    type Vector = __m256i;

    const WIDTH: usize = 4;
    const IS_WIDE: bool = false;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` exists only because `detect` found this feature.
        unsafe { with_avx2(kernel) }
    }

    instructions! {
        load(words: &[u64]) -> __m256i = _mm256_loadu_si256(words[..4].as_ptr().cast());
        store(words: &mut [u64], vector: __m256i) -> () = _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), vector);
        splat_factor(word: u64) -> __m256i = _mm256_set1_epi32(word as i32);
        signs(a: __m256i) -> u8 = _mm256_movemask_pd(_mm256_castsi256_pd(a)) as u8;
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
        core::arch::asm!(
            "vpmuludq {}, {}, {}",
            lateout(ymm_reg) product,
            in(ymm_reg) a,
            in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}
