//! Factorisations are checked by multiplying them out.

use factor::{divisors, factorize};
use testkit::{Magnitude, check, is_prime, prime_from};

fn assert_factors(n: u64) {
    let factors = factorize(n);
    assert!(factors.is_sorted_by(|a, b| a.0 < b.0), "{n}");
    assert!(factors.iter().all(|&(p, exponent)| is_prime(p) && exponent > 0), "{n}");
    assert_eq!(factors.into_iter().map(|(p, exponent)| p.pow(exponent)).product::<u64>(), n.max(1));
}

#[test]
fn long_both_ends_of_u64() {
    (0..100_000).chain(u64::MAX - 20_000..=u64::MAX).for_each(assert_factors);
    assert_factors(614_889_782_588_491_410); // the first fifteen primes
}

#[test]
fn every_magnitude() {
    check(30_000, (|Magnitude(n): Magnitude| assert_factors(n)) as fn(_));
}

#[test]
fn powers_and_products_of_close_primes() {
    check(
        3_000,
        (|Magnitude::<32>(p), Magnitude::<32>(q)| {
            let (p, q) = (prime_from(p), prime_from(q));
            let powers = (1..64).map_while(|exponent| p.checked_pow(exponent));
            let cofactors = [1, q, prime_from(p + 1), q.saturating_mul(q)];
            powers
                .flat_map(|power| cofactors.map(|other| power.checked_mul(other)))
                .flatten()
                .for_each(assert_factors);
        }) as fn(_, _),
    );
    assert_eq!(*factorize(4_294_967_291u64.pow(2)), [(4_294_967_291, 2)]);
    assert_eq!(*factorize(2_642_239u64.pow(3)), [(2_642_239, 3)]);
}

#[test]
fn divisors_are_those_that_divide() {
    for n in 0..2_000 {
        assert_eq!(divisors(n), (1..=n).filter(|d| n % d == 0).collect::<Vec<_>>());
    }
    assert_eq!(divisors(18_401_055_938_125_660_800).len(), 184_320);
}
