//! The extra strong Lucas test with Baillie's parameters: Q = 1, and the least P ≥ 3 for which
//! P² − 4 is not a square modulo n.

use crate::montgomery::Modulus;
use core::hint::select_unpredictable;

/// V(k) and V(k + 1) on their way to k = the odd part of n + 1.
///
/// They are held as the term of even and the term of odd subscript. The next even term is then the
/// square of the even one again, unless the exponent's bit changes.
#[derive(Clone, Copy)]
pub(crate) struct Ladder {
    modulus: Modulus,
    has_parameter: bool,
    p: u64,
    /// −P and −2, as [`Modulus::mul_add`] wants them.
    minus_p: u64,
    minus_two: u64,
    /// The exponent's bits that differ from the bit above.
    pub changes: u64,
    even: u64,
    odd: u64,
}

impl Ladder {
    /// The number must have passed trial division, so it is not `u64::MAX`.
    #[inline(always)]
    pub fn new(modulus: Modulus) -> Self {
        let (parameter, scale) = (parameter(modulus.n), modulus.scale());
        let p = modulus.mul(scale, parameter.unwrap_or(3));
        let exponent = (modulus.n + 1) >> (modulus.n + 1).trailing_zeros();
        Self {
            modulus,
            has_parameter: parameter.is_some(),
            p,
            minus_p: modulus.sub(0, modulus.mul(p, scale)),
            minus_two: modulus.sub(0, modulus.add(scale, scale)),
            changes: exponent ^ (exponent >> 1),
            even: modulus.add(modulus.one, modulus.one),
            odd: p,
        }
    }

    /// Takes in the exponent's bit that is set in `mask`.
    #[inline(always)]
    pub fn step(&mut self, mask: u64) {
        let root = select_unpredictable(self.changes & mask != 0, self.odd, self.even);
        self.odd = self.modulus.mul_add(self.even, self.odd, self.minus_p);
        self.even = self.modulus.mul_add(root, root, self.minus_two);
    }

    /// The verdict of the finished ladder.
    #[inline(always)]
    pub fn is_extra_strong(self) -> bool {
        let (modulus, mut v) = (self.modulus, self.odd);
        let two = modulus.add(modulus.one, modulus.one);
        let u_is_zero = modulus.mul(self.p, v) == modulus.add(self.even, self.even);
        let mut passed = u_is_zero & ((v == two) | (v == modulus.n - two));
        for _ in 1..(modulus.n + 1).trailing_zeros() {
            passed |= v == 0;
            v = modulus.mul_add(v, v, self.minus_two);
        }
        passed & self.has_parameter
    }
}

/// Tests several numbers in step, so that their multiplications overlap.
#[inline(always)]
pub(crate) fn passes<const LANES: usize>(moduli: [Modulus; LANES]) -> [bool; LANES] {
    let mut ladders = moduli.map(Ladder::new);
    let mut mask = 1 << ladders.iter().fold(1, |all, ladder| all | ladder.changes).ilog2();
    while mask != 0 {
        ladders.iter_mut().for_each(|ladder| ladder.step(mask));
        mask >>= 1;
    }
    ladders.map(Ladder::is_extra_strong)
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
pub(crate) fn parameter(n: u64) -> Option<u64> {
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
