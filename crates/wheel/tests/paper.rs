//! The statements and algorithms of §4 and §7, and the errata of the statements.

use std::collections::BTreeSet;
use testkit::{gcd, is_prime, primes_up_to};
use wheel::paper::{Deflation, index_wheel_sieve, wheel_sieve_reference};
use wheel::{Index, IndexWheel, WheelError};

const P: [u64; 8] = [2, 3, 5, 7, 11, 13, 17, 19];
const DEFLATIONS: [Deflation; 2] = [Deflation::Linear, Deflation::Rescan];

fn primorial(q: usize) -> u64 {
    P[..=q].iter().product()
}

/// W_q, by its definition.
fn number_wheel(q: usize) -> BTreeSet<u64> {
    (1..primorial(q)).filter(|&n| gcd(n, primorial(q)) == 1).collect()
}

/// W_q as the crate turns it.
fn turned_number_wheel(q: usize) -> BTreeSet<u64> {
    IndexWheel::new(q).unwrap().spokes().map(|spoke| spoke.number() % primorial(q)).collect()
}

fn index_wheel(q: usize) -> BTreeSet<u64> {
    IndexWheel::new(q).unwrap().spokes().map(Index::get).collect()
}

/// The rows `0..=last_row` of a wheel, up to `limit`.
fn unrolled(wheel: &BTreeSet<u64>, period: u64, last_row: u64, limit: u64) -> BTreeSet<u64> {
    (0..=last_row)
        .flat_map(|row| wheel.iter().map(move |spoke| spoke + row * period))
        .filter(|&n| n <= limit)
        .collect()
}

fn up_to(wheel: BTreeSet<u64>, limit: u64) -> BTreeSet<u64> {
    wheel.into_iter().filter(|&n| n <= limit).collect()
}

#[test]
fn algorithms_7_1_to_7_5() {
    for deflation in DEFLATIONS {
        testkit::check_enumerator(|limit| index_wheel_sieve(limit, deflation).unwrap());
        testkit::check_enumerator(|limit| wheel_sieve_reference(limit, deflation).unwrap());
    }
}

#[test]
fn a_limit_beyond_memory_is_refused() {
    for (limit, deflation) in
        [(1 << 50, Deflation::Linear), (u64::MAX, Deflation::Linear), (u64::MAX, Deflation::Rescan)]
    {
        assert!(
            index_wheel_sieve(limit, deflation).is_err()
                && wheel_sieve_reference(limit, deflation).is_err()
        );
    }
    assert_eq!(IndexWheel::new(usize::MAX), Err(WheelError::OrderTooLarge(usize::MAX)));
}

#[test]
fn proposition_4_1_1() {
    for q in 0..5 {
        let mut turned = unrolled(&number_wheel(q), primorial(q), P[q + 1] - 1, u64::MAX);
        turned.retain(|n| n % P[q + 1] != 0);
        assert_eq!(turned, turned_number_wheel(q + 1));
    }
}

#[test]
fn proposition_4_1_2() {
    for q in 1..6 {
        assert_eq!(
            number_wheel(q).into_iter().nth(1),
            Some(IndexWheel::new(q).unwrap().next_prime())
        );
        assert_eq!(number_wheel(q).into_iter().nth(1), Some(P[q + 1]));
    }
}

#[test]
fn erratum_proposition_4_1_3_holds_for_every_member_but_1() {
    for (q, p) in P.into_iter().enumerate().take(7) {
        assert!(turned_number_wheel(q).range(..p * p).filter(|&&n| !is_prime(n)).eq(&[1]));
    }
}

/// One turn of Proposition 4-1-4, with `bound` choosing the last row.
fn truncated_turn(q: usize, limit: u64, bound: fn(u64, u64) -> u64) -> BTreeSet<u64> {
    let mut turned =
        unrolled(&number_wheel(q), primorial(q), bound(P[q + 1] - 1, limit / primorial(q)), limit);
    turned.retain(|n| n % P[q + 1] != 0);
    turned
}

#[test]
fn proposition_4_1_4() {
    for (q, limit) in (0..4).flat_map(|q| [10, 29, 100, 211, 3_000].map(|limit| (q, limit))) {
        assert_eq!(truncated_turn(q, limit, u64::min), up_to(turned_number_wheel(q + 1), limit));
    }
    let found =
        P[..=5].iter().copied().chain(up_to(turned_number_wheel(5), 169).into_iter().skip(1));
    assert!(found.eq(primes_up_to(169)));
}

#[test]
fn erratum_proposition_4_1_4_a_maximum_runs_past_the_period() {
    let wheel = up_to(turned_number_wheel(2), 100);
    assert_eq!(truncated_turn(1, 100, u64::max).difference(&wheel).next(), Some(&31));
    assert_eq!(truncated_turn(1, 100, u64::min), wheel);
}

#[test]
fn definition_4_2_and_remark_4_2_1() {
    for q in 0..7 {
        let (wheel, period) = (IndexWheel::new(q).unwrap(), primorial(q) / 2);
        let defined = number_wheel(q).into_iter().skip(1).map(|n| (n - 3) / 2).chain([period - 1]);
        assert!(wheel.spokes().map(Index::get).eq(defined));
        assert_eq!((wheel.order(), wheel.period(), wheel.next_prime()), (q, period, P[q + 1]));
        assert!(
            (0..2_000)
                .all(|k| wheel.contains(Index::new(k).unwrap()) == (gcd(2 * k + 3, period) == 1))
        );
    }
}

/// One turn of Proposition 4-2-3, whose proof has `- 3` where `three` belongs.
fn index_turn(q: usize, k_max: u64, three: i64) -> BTreeSet<u64> {
    let (p, period) = (P[q + 1], primorial(q) / 2);
    let mut turned =
        unrolled(&up_to(index_wheel(q), k_max), period, (p - 1).min(k_max / period), k_max);
    let last =
        (2 * k_max as i64 + three - p as i64).div_euclid(2 * p as i64).min(period as i64 - 1);
    (0..=last).for_each(|y| _ = turned.remove(&((p - 3) / 2 + y as u64 * p)));
    turned
}

#[test]
fn proposition_4_2_1() {
    for q in 0..6 {
        assert_eq!(index_turn(q, 1 << 40, 3), index_wheel(q + 1));
        assert!(
            up_to(index_wheel(q + 1), (P[q + 1].pow(2) - 3) / 2)
                .iter()
                .all(|k| is_prime(2 * k + 3))
        );
    }
}

#[test]
fn remark_4_2_2() {
    let normalizer = diophantine::Normalizer::new(105, 11).unwrap();
    for spoke in index_wheel(3) {
        assert_eq!((2 * (spoke + normalizer.row(spoke - (11 - 3) / 2) * 105) + 3) % 11, 0);
    }
}

#[test]
fn corollary_4_2_2() {
    for q in 0..8 {
        assert_eq!(
            IndexWheel::new(q).unwrap().spokes().len() as u64,
            P[1..=q].iter().map(|p| p - 1).product()
        );
    }
}

#[test]
fn proposition_4_2_3() {
    for (q, k_max) in (0..4).flat_map(|q| (0..300).map(move |k_max| (q, k_max))) {
        assert_eq!(index_turn(q, k_max, 3), up_to(index_wheel(q + 1), k_max));
    }
}

#[test]
fn erratum_proof_of_4_2_3_minus_three_keeps_49() {
    assert!(index_turn(2, 23, -3).contains(&23) && !index_turn(2, 23, 3).contains(&23));
}

/// Turning while p² < N, as printed, stops at 7 for N = 121.
#[test]
fn erratum_stopping_rule_the_square_itself_must_go() {
    let survivors = |turns_for: fn(u64) -> bool| {
        let q = P.iter().rposition(|&p| turns_for(p)).unwrap();
        up_to(turned_number_wheel(q), 121).last().copied()
    };
    assert_eq!(survivors(|p| p * p < 121), Some(121));
    assert_eq!(survivors(|p| p * p <= 121), Some(113));
}

#[test]
fn erratum_7_5_the_squares_of_the_papers_own_primes_do_not_fit() {
    assert!(Index::of(4_294_967_311).unwrap().square().is_err());
    assert!(Index::of(4_294_967_291).unwrap().square().is_ok());
}
