//! Each vector test against its scalar one, in the model and in the CPU's own lanes. The whole test
//! would hide a half that passed too many numbers.

use super::{Lanes, Model, narrow, native, wide};
use crate::{fermat, lucas, montgomery::Modulus, open::bits, screen};
use testkit::{Magnitude, Wide, check};

/// Compares on the `numbers` that trial division would leave, repeated to fill the lanes.
fn compare(numbers: impl Iterator<Item = u64> + Clone) {
    compare_in(Model, numbers.clone());
    native().inspect(|&cpu| compare_in(cpu, numbers));
}

fn compare_in(cpu: impl Lanes, numbers: impl Iterator<Item = u64>) {
    let mut open = numbers.filter(|&n| n > 100 && testkit::gcd(n, 2310) == 1);
    while let Some(first) = open.next() {
        let group: [u64; 96] = core::array::from_fn(|i| match i {
            0 => first,
            _ => open.next().unwrap_or(first),
        });
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                narrow::screen::<3, 99>(cpu, lanes),
                bits(lanes.map(|n| !screen::divides::<3, 99>(n)))
            );
        }
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                narrow::fermat(cpu, lanes),
                bits(fermat::passes(lanes.map(Modulus::new))),
                "{lanes:?}"
            );
        }
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                narrow::lucas(cpu, lanes),
                bits(lucas::passes(lanes.map(Modulus::new))),
                "{lanes:?}"
            );
        }
    }
}

/// Without this, a broken detection would pass the other tests by skipping them.
#[test]
#[cfg(target_arch = "x86_64")]
fn the_vectors_are_found_where_the_cpu_has_them() {
    extern crate std;
    use std::arch::is_x86_feature_detected as has;
    let present = has!("avx512f") && has!("avx512dq") && has!("avx512ifma");
    assert_eq!(native().is_some(), present);
    if !present {
        testkit::note_unchecked("the instructions of AVX-512 IFMA, for which a model stands in");
    }
}

#[test]
fn long_agrees_on_the_small_pseudoprimes_and_at_the_limbs_ends() {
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
fn long_agrees_beside_every_power_of_two() {
    let multiples = (1..200u64).flat_map(|k| (1..64).filter_map(move |s| k.checked_mul(1 << s)));
    compare(multiples.flat_map(|even| [even - 1, even + 1]));
}

/// As [`compare`], for numbers of any size, which take two limbs or three.
fn compare_wide(numbers: impl Iterator<Item = u128> + Clone) {
    compare_wide_in(Model, numbers.clone());
    native().inspect(|&cpu| compare_wide_in(cpu, numbers));
}

fn compare_wide_in(cpu: impl Lanes, numbers: impl Iterator<Item = u128>) {
    let is_open = |&n: &u128| n > 100 && testkit::gcd((n % 2310) as u64, 2310) == 1;
    let mut open = numbers.filter(is_open);
    while let Some(first) = open.next() {
        let group: [u128; 96] =
            core::array::from_fn(|i| if i == 0 { first } else { open.next().unwrap_or(first) });
        for &lanes in group.as_chunks().0 {
            let is_rough =
                |n: u128| screen::PRIMES[3..].iter().all(|&p| !n.is_multiple_of(p.into()));
            assert_eq!(wide::screen::<3, 128>(cpu, lanes), bits(lanes.map(is_rough)), "{lanes:?}");
        }
        for &lanes in group.as_chunks().0 {
            let expected = bits(fermat::passes(lanes.map(Modulus::new)));
            assert_eq!(wide::fermat(cpu, lanes), expected, "{lanes:?}");
        }
        for &lanes in group.as_chunks().0 {
            let expected = bits(lucas::passes(lanes.map(Modulus::new)));
            assert_eq!(wide::lucas(cpu, lanes), expected, "{lanes:?}");
        }
    }
}

#[test]
fn long_wide_lanes_agree_on_the_small_pseudoprimes_and_beside_every_power_of_two() {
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
