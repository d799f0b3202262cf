//! What the tests need of `u64` and of `u128`, so that they are written once for both.

use core::ops::{Add, BitAnd, BitOr, BitXor, Rem, Shl, Shr, Sub};

/// An unsigned integer that can be a modulus. The methods without a comment are those of `core`.
pub trait Word:
    Copy
    + Ord
    + From<u64>
    + Into<u128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Rem<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const BITS: u32;
    const ZERO: Self;
    const ONE: Self;

    /// As many of the low bits of `n` as fit.
    fn truncated(n: u128) -> Self;
    /// The low 64 bits.
    fn low(self) -> u64;
    fn is_square(self) -> bool;
    fn ilog2(self) -> u32;
    fn trailing_zeros(self) -> u32;
    fn rotate_right(self, bits: u32) -> Self;
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_mul(self, other: Self) -> Self;
    fn overflowing_sub(self, other: Self) -> (Self, bool);

    /// The low and the high word of `self`·`factor` + `term`.
    fn wide_mul_add(self, factor: Self, term: Self) -> (Self, Self);

    /// A `u64` that is the same modulo `modulus`.
    fn congruent(self, modulus: u64) -> u64;
}

macro_rules! as_in_core {
    () => {
        const BITS: u32 = Self::BITS;
        const ZERO: Self = 0;
        const ONE: Self = 1;

        #[inline(always)]
        fn truncated(n: u128) -> Self {
            n as Self
        }

        #[inline(always)]
        fn low(self) -> u64 {
            self as u64
        }

        fn is_square(self) -> bool {
            self.isqrt().pow(2) == self
        }

        #[inline(always)]
        fn ilog2(self) -> u32 {
            self.ilog2()
        }

        #[inline(always)]
        fn trailing_zeros(self) -> u32 {
            self.trailing_zeros()
        }

        #[inline(always)]
        fn rotate_right(self, bits: u32) -> Self {
            self.rotate_right(bits)
        }

        #[inline(always)]
        fn wrapping_add(self, other: Self) -> Self {
            self.wrapping_add(other)
        }

        #[inline(always)]
        fn wrapping_mul(self, other: Self) -> Self {
            self.wrapping_mul(other)
        }

        #[inline(always)]
        fn overflowing_sub(self, other: Self) -> (Self, bool) {
            self.overflowing_sub(other)
        }
    };
}

impl Word for u64 {
    as_in_core!();

    #[inline(always)]
    fn wide_mul_add(self, factor: Self, term: Self) -> (Self, Self) {
        let sum = u128::from(self) * u128::from(factor) + u128::from(term);
        (sum as u64, (sum >> 64) as u64)
    }

    #[inline(always)]
    fn congruent(self, _: u64) -> u64 {
        self
    }
}

impl Word for u128 {
    as_in_core!();

    #[inline(always)]
    fn wide_mul_add(self, factor: Self, term: Self) -> (Self, Self) {
        let halves = |n: u128| (u128::from(n as u64), n >> 64);
        let ((a_low, a_high), (b_low, b_high)) = (halves(self), halves(factor));
        let (c_low, c_high) = halves(term);
        // A product of two halves plus two more halves just fits in a `u128`.
        let (first, carry) = halves(a_low * b_low + c_low);
        let (middle, left_carry) = halves(a_high * b_low + carry + c_high);
        let (second, right_carry) = halves(a_low * b_high + middle);
        (second << 64 | first, a_high * b_high + left_carry + right_carry)
    }

    #[inline(always)]
    fn congruent(self, modulus: u64) -> u64 {
        (self % u128::from(modulus)) as u64
    }
}
