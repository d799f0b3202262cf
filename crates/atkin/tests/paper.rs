//! The statements and algorithms of §3, and their errata.

use atkin::paper::{index_sieve_of_atkin, sieve_of_atkin};
use testkit::{is_prime, primes_up_to};

fn is_square_free(n: i64) -> bool {
    (2..=n.isqrt()).all(|d| n % (d * d) != 0)
}

fn has_odd_solutions(solves: impl Fn(i64, i64) -> bool) -> bool {
    (0..60).flat_map(|x| (0..60).map(move |y| (x, y))).filter(|&(x, y)| solves(x, y)).count() % 2
        == 1
}

#[test]
fn proposition_3_1() {
    for n in (4..3_000).filter(|&n| is_square_free(n)) {
        let a = n % 4 == 1 && has_odd_solutions(|x, y| n == 4 * x * x + y * y);
        let b = n % 12 == 7 && has_odd_solutions(|x, y| n == 3 * x * x + y * y);
        let c = n % 12 == 11 && has_odd_solutions(|x, y| x > y && n == 3 * x * x - y * y);
        assert_eq!(a || b || c, is_prime(n as u64), "{n}");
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
    for k in 1..1_500 {
        assert_eq!(meets_corollary_3_2(k), is_prime(2 * k as u64 + 3), "{k}");
    }
}

#[test]
fn erratum_corollary_3_2_misses_the_prime_3() {
    assert!(!meets_corollary_3_2(0));
    assert_eq!(index_sieve_of_atkin(3), Ok(vec![2, 3]));
}

/// The printed cells, for y from 0 to 11: `a` is 4x² + y², `b` is 3x² + y², `c` is 3x² − y².
#[test]
fn remark_3_1_and_table_3_1() {
    let printed = [
        "- ac - - - ac - ac - - - ac",
        "- a bc a bc a - a bc a bc a",
        "- ac - a - ac - ac - a - ac",
        "- a bc - bc a - a bc - bc a",
        "- ac - a - ac - ac - a - ac",
        "- a bc a bc a - a bc a bc a",
    ];
    for x in 0..12i64 {
        let cell = |y: i64| {
            let cases = [
                ('a', matches!((4 * x * x + y * y) % 12, 1 | 5)),
                ('b', (3 * x * x + y * y) % 12 == 7),
                ('c', (3 * x * x - y * y).rem_euclid(12) == 11),
            ];
            let cell: String =
                cases.into_iter().filter_map(|(name, holds)| holds.then_some(name)).collect();
            if cell.is_empty() { "-".into() } else { cell }
        };
        // The printed rows 6 to 11 repeat the rows 0 to 5.
        assert_eq!((0..12).map(cell).collect::<Vec<_>>().join(" "), printed[x as usize % 6]);
    }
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
fn erratum_3_2_the_sieve_is_addressed_by_index() {
    assert_eq!(index_sieve_of_atkin(7), Ok(primes_up_to(7)));
}

#[test]
fn erratum_3_2_the_third_case_is_bounded_by_the_last_index() {
    assert_eq!(index_sieve_of_atkin(19), Ok(primes_up_to(19)));
}

#[test]
fn a_limit_beyond_memory_is_refused() {
    for limit in [1 << 50, u64::MAX] {
        assert!(sieve_of_atkin(limit).is_err() && index_sieve_of_atkin(limit).is_err());
    }
}
