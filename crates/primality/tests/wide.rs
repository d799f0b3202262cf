//! The test of `u128` and its arithmetic, against big integers.

use modular::Modulus;
use num_bigint::BigUint;
use primality::wide::{is_probable_prime, is_probable_prime_batch};
use primality::{Options, Tests};
use testkit::{Wide, check, is_wide_prime, is_wide_strong_probable_prime};

fn assert_verdicts(numbers: &[u128], expected: &[bool]) {
    assert_eq!(numbers.iter().map(|&n| is_probable_prime(n)).collect::<Vec<_>>(), expected);
    assert_eq!(is_probable_prime_batch(numbers).len(), numbers.len());
    for factor_bits in [0, 32, 52] {
        let by = |tests: Tests| is_probable_prime_batch(numbers).by(Options { tests, factor_bits });
        assert_eq!(by(Tests::Both).collect::<Vec<_>>(), expected, "{numbers:?}");
        let apart = by(Tests::Fermat).zip(by(Tests::Lucas)).map(|(first, second)| first && second);
        assert_eq!(apart.collect::<Vec<_>>(), expected, "{numbers:?}");
    }
}

fn assert_agrees(numbers: Vec<u128>) {
    assert_verdicts(&numbers, &numbers.iter().map(|&n| is_wide_prime(n)).collect::<Vec<_>>());
}

fn assert_arithmetic(n: u128, a: u128, b: u128) {
    let (m, big) = (Modulus::new(n), BigUint::from);
    let plain = |residue: u128| big(m.mul(residue, 1));
    let (x, y) = (m.mul(a, m.scale()), m.mul(b, m.scale()));
    assert_eq!(big(m.one), (big(1) << 128) % n, "{n}");
    assert_eq!(plain(m.mul(x, y)), big(a) * b % n, "{n} {a} {b}");
    assert_eq!(plain(m.add(x, y)), (big(a) + b) % n, "{n} {a} {b}");
    assert_eq!(plain(m.sub(x, y)), (big(a) + n - b % n) % n, "{n} {a} {b}");
    assert_eq!(plain(m.mul_add(x, y, m.mul(x, m.scale()))), (big(a) * b + a) % n, "{n} {a} {b}");
    assert_eq!(plain(m.pow(x, b)), big(a).modpow(&big(b), &big(n)), "{n} {a} {b}");
}

#[test]
fn arithmetic_is_that_of_big_integers() {
    fn property(Wide(n): Wide, Wide(a): Wide, Wide(b): Wide) {
        let beside = |power: u128| [1, 3, u128::MAX, u128::MAX - 2].map(|d| power.wrapping_add(d));
        let moduli = [1 << 64, 1 << 104, 1 << 127, 0].into_iter().flat_map(beside).chain([n | 1]);
        for n in moduli.filter(|&n| n > 1) {
            assert_arithmetic(n, a, b);
            assert_arithmetic(n, n - 1, n - 1 - b % 2);
        }
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn agrees_with_miller_rabin_on_mixed_magnitudes() {
    fn property(starts: Vec<Wide>) {
        assert_agrees(starts.iter().flat_map(|n| n.0.saturating_sub(9)..=n.0).collect());
    }
    check(100, property as fn(_));
}

#[test]
fn agrees_with_miller_rabin_where_words_and_limbs_end() {
    for last in [1 << 64, 1 << 100, 1 << 104, 1 << 127, u128::MAX - 1_500] {
        assert_agrees((last - 1_500..=last + 1_500).collect());
    }
}

#[test]
fn rejects_pseudoprimes_and_squares() {
    let mut numbers: Vec<u128> =
        testkit::wide_pseudoprimes(8).iter().map(|factors| factors.iter().product()).collect();
    // The least strong pseudoprimes to the first twelve and thirteen primes.
    numbers.extend([318_665_857_834_031_151_167_461, 3_317_044_064_679_887_385_961_981]);
    assert!(numbers.iter().filter(|&&n| is_wide_strong_probable_prime(n, 2)).count() > 34);
    numbers.extend((33..=64).map(|bits| testkit::wide_prime_up_to(1 << bits).pow(2)));
    assert_verdicts(&numbers, &vec![false; numbers.len()]);
}
