//! The lanes of AVX-512 with its 52-bit multiplier.

#![allow(unsafe_code)]

use super::{EightLanes, Lanes, WIDTH, WideLanes, instructions};
use core::arch::x86_64::*;

cpufeatures::new!(cpu, "avx512f", "avx512dq", "avx512ifma");

/// Proof that this CPU has the instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ifma(());

impl Ifma {
    #[inline]
    pub fn detect() -> Option<Self> {
        cpu::get().then_some(Self(()))
    }
}

impl Lanes for Ifma {
    type Vector = __m512i;

    const WIDTH: usize = WIDTH;
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
        fn with_ifma<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` exists only because `detect` found these features.
        unsafe { with_ifma(kernel) }
    }

    instructions! {
        load(words: &[u64]) -> __m512i = _mm512_loadu_si512(words[..WIDTH].as_ptr().cast());
        store(words: &mut [u64], vector: __m512i) -> () = _mm512_storeu_si512(words[..WIDTH].as_mut_ptr().cast(), vector);
        add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
        and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        shift_up(a: __m512i, bits: __m512i) -> __m512i = _mm512_sllv_epi64(a, bits);
        shift_down(a: __m512i, bits: __m512i) -> __m512i = _mm512_srlv_epi64(a, bits);
        add_low(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52lo_epu64(sum, a, b);
        add_high(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52hi_epu64(sum, a, b);
        permute(a: __m512i, places: __m512i) -> __m512i = _mm512_permutexvar_epi64(places, a);
    }
}

impl EightLanes for Ifma {
    instructions! {
        select(mask: u8, set: __m512i, clear: __m512i) -> __m512i = _mm512_mask_blend_epi64(mask, clear, set);
        equal(a: __m512i, b: __m512i) -> u8 = _mm512_cmpeq_epi64_mask(a, b);
        has_bit(a: __m512i, bit: u32) -> u8 = _mm512_test_epi64_mask(a, _mm512_set1_epi64(1 << bit));
    }
}

impl WideLanes for Ifma {
    instructions! {
        mul(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi64(a, b);
        above(a: __m512i, b: __m512i) -> u8 = _mm512_cmpgt_epu64_mask(a, b);
    }
}
