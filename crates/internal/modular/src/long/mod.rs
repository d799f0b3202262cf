//! Moduli of any length.

mod karatsuba;
pub mod ladders;
mod lanes;
pub mod montgomery;
mod spread;
#[cfg(test)]
mod tests;

use crate::lanes::{self as vectors, Lanes};
use karatsuba::Product;
pub use lanes::MOST_BITS_IN_LANES;
use num_bigint::BigUint;
use support::simd::{Proof, Simd};
use support::{Cancelled, OnceBox};

/// Asked now and then during long work, which ends if it gives an error.
pub type GoOn<'a> = &'a (dyn Fn() -> Result<(), Cancelled> + Sync);

/// The work on long numbers that some [`Lanes`] do. It is compiled once for each of those, here.
pub trait Kernels: Send + Sync {
    /// How many lanes there are, and whether their multiplier is wide.
    fn width(&self) -> usize;
    fn is_wide(&self) -> bool;

    /// 2^exponent modulo each of the odd `moduli`, of which there is one for each lane.
    fn powers_of_two(
        &self,
        moduli: &[&BigUint],
        exponents: &[BigUint],
        go_on: GoOn<'_>,
    ) -> Result<Vec<BigUint>, Cancelled>;

    /// 2^exponent modulo `n`, and the two numbers whose residues [`ladders::lucas_terms`] gives for `p` and the
    /// changes. The `steps` are that exponent and those changes.
    fn power_and_terms(
        &self,
        n: &BigUint,
        p: u64,
        steps: [BigUint; 2],
        go_on: GoOn<'_>,
    ) -> Result<Vec<BigUint>, Cancelled>;

    /// Writes the columns of a `product` of limbs that are spread over the lanes.
    fn multiply(&self, product: Product<'_>, out: &mut [u64], scratch: &mut [u64]);
}

impl<C: Lanes> Kernels for C {
    fn width(&self) -> usize {
        C::WIDTH
    }

    fn is_wide(&self) -> bool {
        C::IS_WIDE
    }

    fn powers_of_two(
        &self,
        moduli: &[&BigUint],
        exponents: &[BigUint],
        go_on: GoOn<'_>,
    ) -> Result<Vec<BigUint>, Cancelled> {
        lanes::climb::<C, false>(*self, moduli, &[1; vectors::WIDTH], exponents, go_on)
    }

    fn power_and_terms(
        &self,
        n: &BigUint,
        p: u64,
        steps: [BigUint; 2],
        go_on: GoOn<'_>,
    ) -> Result<Vec<BigUint>, Cancelled> {
        lanes::climb::<C, true>(*self, &[n; 3], &[1, 2, p], &steps, go_on)
    }

    fn multiply(&self, product: Product<'_>, out: &mut [u64], scratch: &mut [u64]) {
        karatsuba::multiply(*self, product, out, scratch);
    }
}

/// The kernels of the best lanes at each level that this CPU has, from the narrowest.
pub fn supported_kernels() -> impl Iterator<Item = Box<dyn Kernels>> {
    kernels_up_to(Simd::supported().last().unwrap_or(Simd::PORTABLE))
}

/// The best kernels that the CPU has and `ODDPRIMES_SIMD` allows.
pub fn best_kernels() -> Option<&'static dyn Kernels> {
    static BEST: OnceBox<Option<Box<dyn Kernels>>> = OnceBox::new();
    BEST.get_or_init(|| Box::new(kernels_up_to(Simd::best()).last())).as_deref()
}

fn kernels_up_to(most: Simd) -> impl Iterator<Item = Box<dyn Kernels>> {
    let kernels = |simd: Simd| -> Option<Box<dyn Kernels>> {
        match simd.proof() {
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Proof::Vec128(cpu) => Some(Box::new(cpu)),
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            Proof::Avx2(cpu) => Some(Box::new(cpu)),
            #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
            Proof::Avx512(_) => Some(Box::new(vectors::ifma::Ifma::detect()?)),
            Proof::Portable(_) => None,
            #[allow(unreachable_patterns, reason = "only x86-64 has another level")]
            _ => None,
        }
    };
    Simd::supported().filter(move |simd| simd.level() <= most.level()).filter_map(kernels)
}
