//! The extra strong Lucas test with Baillie's parameters: Q = 1, and the least P ≥ 3 for which
//! P² − 4 is not a square modulo n.

use crate::montgomery::Modulus;
use core::hint::select_unpredictable;

/// Tests several numbers in step. Each must have passed trial division, so none is `u64::MAX`.
#[inline]
pub(crate) fn passes<const LANES: usize>(moduli: [Modulus; LANES]) -> [bool; LANES] {
    let parameters = moduli.map(|modulus| parameter(modulus.n));
    let p: [u64; LANES] = core::array::from_fn(|i| moduli[i].residue(parameters[i].unwrap_or(3)));
    let two = moduli.map(|modulus| modulus.add(modulus.one, modulus.one));
    let exponents = moduli.map(|modulus| (modulus.n + 1) >> (modulus.n + 1).trailing_zeros());
    let bits = 64 - exponents.iter().fold(0, |all, e| all | e).leading_zeros();

    // The ladder holds V(k) and V(k + 1) as its term of even and its term of odd subscript. The
    // next even term is the square of the same one again unless the exponent's bit changes.
    let changes = exponents.map(|exponent| exponent ^ (exponent >> 1));
    let (mut even, mut odd) = (two, p);
    for bit in (0..bits).rev() {
        for i in 0..LANES {
            let root = select_unpredictable(changes[i] >> bit & 1 == 1, odd[i], even[i]);
            odd[i] = moduli[i].mul_sub(even[i], odd[i], p[i]);
            even[i] = moduli[i].mul_sub(root, root, two[i]);
        }
    }
    core::array::from_fn(|i| {
        parameters[i].is_some() && is_extra_strong(moduli[i], p[i], odd[i], even[i])
    })
}

/// The verdict from V(d) and V(d + 1), with d the odd part of n + 1.
#[inline]
fn is_extra_strong(modulus: Modulus, p: u64, mut v: u64, next: u64) -> bool {
    let two = modulus.add(modulus.one, modulus.one);
    let u_is_zero = modulus.mul(p, v) == modulus.add(next, next);
    let mut passed = u_is_zero & ((v == two) | (v == modulus.n - two));
    for _ in 1..(modulus.n + 1).trailing_zeros() {
        passed |= v == 0;
        v = modulus.mul_sub(v, v, two);
    }
    passed
}

/// Bit r is set when r is not a square modulo the odd prime `q`.
const fn non_squares(q: u64) -> u64 {
    let (mut mask, mut x) = ((1 << q) - 1, 0);
    while x < q {
        mask &= !(1 << (x * x % q));
        x += 1;
    }
    mask
}

/// Baillie's P; `None` for a square, which has none.
#[inline]
fn parameter(n: u64) -> Option<u64> {
    // The symbols of 5, 12, 21, 32, 45, 60 and 77 by reciprocity. Those of 21, 45 and 60 are
    // simplified by knowing that the earlier ones are 1.
    let flips = u64::from(n % 4 == 3);
    let five = const { non_squares(5) } >> (n % 5) & 1;
    let three = (const { non_squares(3) } >> (n % 3) & 1) ^ flips;
    let seven = (const { non_squares(7) } >> (n % 7) & 1) ^ flips;
    let two = u64::from(matches!(n % 8, 3 | 5));
    let eleven = (const { non_squares(11) } >> (n % 11) & 1) ^ flips;
    match five << 3 | three << 4 | seven << 5 | two << 6 | eleven << 9 {
        0 if n.isqrt().pow(2) == n => None,
        0 => (10..).find(|p| jacobi(p * p - 4, n) == -1),
        found => Some(u64::from(found.trailing_zeros())),
    }
}

fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn coprime_to_small_primes(n: &u64) -> bool {
        testkit::gcd(*n, 2310) == 1
    }

    #[test]
    fn the_shortcut_finds_baillies_parameter() {
        for n in (13..200_000).filter(coprime_to_small_primes) {
            assert_eq!(parameter(n), (3..200).find(|p| jacobi(p * p - 4, n) == -1), "{n}");
        }
    }

    /// OEIS A217719. Matching it shows that this is the variant that was verified to 2^64.
    #[test]
    fn the_pseudoprimes_are_the_published_ones() {
        let fooled = (13..100_000)
            .filter(coprime_to_small_primes)
            .filter(|&n| passes([Modulus::new(n)])[0] != testkit::is_prime(n));
        let published =
            [989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077];
        assert!(fooled.eq(published));
    }
}
