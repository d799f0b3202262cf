//! The stages of the test on whole vectors of `u64`. Each answers with a bit for each number.
//!
//! Lanes differ in the power of 2 in n ∓ 1. So all of them run down the whole of n ∓ 1, and each
//! looks at its values from the bit at which its own odd part ends.

use super::residues::{Moduli, carried, one, spread};
use super::{Lanes, WIDTH, limbs};
use crate::{lucas, open::bits, screen};
use core::array::from_fn;

/// Vectors that run in step in each test, so that their multiplications overlap.
pub(super) const SCREEN: usize = 4;
pub(super) const FERMAT: usize = 3;
pub(super) const LUCAS: usize = 2;

/// The opposite of [`screen::divides`].
#[inline]
pub(crate) fn screen<const START: usize, const END: usize>(
    cpu: impl Lanes,
    numbers: [u64; SCREEN * WIDTH],
) -> u32 {
    joined(&cpu.run(
        #[inline(always)]
        || divide(cpu, by_vector(numbers), &screen::TESTS[START..END]),
    ))
}

/// As [`fermat::passes`](crate::fermat::passes).
pub(crate) fn fermat(cpu: impl Lanes, numbers: [u64; FERMAT * WIDTH]) -> u32 {
    joined(&cpu.run(
        #[inline(always)]
        || raise(cpu, by_vector(numbers)),
    ))
}

/// As [`lucas::passes`], for numbers above their parameter.
pub(crate) fn lucas(cpu: impl Lanes, numbers: [u64; LUCAS * WIDTH]) -> u32 {
    let parameters = numbers.map(lucas::parameter);
    let ps = by_vector(parameters.map(|p| p.unwrap_or(3)));
    let passed = cpu.run(
        #[inline(always)]
        || climb(cpu, by_vector(numbers), ps),
    );
    joined(&passed) & bits(parameters.map(|p| p.is_some()))
}

#[inline(always)]
pub(super) fn by_vector<W: Copy, const N: usize, const VECTORS: usize>(
    words: [W; N],
) -> [[W; WIDTH]; VECTORS] {
    from_fn(|v| words.as_chunks().0[v])
}

#[inline]
pub(super) fn joined(masks: &[u8]) -> u32 {
    masks.iter().rev().fold(0, |bits, &mask| bits << WIDTH | u32::from(mask))
}

/// The highest bit of any of the even `exponents`, and the highest at which an odd part ends.
fn extent(exponents: &[[u64; WIDTH]]) -> (u32, u32) {
    let (all, lowest) =
        exponents.as_flattened().iter().fold((1, 1), |(a, l), e| (a | e, l | e & e.wrapping_neg()));
    (all.ilog2(), lowest.ilog2())
}

/// The lanes whose odd part ends at `bit`, and those whose odd part ends there or above.
#[inline(always)]
fn ended<C: Lanes>(cpu: C, exponents: C::Vector, bit: u32) -> (u8, u8) {
    let reached = !cpu.has_any(exponents, (1 << bit) - 1);
    (reached & cpu.has_any(exponents, 1 << bit), reached)
}

#[inline(always)]
fn divide(cpu: impl Lanes, numbers: [[u64; WIDTH]; SCREEN], tests: &[(u64, u64)]) -> [u8; SCREEN] {
    let mut passed = [u8::MAX; SCREEN];
    for &(inverse, most) in tests {
        for v in 0..SCREEN {
            let quotient = cpu.mul(cpu.vector(numbers[v]), cpu.splat(inverse));
            passed[v] &= cpu.above(quotient, cpu.splat(most));
        }
    }
    passed
}

#[inline(always)]
fn raise(cpu: impl Lanes, numbers: [[u64; WIDTH]; FERMAT]) -> [u8; FERMAT] {
    let (exponents, zero) = (numbers.map(|n| n.map(|n| n - 1)), [cpu.splat(0); 2]);
    let (mut moduli, mut powers) = ([Moduli::new(cpu, numbers[0]); FERMAT], [zero; FERMAT]);
    for v in 0..FERMAT {
        (moduli[v], powers[v]) = (Moduli::new(cpu, numbers[v]), spread(cpu, numbers[v].map(one)));
    }
    let ((top, tail), mut passed) = (extent(&exponents), [0; FERMAT]);
    for bit in (1..top + 1).rev() {
        for v in 0..FERMAT {
            let mut square = moduli[v].square_add(powers[v], zero);
            limbs::double_where(cpu, cpu.has_any(cpu.vector(exponents[v]), 1 << bit), &mut square);
            powers[v] = carried(cpu, square);
        }
        if bit > tail {
            continue;
        }
        for v in 0..FERMAT {
            let (power, minus_one) = (moduli[v].unscaled(powers[v]), cpu.vector(exponents[v]));
            let (here, reached) = ended(cpu, minus_one, bit);
            passed[v] |=
                here & cpu.equal(power, cpu.splat(1)) | reached & cpu.equal(power, minus_one);
        }
    }
    passed
}

/// The ladder is that of [`lucas::Ladder`].
#[inline(always)]
fn climb(
    cpu: impl Lanes,
    numbers: [[u64; WIDTH]; LUCAS],
    ps: [[u64; WIDTH]; LUCAS],
) -> [u8; LUCAS] {
    let exponents = numbers.map(|n| n.map(|n| n + 1));
    let changes = exponents.map(|e| e.map(|e| e ^ e >> 1));
    let mut moduli = [Moduli::new(cpu, numbers[0]); LUCAS];
    let [mut evens, mut odds, mut minus_twos, mut minus_ps] = [[[cpu.splat(0); 2]; LUCAS]; 4];
    for (v, n) in numbers.into_iter().enumerate() {
        let ones = n.map(|n| u128::from(one(n)));
        let [two, p] = [[2; WIDTH], ps[v]].map(|values| {
            from_fn(|lane| (ones[lane] * u128::from(values[lane]) % u128::from(n[lane])) as u64)
        });
        (moduli[v], evens[v], odds[v]) = (Moduli::new(cpu, n), spread(cpu, two), spread(cpu, p));
        minus_twos[v] = spread(cpu, from_fn(|lane| n[lane] - two[lane]));
        minus_ps[v] = spread(cpu, from_fn(|lane| n[lane] - p[lane]));
    }
    let ((top, tail), mut passed) = (extent(&exponents), [0; LUCAS]);
    for bit in (1..top + 1).rev() {
        for v in 0..LUCAS {
            let changed = cpu.has_any(cpu.vector(changes[v]), 1 << bit);
            let root = limbs::select(cpu, changed, odds[v], evens[v]);
            odds[v] = carried(cpu, moduli[v].mul_add(evens[v], odds[v], minus_ps[v]));
            evens[v] = carried(cpu, moduli[v].square_add(root, minus_twos[v]));
        }
        if bit > tail {
            continue;
        }
        for v in 0..LUCAS {
            let (n, p, two) = (moduli[v].n, cpu.vector(ps[v]), cpu.splat(2));
            let (odd, even) = (moduli[v].unscaled(odds[v]), moduli[v].unscaled(evens[v]));
            let (here, reached) = ended(cpu, cpu.vector(exponents[v]), bit);
            // Where V(d) is ±2, U(d) is 0 exactly when V(d + 1) is ±P.
            let plus = cpu.equal(odd, two) & cpu.equal(even, p);
            let minus = cpu.equal(cpu.sub(n, odd), two) & cpu.equal(cpu.sub(n, even), p);
            let term = cpu.select(here, odd, even);
            let is_zero = cpu.equal(term, n) | cpu.equal(term, cpu.splat(0));
            passed[v] |= here & (plus | minus) | reached & if bit > 1 { is_zero } else { 0 };
        }
    }
    passed
}
