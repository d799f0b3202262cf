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
///
/// `diophantine` has the same function, but needs an allocator, which this crate must not.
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

    /// 2^128 mod n. Multiplying a number by it gives the residue that stands for that number.
    #[inline(always)]
    pub fn scale(self) -> u64 {
        ((u128::from(self.one) << 64) % u128::from(self.n)) as u64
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

    /// One of the factors may be any `u64`.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// a·b + c, where `c` is scaled twice. Adding it before the reduction saves a correction.
    #[inline(always)]
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        let sum = u128::from(a) * u128::from(b) + u128::from(c);
        let multiple = u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.n);
        self.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }
}
