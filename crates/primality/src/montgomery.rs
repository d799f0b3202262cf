//! Arithmetic modulo an odd `u64`, on residues scaled by 2^64. Shared with the `factor` crate.

use core::hint::select_unpredictable;

/// An odd modulus above 1. Residues passed in must be below it, and those returned are.
#[derive(Clone, Copy, Debug)]
pub struct Modulus {
    pub n: u64,
    inverse: u64,
    /// The residue that stands for 1.
    pub one: u64,
}

/// The inverse of an odd `n` modulo 2^64. Each Newton step doubles the five correct bits.
#[inline(always)]
pub const fn inverse(n: u64) -> u64 {
    let mut x = n.wrapping_mul(3) ^ 2;
    let mut error = 1u64.wrapping_sub(n.wrapping_mul(x));
    let mut step = 0;
    while step < 4 {
        x = x.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
        step += 1;
    }
    x
}

impl Modulus {
    #[inline(always)]
    pub fn new(n: u64) -> Self {
        Self { n, inverse: inverse(n), one: n.wrapping_neg() % n }
    }

    /// The residue that stands for a small `value`, by doubling and adding.
    #[inline]
    pub fn residue(self, value: u64) -> u64 {
        (0..64 - value.leading_zeros()).rev().fold(0, |sum, bit| {
            self.add(self.add(sum, sum), if value >> bit & 1 == 1 { self.one } else { 0 })
        })
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let (high, excess) = self.halves(a, b);
        self.sub(high, excess)
    }

    /// a·b − c. The subtraction runs beside the reduction, so it adds no latency.
    #[inline(always)]
    pub fn mul_sub(self, a: u64, b: u64, c: u64) -> u64 {
        let (high, excess) = self.halves(a, b);
        self.sub(self.sub(high, c), excess)
    }

    /// Two values below the modulus whose difference is the product.
    #[inline(always)]
    fn halves(self, a: u64, b: u64) -> (u64, u64) {
        let product = u128::from(a) * u128::from(b);
        let multiple = u128::from((product as u64).wrapping_mul(self.inverse)) * u128::from(self.n);
        ((product >> 64) as u64, (multiple >> 64) as u64)
    }
}
