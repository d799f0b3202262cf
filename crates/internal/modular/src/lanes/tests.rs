//! Each vector test against its scalar one, in the model and in the CPU's own lanes. The whole test
//! would hide a half that passed too many numbers.

use super::{Doubled, EightLanes, NARROW_MODEL, WIDE_MODEL, bits, ladders, native, native_narrow};
use crate::{Modulus, Word, fermat, lucas};
use testkit::{Magnitude, Wide, check};

/// Compares on the `numbers` that trial division would leave, repeated to fill the lanes.
fn compare<W: Word>(numbers: impl Iterator<Item = W> + Clone) {
    compare_in(WIDE_MODEL, numbers.clone());
    native().inspect(|&cpu| compare_in(cpu, numbers.clone()));
    let short = numbers.filter(|&n| W::BITS > 64 && n.into() >> ladders::MOST_NARROW_BITS == 0);
    compare_in(Doubled(NARROW_MODEL), short.clone().take(2_000));
    native_narrow().inspect(|&cpu| compare_in(Doubled(cpu), short));
}

fn compare_in<W: Word>(cpu: impl EightLanes, numbers: impl Iterator<Item = W>) {
    let mut open =
        numbers.filter(|&n| n > 100.into() && testkit::gcd(n.congruent(2310), 2310) == 1);
    while let Some(first) = open.next() {
        let group: [W; 48] =
            core::array::from_fn(|i| if i == 0 { first } else { open.next().unwrap_or(first) });
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                ladders::fermat::<_, _, 24, 3>(cpu, lanes),
                bits(fermat::passes(lanes.map(Modulus::new))),
                "{:?}",
                lanes.map(W::into)
            );
        }
        for &lanes in group.as_chunks().0 {
            assert_eq!(
                ladders::lucas::<_, _, 16, 2>(cpu, lanes),
                bits(lucas::passes(lanes.map(Modulus::new))),
                "{:?}",
                lanes.map(W::into)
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
    assert_eq!([native().is_some(), native_narrow().is_some()], [present, has!("avx2")]);
    if !present {
        testkit::note_unchecked("the instructions of AVX-512 IFMA, for which a model stands in");
    }
}

#[test]
fn long_agrees_on_the_small_pseudoprimes_and_at_the_limbs_ends() {
    compare(0..2_000_000u64);
    compare((1u64 << 52) - 50_000..(1 << 52) + 50_000);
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

#[test]
fn long_wide_lanes_agree_on_the_small_pseudoprimes_and_beside_every_power_of_two() {
    compare(0..200_000u128);
    compare((60..128).flat_map(|bits| (1u128 << bits) - 2_000..(1 << bits) + 2_000));
    compare(u128::MAX - 20_000..=u128::MAX);
    let multiples = (1..99u128).flat_map(|k| (1..128).filter_map(move |s| k.checked_mul(1 << s)));
    compare(multiples.flat_map(|even| [even - 1, even + 1]));
}

#[test]
fn wide_lanes_agree_on_mixed_magnitudes() {
    fn property(Wide(a): Wide, Wide(b): Wide) {
        compare((0..300).flat_map(|i| [a.saturating_sub(i), b.saturating_sub(i)]));
    }
    check(300, property as fn(_, _));
}
