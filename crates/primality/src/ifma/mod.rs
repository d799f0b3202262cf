//! The stages of the test on whole vectors of numbers, with AVX-512's 52-bit multiplier.
//!
//! Lanes differ in the power of 2 in n ∓ 1. So all of them run down the whole of n ∓ 1, and each
//! looks at its values from the bit at which its own odd part ends.

#![allow(unsafe_code)]

mod limbs;
mod residues;
#[cfg(test)]
mod tests;
mod wide;

use crate::{lucas, open::bits, screen};
use core::{arch::x86_64::*, array::from_fn};
use residues::{Moduli, Residues, WIDTH, one, splat, vector};

/// Vectors that run in step in each test, so that their multiplications overlap.
const SCREEN: usize = 4;
const FERMAT: usize = 3;
const LUCAS: usize = 2;

cpufeatures::new!(cpu, "avx512f", "avx512dq", "avx512ifma");

/// Proof that this CPU has the instructions. Its tests answer with a bit for each number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ifma(());

impl Ifma {
    pub fn detect() -> Option<Self> {
        cpu::get().then_some(Self(()))
    }

    /// The opposite of [`screen::divides`].
    #[inline]
    pub fn screen<const START: usize, const END: usize>(
        self,
        numbers: [u64; SCREEN * WIDTH],
    ) -> u32 {
        // SAFETY: an `Ifma` is only made once the features were detected.
        joined(&unsafe {
            screen(from_fn(|v| numbers.as_chunks().0[v]), &screen::TESTS[START..END])
        })
    }

    /// As [`fermat::passes`](crate::fermat::passes).
    pub fn fermat(self, numbers: [u64; FERMAT * WIDTH]) -> u32 {
        // SAFETY: as above.
        joined(&unsafe { fermat(from_fn(|v| numbers.as_chunks().0[v])) })
    }

    /// As [`lucas::passes`], for numbers above their parameter.
    pub fn lucas(self, numbers: [u64; LUCAS * WIDTH]) -> u32 {
        let parameters = numbers.map(lucas::parameter);
        let ps = from_fn(|v| from_fn(|lane| parameters[v * WIDTH + lane].unwrap_or(3)));
        // SAFETY: as above.
        let passed = unsafe { lucas(from_fn(|v| numbers.as_chunks().0[v]), ps) };
        joined(&passed) & bits(parameters.map(|p| p.is_some()))
    }
}

#[inline]
fn joined(masks: &[__mmask8]) -> u32 {
    masks.iter().rev().fold(0, |bits, &mask| bits << WIDTH | u32::from(mask))
}

/// The highest bit of any of the even `exponents`, and the highest at which an odd part ends.
fn extent(exponents: &[[u64; WIDTH]]) -> (u32, u32) {
    let (all, lowest) =
        exponents.as_flattened().iter().fold((1, 1), |(a, l), e| (a | e, l | e & e.wrapping_neg()));
    (all.ilog2(), lowest.ilog2())
}

/// The lanes whose odd part ends at `bit`, and those whose odd part ends there or above.
#[inline]
#[target_feature(enable = "avx512f")]
fn ended(exponents: __m512i, bit: u32) -> (__mmask8, __mmask8) {
    let reached = _mm512_testn_epi64_mask(exponents, splat((1 << bit) - 1));
    (_mm512_mask_test_epi64_mask(reached, exponents, splat(1 << bit)), reached)
}

#[target_feature(enable = "avx512f,avx512dq")]
fn screen(numbers: [[u64; WIDTH]; SCREEN], tests: &[(u64, u64)]) -> [__mmask8; SCREEN] {
    let mut passed = [u8::MAX; SCREEN];
    for &(inverse, most) in tests {
        for v in 0..SCREEN {
            let quotient = _mm512_mullo_epi64(vector(numbers[v]), splat(inverse));
            passed[v] = _mm512_mask_cmpgt_epu64_mask(passed[v], quotient, splat(most));
        }
    }
    passed
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn fermat(numbers: [[u64; WIDTH]; FERMAT]) -> [__mmask8; FERMAT] {
    let moduli = numbers.map(|n| Moduli::new(n));
    let exponents = numbers.map(|n| n.map(|n| n - 1));
    let mut powers = numbers.map(|n| Residues::new(vector(n.map(one))));
    let ((top, tail), zero) = (extent(&exponents), Residues::new(splat(0)));
    let mut passed = [0; FERMAT];
    for bit in (1..top + 1).rev() {
        for v in 0..FERMAT {
            let set = _mm512_test_epi64_mask(vector(exponents[v]), splat(1 << bit));
            powers[v] = moduli[v].square_add(powers[v], zero).doubled_where(set).carried();
        }
        if bit > tail {
            continue;
        }
        for v in 0..FERMAT {
            let (power, minus_one) = (moduli[v].unscaled(powers[v]), vector(exponents[v]));
            let (here, reached) = ended(minus_one, bit);
            passed[v] |= _mm512_mask_cmpeq_epi64_mask(here, power, splat(1))
                | _mm512_mask_cmpeq_epi64_mask(reached, power, minus_one);
        }
    }
    passed
}

/// The ladder is that of [`lucas::Ladder`].
#[target_feature(enable = "avx512f,avx512ifma")]
fn lucas(numbers: [[u64; WIDTH]; LUCAS], ps: [[u64; WIDTH]; LUCAS]) -> [__mmask8; LUCAS] {
    let moduli = numbers.map(|n| Moduli::new(n));
    let exponents = numbers.map(|n| n.map(|n| n + 1));
    let changes = exponents.map(|e| vector(e.map(|e| e ^ e >> 1)));
    let ones = numbers.map(|n| n.map(|n| u128::from(one(n))));
    // Each lane's value as a residue, and its negative.
    let both = |v: usize, values: [u64; WIDTH]| {
        let scaled = |i: usize| ones[v][i] * u128::from(values[i]) % u128::from(numbers[v][i]);
        let plus = vector(from_fn(|lane| scaled(lane) as u64));
        (Residues::new(plus), Residues::new(_mm512_sub_epi64(moduli[v].n, plus)))
    };
    let twos: [_; LUCAS] = from_fn(|v| both(v, [2; WIDTH]));
    let firsts: [_; LUCAS] = from_fn(|v| both(v, ps[v]));
    let (mut evens, mut odds) = (twos.map(|two| two.0), firsts.map(|p| p.0));
    let (top, tail) = extent(&exponents);
    let mut passed = [0; LUCAS];
    for bit in (1..top + 1).rev() {
        for v in 0..LUCAS {
            let changed = _mm512_test_epi64_mask(changes[v], splat(1 << bit));
            let root = evens[v].or_where(changed, odds[v]);
            odds[v] = moduli[v].mul_add(evens[v], odds[v], firsts[v].1).carried();
            evens[v] = moduli[v].square_add(root, twos[v].1).carried();
        }
        if bit > tail {
            continue;
        }
        for v in 0..LUCAS {
            let (n, p, equal) = (moduli[v].n, vector(ps[v]), |a, b| _mm512_cmpeq_epi64_mask(a, b));
            let (odd, even) = (moduli[v].unscaled(odds[v]), moduli[v].unscaled(evens[v]));
            let (here, reached) = ended(vector(exponents[v]), bit);
            // Where V(d) is ±2, U(d) is 0 exactly when V(d + 1) is ±P.
            let plus = equal(odd, splat(2)) & equal(even, p);
            let minus =
                equal(_mm512_sub_epi64(n, odd), splat(2)) & equal(_mm512_sub_epi64(n, even), p);
            let term = _mm512_mask_blend_epi64(here, even, odd);
            let vanished = if bit > 1 { equal(term, n) | equal(term, splat(0)) } else { 0 };
            passed[v] |= here & (plus | minus) | reached & vanished;
        }
    }
    passed
}
