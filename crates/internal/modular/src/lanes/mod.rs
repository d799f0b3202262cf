//! Arithmetic in the lanes of a vector, each of which holds one limb in a word.
//!
//! It is written once over [`Lanes`], for two kinds of multiplier.
//!
//! | Kind | Instructions | Lanes | Factors | A product |
//! |---|---|---|---|---|
//! | wide | AVX-512 IFMA | 8 | 52 bits | comes as a low limb and a high one |
//! | narrow | AVX2, NEON | 4 | 32 bits | fits the word. Limbs have about 28 bits, so that many products add up |
//!
//! A [`Model`] in plain Rust stands for either. It is far too slow for use, but lets any CPU test every line.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
mod doubled;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod ifma;
pub mod ladders;
pub mod limbs;
mod model;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
pub mod rows;
#[cfg(test)]
mod tests;

pub use doubled::Doubled;
pub use model::{Model, NARROW_MODEL, WIDE_MODEL};

/// The lanes and the limb of a wide multiplier.
pub const WIDTH: usize = 8;
pub const LIMB: u32 = 52;
pub const LIMB_MASK: u64 = (1 << LIMB) - 1;

/// The most bits in a factor of a narrow one.
pub const NARROW_BITS: u32 = 32;

/// Operations on each word of a vector. A value of the type proves that the CPU can run them.
pub trait Lanes: Copy + Send + Sync {
    type Vector: Copy + Send + Sync;

    const WIDTH: usize;
    const IS_WIDE: bool;

    /// Runs `kernel`, compiled with these instructions as far as it is inlined. So mark the closure
    /// and what it calls `#[inline(always)]`, and keep vectors out of other closures.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// These two take the first words of the slice.
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], vector: Self::Vector);

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Vector {
        self.load(&[word; WIDTH])
    }

    /// The same for a word that serves only as a factor.
    #[inline(always)]
    fn splat_factor(self, word: u64) -> Self::Vector {
        self.splat(word)
    }

    /// Sums and differences wrap round at 2^64. Shifts are by fewer than 64 bits.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_up(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;
    fn shift_down(self, a: Self::Vector, bits: Self::Vector) -> Self::Vector;

    /// `sum` plus the low part, or the high part, of the product of as many low bits of `a` and `b` as a factor
    /// has. A narrow multiplier's whole product is its low part.
    fn add_low(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    #[inline(always)]
    fn add_high(self, sum: Self::Vector, _: Self::Vector, _: Self::Vector) -> Self::Vector {
        sum
    }

    /// A bit for each word whose top bit is set, the first lowest.
    #[inline(always)]
    fn signs(self, a: Self::Vector) -> u8 {
        let mut words = [0; WIDTH];
        self.store(&mut words, a);
        bits(words.map(|word| word >> 63 == 1)) as u8
    }

    /// In each lane, the word of `a` whose place is that lane's word of `places`.
    #[inline(always)]
    fn permute(self, a: Self::Vector, places: Self::Vector) -> Self::Vector {
        let [mut words, mut chosen] = [[0; WIDTH]; 2];
        self.store(&mut words, a);
        self.store(&mut chosen, places);
        self.load(&chosen.map(|place| words[place as usize % Self::WIDTH]))
    }
}

/// Eight lanes, with what numbers of one or two words need beyond that. A mask has a bit for each lane, the first lowest.
pub trait EightLanes: Lanes {
    /// The bits of a limb.
    const LIMB: u32 = LIMB;

    #[inline(always)]
    fn vector(self, words: [u64; WIDTH]) -> Self::Vector {
        self.load(&words)
    }

    /// The lanes of `set` where `mask` is set, and otherwise those of `clear`.
    fn select(self, mask: u8, set: Self::Vector, clear: Self::Vector) -> Self::Vector;

    /// The masks of a = b, and of `a` having that `bit`.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u8;
    fn has_bit(self, a: Self::Vector, bit: u32) -> u8;
}

/// What only a wide multiplier comes with. It alone is faster than the scalar one on single words.
pub trait WideLanes: EightLanes {
    /// The low word of the product.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The mask of a > b.
    fn above(self, a: Self::Vector, b: Self::Vector) -> u8;
}

/// Writes methods of [`Lanes`] that are each an expression in instructions.
#[allow(unused_macros, reason = "some targets have no lanes")]
macro_rules! instructions {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only where the CPU has the instructions. Those that touch memory get a
            // slice that is cut to the length of their vector, and need no alignment.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "as above")]
use instructions;

/// This CPU's own wide lanes, if it has them. Targets for kernels and firmware have no vector registers.
#[inline]
pub fn native() -> Option<impl WideLanes> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return ifma::Ifma::detect();
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    None::<Model>
}

/// This CPU's own narrow lanes, if it has them.
#[inline]
pub fn native_narrow() -> Option<impl Lanes> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return avx2::Avx2::detect();
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    return Some(neon::Neon);
    #[cfg(not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    )))]
    None::<Model<4>>
}

/// The verdicts as bits, the first lowest.
#[inline(always)]
pub fn bits<const LANES: usize>(verdicts: [bool; LANES]) -> u32 {
    verdicts.iter().rev().fold(0, |bits, &verdict| 2 * bits + u32::from(verdict))
}

/// The masks of some vectors as one, the first lowest.
#[inline]
pub fn joined(masks: &[u8]) -> u32 {
    masks.iter().rev().fold(0, |bits, &mask| bits << WIDTH | u32::from(mask))
}
