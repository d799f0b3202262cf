//! Proofs of primality above 2^64.
//!
//! Up to about 2^81, strong tests to the first prime bases decide. Beyond, Pocklington's test shows
//! that every prime factor of n is 1 modulo a factored part F of n − 1. Once F passes ∛n, there is
//! room for only two such factors, and a criterion of Brillhart, Lehmer and Selfridge rules those
//! out.

use super::pieces::Pieces;
use crate::{gcd, small_primes::odd_primes};
use primality::montgomery::{Modulus, Word};

/// The least strong pseudoprime to the first so many prime bases (Sorenson and Webster).
const LEAST_PSEUDOPRIMES: [(usize, u128); 2] =
    [(12, 318_665_857_834_031_151_167_461), (13, 3_317_044_064_679_887_385_961_981)];

/// Whether an odd `n` above 41 is prime. It relies on no earlier test.
pub(super) fn proves(n: u128) -> bool {
    let modulus = Modulus::new(n);
    match LEAST_PSEUDOPRIMES.into_iter().find(|&(_, least)| n < least) {
        Some((count, _)) => {
            let mut bases = [2].into_iter().chain(odd_primes()).take(count);
            bases.all(|base| is_strong(modulus, modulus.mul(modulus.scale(), base.into())))
        }
        None => proves_by_factors(modulus),
    }
}

/// The strong probable-prime test to the residue `base`.
fn is_strong(m: Modulus<u128>, base: u128) -> bool {
    let twos = (m.n - 1).trailing_zeros();
    let first = m.pow(base, (m.n - 1) >> twos);
    let squares = std::iter::successors(Some(first), |&x| Some(m.mul(x, x)));
    first == m.one || squares.take(twos as usize).any(|x| x == m.n - m.one)
}

fn proves_by_factors(modulus: Modulus<u128>) -> bool {
    let n = modulus.n;
    let mut pieces = Pieces::new(n - 1);
    let part = loop {
        let part: u128 = pieces.primes.iter().map(|&(q, exponent)| q.pow(exponent)).product();
        if part.saturating_pow(3) >= n || !pieces.refine() {
            break part;
        }
    };
    let primes = pieces.primes.iter().map(|&(q, _)| q).collect();
    has_witnesses(modulus, primes) && !has_two_factors(n, part)
}

/// Pocklington's test: whether each of the `primes` q of n − 1 has a base a with a^(n − 1) = 1 and
/// a^((n − 1)/q) − 1 coprime to n. If not, n is composite.
fn has_witnesses(m: Modulus<u128>, mut primes: Vec<u128>) -> bool {
    let mut base = m.one;
    while !primes.is_empty() {
        base = m.add(base, m.one);
        // A Carmichael number could pass the plain test on trillions of bases, and witness nothing.
        if !is_strong(m, base) {
            return false;
        }
        primes.retain(|q| gcd(m.sub(m.pow(base, (m.n - 1) / q), m.one), m.n) != 1);
    }
    true
}

/// Whether n = (a·F + 1)(b·F + 1), for F = `part` ≥ ∛n. If n = c₂F² + c₁F + 1 in base F, then a and
/// b would be the roots of x² − c₁x + c₂.
fn has_two_factors(n: u128, part: u128) -> bool {
    let (c_2, c_1) = ((n - 1) / part / part, (n - 1) / part % part);
    c_2 > 0 && (c_1 * c_1).checked_sub(4 * c_2).is_some_and(Word::is_square)
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{is_wide_prime, random_bits};

    #[test]
    fn the_proof_by_factors_decides_small_numbers_by_itself() {
        for n in (3..20_000).step_by(2) {
            assert_eq!(proves_by_factors(Modulus::new(n)), is_wide_prime(n), "{n}");
        }
    }

    #[test]
    fn composites_are_rejected_without_an_earlier_test() {
        let built = testkit::wide_pseudoprimes(4).into_iter().map(|primes| primes.iter().product());
        let odd = (65..=128).flat_map(|bits| random_bits(5, bits).take(1)).map(|n| n | 1);
        for n in built.chain(odd).chain(LEAST_PSEUDOPRIMES.map(|(_, n)| n)) {
            assert_eq!(
                [proves(n), proves_by_factors(Modulus::new(n))],
                [is_wide_prime(n); 2],
                "{n}"
            );
        }
    }

    /// No composite that the other tests meet gets as far as this criterion.
    #[test]
    fn two_factors_that_are_one_modulo_the_part_are_found() {
        for part in [30u128, 1 << 20, 6_000_000_000_000] {
            let root = part.isqrt() - 1;
            for (a, b) in [(1, 1), (1, part - 2), (3, 7), (root, root)] {
                assert!(has_two_factors((a * part + 1) * (b * part + 1), part), "{part} {a} {b}");
            }
            let numbers = (1..300).chain(part * part - 300..part * part).map(|c| c * part + 1);
            assert!(numbers.filter(|&n| is_wide_prime(n)).all(|p| !has_two_factors(p, part)));
        }
    }
}
