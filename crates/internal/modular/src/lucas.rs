//! The extra strong Lucas test with Baillie's parameters: Q = 1, and the least P ≥ 3 for which
//! P² − 4 is not a square modulo n.

use crate::{Modulus, Word, fermat};
use core::hint::select_unpredictable;

/// V(k) and V(k + 1) on their way to some k. For the test, that is the odd part of n + 1.
///
/// They are held as the term of even and the term of odd subscript. The next even term is then the
/// square of the even one again, unless the exponent's bit changes.
#[derive(Clone, Copy)]
struct Ladder<W> {
    pub modulus: Modulus<W>,
    has_parameter: bool,
    pub p: W,
    /// −P and −2, as [`Modulus::mul_add`] wants them.
    minus_p: W,
    minus_two: W,
    /// The exponent's bits that differ from the bit above.
    pub changes: W,
    pub even: W,
    pub odd: W,
}

impl<W: Word> Ladder<W> {
    /// The number must have passed trial division, so it is not the largest word.
    #[inline(always)]
    pub fn new(modulus: Modulus<W>) -> Self {
        let even = modulus.n + W::ONE;
        Self::towards(modulus, parameter(modulus.n), even >> even.trailing_zeros())
    }

    #[inline(always)]
    fn towards(modulus: Modulus<W>, parameter: Option<u64>, exponent: W) -> Self {
        let scale = modulus.scale();
        let p = modulus.mul(scale, parameter.unwrap_or(3).into());
        Self {
            modulus,
            has_parameter: parameter.is_some(),
            p,
            minus_p: modulus.sub(W::ZERO, modulus.mul(p, scale)),
            minus_two: modulus.sub(W::ZERO, modulus.add(scale, scale)),
            changes: exponent ^ (exponent >> 1),
            even: modulus.add(modulus.one, modulus.one),
            odd: p,
        }
    }

    /// Takes in the exponent's bit that is set in `mask`.
    #[inline(always)]
    pub fn step(&mut self, mask: W) {
        let root = select_unpredictable(self.changes & mask != W::ZERO, self.odd, self.even);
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
        for _ in 1..(modulus.n + W::ONE).trailing_zeros() {
            passed |= v == W::ZERO;
            v = modulus.mul_add(v, v, self.minus_two);
        }
        passed & self.has_parameter
    }
}

/// Tests several numbers in step, so that their multiplications overlap.
#[inline(always)]
pub fn passes<W: Word, const LANES: usize>(moduli: [Modulus<W>; LANES]) -> [bool; LANES] {
    let mut ladders = moduli.map(Ladder::new);
    let mut mask =
        W::ONE << ladders.iter().fold(W::ONE, |all, ladder| all | ladder.changes).ilog2();
    while mask != W::ZERO {
        ladders.iter_mut().for_each(|ladder| ladder.step(mask));
        mask = mask >> 1;
    }
    ladders.map(Ladder::is_extra_strong)
}

/// Runs this test and the strong test to base 2 in step. Either alone waits on its own multiplications most of the time, so
/// both together take little longer.
#[inline]
pub fn passes_both(modulus: Modulus) -> bool {
    let (mut power, mut ladder) = (fermat::Power::new(modulus), Ladder::new(modulus));
    let top = (power.exponent | ladder.changes).ilog2();
    let windows = top / fermat::WINDOW;
    power.take_window(windows * fermat::WINDOW);
    (windows * fermat::WINDOW..=top).rev().for_each(|bit| ladder.step(1 << bit));
    let mut mask = 1 << (windows * fermat::WINDOW);
    for window in (0..windows).rev() {
        for _ in 0..fermat::WINDOW {
            mask >>= 1;
            power.square();
            ladder.step(mask);
        }
        power.take_window(window * fermat::WINDOW);
    }
    modulus.ends_strong(power.value) && ladder.is_extra_strong()
}

/// The residue of V(`k`), for k ≥ 1 and the parameter `p`.
pub fn term<W: Word>(modulus: Modulus<W>, p: u64, k: W) -> W {
    let mut ladder = Ladder::towards(modulus, Some(p), k);
    (0..=k.ilog2()).rev().for_each(|bit| ladder.step(W::ONE << bit));
    if k.low() % 2 == 1 { ladder.odd } else { ladder.even }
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

/// Baillie's P for a `number` without a factor up to 11. It is `None` if the search shows that the
/// number is composite: a square, or one that shares a factor with some P² − 4 on the way.
#[inline]
pub fn parameter<W: Word>(number: W) -> Option<u64> {
    let n = number.congruent(8 * 3 * 5 * 7 * 11);
    // The symbols of 5, 12, 21, 32, 45, 60 and 77 by reciprocity. Those of 21, 45 and 60 are
    // simplified by knowing that the earlier ones are 1.
    let flips = u64::from(n % 4 == 3);
    let five = const { non_squares(5) } >> (n % 5) & 1;
    let three = (const { non_squares(3) } >> (n % 3) & 1) ^ flips;
    let seven = (const { non_squares(7) } >> (n % 7) & 1) ^ flips;
    let two = u64::from(matches!(n % 8, 3 | 5));
    let eleven = (const { non_squares(11) } >> (n % 11) & 1) ^ flips;
    match five << 3 | three << 4 | seven << 5 | two << 6 | eleven << 9 {
        0 if number.is_square() => None,
        0 => {
            // The symbol of d repeats with the period 4d.
            let symbol = |d: u64| jacobi(d, number.congruent(4 * d));
            let divides = |d: u64| W::from(d) % number == W::ZERO;
            let ends = |&p: &u64| symbol(p * p - 4) != 1 && !divides(p * p - 4);
            (10..).find(ends).filter(|p| symbol(p * p - 4) == -1)
        }
        found => Some(u64::from(found.trailing_zeros())),
    }
}

/// The Jacobi symbol of `a` over an odd `n`.
pub fn jacobi(mut a: u64, mut n: u64) -> i32 {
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
            let symbols = (3..200).map(|p| (p, jacobi(p * p - 4, n)));
            let mut ends = symbols.filter(|&(p, symbol)| symbol != 1 && (p * p - 4) % n != 0);
            let expected = ends.next().filter(|&(_, symbol)| symbol == -1).map(|(p, _)| p);
            assert_eq!([parameter(n), parameter(u128::from(n))], [expected; 2], "{n}");
        }
    }

    /// A strong pseudoprime to base 2, for which P = 21 gives the symbol 0 before P = 27 gives −1.
    #[test]
    fn a_symbol_of_zero_ends_the_search() {
        let n = 23 * 73 * 89 * 151 * 881 * 2_311 * 3_191;
        assert_eq!((jacobi(21 * 21 - 4, n), jacobi(27 * 27 - 4, n), parameter(n)), (0, -1, None));
    }

    /// OEIS A217719. Matching it shows that this is the variant that was verified to 2^64.
    #[test]
    fn the_pseudoprimes_are_the_published_ones() {
        let fooled = (13..100_000).filter(coprime_to_small_primes).filter(|&n| {
            let passed = passes([Modulus::new(n)]);
            assert_eq!(passed, passes([Modulus::new(u128::from(n))]), "{n}");
            passed[0] != testkit::is_prime(n)
        });
        let published =
            [989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077];
        assert!(fooled.eq(published));
    }
}
