//! Factorisation of every `u64`; and in [`wide`], of every `u128`, with proofs of primality.
//!
//! Trial division takes the small factors, and below 2^32 all of them. What is left is split by
//! Pollard-Brent if it is small, and by elliptic curves if not. Nothing is random, so a number
//! always takes the same path.
//! The examples of single items assume `use factor::*`.
//!
//! ```
//! assert_eq!(*factor::factorize(360), [(2, 3), (3, 2), (5, 1)]);
//! assert_eq!(factor::divisors(28), [1, 2, 4, 7, 14, 28]);
//! ```

#![forbid(unsafe_code)]

mod ecm;
mod factors;
mod masks;
mod rho;
mod sieve;
mod small_primes;
mod trial;
pub mod wide;

pub use factors::Factors;
use primality::montgomery::{Modulus, Word};
use support::simd::Simd;
use trial::TRIAL_LIMIT;

/// Below this, Pollard-Brent is faster than curves, which also tend to find both factors at once.
const CURVES_FROM: u64 = 1 << 38;

/// The primes that divide `n`, ascending, with their exponents. 0 and 1 have none.
///
/// ```
/// # use factor::*;
/// let factors = factorize(u64::MAX - 1);
/// assert_eq!(factors.first(), Some(&(2, 1)));
/// assert_eq!(factors.iter().map(|&(p, e)| p.pow(e)).product::<u64>(), u64::MAX - 1);
/// ```
#[inline]
pub fn factorize(n: u64) -> Factors {
    let mut factors = Factors::default();
    let rest = trial::remove_small_factors(n.max(1), &mut factors, Simd::best());
    if rest > 1 {
        add_large(rest, 1, &mut factors);
    }
    factors
}

/// The divisors of `n`, ascending. For 0, which every number divides, the list is empty.
///
/// ```
/// # use factor::*;
/// assert_eq!(divisors(12), [1, 2, 3, 4, 6, 12]);
/// ```
pub fn divisors(n: u64) -> Vec<u64> {
    let mut divisors = Vec::from_iter((n > 0).then_some(1));
    for &(p, exponent) in &factorize(n) {
        for lower in 0..divisors.len() * exponent as usize {
            divisors.push(divisors[lower] * p);
        }
    }
    divisors.sort_unstable();
    divisors
}

/// Adds the factors of `n` to the power `exponent`. It has none up to `TRIAL_LIMIT`.
fn add_large(n: u64, exponent: u32, factors: &mut Factors) {
    if n < TRIAL_LIMIT * TRIAL_LIMIT || primality::is_prime(n) {
        return factors.insert(n, exponent);
    }
    // Curves cannot split a prime's square: they find both of its factors together.
    let root = n.isqrt();
    if root * root == n {
        return add_large(root, 2 * exponent, factors);
    }
    // The first two give up after a fixed effort, and the last always succeeds.
    let modulus = Modulus::new(n);
    let divisor = (n >= CURVES_FROM).then(|| ecm::split(modulus)).flatten();
    let divisor = divisor.or_else(|| rho::split(modulus)).or_else(|| trialdiv::smallest_factor(n));
    let divisor = divisor.expect("a composite has a factor");
    add_large(divisor, exponent, factors);
    add_large(n / divisor, exponent, factors);
}

/// The greatest common divisor of `a` and an odd `n`, by Stein's algorithm. It is in the inner
/// loops of splitting, where the divisions of `diophantine::gcd` would be slower.
fn gcd<W: Word>(mut a: W, mut n: W) -> W {
    while a != W::ZERO {
        a = a >> a.trailing_zeros();
        (a, n) = (a.max(n) - a.min(n), a.min(n));
    }
    n
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `factorize` would hide a broken method behind the next one.
    #[test]
    fn each_method_splits_semiprimes_by_itself() {
        let primes = |seed, bits: u32| {
            testkit::random(seed).map(move |r| testkit::prime_from((r | 1 << 63) >> (64 - bits)))
        };
        for (small, large) in [(12, 50), (20, 20), (26, 36), (32, 32)] {
            for (p, q) in primes(1, small).zip(primes(2, large)).take(100).filter(|(p, q)| p != q) {
                for divisor in [ecm::split(Modulus::new(p * q)), rho::split(Modulus::new(p * q))] {
                    assert!(divisor == Some(p) || divisor == Some(q), "{p} {q}");
                }
            }
        }
    }
}
