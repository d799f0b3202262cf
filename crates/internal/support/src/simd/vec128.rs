//! Vectors of 128 bits that can be shuffled: NEON on ARM64, and SSE4.1 on x86-64.
//!
//! The two steps that differ between them are here, so that kernels are written once for both.

use super::Level;
#[cfg(target_arch = "aarch64")]
use std::arch::aarch64::*;
#[cfg(target_arch = "x86_64")]
use std::arch::{is_x86_feature_detected as has, x86_64::*};
use std::mem::transmute;

/// Proof that this CPU is little-endian and has NEON, or SSE4.1 and POPCNT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vec128(());

impl Vec128 {
    pub fn level(self) -> Level {
        Level::Vec128
    }
}

#[cfg(target_arch = "x86_64")]
impl Vec128 {
    pub fn detect() -> Option<Self> {
        (has!("ssse3") && has!("sse4.1") && has!("popcnt")).then_some(Self(()))
    }

    /// Runs `kernel`, compiled with these instructions as far as it is inlined.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "ssse3,sse4.1,popcnt")]
        fn with_sse4<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` exists only because `detect` found these features.
        unsafe { with_sse4(kernel) }
    }

    /// Byte i of the result is the byte of `lanes` that byte i of `order` names, if it is below 16.
    #[inline(always)]
    pub fn shuffle(self, lanes: [u32; 4], order: [u32; 4]) -> [u32; 4] {
        // SAFETY: `self` proves SSSE3, and any sixteen bytes are valid as either type.
        unsafe {
            let vector = transmute::<[u32; 4], __m128i>;
            transmute(_mm_shuffle_epi8(vector(lanes), vector(order)))
        }
    }

    /// A bit for each of the `keys` that is below `limit`, if all are below 2^31.
    #[inline(always)]
    pub fn below(self, keys: [u32; 4], limit: u32) -> usize {
        // SAFETY: SSE2 is part of x86-64, and any sixteen bytes are a valid vector.
        unsafe {
            let keys = transmute::<[u32; 4], __m128i>(keys);
            let below = _mm_cmplt_epi32(keys, _mm_set1_epi32(limit as i32));
            _mm_movemask_ps(_mm_castsi128_ps(below)) as usize
        }
    }
}

/// The methods do what those for x86-64 say.
#[cfg(target_arch = "aarch64")]
impl Vec128 {
    pub fn detect() -> Option<Self> {
        cfg!(target_endian = "little").then_some(Self(()))
    }

    #[inline(never)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    #[inline(always)]
    pub fn shuffle(self, lanes: [u32; 4], order: [u32; 4]) -> [u32; 4] {
        // SAFETY: the target has NEON, and any sixteen bytes are valid as either type.
        unsafe {
            let vector = transmute::<[u32; 4], uint8x16_t>;
            transmute(vqtbl1q_u8(vector(lanes), vector(order)))
        }
    }

    #[inline(always)]
    pub fn below(self, keys: [u32; 4], limit: u32) -> usize {
        // SAFETY: the target has NEON, and any sixteen bytes are a valid vector.
        unsafe {
            let vector = transmute::<[u32; 4], uint32x4_t>;
            let below = vcltq_u32(vector(keys), vdupq_n_u32(limit));
            vaddvq_u32(vandq_u32(below, vector([1, 2, 4, 8]))) as usize
        }
    }
}
