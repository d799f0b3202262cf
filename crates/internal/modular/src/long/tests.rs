//! Each kernel against num-bigint.

use super::ladders::{self, Halved};
use super::montgomery::{Modulus, Words, number_of};
use super::{GoOn, Kernels, MOST_BITS_IN_LANES, spread, spread::Spread, supported_kernels};
use crate::lanes::{NARROW_MODEL, WIDE_MODEL};
use crate::with_modulus;
use num_bigint::BigUint;
use testkit::{Magnitude, big::random_number, check};

const GO_ON: GoOn<'_> = &|| Ok(());

const MODELS: [&dyn Kernels; 2] = [&WIDE_MODEL, &NARROW_MODEL];

fn two_to(exponent: u64) -> BigUint {
    BigUint::from(1u8) << exponent
}

/// Odd numbers of that many `bits`: all ones, nearly all zeros, k·2^m ± 1, and random ones.
fn moduli(bits: u64) -> [BigUint; 8] {
    let proth = random_number(bits, 20) << (bits - 20);
    let random = |seed: u64| random_number(seed, bits) | two_to(0);
    let (ones, zeros) = (two_to(bits) - 1u8, two_to(bits - 1) + 1u8);
    [
        ones.clone(),
        ones - two_to(64),
        zeros,
        &proth + 1u8,
        proth - 1u8,
        random(1),
        random(2),
        random(3),
    ]
}

/// The sizes beside each end of a `limb`, up to `most` limbs.
fn sizes_beside(limb: u64, spare: u64, most: u64) -> impl Iterator<Item = u64> {
    (2..=most).flat_map(move |len| [0, 1, 2].map(|more| len * limb - spare - 1 + more))
}

fn assert_arithmetic<W: Words>(modulus: &Modulus<'_, W>) {
    let n = modulus.number;
    let values = [
        BigUint::ZERO,
        two_to(0),
        n - 1u8,
        n >> 1u8,
        two_to(n.bits() - 1) - 1u8,
        random_number(7, n.bits()) % n,
    ];
    let scale = number_of(modulus.residue(1u8).as_ref());
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        let [x, y] = [a, b].map(|value| modulus.words(value));
        let after = |change: &dyn Fn(&mut W)| {
            let mut out = x.clone();
            change(&mut out);
            assert!(number_of(out.as_ref()) < *n, "{n} {a} {b}");
            number_of(out.as_ref())
        };
        assert_eq!(after(&|out| modulus.mul(out, &x, &y)) * &scale % n, a * b % n, "{n}");
        assert_eq!(after(&|out| modulus.square(out, &y)) * &scale % n, b * b % n, "{n}");
        assert_eq!(after(&|out| modulus.add(out, &y)), (a + b) % n, "{n}");
        assert_eq!(after(&|out| modulus.sub(out, &y)), (a + n - b) % n, "{n}");
        assert_eq!(after(&|out| modulus.double_if(true, out)), a * 2u8 % n, "{n}");
        assert_eq!(after(&|out| modulus.double_if(false, out)), *a, "{n}");
    }
}

#[test]
fn words_multiply_as_num_bigint_does_at_every_length() {
    for n in sizes_beside(64, 0, 18).flat_map(moduli) {
        with_modulus!(&n, modulus => assert_arithmetic(modulus));
        assert_arithmetic(&Modulus::<Vec<u64>>::with(&n, None));
    }
}

fn assert_spread(kernels: &dyn Kernels, n: &BigUint, most_blocks: usize) {
    assert_arithmetic(&Modulus::<Vec<u64>>::with(n, Some(Spread::new(kernels, n, most_blocks))));
}

/// Small blocks bring several levels of splitting to short numbers. Half of the moduli are folded.
#[test]
fn limbs_spread_over_the_lanes_multiply_as_num_bigint_does() {
    fn property(bits: u16, choice: u8, Magnitude(shift): Magnitude<8>) {
        let (bits, most_blocks) = (130 + u64::from(bits % 9_000), 2 + usize::from(choice / 8 % 3));
        let n = &moduli(bits)[usize::from(choice % 8)];
        let folded = (random_number(bits, shift + 1) << bits) + 2 * (choice % 2) - 1u8;
        for n in [n, &folded] {
            supported_kernels().for_each(|kernels| assert_spread(&*kernels, n, most_blocks));
            assert_spread(MODELS[bits as usize % 2], n, most_blocks);
        }
    }
    check(80, property as fn(_, _, _));
}

/// A number of all ones has the largest columns. Each size is the last that some length of limb serves.
#[test]
fn long_no_column_overflows_at_the_end_of_any_length_of_limb() {
    for kernels in supported_kernels() {
        let most_blocks = if kernels.is_wide() { 12 } else { 8 };
        let limb = |bits: u64| spread::limbs_for(&*kernels, bits, most_blocks).0;
        let last = (1_000..1 << 18).filter(|&bits| limb(bits + 1) < limb(bits));
        for bits in last.chain([1 << 18]) {
            let n = two_to(bits) - 3u8;
            let modulus =
                Modulus::<Vec<u64>>::with(&n, Some(Spread::new(&*kernels, &n, most_blocks)));
            let (minus_one, mut square) = (modulus.words(&(&n - 1u8)), modulus.words(&n));
            modulus.square(&mut square, &minus_one);
            assert_eq!(modulus.residue(number_of(&square)), modulus.words(&two_to(0)), "{bits}");
        }
    }
}

/// V(k + 1) and V(k) modulo `n`, by the usual ladder.
fn plain_terms(n: &BigUint, p: u64, k: &BigUint) -> [BigUint; 2] {
    let (mut low, mut high) = (BigUint::from(2u8), BigUint::from(p));
    for bit in (0..k.bits()).rev() {
        let (middle, doubled) = ((&low * &high + n - p) % n, |v: &BigUint| (v * v + n - 2u8) % n);
        (low, high) = if k.bit(bit) { (middle, doubled(&high)) } else { (doubled(&low), middle) };
    }
    [high, low]
}

/// Checks the long loops for moduli of that many `bits`, with exponents of `steps` bits.
fn assert_loops(kernels: &dyn Kernels, bits: u64, steps: u64) {
    let moduli = moduli(bits);
    let exponents = [0, 1, 2, 3, 4, 5, 6, 7].map(|lane| random_number(bits + lane, steps - lane));
    let powers = Vec::from_iter(moduli.iter().zip(&exponents).map(|(n, e)| two_to(1).modpow(e, n)));
    for lanes in (0..8).step_by(kernels.width()).map(|first| first..first + kernels.width()) {
        let found = kernels.powers_of_two(
            &moduli.each_ref()[lanes.clone()],
            &exponents[lanes.clone()],
            GO_ON,
        );
        assert_eq!(found.unwrap(), powers[lanes], "{bits}");
    }
    for lane in [0, 1 + bits as usize % 7] {
        let (n, k, p) = (&moduli[lane], Halved::of(&exponents[7 - lane] * 2u8), 3 + bits % 50);
        let [even, odd] = plain_terms(n, p, &k.odd);
        let found = kernels.power_and_terms(n, p, [exponents[lane].clone(), k.changes()], GO_ON);
        assert_eq!(found.unwrap(), [powers[lane].clone(), even.clone(), odd.clone()], "{n}");
        with_modulus!(n, modulus => {
            let power = ladders::power_of_two(modulus, &exponents[lane], GO_ON);
            assert_eq!(power, Ok(modulus.residue(powers[lane].clone())), "{n}");
            let terms = ladders::lucas_terms(modulus, p, &k.changes(), GO_ON);
            assert_eq!(terms, Ok([modulus.residue(even), modulus.residue(odd)]), "{n}");
        });
    }
}

#[test]
fn powers_and_lucas_terms_are_right_beside_every_end_of_a_limb() {
    let narrow = [(30, 3), (29, 15), (28, 20)]
        .into_iter()
        .flat_map(|(limb, most)| sizes_beside(limb, 4, most));
    for bits in sizes_beside(52, 4, 12)
        .chain(sizes_beside(64, 0, 10))
        .chain(narrow)
        .filter(|&bits| bits > 100)
    {
        assert_loops(MODELS[bits as usize % 2], bits, 20);
        supported_kernels().for_each(|kernels| assert_loops(&*kernels, bits, 70));
    }
}

/// The narrow sizes are the last for limbs of 28 and of 27 bits.
#[test]
fn long_the_carries_of_the_longest_numbers_in_lanes_do_not_overflow() {
    for bits in [63 * 28 - 4, 255 * 27 - 4, MOST_BITS_IN_LANES] {
        supported_kernels().for_each(|kernels| assert_loops(&*kernels, bits, 24));
    }
    assert_loops(&WIDE_MODEL, MOST_BITS_IN_LANES, 9);
}
