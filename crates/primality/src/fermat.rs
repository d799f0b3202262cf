//! The strong probable-prime test to base 2.

use crate::montgomery::Modulus;
use core::hint::select_unpredictable;

/// Tests several numbers in step, so that their multiplications overlap.
#[inline]
pub(crate) fn passes<const LANES: usize>(moduli: [Modulus; LANES]) -> [bool; LANES] {
    let exponents = moduli.map(odd_part);
    let bits = 64 - exponents.iter().fold(0, |all, e| all | e).leading_zeros();
    let mut powers = moduli.map(|modulus| modulus.one);
    for bit in (0..bits).rev() {
        for lane in 0..LANES {
            let (modulus, x) = (moduli[lane], powers[lane]);
            let doubled =
                select_unpredictable(exponents[lane] >> bit & 1 == 1, modulus.add(x, x), x);
            powers[lane] = modulus.mul(x, doubled);
        }
    }
    core::array::from_fn(|lane| is_strong(moduli[lane], powers[lane]))
}

/// Tests one number, from the low bit up: twice the multiplications, but a shorter chain.
#[inline]
pub(crate) fn passes_alone(modulus: Modulus) -> bool {
    let mut exponent = odd_part(modulus);
    let mut square = modulus.add(modulus.one, modulus.one);
    let mut power = square;
    while exponent > 1 {
        exponent >>= 1;
        square = modulus.mul(square, square);
        power = modulus.mul(power, select_unpredictable(exponent & 1 == 1, square, modulus.one));
    }
    is_strong(modulus, power)
}

fn odd_part(modulus: Modulus) -> u64 {
    (modulus.n - 1) >> (modulus.n - 1).trailing_zeros()
}

/// Whether `power`, 2 to the odd part of n − 1, is 1 or reaches −1 by squaring.
#[inline]
fn is_strong(modulus: Modulus, mut power: u64) -> bool {
    let minus_one = modulus.n - modulus.one;
    let mut passed = (power == modulus.one) | (power == minus_one);
    for _ in 1..(modulus.n - 1).trailing_zeros() {
        power = modulus.mul(power, power);
        passed |= power == minus_one;
    }
    passed
}
