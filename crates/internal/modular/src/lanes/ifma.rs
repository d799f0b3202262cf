//! The lanes of AVX-512 with its 52-bit multiplier.

#![allow(unsafe_code)]

use super::{LIMB, LIMB_MASK, Lanes, WIDTH};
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

macro_rules! instructions {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only because `detect` found the instructions. None touches memory,
            // and any bits are a valid vector and a valid array of the same size.
            unsafe { $body }
        }
    )*};
}

impl Lanes for Ifma {
    type Vector = __m512i;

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
        vector(words: [u64; WIDTH]) -> __m512i = core::mem::transmute::<[u64; WIDTH], __m512i>(words);
        words(vector: __m512i) -> [u64; WIDTH] = core::mem::transmute::<__m512i, [u64; WIDTH]>(vector);
        add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
        mul(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi64(a, b);
        add_low(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52lo_epu64(sum, a, b);
        add_high(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52hi_epu64(sum, a, b);
        low_limb(a: __m512i) -> __m512i = _mm512_and_si512(a, _mm512_set1_epi64(LIMB_MASK as i64));
        carry(a: __m512i) -> __m512i = _mm512_srli_epi64::<LIMB>(a);
        raised(a: __m512i) -> __m512i = _mm512_slli_epi64::<LIMB>(a);
        select(mask: u8, set: __m512i, clear: __m512i) -> __m512i = _mm512_mask_blend_epi64(mask, clear, set);
        permute(a: __m512i, places: __m512i) -> __m512i = _mm512_permutexvar_epi64(places, a);
        equal(a: __m512i, b: __m512i) -> u8 = _mm512_cmpeq_epi64_mask(a, b);
        above(a: __m512i, b: __m512i) -> u8 = _mm512_cmpgt_epu64_mask(a, b);
        has_any(a: __m512i, bits: u64) -> u8 = _mm512_test_epi64_mask(a, _mm512_set1_epi64(bits as i64));
    }
}
