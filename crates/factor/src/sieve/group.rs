//! Arithmetic modulo each of 32 primes, in code that the compiler turns into vectors.

use crate::masks::GROUP;
use std::array::from_fn;
use support::lanes::{NEAREST_F32_LIMIT, lift, nearest_f32};

/// The primes, and the sizes of all the numbers that are multiplied, are below this. A quotient is
/// then short enough for a float to give it within a third.
pub(super) const LIMIT: u32 = (NEAREST_F32_LIMIT / 4) as u32;

/// A number for each prime, in two's complement.
pub(super) type Residues = [u32; GROUP];

/// Some odd primes, ascending.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Group {
    pub primes: [u32; GROUP],
    reciprocals: [f32; GROUP],
}

impl Group {
    #[inline(always)]
    pub fn new(primes: [u32; GROUP]) -> Self {
        assert!(primes[GROUP - 1] < LIMIT);
        Self { primes, reciprocals: primes.map(|p| 1.0 / p as i32 as f32) }
    }

    /// a·b, between −p and p. One of the two must be there already.
    #[inline(always)]
    pub fn mul(&self, a: &Residues, b: &Residues) -> Residues {
        let mut products = [0; GROUP];
        for i in 0..GROUP {
            let quotient =
                nearest_f32(a[i] as i32 as f32 * (b[i] as i32 as f32 * self.reciprocals[i]));
            products[i] =
                a[i].wrapping_mul(b[i]).wrapping_sub(quotient.wrapping_mul(self.primes[i]));
        }
        products
    }

    /// Brings residues from between −p and p to `0..p`.
    #[inline(always)]
    pub fn lifted(&self, mut a: Residues) -> Residues {
        for (a, &p) in a.iter_mut().zip(&self.primes) {
            *a = lift(*a, p);
        }
        a
    }

    /// Each of the `bases` to the power `exponent` of its prime, which is less than the prime.
    #[inline(always)]
    pub fn pow(&self, mut bases: Residues, exponent: impl Fn(u32) -> u32) -> Residues {
        let (exponents, mut powers): (Residues, _) =
            (from_fn(|i| exponent(self.primes[i])), [1; GROUP]);
        for bit in 0..=self.primes[GROUP - 1].ilog2() {
            let mut factors = bases;
            for i in 0..GROUP {
                factors[i] = if exponents[i] & 1 << bit == 0 { 1 } else { bases[i] };
            }
            (powers, bases) = (self.mul(&powers, &factors), self.mul(&bases, &bases));
        }
        powers
    }

    /// A square root of each of `squares`, which are in `0..p`, if it has one (Tonelli and Shanks).
    #[inline(always)]
    pub fn square_roots(&self, squares: &Residues) -> [Option<u32>; GROUP] {
        let powers = self.pow(*squares, |p| p >> (p - 1).trailing_zeros() >> 1);
        let roots = self.mul(squares, &powers);
        let (roots, errors) = (self.lifted(roots), self.lifted(self.mul(&roots, &powers)));
        from_fn(|i| corrected(roots[i], errors[i], self.primes[i]))
    }
}

/// A square root of a modulo `p`, given that `root`² = a·`error`, and that the error is 0 or has a power
/// of 2 as its order.
fn corrected(root: u32, error: u32, p: u32) -> Option<u32> {
    let (mut root, mut error, p) = (u64::from(root), u64::from(error), u64::from(p));
    let (twos, square) = ((p - 1).trailing_zeros(), |x: u64| x * x % p);
    let order_bits = |x: u64| {
        std::iter::successors(Some(x), |&x| Some(square(x))).take_while(|&x| x > 1).count() as u32
    };
    if error > 1 {
        if twos == 1 || order_bits(error) == twos {
            return None;
        }
        let (non_square, odd) = ((2..p).find(|&z| modular::jacobi(z, p) == -1)?, p >> twos);
        let step =
            |power: u64, bit: u32| square(power) * non_square.pow((odd >> bit & 1) as u32) % p;
        let generator = (0..odd.ilog2()).rev().fold(non_square, step);
        // Each round lowers the error's order.
        while error > 1 {
            let step = (order_bits(error) + 1..twos).fold(generator, |x, _| square(x));
            (root, error) = (root * step % p, error * square(step) % p);
        }
    }
    Some(root as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn group_from(low: u32) -> Group {
        let mut primes = (low..).filter(|&p| testkit::is_prime(p.into()));
        Group::new(from_fn(|_| primes.next().unwrap()))
    }

    #[test]
    fn exactly_the_squares_have_roots() {
        // Each of the last three groups has a prime with many factors 2 before it.
        for group in [3, 200, 7_600, 65_500, 786_400].map(group_from) {
            for a in 0..600 {
                let squares = group.primes.map(|p| a * 1_777 % p);
                for (i, root) in group.square_roots(&squares).into_iter().enumerate() {
                    let [a, p] = [squares[i], group.primes[i]].map(u64::from);
                    let expected = (modular::jacobi(a, p) >= 0).then_some(a);
                    assert_eq!(root.map(|root| u64::from(root).pow(2) % p), expected, "{a} {p}");
                }
            }
        }
    }

    #[test]
    fn products_are_right_up_to_the_limit() {
        let mut draws = testkit::random(1).map(|draw| draw as i64);
        for group in [3, 1_000, LIMIT - 600].map(group_from) {
            for _ in 0..2_000 {
                let a = group.primes.map(|p| draws.next().unwrap() % i64::from(p));
                let b = a.map(|_| draws.next().unwrap() % i64::from(LIMIT));
                let products = group.lifted(group.mul(&a.map(|a| a as u32), &b.map(|b| b as u32)));
                assert_eq!(
                    products,
                    from_fn(|i| (a[i] * b[i]).rem_euclid(group.primes[i].into()) as u32)
                );
            }
        }
    }
}
