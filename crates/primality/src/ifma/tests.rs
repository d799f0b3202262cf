//! Each vector test against its scalar one, on CPUs that can run it. The whole test would hide a
//! half that passed too many numbers.

use super::Ifma;
use crate::{fermat, lucas, montgomery::Modulus, open::bits, screen};
use testkit::{Magnitude, Wide, check};

/// Compares on the `numbers` that trial division would leave, repeated to fill the lanes.
fn compare(numbers: impl IntoIterator<Item = u64>) {
    let Some(ifma) = Ifma::detect() else { return };
    let mut open = numbers.into_iter().filter(|&n| n > 100 && testkit::gcd(n, 2310) == 1);
    while let Some(first) = open.next() {
        let group: [u64; 96] = core::array::from_fn(|i| match i {
            0 => first,
            _ => open.next().unwrap_or(first),
        });
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                ifma.screen::<3, 99>(lanes),
                bits(lanes.map(|n| !screen::divides::<3, 99>(n)))
            );
        }
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                ifma.fermat(lanes),
                bits(fermat::passes(lanes.map(Modulus::new))),
                "{lanes:?}"
            );
        }
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                ifma.lucas(lanes),
                bits(lucas::passes(lanes.map(Modulus::new))),
                "{lanes:?}"
            );
        }
    }
}

/// Without this, a broken detection would pass the other tests by skipping them.
#[test]
fn the_vectors_are_found_where_the_cpu_has_them() {
    extern crate std;
    use std::arch::is_x86_feature_detected as has;
    let present = has!("avx512f") && has!("avx512dq") && has!("avx512ifma");
    assert_eq!(Ifma::detect().is_some(), present);
    if !present {
        testkit::note_unchecked("the primality tests that use AVX-512 IFMA");
    }
}

#[test]
fn agrees_on_the_small_pseudoprimes_and_at_the_limbs_ends() {
    compare(0..2_000_000);
    compare((1 << 52) - 50_000..(1 << 52) + 50_000);
    compare(u64::MAX - 100_000..=u64::MAX);
}

#[test]
fn agrees_on_mixed_magnitudes() {
    fn property(Magnitude(a): Magnitude, Magnitude(b): Magnitude) {
        compare((0..300).flat_map(|i| [a.saturating_sub(i), b.saturating_sub(i)]));
    }
    check(1_000, property as fn(_, _));
}

#[test]
fn agrees_beside_every_power_of_two() {
    let multiples = (1..200u64).flat_map(|k| (1..64).filter_map(move |s| k.checked_mul(1 << s)));
    compare(multiples.flat_map(|even| [even - 1, even + 1]));
}

/// As [`compare`], for numbers of any size, which take two limbs or three.
fn compare_wide(numbers: impl IntoIterator<Item = u128>) {
    let Some(ifma) = Ifma::detect() else { return };
    let is_open = |&n: &u128| n > 100 && testkit::gcd((n % 2310) as u64, 2310) == 1;
    let mut open = numbers.into_iter().filter(is_open);
    while let Some(first) = open.next() {
        let group: [u128; 48] =
            core::array::from_fn(|i| if i == 0 { first } else { open.next().unwrap_or(first) });
        for &lanes in group.as_chunks().0 {
            let expected = bits(fermat::passes(lanes.map(Modulus::new)));
            assert_eq!(ifma.wide_fermat(lanes), expected, "{lanes:?}");
        }
        for &lanes in group.as_chunks().0 {
            let expected = bits(lucas::passes(lanes.map(Modulus::new)));
            assert_eq!(ifma.wide_lucas(lanes), expected, "{lanes:?}");
        }
    }
}

#[test]
fn wide_lanes_agree_on_the_small_pseudoprimes_and_beside_every_power_of_two() {
    compare_wide(0..200_000);
    compare_wide((60..128).flat_map(|bits| (1 << bits) - 2_000..(1 << bits) + 2_000));
    compare_wide(u128::MAX - 20_000..=u128::MAX);
    let multiples = (1..99u128).flat_map(|k| (1..128).filter_map(move |s| k.checked_mul(1 << s)));
    compare_wide(multiples.flat_map(|even| [even - 1, even + 1]));
}

#[test]
fn wide_lanes_agree_on_mixed_magnitudes() {
    fn property(Wide(a): Wide, Wide(b): Wide) {
        compare_wide((0..300).flat_map(|i| [a.saturating_sub(i), b.saturating_sub(i)]));
    }
    check(300, property as fn(_, _));
}
