//! Moduli of any length.

mod karatsuba;
pub mod ladders;
mod lanes;
pub mod montgomery;
pub mod shared;
mod spread;
#[cfg(test)]
mod tests;

use crate::lanes::{self as vectors, Lanes};
use karatsuba::Product;
pub use lanes::MOST_BITS_IN_LANES;
use num_bigint::BigUint;
use support::simd::Simd;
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

/// The kernels of each kind of lanes that this CPU has, the narrow ones first.
pub fn supported_kernels() -> impl DoubleEndedIterator<Item = Box<dyn Kernels>> {
    let narrow = vectors::native_narrow().map(|cpu| Box::new(cpu) as Box<dyn Kernels>);
    narrow.into_iter().chain(vectors::native().map(|cpu| Box::new(cpu) as Box<dyn Kernels>))
}

/// The best kernels that the CPU has and `ODDPRIMES_SIMD` allows.
pub fn best_kernels() -> Option<&'static dyn Kernels> {
    static BEST: OnceBox<Option<Box<dyn Kernels>>> = OnceBox::new();
    let factor_bits = |is_wide: bool| if is_wide { vectors::LIMB } else { vectors::NARROW_BITS };
    let best = || {
        supported_kernels()
            .rfind(|kernels| factor_bits(kernels.is_wide()) <= Simd::best().factor_bits())
    };
    BEST.get_or_init(|| Box::new(best())).as_deref()
}
