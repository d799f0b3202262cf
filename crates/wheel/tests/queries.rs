//! The nth prime, bounds and estimates, and the table.

use testkit::{Magnitude, PI_OF_POWERS_OF_TEN, check, primes_up_to};
use wheel::*;

/// π(2^64), as OEIS A007053 has it.
const PRIMES_IN_U64: u64 = 425_656_284_035_217_743;

/// The 10^n-th prime (OEIS A006988).
const NTH_OF_POWERS_OF_TEN: [u64; 18] = [
    2,
    29,
    541,
    7_919,
    104_729,
    1_299_709,
    15_485_863,
    179_424_673,
    2_038_074_743,
    22_801_763_489,
    252_097_800_623,
    2_760_727_302_517,
    29_996_224_275_833,
    323_780_508_946_331,
    3_475_385_758_524_527,
    37_124_508_045_065_437,
    394_906_913_903_735_329,
    4_185_296_581_467_695_669,
];

#[test]
fn nth_prime_matches_published_values() {
    for (power, &prime) in NTH_OF_POWERS_OF_TEN[..=8].iter().enumerate() {
        assert_eq!(nth_prime(10u64.pow(power as u32)), Some(prime));
    }
}

#[test]
fn nth_prime_after_matches_a_walk() {
    check(
        200,
        (|Magnitude::<64>(after), Magnitude::<15>(n)| {
            let mut above = (after..=u64::MAX).skip(1).filter(|&n| testkit::is_prime(n));
            let walked = n.checked_sub(1).and_then(|skip| above.nth(skip as usize));
            assert_eq!(nth_prime_after(n, after), walked);
        }) as fn(_, _),
    );
}

#[test]
fn nth_prime_at_the_end_of_u64() {
    let top = testkit::primes_between(u64::MAX - 300_000, u64::MAX);
    assert_eq!(nth_prime(PRIMES_IN_U64), top.last().copied());
    assert_eq!(nth_prime(PRIMES_IN_U64 + 1 - top.len() as u64), Some(top[0]));
    assert_eq!(nth_prime_after(PRIMES_IN_U64 - 4, 7), top.last().copied());
    assert_eq!(nth_prime_after(top.len() as u64 - 1, top[0]), top.last().copied());
    assert_eq!(nth_prime_after(top.len() as u64, top[0]), None);
    assert_eq!(
        (nth_prime(0), nth_prime(PRIMES_IN_U64 + 1), nth_prime_after(PRIMES_IN_U64, 2)),
        (None, None, None)
    );
}

#[test]
fn long_the_bounds_hold_on_both_sides_of_every_step() {
    let around = |low: u64, high: u64| (count(..low) + 1..).zip(primes(low..high));
    for (n, p) in around(0, 20_000_000).chain(around(2_950_000_000, 2_960_000_000)) {
        assert!(
            prime_count_bounds(p).contains(&n) && prime_count_bounds(p - 1).contains(&(n - 1)),
            "{p}"
        );
        assert!(n > 40_000 && n % 997 != 0 || nth_prime_bounds(n).unwrap().contains(&p), "{p}");
    }
    assert_eq!((prime_count_bounds(0), prime_count_estimate(0)), (0..=0, 0));
    assert!(prime_count_bounds(u64::MAX).contains(&PRIMES_IN_U64));
    assert!(nth_prime_bounds(PRIMES_IN_U64).unwrap().contains(&(u64::MAX - 58)));
    assert_eq!((nth_prime_bounds(0), nth_prime_estimate(PRIMES_IN_U64 + 1)), (None, None));
}

#[test]
fn bounds_and_estimates_are_close_to_published_values() {
    for (power, pi) in (0..).zip(PI_OF_POWERS_OF_TEN) {
        let (x, bounds) = (10u64.pow(power), prime_count_bounds(10u64.pow(power)));
        assert!(bounds.contains(&pi) && (power < 10 || bounds.end() - bounds.start() < pi / 1_000));
        assert!(prime_count_estimate(x).abs_diff(pi) <= x.isqrt() / 20 + 1, "{x}");
    }
    for (power, prime) in (0..).zip(NTH_OF_POWERS_OF_TEN) {
        assert!(nth_prime_bounds(10u64.pow(power)).unwrap().contains(&prime));
        assert!(
            nth_prime_estimate(10u64.pow(power)).unwrap().abs_diff(prime) <= 2 * prime.isqrt(),
            "{prime}"
        );
    }
}

#[test]
fn the_table_answers_up_to_its_limit_and_no_further() {
    let all = primes_up_to(1 << 23);
    let property = |limit: u64| {
        let (table, primes) =
            (PrimeTable::new(limit).unwrap(), &all[..all.partition_point(|&p| p <= limit)]);
        for n in (0..=limit.min(4_000)).chain(limit.saturating_sub(4_000)..=limit) {
            assert_eq!(table.is_prime(n), Some(primes.binary_search(&n).is_ok()), "{n}");
            assert_eq!(
                table.prime_count(n),
                Some(primes.partition_point(|&p| p <= n) as u64),
                "{n}"
            );
        }
        assert!((1..).map_while(|n| table.nth_prime(n)).eq(primes.iter().copied()));
        assert!(table.primes(..).unwrap().eq(primes.iter().copied()));
        assert!(table.primes(..).unwrap().rev().eq(primes.iter().rev().copied()));
        let middle = limit / 3..limit - limit / 3;
        assert!(
            table
                .primes(middle.clone())
                .unwrap()
                .eq(primes.iter().copied().filter(|p| middle.contains(p)))
        );
        assert_eq!((table.is_prime(limit + 1), table.prime_count(u64::MAX)), (None, None));
        assert_eq!((table.nth_prime(0), table.nth_prime(u64::MAX)), (None, None));
        assert!(table.primes(..=limit + 1).is_none() && table.primes(limit + 1..).is_none());
    };
    (0..250)
        .chain(1_675..1_690)
        .chain(testkit::random(1).take(12).map(|r| r >> 41))
        .for_each(property);
}
