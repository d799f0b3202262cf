//! The functions at the crate's root.

use testkit::{Magnitude, PI_OF_POWERS_OF_TEN, check, primes_between};

#[test]
fn every_form_of_range() {
    testkit::check_range_forms!(atkin::count, atkin::primes);
}

#[test]
fn long_ranges() {
    assert_eq!(atkin::count(..=1_000_000_000), PI_OF_POWERS_OF_TEN[9]);
    assert!(atkin::primes(..=20_000_000).eq(testkit::primes_up_to(20_000_000)));
}

#[test]
fn random_windows() {
    check(
        250,
        (|Magnitude::<46>(low), Magnitude::<16>(width)| {
            let expected = primes_between(low, low + width);
            assert_eq!(atkin::count(low..=low + width), expected.len() as u64);
            assert!(atkin::primes(low..=low + width).eq(expected));
        }) as fn(_, _),
    );
}

#[test]
fn multiples_of_large_squares_are_removed() {
    for n in [
        1_000_003u64.pow(2),
        100_003u64.pow(2) * 13,
        10_007u64.pow(2) * 10_009,
        10_009u64.pow(2) * 10_007,
        10_007u64.pow(3),
    ] {
        assert!(atkin::primes(n - 100..n + 100).eq(primes_between(n - 100, n + 99)));
    }
}

/// The window starts on a multiple of 65537², a square that 32 bits cannot hold.
#[test]
fn squares_above_32_bits_remove_only_their_multiples() {
    let low = 232_825 * 65_537u64.pow(2);
    assert_eq!(atkin::count(low..=low + 1_000_000), 28_983);
}

/// Here 3x² passes 2^64.
#[test]
#[ignore = "takes a minute"]
fn the_top_of_u64() {
    assert!(atkin::primes(u64::MAX - 100_000..).eq(primes_between(u64::MAX - 100_000, u64::MAX)));
}
