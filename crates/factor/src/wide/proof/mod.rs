//! Proofs of primality above 2^64.
//!
//! Up to about 2^81, strong tests to the first prime bases decide. Beyond, n − 1 and n + 1 are
//! factored side by side, until the factored part F of one passes ∛n. A test then shows that every
//! factor of n is ±1 modulo F, so that a composite n is a product of two such numbers, prime or not.
//! A criterion of Brillhart, Lehmer and Selfridge rules that out. Either side would do, but they are
//! seldom both hard to factor.

mod minus_one;
mod plus_one;

use super::pieces::Pieces;
use crate::small_primes::odd_primes;
use modular::Modulus;

/// Pairs (k, n), where n is the least strong pseudoprime to the first k prime bases (Sorenson and
/// Webster).
const LEAST_PSEUDOPRIMES: [(usize, u128); 2] =
    [(12, 318_665_857_834_031_151_167_461), (13, 3_317_044_064_679_887_385_961_981)];

/// Whether an odd `n` above 41 is prime. It relies on no earlier test.
pub(super) fn proves(n: u128) -> bool {
    let modulus = Modulus::new(n);
    match LEAST_PSEUDOPRIMES.into_iter().find(|&(_, least)| n < least) {
        Some((count, _)) => {
            let mut bases = [2].into_iter().chain(odd_primes()).take(count);
            bases.all(|base| modulus.is_strong(modulus.mul(modulus.scale(), base.into())))
        }
        None => proves_by_factors(modulus),
    }
}

fn proves_by_factors(modulus: Modulus<u128>) -> bool {
    let n = modulus.n;
    let enough = |pieces: &Pieces| {
        let part: u128 = pieces.primes.iter().map(|&(q, exponent)| q.pow(exponent)).product();
        (part.saturating_pow(3) >= n)
            .then(|| (pieces.primes.iter().map(|&(q, _)| q).collect::<Vec<_>>(), part))
    };
    let (mut below, mut above) = (Pieces::new(n - 1), n.checked_add(1).map(Pieces::new));
    loop {
        if let Some((primes, part)) = enough(&below) {
            return minus_one::proves(modulus, primes, part);
        }
        if let Some((primes, part)) = above.as_ref().and_then(enough) {
            if plus_one::proves(modulus, &primes, part) {
                return true;
            }
            above = None;
        }
        let cheaper = above.as_mut().filter(|above| above.next_piece() < below.next_piece());
        cheaper.unwrap_or(&mut below).refine();
    }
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
    fn long_composites_are_rejected_without_an_earlier_test() {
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
}
