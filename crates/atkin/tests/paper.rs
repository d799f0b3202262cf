//! The statements and algorithms of §3, and the errata of the statements.

use atkin::paper::{index_sieve_of_atkin, sieve_of_atkin};

fn is_square_free(n: i64) -> bool {
    (2..=n.isqrt()).all(|d| n % (d * d) != 0)
}

fn has_odd_solutions(solves: impl Fn(i64, i64) -> bool) -> bool {
    (0..60).flat_map(|x| (0..60).map(move |y| (x, y))).filter(|&(x, y)| solves(x, y)).count() % 2
        == 1
}

#[test]
fn proposition_3_1() {
    let primes = sieve_of_atkin(3_000).unwrap();
    for n in (4..3_000).filter(|&n| is_square_free(n)) {
        let a = n % 4 == 1 && has_odd_solutions(|x, y| n == 4 * x * x + y * y);
        let b = n % 12 == 7 && has_odd_solutions(|x, y| n == 3 * x * x + y * y);
        let c = n % 12 == 11 && has_odd_solutions(|x, y| x > y && n == 3 * x * x - y * y);
        assert_eq!(a || b || c, primes.contains(&(n as u64)), "{n}");
    }
}

fn meets_corollary_3_2(k: i64) -> bool {
    is_square_free(2 * k + 3)
        && match k % 6 {
            1 | 5 => has_odd_solutions(|x, y| 2 * k == 4 * x * x + y * y - 3),
            2 => has_odd_solutions(|x, y| 2 * k == 3 * x * x + y * y - 3),
            4 => has_odd_solutions(|x, y| y < x && 2 * k == 3 * x * x - y * y - 3),
            _ => false,
        }
}

#[test]
fn corollary_3_2() {
    let primes = index_sieve_of_atkin(3_001).unwrap();
    for k in 1..1_500 {
        assert_eq!(meets_corollary_3_2(k), primes.contains(&(2 * k as u64 + 3)), "{k}");
    }
}

#[test]
fn erratum_corollary_3_2_misses_the_prime_3() {
    assert!(!meets_corollary_3_2(0));
    assert_eq!(index_sieve_of_atkin(3), Ok(vec![2, 3]));
}

#[test]
fn algorithm_3_1() {
    testkit::check_enumerator(|limit| sieve_of_atkin(limit).unwrap());
}

#[test]
fn algorithm_3_2() {
    testkit::check_enumerator(|limit| index_sieve_of_atkin(limit).unwrap());
}

#[test]
fn a_limit_beyond_memory_is_refused() {
    for limit in [1 << 50, u64::MAX] {
        assert!(sieve_of_atkin(limit).is_err() && index_sieve_of_atkin(limit).is_err());
    }
}
