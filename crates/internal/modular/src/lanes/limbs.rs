//! Montgomery arithmetic in lanes, on any number L of whole limbs, the lowest first.
//!
//! Residues are scaled by 2^(52·L), which must be at least 16n. If a·b is below 16n², the product
//! then comes out below 2n, so none is ever corrected by a subtraction. A limb may hold carries,
//! but a factor must be *carried* first.

use super::{LIMB, LIMB_MASK, Lanes, WIDTH};
use crate::{Word, inverse};

/// The bits of a modulus are at least this many fewer than those of its limbs.
pub const SPARE_BITS: u32 = 4;

/// Adds `a`·`b` to `sum`, which is longer than `b`.
#[inline(always)]
fn add_row<C: Lanes>(cpu: C, sum: &mut [C::Vector], a: C::Vector, b: &[C::Vector]) {
    let (Some(&last), sum) = (b.last(), &mut sum[..b.len() + 1]) else { return };
    sum[0] = cpu.add_low(sum[0], a, b[0]);
    for j in 1..b.len() {
        sum[j] = cpu.add_low(cpu.add_high(sum[j], a, b[j - 1]), a, b[j]);
    }
    sum[b.len()] = cpu.add_high(sum[b.len()], a, last);
}

/// Adds `a`·`b` to `sum`, which is as long as both together.
#[inline(always)]
pub fn add_product<C: Lanes>(cpu: C, sum: &mut [C::Vector], a: &[C::Vector], b: &[C::Vector]) {
    for (i, &limb) in a.iter().enumerate() {
        add_row(cpu, &mut sum[i..], limb, b);
    }
}

/// Writes `a`² over the zeros of `sum`. Each product of two different limbs is made once.
#[inline(always)]
pub fn write_square<C: Lanes>(cpu: C, sum: &mut [C::Vector], a: &[C::Vector]) {
    for (i, &limb) in a.iter().enumerate() {
        add_row(cpu, &mut sum[2 * i + 1..], limb, &a[i + 1..]);
    }
    for ([low, high], &limb) in sum.as_chunks_mut().0.iter_mut().zip(a) {
        *low = cpu.add_low(cpu.add(*low, *low), limb, limb);
        *high = cpu.add_high(cpu.add(*high, *high), limb, limb);
    }
}

/// Adds the multiple of `n` that clears the lower half of `sum`. The upper half is then the residue.
#[inline(always)]
pub fn reduce<C: Lanes>(cpu: C, sum: &mut [C::Vector], n: &[C::Vector], minus_inverse: C::Vector) {
    for i in 0..n.len() {
        let times = cpu.add_low(cpu.splat(0), sum[i], minus_inverse);
        // The cleared limb is rounded up to a multiple of 2^52, so its carry needs no product.
        let carry = cpu.carry(cpu.add(sum[i], cpu.splat(LIMB_MASK)));
        let next = cpu.add_high(carry, times, n[0]);
        add_row(cpu, &mut sum[i + 1..], times, &n[1..]);
        sum[i + 1] = cpu.add(sum[i + 1], next);
    }
}

/// Moves each limb's carry to the next.
#[inline(always)]
pub fn carry<C: Lanes>(cpu: C, limbs: &mut [C::Vector]) {
    for i in 1..limbs.len() {
        limbs[i] = cpu.add(limbs[i], cpu.carry(limbs[i - 1]));
        limbs[i - 1] = cpu.low_limb(limbs[i - 1]);
    }
}

/// Doubles the lanes of `mask`.
#[inline(always)]
pub fn double_where<C: Lanes>(cpu: C, mask: u8, limbs: &mut [C::Vector]) {
    for limb in limbs {
        *limb = cpu.select(mask, cpu.add(*limb, *limb), *limb);
    }
}

/// Eight residues of a fixed length.
pub type Limbs<C, const L: usize> = [<C as Lanes>::Vector; L];

/// Eight odd moduli of at most three limbs, above 1.
#[derive(Clone, Copy)]
#[allow(missing_debug_implementations, reason = "vectors need not have one")]
pub struct Moduli<C: Lanes, W, const L: usize> {
    pub cpu: C,
    numbers: [W; WIDTH],
    pub(super) n: Limbs<C, L>,
    minus_inverse: C::Vector,
}

impl<C: Lanes, W: Word, const L: usize> Moduli<C, W, L> {
    /// Whether the top limbs are so short that the product of two has no high part.
    const IS_SHORT: bool = W::BITS == 64 && L == 2;

    /// The largest modulus.
    pub const MOST: u128 = u128::MAX >> 128u32.saturating_sub(LIMB * L as u32 - SPARE_BITS);

    #[inline(always)]
    pub fn new(cpu: C, numbers: [W; WIDTH]) -> Self {
        debug_assert!(numbers.iter().all(|&n| n.into() <= Self::MOST));
        let minus_inverse = cpu.vector(numbers.map(|n| inverse(n.low()).wrapping_neg()));
        Self { cpu, numbers, n: Self::spread(cpu, numbers), minus_inverse }
    }

    /// The limbs of `values`.
    #[inline(always)]
    pub fn spread(cpu: C, values: [W; WIDTH]) -> Limbs<C, L> {
        let mut limbs = [cpu.splat(0); L];
        for (i, limb) in (0..).zip(&mut limbs) {
            *limb = cpu.vector(values.map(|value| (value.into() >> (LIMB * i)) as u64 & LIMB_MASK));
        }
        limbs
    }

    /// The carried value of each lane, which is below twice its modulus, brought below that.
    #[inline(always)]
    pub fn reduced(&self, limbs: Limbs<C, L>) -> [W; WIDTH] {
        let mut words = [[0; WIDTH]; L];
        for (words, limb) in words.iter_mut().zip(limbs) {
            *words = self.cpu.words(limb);
        }
        core::array::from_fn(|lane| {
            let value = words.iter().rev().fold(0, |high, limb| high << LIMB | limb[lane] as u128);
            let passes_2_128 = L == 3 && words[L - 1][lane] >> (128 - 2 * LIMB) != 0;
            let n = self.numbers[lane].into();
            W::truncated(if passes_2_128 || value >= n { value.wrapping_sub(n) } else { value })
        })
    }

    /// a·b + c, below 2n + c and not yet carried.
    #[inline(always)]
    pub fn mul_add(&self, a: Limbs<C, L>, b: Limbs<C, L>, c: Limbs<C, L>) -> Limbs<C, L> {
        let mut sum = [[self.cpu.splat(0); L], c];
        add_product(self.cpu, sum.as_flattened_mut(), &a, &b);
        if Self::IS_SHORT {
            // The compiler drops the product that this overwrites.
            sum[1][L - 1] = c[L - 1];
        }
        reduce(self.cpu, sum.as_flattened_mut(), &self.n, self.minus_inverse);
        sum[1]
    }

    /// As [`Self::mul_add`] with b = a.
    #[inline(always)]
    pub fn square_add(&self, a: Limbs<C, L>, c: Limbs<C, L>) -> Limbs<C, L> {
        let (cpu, mut sum) = (self.cpu, [[self.cpu.splat(0); L], c]);
        if Self::IS_SHORT {
            // Twice the top limb is still a limb, so no sum needs to be doubled.
            let (sum, twice) = (sum.as_flattened_mut(), cpu.add(a[L - 1], a[L - 1]));
            add_row(cpu, sum, a[0], &[a[0], twice]);
            sum[2] = cpu.add_low(sum[2], a[L - 1], a[L - 1]);
        } else {
            sum[1] = sum[0];
            write_square(cpu, sum.as_flattened_mut(), &a);
            sum[1] = self.add(sum[1], c);
        }
        reduce(self.cpu, sum.as_flattened_mut(), &self.n, self.minus_inverse);
        sum[1]
    }

    /// The numbers that the carried `residues` stand for, from 0 to n; both ends mean zero.
    #[inline(always)]
    pub(super) fn unscaled(&self, residues: Limbs<C, L>) -> Limbs<C, L> {
        let mut sum = [residues, [self.cpu.splat(0); L]];
        reduce(self.cpu, sum.as_flattened_mut(), &self.n, self.minus_inverse);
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
                (u64::from(i + 1 < L) << LIMB).wrapping_sub((i > 0).into()).wrapping_mul(TERMS);
            *a = cpu.sub(cpu.add(cpu.add(n, n), cpu.splat(loan)), *a);
        }
        a
    }

    /// The `limbs` as a factor, and as nothing else: each carry is added to the next limb but also
    /// stays where it was, since the multiplier ignores it there.
    #[inline(always)]
    pub fn as_factor(&self, mut limbs: Limbs<C, L>) -> Limbs<C, L> {
        for i in 1..L {
            limbs[i] = self.cpu.add(limbs[i], self.cpu.carry(limbs[i - 1]));
        }
        limbs
    }

    #[inline(always)]
    pub fn carried(&self, mut limbs: Limbs<C, L>) -> Limbs<C, L> {
        carry(self.cpu, &mut limbs);
        limbs
    }
}

/// The lanes in which the carried numbers `a` and `b` are equal.
#[inline(always)]
pub(super) fn equal<C: Lanes, const L: usize>(cpu: C, a: Limbs<C, L>, b: Limbs<C, L>) -> u8 {
    let mut mask = u8::MAX;
    for (a, b) in a.into_iter().zip(b) {
        mask &= cpu.equal(a, b);
    }
    mask
}

/// The lanes of `set` where `mask` is set, and otherwise those of `clear`.
#[inline(always)]
pub(super) fn select<C: Lanes, const L: usize>(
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
