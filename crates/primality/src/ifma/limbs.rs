//! Montgomery arithmetic in eight lanes, on `L` whole limbs of 52 bits.
//!
//! Residues are scaled by 2^(52·L), which must be at least 16n. The product of two residues below
//! 4n then comes out below 2n, so none is ever corrected by a subtraction. The `residues` module
//! does the same for `u64`, whose short top limb saves some products.

use super::residues::{LIMB, LIMB_MASK, WIDTH, splat, vector};
use crate::montgomery::inverse;
use core::arch::x86_64::{_mm512_madd52hi_epu64 as add_high, _mm512_madd52lo_epu64 as add_low, *};
use core::array::from_fn;

/// Eight residues, lowest limb first. Limbs may hold carries until [`Limbs::carried`].
#[derive(Clone, Copy)]
pub(super) struct Limbs<const L: usize>([__m512i; L]);

/// Room for a product of two residues of three limbs.
type Product = [__m512i; 6];

impl<const L: usize> Limbs<L> {
    #[inline]
    pub fn new(values: [u128; WIDTH]) -> Self {
        let limb = |i: usize| values.map(|value| (value >> (LIMB * i as u32)) as u64 & LIMB_MASK);
        Self(from_fn(|i| vector(limb(i))))
    }

    /// The carried value of each lane, which is below twice its modulus `n`, brought below `n`.
    #[inline]
    pub fn reduced(self, n: [u128; WIDTH]) -> [u128; WIDTH] {
        // SAFETY: the two types have the same size, and any bits are a valid value of either.
        let limbs: [[u64; WIDTH]; L] = self.0.map(|limb| unsafe { core::mem::transmute(limb) });
        from_fn(|lane| {
            let value = limbs.iter().rev().fold(0, |high, limb| high << LIMB | limb[lane] as u128);
            let passes_2_128 = L == 3 && limbs[L - 1][lane] >> (128 - 2 * LIMB) != 0;
            if passes_2_128 || value >= n[lane] { value.wrapping_sub(n[lane]) } else { value }
        })
    }

    /// The lanes of `other` where `mask` is set, and otherwise these.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn or_where(mut self, mask: __mmask8, other: Self) -> Self {
        for i in 0..L {
            self.0[i] = _mm512_mask_blend_epi64(mask, self.0[i], other.0[i]);
        }
        self
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn doubled_where(mut self, mask: __mmask8) -> Self {
        for limb in &mut self.0 {
            *limb = _mm512_mask_add_epi64(*limb, mask, *limb, *limb);
        }
        self
    }

    /// The same values, ready to be multiplied.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn carried(mut self) -> Self {
        for i in 1..L {
            self.0[i] = _mm512_add_epi64(self.0[i], _mm512_srli_epi64::<LIMB>(self.0[i - 1]));
            self.0[i - 1] = _mm512_and_si512(self.0[i - 1], splat(LIMB_MASK));
        }
        self
    }
}

/// Eight odd moduli above 1. Factors passed in must be carried, and below four times the modulus.
#[derive(Clone, Copy)]
pub(super) struct Moduli<const L: usize> {
    n: Limbs<L>,
    minus_inverse: __m512i,
}

impl<const L: usize> Moduli<L> {
    #[inline]
    pub fn new(numbers: [u128; WIDTH]) -> Self {
        let minus_inverse = vector(numbers.map(|n| inverse(n as u64).wrapping_neg()));
        Self { n: Limbs::new(numbers), minus_inverse }
    }

    /// a·b + c, below 2n + c and not yet carried.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub fn mul_add(&self, Limbs(a): Limbs<L>, Limbs(b): Limbs<L>, c: Limbs<L>) -> Limbs<L> {
        let mut sum: Product = [splat(0); _];
        sum[L..2 * L].copy_from_slice(&c.0);
        for (i, &a) in a.iter().enumerate() {
            for (j, &b) in b.iter().enumerate() {
                add_product(&mut sum, i + j, a, b);
            }
        }
        self.reduce(sum)
    }

    /// As [`Self::mul_add`] with b = a, where each product of two different limbs is made once.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub fn square_add(&self, Limbs(a): Limbs<L>, c: Limbs<L>) -> Limbs<L> {
        let mut sum: Product = [splat(0); _];
        for i in 0..L {
            for j in i + 1..L {
                add_product(&mut sum, i + j, a[i], a[j]);
            }
        }
        for limb in &mut sum {
            *limb = _mm512_add_epi64(*limb, *limb);
        }
        for i in 0..L {
            sum[L + i] = _mm512_add_epi64(sum[L + i], c.0[i]);
            add_product(&mut sum, 2 * i, a[i], a[i]);
        }
        self.reduce(sum)
    }

    /// Adds the multiple of n that clears the `L` low limbs, and drops them.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn reduce(&self, mut sum: Product) -> Limbs<L> {
        let Limbs(n) = self.n;
        for i in 0..L {
            let times = add_low(splat(0), sum[i], self.minus_inverse);
            // The cleared limb is rounded up to a multiple of 2^52, so its carry needs no product.
            let carry = _mm512_srli_epi64::<LIMB>(_mm512_add_epi64(sum[i], splat(LIMB_MASK)));
            let next = add_high(carry, times, n[0]);
            for (j, &limb) in n.iter().enumerate().skip(1) {
                add_product(&mut sum, i + j, times, limb);
            }
            sum[i + 1] = _mm512_add_epi64(sum[i + 1], next);
        }
        Limbs(from_fn(|i| sum[L + i]))
    }
}

/// Adds a·b to the limbs of `sum` from `place` on.
#[inline]
#[target_feature(enable = "avx512f,avx512ifma")]
fn add_product(sum: &mut Product, place: usize, a: __m512i, b: __m512i) {
    sum[place] = add_low(sum[place], a, b);
    sum[place + 1] = add_high(sum[place + 1], a, b);
}
