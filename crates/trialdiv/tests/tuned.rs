//! The functions at the crate's root.

use testkit::{Magnitude, PI_OF_POWERS_OF_TEN, check, prime_from, primes_between};
use trialdiv::{is_prime, smallest_factor, smallest_factor_up_to};

#[test]
fn every_form_of_range() {
    testkit::check_range_forms!(trialdiv::count, trialdiv::primes);
}

#[test]
fn long_ranges() {
    assert_eq!(trialdiv::count(..=100_000_000), PI_OF_POWERS_OF_TEN[8]);
    assert!(trialdiv::primes(..=5_000_000).eq(testkit::primes_up_to(5_000_000)));
}

#[test]
fn windows_around_the_squares_where_the_table_ends() {
    for square in [65_521u64.pow(2), 65_537u64.pow(2), 65_521 * 65_537] {
        assert!(trialdiv::primes(square - 500..=square).eq(primes_between(square - 500, square)));
    }
}

#[test]
fn the_smallest_factor_is_the_first_divisor() {
    check(
        3_000,
        (|Magnitude::<38>(n), Magnitude::<20>(limit)| {
            let first = (n > 1).then(|| (2..=n.isqrt()).find(|d| n % d == 0).unwrap_or(n));
            assert_eq!(smallest_factor(n), first);
            assert_eq!(smallest_factor_up_to(n, limit), first.filter(|&p| p <= limit));
            assert_eq!(is_prime(n), testkit::is_prime(n));
        }) as fn(_, _),
    );
    check(
        300,
        (|Magnitude::<22>(p)| {
            let p = prime_from(p);
            assert_eq!(smallest_factor(p * prime_from(u64::MAX / p - 2_000)), Some(p));
        }) as fn(_),
    );
}

#[test]
#[ignore = "takes half a minute"]
fn the_top_of_u64() {
    assert!(trialdiv::primes(u64::MAX - 1_000..).eq(primes_between(u64::MAX - 1_000, u64::MAX)));
    assert_eq!(smallest_factor(4_294_967_291u64.pow(2)), Some(4_294_967_291));
    assert!(is_prime(u64::MAX - 58));
}
