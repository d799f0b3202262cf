//! Finding one divisor of a composite above 2^64 that has no small factor.

use super::trial::TRIAL_LIMIT;
use crate::sieve::{Congruence, Sieve};
use crate::{by_curves_in_lanes, ecm, gcd, lanes, rho};
use modular::{Modulus, lanes::WideLanes};
use support::simd::Simd;

/// Pollard-Brent goes this far, which finds most factors of 14 bits.
const RHO_LAP: u32 = 128;

/// `n` as a root and an exponent above 1, if it is a power. No sieve splits a prime's power.
pub(super) fn as_power(n: u128) -> Option<(u128, u32)> {
    const { assert!(13 * TRIAL_LIMIT.ilog2() >= u128::BITS) };
    let root = |exponent: u32| match exponent {
        2 => n.isqrt(),
        // A root below 2^43 is within a tenth of its float.
        _ => (n as f64).powf(1.0 / f64::from(exponent)).round() as u128,
    };
    let mut roots = [2, 3, 5, 7, 11].into_iter().map(|exponent| (root(exponent), exponent));
    roots.find(|&(root, exponent)| root.checked_pow(exponent) == Some(n))
}

/// A proper divisor of `n`, if it has a small factor.
pub(super) fn quickly(n: u128) -> Option<u128> {
    let modulus = Modulus::new(n);
    match lanes() {
        Some(cpu) => quickly_in_lanes(cpu, modulus),
        None => rho::attempt(modulus, 1, RHO_LAP)
            .or_else(|| ecm::split(modulus, bounds().take(curves_before_sieving(n)))),
    }
}

/// Eight curves in lanes take about as long as one without. Up to 76 bits they then beat the sieve.
fn quickly_in_lanes(cpu: impl WideLanes, modulus: Modulus<u128>) -> Option<u128> {
    match modulus.n >> 76 {
        0 => by_curves_in_lanes(cpu, modulus),
        _ => ecm::split_in_lanes(cpu, modulus, bounds().take(curves_before_sieving(modulus.n))),
    }
}

/// A proper divisor of `n`, which is no power.
pub(super) fn surely(n: u128) -> u128 {
    // The sieve has never been seen to give up. If it does, more curves follow, and trial division
    // after them always succeeds.
    by_sieve(n, Simd::best())
        .or_else(|| by_long_curves(n))
        .or_else(|| by_trial_division(n))
        .expect("a composite has a factor")
}

fn by_sieve(n: u128, simd: Simd) -> Option<u128> {
    let m = Modulus::new(n);
    let (scale, sieve) = (m.scale(), Sieve::new(&[n as u64, (n >> 64) as u64], simd));
    let times = |product: u128, factor: u128| m.mul(product, m.mul(factor, scale));
    let divisor = |Congruence { x, y }| {
        let roots = x.iter().map(|root| (root.high << 64 | i128::from(root.low)).unsigned_abs());
        let (x, y) = (roots.fold(m.one, times), y.into_iter().map(u128::from).fold(m.one, times));
        debug_assert_eq!(m.mul(x, x), m.mul(y, y));
        Some(gcd(m.sub(x, y), n)).filter(|&divisor| divisor != 1 && divisor != n)
    };
    sieve.map_or_else(|small| Some(small.into()), |sieve| sieve.find(divisor))
}

fn by_long_curves(n: u128) -> Option<u128> {
    ecm::split(Modulus::new(n), std::iter::repeat_n(11_000, 10_000))
}

fn by_trial_division(n: u128) -> Option<u128> {
    (TRIAL_LIMIT.into()..).find(|&divisor| n.is_multiple_of(divisor))
}

/// The stage-one bounds of the curves. They rise, since most factors are small.
fn bounds() -> impl Iterator<Item = u64> {
    (1..).map(|curve| 20 + 24 * curve)
}

/// Together these take about a fifth of the sieve's time, which doubles with every ten bits.
fn curves_before_sieving(n: u128) -> usize {
    (1.3 * 2f64.powf(f64::from(n.ilog2() - 64) / 17.0)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{random_bits, wide_prime_up_to};

    fn assert_splits(sizes: &[(u32, u32)], each: usize, split: impl Fn(u128) -> Option<u128>) {
        for &(small, large) in sizes {
            let pairs = random_bits(1, small).zip(random_bits(2, large)).take(each);
            for [p, q] in pairs.map(|(p, q)| [p, q].map(wide_prime_up_to)) {
                assert!(split(p * q).is_some_and(|found| found == p || found == q), "{p} {q}");
            }
        }
    }

    /// A factorisation would hide a broken method behind the next one.
    #[test]
    fn each_method_splits_semiprimes_by_itself() {
        let by_rho = |n| rho::attempt(Modulus::new(n), 1, 1 << 16);
        assert_splits(&[(12, 116), (24, 60)], 20, by_rho);
        let by_curves = |n| ecm::split(Modulus::new(n), bounds().take(200));
        assert_splits(&[(20, 108), (33, 33), (38, 90)], 10, by_curves);
        let in_lanes = |n| quickly_in_lanes(modular::lanes::WIDE_MODEL, Modulus::new(n));
        assert_splits(&[(16, 70), (24, 104), (34, 34)], 10, in_lanes);
        for simd in Simd::supported() {
            assert_splits(&[(12, 60), (33, 33), (20, 60), (48, 48)], 10, |n| by_sieve(n, simd));
        }
        assert_splits(&[(40, 88), (50, 50)], 3, by_long_curves);
        assert_splits(&[(12, 116), (18, 60)], 3, by_trial_division);
    }

    #[test]
    fn long_the_sieve_splits_semiprimes_of_every_size() {
        let sizes: Vec<_> = (65..=128).map(|bits: u32| (bits / 2, bits.div_ceil(2))).collect();
        assert_splits(&sizes, 8, |n| by_sieve(n, Simd::best()));
    }

    #[test]
    fn powers_are_found_and_their_neighbours_are_not() {
        for exponent in [2, 3, 5, 7, 11] {
            let roots = (11..=128 / exponent).flat_map(|bits| random_bits(3, bits).take(3));
            for root in roots.map(wide_prime_up_to) {
                let power = root.pow(exponent);
                assert_eq!([power, power - 2].map(as_power), [Some((root, exponent)), None]);
            }
        }
    }
}
