//! The single and the batched test, on ordinary numbers and on those built to fool them.

use primality::{is_prime, is_prime_batch, next_prime, prev_prime};
use testkit::{Magnitude, check, is_strong_probable_prime};

fn assert_all_composite(numbers: &[u64]) {
    assert_eq!(numbers.iter().find(|&&n| is_prime(n)), None);
    for factor_bits in [0, 32, 52] {
        assert_eq!(is_prime_batch(numbers).allow_lanes(factor_bits).position(|prime| prime), None);
    }
}

#[test]
fn agrees_with_the_sieve() {
    let numbers: Vec<u64> = (0..=5_000_000).collect();
    let primes = testkit::primes_up_to(5_000_000);
    assert!(numbers.iter().filter(|&&n| is_prime(n)).eq(&primes));
    for factor_bits in [0, 32, 52] {
        let batched = numbers.iter().zip(is_prime_batch(&numbers).allow_lanes(factor_bits));
        assert!(batched.filter_map(|(n, prime)| prime.then_some(n)).eq(&primes));
    }
}

/// A chunk below 2^32 has its own test. These are the composites that fool its three bases.
#[test]
fn a_batch_is_right_on_either_side_of_2_to_the_32() {
    let fooling =
        [25_326_001, 161_304_001, 960_946_321, 1_157_839_381, 3_215_031_751, 3_697_278_427];
    assert_all_composite(&fooling);
    let numbers: Vec<u64> = ((1 << 32) - 10_000..(1 << 32) + 10_000).collect();
    let expected = numbers.iter().map(|&n| testkit::is_prime(n));
    assert!(is_prime_batch(&numbers).allow_lanes(0).eq(expected));
}

#[test]
fn agrees_with_miller_rabin_on_mixed_magnitudes() {
    check(
        500,
        (|starts: Vec<Magnitude>| {
            let numbers: Vec<u64> =
                starts.iter().flat_map(|n| n.0.saturating_sub(9)..=n.0).collect();
            let expected: Vec<bool> = numbers.iter().map(|&n| testkit::is_prime(n)).collect();
            assert_eq!(numbers.iter().map(|&n| is_prime(n)).collect::<Vec<_>>(), expected);
            assert_eq!(is_prime_batch(&numbers).collect::<Vec<_>>(), expected);
            assert_eq!(is_prime_batch(&numbers).allow_lanes(0).collect::<Vec<_>>(), expected);
            assert_eq!(is_prime_batch(&numbers).len(), numbers.len());
            // `for_each` goes by `fold`, here from the middle of a chunk.
            let mut batch = is_prime_batch(&numbers);
            let mut folded: Vec<bool> = batch.by_ref().take(7).collect();
            batch.for_each(|verdict| folded.push(verdict));
            assert_eq!(folded, expected);
        }) as fn(_),
    );
}

#[test]
fn long_rejects_strong_pseudoprimes() {
    // p·(r(p − 1) + 1) is often one.
    let smaller =
        [300, 1 << 16, 1 << 24, 1 << 30, 3_000_000_000u64].into_iter().flat_map(|p| p..p + 100_000);
    let mut fooling: Vec<u64> = smaller
        .filter(|&p| testkit::is_prime(p))
        .flat_map(|p| (2..6).filter_map(move |r| p.checked_mul(r * (p - 1) + 1)))
        .filter(|&n| is_strong_probable_prime(n, 2))
        .collect();
    assert!(fooling.len() > 1_000 && fooling.iter().any(|&n| n > 1 << 63));
    fooling.extend([1_093 * 1_093, 3_511 * 3_511, 341_550_071_728_321, 3_825_123_056_546_413_051]);
    assert_all_composite(&fooling);
}

#[test]
fn long_rejects_carmichael_numbers() {
    let chernick: Vec<u64> = (1..242_000)
        .map(|k| [6 * k + 1, 12 * k + 1, 18 * k + 1])
        .filter(|factors| factors.iter().all(|&p| testkit::is_prime(p)))
        .map(|factors| factors.iter().product())
        .collect();
    assert!(chernick.len() > 1_000);
    assert_all_composite(&chernick);
}

#[test]
fn rejects_prime_squares() {
    let mut roots = testkit::primes_up_to(100_000);
    roots.extend(testkit::primes_between((1 << 32) - 100_000, 1 << 32));
    assert_all_composite(&roots.iter().map(|p| p * p).collect::<Vec<_>>());
}

#[test]
fn neighbours_are_strict() {
    fn property(Magnitude(n): Magnitude) {
        assert_eq!(next_prime(n), (n..=u64::MAX).skip(1).find(|&m| testkit::is_prime(m)));
        assert_eq!(prev_prime(n), (0..n).rev().find(|&m| testkit::is_prime(m)));
    }
    check(2_000, property as fn(_));
    let end_of_the_table = (1 << 20) - 100..(1 << 20) + 100;
    (0..100)
        .chain(end_of_the_table)
        .chain(u64::MAX - 100..=u64::MAX)
        .map(Magnitude)
        .for_each(property);
}

/// It proves the list of pseudoprimes in the test for short numbers complete.
#[test]
#[ignore = "takes minutes"]
fn agrees_with_a_sieve_below_2_to_the_32() {
    const WIDTH: u64 = 1 << 24;
    let divisors = testkit::primes_up_to(1 << 16);
    for low in (1u64 << 17..1 << 32).step_by(WIDTH as usize) {
        let mut is_composite = vec![false; WIDTH as usize];
        for &p in &divisors {
            let multiples = (low.next_multiple_of(p) - low..WIDTH).step_by(p as usize);
            multiples.for_each(|offset| is_composite[offset as usize] = true);
        }
        assert_eq!(
            (low..).zip(is_composite).find(|&(n, composite)| is_prime(n) == composite),
            None
        );
    }
}
