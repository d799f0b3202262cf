//! Choosing the vector instruction set at run time.
//!
//! Each *level* has a file here with a type that proves that the CPU has it, and kernels in the
//! `cpu` folders of `strand` and `counting`. A new level adds a file in each of the three places, and
//! its name to the lists in this one; every `match` is exhaustive, so the compiler finds the rest.

#![allow(unsafe_code)]

// The kernels' inline assembly passes pointers in whole 64-bit registers, which x32 does not fill.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx2;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx512;
mod portable;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
mod vec128;

use crate::OnceBox;
pub use portable::Portable;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
pub use vec128::Vec128;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
pub use {avx2::Avx2, avx512::Avx512};

/// The environment variable that caps the level.
pub const VARIABLE: &str = "ODDPRIMES_SIMD";

/// An instruction set, whether or not this CPU has it. Levels are ordered by their vectors' width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    Vec128,
    Avx2,
    Avx512,
}

impl Level {
    pub const ALL: [Self; 4] = [Self::Portable, Self::Vec128, Self::Avx2, Self::Avx512];

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Vec128 => "vec128",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.name().eq_ignore_ascii_case(name))
    }
}

/// The proof of any one of this architecture's levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    Portable(Portable),
    #[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
    Vec128(Vec128),
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    Avx2(Avx2),
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
    Avx512(Avx512),
}

/// Evaluates `$body` with `$cpu` bound to the proof inside `$simd`, whose type differs by level.
#[macro_export]
macro_rules! match_cpu {
    ($simd:expr, $cpu:ident => $body:expr) => {
        match $simd.proof() {
            $crate::simd::Proof::Portable($cpu) => $body,
            #[cfg(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_feature = "neon")
            ))]
            $crate::simd::Proof::Vec128($cpu) => $body,
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            $crate::simd::Proof::Avx2($cpu) => $body,
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            $crate::simd::Proof::Avx512($cpu) => $body,
        }
    };
}

/// A set of vector instructions that this CPU is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Simd(Proof);

impl Simd {
    /// The instructions that every CPU of the target has.
    pub const PORTABLE: Self = Self(Proof::Portable(Portable));

    /// The sets that this CPU has, narrowest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        let proofs = [
            Some(Proof::Portable(Portable)),
            #[cfg(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_feature = "neon")
            ))]
            Vec128::detect().map(Proof::Vec128),
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            Avx2::detect().map(Proof::Avx2),
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            Avx512::detect().map(Proof::Avx512),
        ];
        proofs.into_iter().flatten().map(Self)
    }

    /// The widest set that the CPU has and `ODDPRIMES_SIMD` allows. An unknown name caps nothing.
    #[inline]
    pub fn best() -> Self {
        static BEST: OnceBox<Simd> = OnceBox::new();
        *BEST.get_or_init(|| {
            let cap = std::env::var(VARIABLE).ok().and_then(|name| Level::named(&name));
            let allowed = |simd: &Self| cap.is_none_or(|cap| simd.level() <= cap);
            Box::new(Self::supported().filter(allowed).last().unwrap_or(Self::PORTABLE))
        })
    }

    #[inline(always)]
    pub fn proof(self) -> Proof {
        self.0
    }

    pub fn level(self) -> Level {
        match_cpu!(self, cpu => cpu.level())
    }

    /// The most bits in a factor of the vector multipliers that this level allows; 0 if it allows none. The batch tests,
    /// which cannot read the cap themselves, are given this.
    pub fn factor_bits(self) -> u32 {
        match self.level() {
            Level::Avx512 => 52,
            Level::Avx2 => 32,
            Level::Vec128 if cfg!(target_arch = "aarch64") => 32,
            Level::Vec128 | Level::Portable => 0,
        }
    }

    /// Compiles `kernel` once for each level and runs this level's copy. Only code that is
    /// inlined gains, so mark the closure and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        match_cpu!(self, cpu => cpu.run(kernel))
    }
}
