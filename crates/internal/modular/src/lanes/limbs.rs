//! Residues of one or two words in eight lanes, held by value as `L` limbs. The arithmetic is that of [`Rows`].

use super::rows::{Rows, SPARE_BITS};
use super::{EightLanes, Lanes, WIDTH};
use crate::{Word, inverse};

/// Doubles the lanes of `mask`.
#[inline(always)]
pub fn double_where<C: EightLanes>(cpu: C, mask: u8, limbs: &mut [C::Vector]) {
    for limb in limbs {
        *limb = cpu.select(mask, cpu.add(*limb, *limb), *limb);
    }
}

/// Eight residues of a fixed length.
pub type Limbs<C, const L: usize> = [<C as Lanes>::Vector; L];

/// Eight odd moduli of a few limbs, above 1.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations, reason = "vectors need not have one")]
pub struct Moduli<C: EightLanes, W, const L: usize> {
    pub cpu: C,
    numbers: [W; WIDTH],
    pub(super) n: Limbs<C, L>,
    minus_inverse: C::Vector,
}

impl<C: EightLanes, W: Word, const L: usize> Moduli<C, W, L> {
    /// Whether the top limbs are so short that the product of two has no high part.
    const IS_SHORT: bool = C::IS_WIDE && W::BITS == 64 && L == 2;

    /// The largest modulus.
    pub const MOST: u128 = u128::MAX >> 128u32.saturating_sub(C::LIMB * L as u32 - SPARE_BITS);

    #[inline(always)]
    pub fn new(cpu: C, numbers: [W; WIDTH]) -> Self {
        debug_assert!(numbers.iter().all(|&n| n.into() <= Self::MOST));
        let minus_inverse = cpu.vector(numbers.map(|n| inverse(n.low()).wrapping_neg()));
        Self { cpu, numbers, n: Self::spread(cpu, numbers), minus_inverse }
    }

    #[inline(always)]
    fn rows(&self) -> Rows<C, 1> {
        Rows { cpu: self.cpu, narrow_limb: C::LIMB }
    }

    /// The limbs of `values`.
    #[inline(always)]
    pub fn spread(cpu: C, values: [W; WIDTH]) -> Limbs<C, L> {
        let mut limbs = [cpu.splat(0); L];
        for (i, limb) in (0..).zip(&mut limbs) {
            *limb = cpu.vector(
                values.map(|value| (value.into() >> (C::LIMB * i)) as u64 & ((1 << C::LIMB) - 1)),
            );
        }
        limbs
    }

    /// The carried value of each lane, which is below twice its modulus, brought below that.
    #[inline(always)]
    pub fn reduced(&self, limbs: Limbs<C, L>) -> [W; WIDTH] {
        let mut words = [[0; WIDTH]; L];
        for (words, limb) in words.iter_mut().zip(limbs) {
            self.cpu.store(words, limb);
        }
        core::array::from_fn(|lane| {
            let value =
                words.iter().rev().fold(0, |high, limb| high << C::LIMB | limb[lane] as u128);
            let passes_2_128 = L == 3 && words[L - 1][lane] >> (128 - 2 * C::LIMB) != 0;
            let n = self.numbers[lane].into();
            W::truncated(if passes_2_128 || value >= n { value.wrapping_sub(n) } else { value })
        })
    }

    /// a·b + c, below 2n + c and not yet carried.
    #[inline(always)]
    pub fn mul_add(&self, a: Limbs<C, L>, b: Limbs<C, L>, c: Limbs<C, L>) -> Limbs<C, L> {
        let mut sum = [[self.cpu.splat(0); L], c];
        self.rows().add_product(sum.as_flattened_mut(), &a, &b);
        if Self::IS_SHORT {
            // The compiler drops the product that this overwrites.
            sum[1][L - 1] = c[L - 1];
        }
        self.rows().reduce(sum.as_flattened_mut(), &self.n, self.minus_inverse);
        sum[1]
    }

    /// As [`Self::mul_add`] with b = a.
    #[inline(always)]
    pub fn square_add(&self, a: Limbs<C, L>, c: Limbs<C, L>) -> Limbs<C, L> {
        let (cpu, mut sum) = (self.cpu, [[self.cpu.splat(0); L], c]);
        if Self::IS_SHORT {
            // Twice the top limb is still a limb, so no sum needs to be doubled.
            let (sum, twice) = (sum.as_flattened_mut(), cpu.add(a[L - 1], a[L - 1]));
            self.rows().add_rows(sum, [a[0]], &[a[0], twice]);
            sum[2] = cpu.add_low(sum[2], a[L - 1], a[L - 1]);
        } else {
            sum[1] = sum[0];
            self.rows().write_square(sum.as_flattened_mut(), &a);
            sum[1] = self.add(sum[1], c);
        }
        self.rows().reduce(sum.as_flattened_mut(), &self.n, self.minus_inverse);
        sum[1]
    }

    /// The numbers that the carried `residues` stand for, from 0 to n; both ends mean zero.
    #[inline(always)]
    pub(super) fn unscaled(&self, residues: Limbs<C, L>) -> Limbs<C, L> {
        let mut sum = [residues, [self.cpu.splat(0); L]];
        self.rows().reduce(sum.as_flattened_mut(), &self.n, self.minus_inverse);
        self.carried(sum[1])
    }

    /// a + b, not yet carried.
    #[inline(always)]
    pub fn add(&self, mut a: Limbs<C, L>, b: Limbs<C, L>) -> Limbs<C, L> {
        for (a, b) in a.iter_mut().zip(b) {
            *a = self.cpu.add(*a, b);
        }
        a
    }

    /// 2n − `a`, not yet carried, for an `a` of at most 2n that is carried or is a product.
    #[inline(always)]
    pub fn negative(&self, mut a: Limbs<C, L>) -> Limbs<C, L> {
        /// A limb of a product is the sum of fewer terms than this, each of which fits in a limb.
        const TERMS: u64 = 16;
        const { assert!(4 * L < TERMS as usize) };
        let cpu = self.cpu;
        for (i, (a, &n)) in a.iter_mut().zip(&self.n).enumerate() {
            // Each limb borrows from the next. Only the top one can wrap, and its carry undoes that.
            let loan =
                (u64::from(i + 1 < L) << C::LIMB).wrapping_sub((i > 0).into()).wrapping_mul(TERMS);
            *a = cpu.sub(cpu.add(cpu.add(n, n), cpu.splat(loan)), *a);
        }
        a
    }

    /// The `limbs` as a factor, and as nothing else: each carry is added to the next limb but also
    /// stays where it was, since the multiplier ignores it there.
    #[inline(always)]
    pub fn as_factor(&self, mut limbs: Limbs<C, L>) -> Limbs<C, L> {
        const { assert!(C::IS_WIDE) };
        for i in 1..L {
            limbs[i] = self.cpu.add(limbs[i], self.rows().carry_of(limbs[i - 1]));
        }
        limbs
    }

    #[inline(always)]
    pub fn carried(&self, mut limbs: Limbs<C, L>) -> Limbs<C, L> {
        self.rows().carry(&mut limbs);
        limbs
    }
}

/// The lanes in which the carried numbers `a` and `b` are equal.
#[inline(always)]
pub(super) fn equal<C: EightLanes, const L: usize>(cpu: C, a: Limbs<C, L>, b: Limbs<C, L>) -> u8 {
    let mut mask = u8::MAX;
    for (a, b) in a.into_iter().zip(b) {
        mask &= cpu.equal(a, b);
    }
    mask
}

/// The lanes of `set` where `mask` is set, and otherwise those of `clear`.
#[inline(always)]
pub(super) fn select<C: EightLanes, const L: usize>(
    cpu: C,
    mask: u8,
    set: Limbs<C, L>,
    mut clear: Limbs<C, L>,
) -> Limbs<C, L> {
    for (clear, set) in clear.iter_mut().zip(set) {
        *clear = cpu.select(mask, set, *clear);
    }
    clear
}
