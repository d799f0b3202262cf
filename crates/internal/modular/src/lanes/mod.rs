//! Arithmetic in eight lanes, on limbs of 52 bits.
//!
//! It is written once over [`Lanes`], which AVX-512 IFMA implements, and so does a [`Model`] in plain
//! Rust. The model is far too slow for use, but lets any CPU test every line.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod ifma;
pub mod ladders;
pub mod limbs;
mod model;
#[cfg(test)]
mod tests;

pub use model::Model;

/// The lanes of a vector.
pub const WIDTH: usize = 8;
pub const LIMB: u32 = 52;
pub const LIMB_MASK: u64 = (1 << LIMB) - 1;

/// Operations on each of eight words. A value of the type proves that the CPU can run them. A mask
/// has a bit for each lane, the first lowest.
pub trait Lanes: Copy + Send + Sync {
    type Vector: Copy + Send + Sync;

    /// Runs `kernel`, compiled with these instructions as far as it is inlined. So mark the closure
    /// and what it calls `#[inline(always)]`, and keep vectors out of other closures.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    fn vector(self, words: [u64; WIDTH]) -> Self::Vector;
    fn words(self, vector: Self::Vector) -> [u64; WIDTH];

    #[inline(always)]
    fn splat(self, word: u64) -> Self::Vector {
        self.vector([word; WIDTH])
    }

    /// These three wrap round at 2^64.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// `sum` plus the low limb, or the high limb, of the product of the low limbs of `a` and `b`.
    fn add_low(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_high(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Each word's low limb; the bits above that; and the word moved up by a limb.
    fn low_limb(self, a: Self::Vector) -> Self::Vector;
    fn carry(self, a: Self::Vector) -> Self::Vector;
    fn raised(self, a: Self::Vector) -> Self::Vector;

    /// The lanes of `set` where `mask` is set, and otherwise those of `clear`.
    fn select(self, mask: u8, set: Self::Vector, clear: Self::Vector) -> Self::Vector;

    /// In each lane, the word of `a` whose place is that lane's word of `places`.
    fn permute(self, a: Self::Vector, places: Self::Vector) -> Self::Vector;

    /// The masks of a = b, of a > b, and of `a` having any of the `bits`.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> u8;
    fn above(self, a: Self::Vector, b: Self::Vector) -> u8;
    fn has_any(self, a: Self::Vector, bits: u64) -> u8;
}

/// This CPU's own lanes, if it has them. Targets for kernels and firmware have no vector registers.
#[inline]
pub fn native() -> Option<impl Lanes> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return ifma::Ifma::detect();
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    None::<Model>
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
