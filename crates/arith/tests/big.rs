//! Factors past 2^128, and what follows from them.

#![cfg(feature = "big")]

use arith::big::{RandomPrimes, divisors, values};
use arith::{Function, Progress};
use big::{BigUint, Natural};
use factor::big::{FactorError, factorize, factorize_within};
use std::time::Duration;
use testkit::big::{carmichael_numbers, is_prime, prime_from, random_number};

fn natural(n: BigUint) -> Natural {
    Natural::new(n).unwrap()
}

/// Checks the product of powers of primes with these (bits, exponent), which ascend.
fn assert_factors(sizes: &[(u64, u32)]) {
    let power = |&(bits, exponent): &(u64, u32)| (prime_from(random_number(bits, bits)), exponent);
    let powers: Vec<(BigUint, u32)> = sizes.iter().map(power).collect();
    let n = natural(powers.iter().map(|(p, exponent)| p.pow(*exponent)).product());
    let expected = powers.into_iter().map(|(p, exponent)| (natural(p), exponent));
    assert!(factorize(&n, &Progress::new()).unwrap().into_iter().eq(expected), "{sizes:?}");
}

#[test]
fn powers_and_repeated_factors_are_found() {
    assert_factors(&[(2, 300)]);
    assert_factors(&[(3, 1), (130, 1)]);
    assert_factors(&[(140, 6)]);
    assert_factors(&[(17, 40), (30, 3), (300, 1)]);
    assert_factors(&[(45, 2), (50, 1)]);
    assert_factors(&[(4, 2), (20, 3), (64, 2), (66, 2)]);
    assert_factors(&Vec::from_iter((18..32).map(|bits| (bits, 1))));
    let carmichael = natural(carmichael_numbers(42).next().unwrap());
    assert_eq!(factorize(&carmichael, &Progress::new()).unwrap().len(), 3);
}

#[test]
fn special_forms_are_factored_far_beyond_the_sieve() {
    let (two, p) = (BigUint::from(2u8), prime_from(random_number(1, 300)));
    let smooth = (1u32..)
        .map(|k| testkit::primes_up_to(140).into_iter().product::<BigUint>() * k + 1u8)
        .find(is_prime);
    let close = prime_from(&p + 1_000_000u32);
    for (n, primes) in [(two.pow(398) - 1u8, 4), (&p * close, 2), (&p * smooth.unwrap(), 2)] {
        let factors = factorize(&natural(n.clone()), &Progress::new()).unwrap();
        assert_eq!(factors.len(), primes);
        assert_eq!(factors.iter().map(|(p, e)| p.big().pow(*e)).product::<BigUint>(), n);
    }
}

#[test]
fn when_the_time_is_up_the_factors_and_the_rest_make_the_number() {
    let unfinished =
        |n: BigUint| match factorize_within(&natural(n), Some(Duration::ZERO), &Progress::new()) {
            Err(FactorError::Unfinished(found)) => found,
            other => panic!("{other:?}"),
        };
    for (bits, is_sieved) in [(120, true), (200, false)] {
        let hard = prime_from(random_number(1, bits)) * prime_from(random_number(2, bits));
        let found = unfinished(hard.pow(2) * 20u8);
        assert_eq!(
            (found.factors.to_string(), &found.rest),
            ("2^2 * 5".into(), &natural(hard.pow(2)))
        );
        assert_eq!((found.is_composite, found.sieve_time.is_some()), (true, is_sieved));
    }
    // 2^127 − 1 divides this one, whose own test is cut short.
    let found = unfinished((BigUint::from(1u8) << (127 * 151u32)) - 1u8);
    assert!(found.factors.iter().any(|(p, _)| *p == Natural::from(u128::MAX / 2)));
    let prime = (BigUint::from(1u8) << 44_497u32) - 1u8;
    let found = unfinished(&prime * 3u8);
    assert!(
        found.rest == natural(prime)
            && found.to_string().contains("found 3, and the untested number")
    );
}

#[test]
fn a_small_least_factor_needs_no_other() {
    let hard = prime_from(random_number(1, 200)) * prime_from(random_number(2, 200));
    let least = values(&[Function::LeastFactor], &natural(hard * 7u8), None, &Progress::new());
    assert_eq!(least.unwrap()[0].to::<i64>(), Some(7));
}

#[test]
fn values_are_those_of_short_numbers_and_multiply_as_they_should() {
    let (progress, p) = (&Progress::new(), prime_from(random_number(1, 140)));
    for n in [0, 1, 2, 30, 360, 9_699_690, u128::MAX] {
        let short = Function::ALL.iter().map(|function| function.at(n).to_string());
        assert!(
            values(Function::ALL, &n.into(), None, progress)
                .unwrap()
                .iter()
                .map(ToString::to_string)
                .eq(short)
        );
    }
    let n = natural(&p * 12u8);
    let expected = [
        (&p - 1u8) * 4u8,
        0u8.into(),
        12u8.into(),
        (&p + 1u8) * 28u8,
        2u8.into(),
        p.clone(),
        3u8.into(),
        4u8.into(),
    ];
    let found = values(Function::ALL, &n, None, progress).unwrap();
    assert!(found.iter().map(|value| value.to_string()).eq(expected.map(|n| n.to_string())));
    let of_twelve = [1u8, 2, 3, 4, 6, 12].map(BigUint::from);
    let expected = of_twelve.clone().into_iter().chain(of_twelve.map(|divisor| divisor * &p));
    assert!(divisors(&n, None, progress).unwrap().into_iter().eq(expected.map(natural)));
    assert_eq!(divisors(&0.into(), None, progress), Ok(Vec::new()));
    let primorial = natural(testkit::primes_up_to(400).into_iter().map(BigUint::from).product());
    assert!(matches!(divisors(&primorial, None, progress), Err(FactorError::OutOfMemory(_))));
}

#[test]
fn random_primes_follow_one_rule_at_every_size() {
    let progress = &Progress::new();
    for bits in [2, 64, 128] {
        let mut primes = RandomPrimes::new(bits, 7).unwrap();
        let mut short = arith::random_primes(bits, 7).unwrap().take(3);
        assert!(short.all(|p| primes.draw(progress) == Ok(p.into())));
    }
    for bits in [129, 192, 193] {
        let mut primes = RandomPrimes::new(bits, 7).unwrap();
        let [one, other] = [(); 2].map(|()| primes.draw(progress).unwrap());
        assert!(one != other && one.bits() == bits && is_prime(&one.big()));
    }
    // The candidates are 2^128 + 1, which is composite, and 2^128 + 51.
    let mut words = [0, 0, 6, 50, 0, 0].into_iter();
    let drawn = RandomPrimes::new(129, 0).unwrap().draw_from(|| words.next().ok_or(()), progress);
    assert_eq!(drawn, Ok(Ok(Natural::from(u128::MAX).checked_add(52).unwrap())));
    assert!([1, 262_145].iter().all(|&bits| RandomPrimes::new(bits, 0).is_err()));
}
