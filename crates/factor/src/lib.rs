//! Factorisation of every `u64`; and in [`wide`], of every `u128`, with proofs of primality.
//! The feature `big` adds a module for larger numbers.
//!
//! Trial division takes the small factors, and below 2^32 all of them. What is left is split by
//! elliptic curves, eight at a time where the CPU has AVX-512 IFMA. Without that, Pollard-Brent
//! splits the small ones. Nothing is random, so a number always takes the same path on one CPU level.
//! The examples of single items assume `use factor::*`.
//!
//! ```
//! assert_eq!(*factor::factorize(360), [(2, 3), (3, 2), (5, 1)]);
//! assert_eq!(factor::divisors(28), [1, 2, 4, 7, 14, 28]);
//! ```

#![forbid(unsafe_code)]

#[cfg(feature = "big")]
pub mod big;
mod ecm;
mod factors;
mod masks;
mod rho;
mod ring;
mod sieve;
mod small_primes;
mod trial;
pub mod wide;

pub use factors::Factors;
use modular::lanes::WideLanes;
use modular::{Modulus, Word};
use support::simd::Simd;
use trial::TRIAL_LIMIT;

/// Below this, Pollard-Brent is faster than single curves, which also tend to find both factors at once.
const CURVES_FROM: u64 = 1 << 38;

/// The stage-one bound of each single curve; the last repeats. Cheap curves go first, since most
/// factors are small.
const BOUNDS: [u64; 6] = [32, 50, 80, 125, 165, 205];
const MOST_CURVES: usize = 100;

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
    let divisor = match lanes() {
        Some(cpu) => by_curves_in_lanes(cpu, modulus),
        None => (n >= CURVES_FROM).then(|| by_single_curves(modulus)).flatten(),
    };
    let divisor = divisor.or_else(|| rho::split(modulus)).or_else(|| trialdiv::smallest_factor(n));
    let divisor = divisor.expect("a composite has a factor");
    add_large(divisor, exponent, factors);
    add_large(n / divisor, exponent, factors);
}

/// The CPU's lanes for curves, if it has them and `ODDPRIMES_SIMD` allows them.
fn lanes() -> Option<impl WideLanes> {
    modular::lanes::native().filter(|_| Simd::best().factor_bits() >= modular::lanes::LIMB)
}

fn by_single_curves(modulus: Modulus) -> Option<u64> {
    ecm::split(modulus, (0..MOST_CURVES).map(|curve| BOUNDS[curve.min(BOUNDS.len() - 1)]))
}

/// One cheap round for a small factor, and then rounds that suit a product of two equal ones.
fn by_curves_in_lanes<W: Word>(cpu: impl WideLanes, modulus: Modulus<W>) -> Option<W> {
    /// The best bound at 40 bits. It doubles with every nine bits.
    const LEAST_BOUND: u64 = 19;
    /// The cheap round's bound. That round is left out where it would cost over half of another.
    const CHEAP_BOUND: u64 = 36;
    let bits = modulus.n.ilog2() + 1;
    let bound = (LEAST_BOUND << (bits.saturating_sub(40) / 9))
        * u64::from(9 + bits.saturating_sub(40) % 9)
        / 9;
    let first = if bound < 2 * CHEAP_BOUND { bound } else { CHEAP_BOUND };
    ecm::split_in_lanes(
        cpu,
        modulus,
        [first].into_iter().chain(std::iter::repeat_n(bound, MOST_CURVES / 8)),
    )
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
                let (modulus, model) = (Modulus::new(p * q), modular::lanes::WIDE_MODEL);
                let in_lanes = by_curves_in_lanes(model, modulus);
                for divisor in [by_single_curves(modulus), in_lanes, rho::split(modulus)] {
                    assert!(divisor == Some(p) || divisor == Some(q), "{p} {q}");
                }
            }
        }
    }
}
