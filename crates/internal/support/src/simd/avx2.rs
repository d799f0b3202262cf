//! AVX2, as on Haswell, Zen and later.

use super::Level;
use std::arch::is_x86_feature_detected as has;

/// Proof that this CPU has AVX2, BMI1, BMI2 and POPCNT.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt")).then_some(Self(()))
    }

    pub fn level(self) -> Level {
        Level::Avx2
    }

    /// Runs `kernel`, compiled with these instructions as far as it is inlined.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        // SAFETY: `self` exists only because `detect` found these features.
        unsafe { with_avx2(kernel) }
    }
}
