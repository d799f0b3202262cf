//! AVX-512, as on Ice Lake, Zen 4 and later. Earlier CPUs lack its byte compress, and get AVX2.

use super::{Avx2, Level};
use std::arch::is_x86_feature_detected as has;

/// Proof that this CPU has [`Avx2`], and AVX-512 F, BW, DQ, VL, VBMI, VBMI2 and VPOPCNTDQ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx512(Avx2);

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let skylake = has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl");
        let ice_lake = has!("avx512vbmi") && has!("avx512vbmi2") && has!("avx512vpopcntdq");
        Avx2::detect().filter(|_| skylake && ice_lake).map(Self)
    }

    pub fn level(self) -> Level {
        Level::Avx512
    }

    #[inline(always)]
    pub fn avx2(self) -> Avx2 {
        self.0
    }

    /// Runs `kernel`, compiled with these instructions as far as it is inlined.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl")]
        #[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq")]
        fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` exists only because `detect` found these features.
        unsafe { with_avx512(kernel) }
    }
}
