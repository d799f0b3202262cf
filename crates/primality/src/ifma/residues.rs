//! Montgomery arithmetic in eight lanes, on two limbs of 52 bits.
//!
//! Residues are scaled by 2^104. That is so far above n that the product of two residues below 4n
//! comes out below 2n, so none is ever corrected by a subtraction.

use crate::montgomery::inverse;
use core::arch::x86_64::{_mm512_madd52hi_epu64 as add_high, _mm512_madd52lo_epu64 as add_low, *};

/// The lanes of a vector.
pub(super) const WIDTH: usize = 8;
pub(super) const LIMB: u32 = 52;
pub(super) const LIMB_MASK: u64 = (1 << LIMB) - 1;

#[inline]
pub(super) fn vector(lanes: [u64; WIDTH]) -> __m512i {
    // SAFETY: the two types have the same size, and any bits are a valid value of either.
    unsafe { core::mem::transmute(lanes) }
}

#[inline]
pub(super) fn splat(value: u64) -> __m512i {
    vector([value; WIDTH])
}

/// The residue that stands for 1 modulo `n`.
#[inline]
pub(super) fn one(n: u64) -> u64 {
    ((1u128 << (2 * LIMB)) % u128::from(n)) as u64
}

/// Eight residues. The low limb may hold carries until [`Residues::carried`].
#[derive(Clone, Copy)]
pub(super) struct Residues {
    low: __m512i,
    high: __m512i,
}

impl Residues {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new(values: __m512i) -> Self {
        Self { low: values, high: _mm512_setzero_si512() }.carried()
    }

    /// The lanes of `other` where `mask` is set, and otherwise these.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn or_where(self, mask: __mmask8, other: Self) -> Self {
        Self {
            low: _mm512_mask_blend_epi64(mask, self.low, other.low),
            high: _mm512_mask_blend_epi64(mask, self.high, other.high),
        }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn doubled_where(self, mask: __mmask8) -> Self {
        Self {
            low: _mm512_mask_add_epi64(self.low, mask, self.low, self.low),
            high: _mm512_mask_add_epi64(self.high, mask, self.high, self.high),
        }
    }

    /// The same values, ready to be multiplied.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn carried(self) -> Self {
        Self {
            low: _mm512_and_si512(self.low, splat(LIMB_MASK)),
            high: _mm512_add_epi64(self.high, _mm512_srli_epi64::<LIMB>(self.low)),
        }
    }
}

/// Eight odd moduli above 1. Factors passed in must be carried, and below four times the modulus.
#[derive(Clone, Copy)]
pub(super) struct Moduli {
    pub n: __m512i,
    limbs: Residues,
    minus_inverse: __m512i,
}

impl Moduli {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new(numbers: [u64; WIDTH]) -> Self {
        let (n, minus_inverse) = (vector(numbers), numbers.map(|n| inverse(n).wrapping_neg()));
        Self { n, limbs: Residues::new(n), minus_inverse: vector(minus_inverse) }
    }

    /// a·b + c, below 2n + c and not yet carried.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub fn mul_add(&self, a: Residues, b: Residues, c: Residues) -> Residues {
        let zero = _mm512_setzero_si512();
        let middle = add_low(add_low(add_high(zero, a.low, b.low), a.low, b.high), a.high, b.low);
        let top = add_high(add_high(add_low(c.low, a.high, b.high), a.low, b.high), a.high, b.low);
        self.reduce([add_low(zero, a.low, b.low), middle, top, c.high])
    }

    /// As [`Self::mul_add`] with b = a, in two multiplications fewer.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub fn square_add(&self, a: Residues, c: Residues) -> Residues {
        let (zero, twice) = (_mm512_setzero_si512(), _mm512_add_epi64(a.high, a.high));
        let middle = add_low(add_high(zero, a.low, a.low), a.low, twice);
        let top = add_high(add_low(c.low, a.high, a.high), a.low, twice);
        self.reduce([add_low(zero, a.low, a.low), middle, top, c.high])
    }

    /// The numbers that `a` stands for, from 0 to n; both ends mean zero.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub fn unscaled(&self, a: Residues) -> __m512i {
        let zero = _mm512_setzero_si512();
        let Residues { low, high } = self.reduce([a.low, a.high, zero, zero]);
        _mm512_add_epi64(low, _mm512_slli_epi64::<LIMB>(high))
    }

    /// Adds the multiple of n that clears the two low limbs, and drops them.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn reduce(&self, mut limbs: [__m512i; 4]) -> Residues {
        let Residues { low, high } = self.limbs;
        for i in 0..2 {
            let times = add_low(_mm512_setzero_si512(), limbs[i], self.minus_inverse);
            // The cleared limb is rounded up to a multiple of 2^52, so its carry needs no product.
            let carry = _mm512_srli_epi64::<LIMB>(_mm512_add_epi64(limbs[i], splat(LIMB_MASK)));
            let next = _mm512_add_epi64(add_low(carry, times, high), limbs[i + 1]);
            limbs[i + 1] = add_high(next, times, low);
            limbs[i + 2] = add_high(limbs[i + 2], times, high);
        }
        Residues { low: limbs[2], high: limbs[3] }
    }
}
