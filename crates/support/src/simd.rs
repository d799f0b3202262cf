//! Choosing the vector instruction set at run time.

#![allow(unsafe_code)]

use std::sync::OnceLock;

/// The environment variable that caps the level.
pub const VARIABLE: &str = "ODDPRIMES_SIMD";

/// An instruction set, whether or not this CPU has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    Avx2,
    /// As on Ice Lake, Zen 4 and later. Earlier CPUs lack its byte compress, and get AVX2.
    Avx512,
}

impl Level {
    pub const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Avx512];

    pub fn name(self) -> &'static str {
        ["portable", "avx2", "avx512"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(name))
    }

    fn is_supported(self) -> bool {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = || has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt");
            let avx512 = || {
                (has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl"))
                    && (has!("avx512vbmi") && has!("avx512vbmi2") && has!("avx512vpopcntdq"))
            };
            match self {
                Self::Portable => true,
                Self::Avx2 => avx2(),
                Self::Avx512 => avx2() && avx512(),
            }
        }
        #[cfg(not(target_arch = "x86_64"))]
        (self == Self::Portable)
    }
}

/// Proof that this CPU has a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Level);

impl Simd {
    pub const PORTABLE: Self = Self(Level::Portable);

    /// The levels this CPU has, lowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        Level::ALL.into_iter().filter(|level| level.is_supported()).map(Self)
    }

    /// The highest level that the CPU and [`VARIABLE`] allow. An unknown name caps nothing.
    pub fn best() -> Self {
        static BEST: OnceLock<Simd> = OnceLock::new();
        *BEST.get_or_init(|| {
            let cap = std::env::var(VARIABLE).ok().and_then(|name| Level::named(&name));
            let allowed = Self::supported().filter(|simd| cap.is_none_or(|cap| simd.0 <= cap));
            allowed.last().unwrap_or(Self::PORTABLE)
        })
    }

    pub fn level(self) -> Level {
        self.0
    }

    /// Compiles `kernel` once for each level and runs this level's copy. Only code that is
    /// inlined gains, so mark the closure and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        match self.0 {
            // SAFETY: a `Simd` is only made for a level whose features were detected.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { with_avx2(kernel) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { with_avx512(kernel) },
            _ => with_baseline(kernel),
        }
    }
}

#[inline(never)]
fn with_baseline<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn with_avx2<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl")]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq")]
fn with_avx512<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}
