//! Arithmetic modulo an odd `u64` or `u128`, on residues scaled by R = 2^64 or 2^128.

use crate::word::Word;
use core::hint::select_unpredictable;

/// An odd modulus above 1. Residues passed in must be below it, and those returned are.
#[derive(Clone, Copy, Debug)]
pub struct Modulus<W = u64> {
    pub n: W,
    inverse: W,
    /// The residue that stands for 1.
    pub one: W,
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

/// The inverse of an odd `n` modulo R. A `u128` takes one more Newton step than [`inverse`] does.
#[inline(always)]
pub fn word_inverse<W: Word>(n: W) -> W {
    let low = W::from(inverse(n.low()));
    if W::BITS == 64 {
        return low;
    }
    low.wrapping_mul(W::from(2).overflowing_sub(n.wrapping_mul(low)).0)
}

impl<W: Word> Modulus<W> {
    #[inline(always)]
    pub fn new(n: W) -> Self {
        Self { n, inverse: word_inverse(n), one: W::ZERO.overflowing_sub(n).0 % n }
    }

    /// R² mod n. Multiplying a number by it gives the residue that stands for that number.
    #[inline(always)]
    pub fn scale(self) -> W {
        if W::BITS == 64 {
            return W::from(((self.one.into() << 64) % self.n.into()) as u64);
        }
        // It stands for 2^128, which is 2^8 squared four times.
        let start = (0..8).fold(self.one, |power, _| self.add(power, power));
        (0..4).fold(start, |power, _| self.mul(power, power))
    }

    #[inline(always)]
    pub fn add(self, a: W, b: W) -> W {
        self.sub(a, self.n - b)
    }

    #[inline(always)]
    pub fn sub(self, a: W, b: W) -> W {
        let (difference, borrow) = a.overflowing_sub(b);
        select_unpredictable(borrow, difference.wrapping_add(self.n), difference)
    }

    /// One of the factors may be any word.
    #[inline(always)]
    pub fn mul(self, a: W, b: W) -> W {
        self.mul_add(a, b, W::ZERO)
    }

    /// a·b + c, where `c` is scaled twice. Adding it before the reduction saves a correction.
    #[inline(always)]
    pub fn mul_add(self, a: W, b: W, c: W) -> W {
        let (low, high) = a.wide_mul_add(b, c);
        self.sub(high, low.wrapping_mul(self.inverse).wide_mul_add(self.n, W::ZERO).1)
    }

    /// `base` to the power `exponent`.
    pub fn pow(self, base: W, exponent: W) -> W {
        let step = |power: W, bit: u32| {
            let square = self.mul(power, power);
            if (exponent >> bit).low() % 2 == 1 { self.mul(square, base) } else { square }
        };
        (0..=(exponent | W::ONE).ilog2()).rev().fold(self.one, step)
    }

    /// The strong probable-prime test to the residue `base`.
    pub fn is_strong(self, base: W) -> bool {
        self.ends_strong(self.pow(base, (self.n - W::ONE) >> (self.n - W::ONE).trailing_zeros()))
    }

    /// Whether a base's `power` to the odd part of n − 1 is 1, or reaches −1 by squaring.
    #[inline(always)]
    pub fn ends_strong(self, mut power: W) -> bool {
        let minus_one = self.n - self.one;
        let mut passed = (power == self.one) | (power == minus_one);
        for _ in 1..(self.n - W::ONE).trailing_zeros() {
            power = self.mul(power, power);
            passed |= power == minus_one;
        }
        passed
    }
}
