//! Each kernel against num-bigint, and each way of testing against a plain one.

use crate::tester::Tester;
use crate::{BigUint, GoOn};
use modular::lanes::{Lanes, Model, native};
use modular::long::ladders::{self, Halved};
use modular::long::montgomery::{Modulus, Words, number_of};
use modular::{long::lanes, with_modulus};
use primality::Tests;
use testkit::big::{carmichael_numbers, is_prime, random_number, strong_pseudoprimes};

const GO_ON: GoOn<'_> = &|| Ok(());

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
    for n in sizes_beside(64, 0, 18).flat_map(moduli).chain([two_to(65_536) - 1u8]) {
        with_modulus!(&n, modulus => assert_arithmetic(modulus));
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
fn assert_loops(cpu: impl Lanes, bits: u64, steps: u64) {
    let moduli = moduli(bits);
    let exponents = [0, 1, 2, 3, 4, 5, 6, 7].map(|lane| random_number(bits + lane, steps - lane));
    let power = |lane: usize| BigUint::from(2u8).modpow(&exponents[lane], &moduli[lane]);
    let powers = lanes::powers_of_two(cpu, moduli.each_ref(), &exponents, GO_ON).unwrap();
    assert_eq!(powers, std::array::from_fn(power), "{bits}");
    for lane in [0, 1 + bits as usize % 7] {
        let (n, k, p) = (&moduli[lane], Halved::of(&exponents[7 - lane] * 2u8), 3 + bits % 50);
        let [even, odd] = plain_terms(n, p, &k.odd);
        let found =
            lanes::power_and_terms(cpu, n, p, [exponents[lane].clone(), k.changes()], GO_ON);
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
    for bits in sizes_beside(52, 4, 12).chain(sizes_beside(64, 0, 10)) {
        assert_loops(Model, bits, 70);
        native().inspect(|&cpu| assert_loops(cpu, bits, bits));
    }
}

#[test]
fn long_the_carries_of_the_longest_number_in_lanes_do_not_overflow() {
    assert_loops(Model, lanes::MOST_BITS, 20);
    native().inspect(|&cpu| assert_loops(cpu, lanes::MOST_BITS, 300));
}

fn assert_verdicts(lanes: Option<impl Lanes>, numbers: &[BigUint]) {
    let (tester, expected) =
        (Tester { lanes, go_on: GO_ON }, Vec::from_iter(numbers.iter().map(is_prime)));
    let singly: Vec<bool> = numbers.iter().map(|n| tester.passes_both(n).unwrap()).collect();
    let [first, second] =
        [Tests::Fermat, Tests::Lucas].map(|tests| tester.passes(numbers, tests).unwrap());
    let in_turn: Vec<bool> =
        first.iter().zip(second).map(|(&first, second)| first && second).collect();
    assert_eq!(
        [singly, in_turn, tester.passes(numbers, Tests::Both).unwrap()].each_ref(),
        [&expected; 3]
    );
}

#[test]
fn every_way_of_testing_tells_primes_from_pseudoprimes() {
    let prime = |bits: u64| testkit::big::prime_from(random_number(bits, bits));
    // 2^m − 1 for a prime m, and 2^128 + 1, pass the strong test to base 2 even if they are composite.
    let mut numbers = Vec::from([127, 131, 137, 257, 521].map(|m| two_to(m) - 1u8));
    numbers.extend([two_to(128) + 1u8, two_to(130), prime(70).pow(2), prime(70) * prime(90)]);
    numbers.extend([129, 192, 193, 256, 257].map(prime));
    numbers.extend((1..60u8).map(|k| two_to(130) * (k | 1) + 2 * (k % 2) - 1u8));
    numbers.extend(carmichael_numbers(44).take(3).chain(strong_pseudoprimes(66).take(3)));
    assert_verdicts(None::<Model>, &numbers);
    assert_verdicts(Some(Model), &numbers);
    assert_verdicts(native(), &numbers);
}

/// OEIS A217719.
#[test]
fn the_lucas_test_passes_just_the_published_pseudoprimes() {
    let composites = (101..40_000u32).step_by(2).filter(|&n| !testkit::is_prime(n.into()));
    let tester = Tester { lanes: None::<Model>, go_on: GO_ON };
    let passing =
        composites.filter(|&n| tester.passes(&[n.into()], Tests::Lucas) == Ok(vec![true]));
    assert_eq!(
        Vec::from_iter(passing),
        [989, 3_239, 5_777, 10_877, 27_971, 29_681, 30_739, 31_631, 39_059]
    );
}

#[test]
fn the_nearest_primes_are_those_of_a_plain_search() {
    fn assert_finds(lanes: Option<impl Lanes>, low: &BigUint, primes: &[BigUint]) {
        let find =
            |ends, downwards| Tester { lanes, go_on: GO_ON }.find_prime(ends, downwards).unwrap();
        assert_eq!(find([low.clone(), low + 999u32], false).as_ref(), primes.first());
        assert_eq!(find([low.clone(), low + 999u32], true).as_ref(), primes.last());
        for (pair, downwards) in primes.windows(2).take(4).zip([false, true, false, true]) {
            assert_eq!(find([&pair[0] + 1u8, &pair[1] - 1u8], downwards), None);
            assert_eq!(find([pair[0].clone(), &pair[1] - 1u8], downwards).as_ref(), Some(&pair[0]));
            assert_eq!(find([&pair[0] + 1u8, pair[1].clone()], downwards).as_ref(), Some(&pair[1]));
        }
    }
    for low in [BigUint::ZERO, two_to(128) - 200u8, two_to(128) - 990u32, random_number(1, 150)] {
        let primes: Vec<BigUint> =
            (0..1_000u32).map(|offset| &low + offset).filter(is_prime).collect();
        assert_finds(None::<Model>, &low, &primes);
        assert_finds(Some(Model), &low, &primes);
        assert_finds(native(), &low, &primes);
    }
}

#[test]
fn text_and_bytes_give_the_same_number_up_to_the_limit() {
    use crate::{Natural, ParseError, TooLarge};
    for n in [BigUint::ZERO, two_to(128) - 1u8, two_to(128), Natural::limit()] {
        let natural: Natural = format!("00{n}").parse().unwrap();
        assert_eq!((natural.to_string(), natural.bits()), (n.to_string(), n.bits() as u32));
        assert_eq!(
            Natural::from_le_bytes(&[natural.to_le_bytes(), vec![0; 9]].concat()),
            Ok(natural)
        );
    }
    assert_eq!(Natural::limit().to_string().len(), Natural::MOST_DIGITS);
    assert_eq!(two_to(65_536).to_string().parse::<Natural>(), Err(TooLarge.into()));
    assert_eq!(
        ["", "-1", "1_0"].map(str::parse::<Natural>),
        [const { Err(ParseError::NotDigits) }; 3]
    );
    assert_eq!(Natural::from_le_bytes(&[1; 8_193]), Err(TooLarge));
    let powers = [(2, 65_536), (3, 41_349), (u128::MAX, u32::MAX)];
    assert!(powers.iter().all(|&(base, exponent)| Natural::power(base, exponent).is_err()));
    assert_eq!(Natural::power(1, u32::MAX), Ok(1.into()));
}
