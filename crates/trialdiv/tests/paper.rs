//! The algorithms of §2.4, and Proposition 2-5 with its erratum.

use oddindex::{Family, Index};
use trialdiv::paper::{index_prime_enumeration, prime_enumeration};

#[test]
fn algorithm_2_4_1() {
    testkit::check_enumerator(|limit| prime_enumeration(limit).unwrap());
}

#[test]
fn algorithm_2_4_2() {
    testkit::check_enumerator(|limit| index_prime_enumeration(limit).unwrap());
}

#[test]
fn remark_2_4_2() {
    for t in 0..100 {
        let indices =
            [3 * (2 * t + 1) - 1, 3 * (2 * t + 1) + 1, 3 * (2 * t + 2) - 1, 3 * (2 * t + 2) + 1];
        let g = |k: i64| {
            let k = Index::new(k as u64).unwrap();
            Family::of(k).index_residual(k, Index::MIN).unwrap()
        };
        assert_eq!(indices.map(g), [3 * t - 2, 3 * t - 1, 3 * t + 1, 3 * t + 2]);
    }
}

/// The bound counts every divisor up to the root for every candidate.
#[test]
fn proposition_2_5() {
    let primes = prime_enumeration(1_000).unwrap();
    for limit in [10_000u64, 100_000, 1_000_000] {
        let divisors = |n: u64| primes.partition_point(|&p| p * p <= n) as f64;
        let (n, tests) = (limit as f64, (7..=limit).map(divisors).sum::<f64>());
        assert!((1.0..2.0).contains(&(tests / (n.powf(1.5) / n.ln()))));
        assert!((2.0..3.0).contains(&(divisors(limit) / (n.sqrt() / n.ln()))));
    }
}

#[test]
fn erratum_proposition_2_5_the_list_of_primes_outgrows_the_stated_space() {
    for limit in [10_000u64, 1_000_000] {
        let (n, len) = (limit as f64, prime_enumeration(limit).unwrap().len() as f64);
        assert!((1.0..1.2).contains(&(len / (n / n.ln()))));
    }
}

#[test]
fn a_limit_beyond_memory_is_refused() {
    for limit in [1 << 52, u64::MAX] {
        assert!(prime_enumeration(limit).is_err() && index_prime_enumeration(limit).is_err());
    }
}
