//! Montgomery arithmetic in lanes for moduli of `u64`: as in `limbs`, on two limbs, of which the
//! upper is so short that the product of two such has no high part.

use super::limbs::{self, Limbs};
use super::{LIMB, Lanes, WIDTH};
use crate::montgomery::inverse;

/// Eight residues, as their low and their high limbs.
pub(super) type Residues<C> = Limbs<C, 2>;

/// The residue that stands for 1 modulo `n`.
#[inline]
pub(super) fn one(n: u64) -> u64 {
    ((1u128 << (2 * LIMB)) % u128::from(n)) as u64
}

#[inline(always)]
pub(super) fn spread<C: Lanes>(cpu: C, values: [u64; WIDTH]) -> Residues<C> {
    carried(cpu, [cpu.vector(values), cpu.splat(0)])
}

/// The same values, ready to be multiplied.
#[inline(always)]
pub(super) fn carried<C: Lanes>(cpu: C, mut residues: Residues<C>) -> Residues<C> {
    limbs::carry(cpu, &mut residues);
    residues
}

/// Eight odd moduli above 1. Factors passed in must be carried, and below four times the modulus.
#[derive(Clone, Copy)]
pub(super) struct Moduli<C: Lanes> {
    cpu: C,
    pub n: C::Vector,
    limbs: Residues<C>,
    minus_inverse: C::Vector,
}

impl<C: Lanes> Moduli<C> {
    #[inline(always)]
    pub fn new(cpu: C, numbers: [u64; WIDTH]) -> Self {
        let minus_inverse = cpu.vector(numbers.map(|n| inverse(n).wrapping_neg()));
        Self { cpu, n: cpu.vector(numbers), limbs: spread(cpu, numbers), minus_inverse }
    }

    /// a·b + c, below 2n + c and not yet carried.
    #[inline(always)]
    pub fn mul_add(&self, a: Residues<C>, b: Residues<C>, c: Residues<C>) -> Residues<C> {
        let (cpu, zero) = (self.cpu, self.cpu.splat(0));
        let middle =
            cpu.add_low(cpu.add_low(cpu.add_high(zero, a[0], b[0]), a[0], b[1]), a[1], b[0]);
        let top = cpu.add_high(cpu.add_high(cpu.add_low(c[0], a[1], b[1]), a[0], b[1]), a[1], b[0]);
        self.reduce([cpu.add_low(zero, a[0], b[0]), middle, top, c[1]])
    }

    /// As [`Self::mul_add`] with b = a, in two multiplications fewer.
    #[inline(always)]
    pub fn square_add(&self, [low, high]: Residues<C>, c: Residues<C>) -> Residues<C> {
        let (cpu, zero, twice) = (self.cpu, self.cpu.splat(0), self.cpu.add(high, high));
        let middle = cpu.add_low(cpu.add_high(zero, low, low), low, twice);
        let top = cpu.add_high(cpu.add_low(c[0], high, high), low, twice);
        self.reduce([cpu.add_low(zero, low, low), middle, top, c[1]])
    }

    /// The numbers that the residues stand for, from 0 to n; both ends mean zero.
    #[inline(always)]
    pub fn unscaled(&self, [low, high]: Residues<C>) -> C::Vector {
        let [low, high] = self.reduce([low, high, self.cpu.splat(0), self.cpu.splat(0)]);
        self.cpu.add(low, self.cpu.raised(high))
    }

    /// Adds the multiple of n that clears the two low limbs, and drops them.
    #[inline(always)]
    fn reduce(&self, mut sum: [C::Vector; 4]) -> Residues<C> {
        limbs::reduce(self.cpu, &mut sum, &self.limbs, self.minus_inverse);
        [sum[2], sum[3]]
    }
}
