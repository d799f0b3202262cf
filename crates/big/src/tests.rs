//! Each way of testing against a plain one.

use crate::tester::Tester;
use crate::{BigUint, GoOn};
use modular::lanes::{NARROW_MODEL, WIDE_MODEL};
use modular::long::supported_kernels;
use primality::Tests;
use testkit::big::{carmichael_numbers, is_prime, random_number, strong_pseudoprimes};

const GO_ON: GoOn<'_> = &|| Ok(());

fn two_to(exponent: u64) -> BigUint {
    BigUint::from(1u8) << exponent
}

/// Calls `check` with a tester without lanes, with each model of them, and with each kind that the CPU has.
fn for_each_tester(check: impl Fn(&Tester<'_>)) {
    check(&Tester { kernels: None, go_on: GO_ON });
    check(&Tester { kernels: Some(&WIDE_MODEL), go_on: GO_ON });
    check(&Tester { kernels: Some(&NARROW_MODEL), go_on: GO_ON });
    supported_kernels()
        .for_each(|kernels| check(&Tester { kernels: Some(&*kernels), go_on: GO_ON }));
}

fn assert_verdicts(tester: &Tester<'_>, numbers: &[BigUint], expected: &[bool]) {
    let singly: Vec<bool> = numbers.iter().map(|n| tester.passes_both(n).unwrap()).collect();
    let [first, second] =
        [Tests::Fermat, Tests::Lucas].map(|tests| tester.passes(numbers, tests).unwrap());
    let in_turn: Vec<bool> =
        first.iter().zip(second).map(|(&first, second)| first && second).collect();
    assert_eq!(
        [singly, in_turn, tester.passes(numbers, Tests::Both).unwrap()].each_ref(),
        [expected; 3]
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
    let expected = Vec::from_iter(numbers.iter().map(is_prime));
    for_each_tester(|tester| assert_verdicts(tester, &numbers, &expected));
}

/// Where the Lucas test does not bring the strong one, nothing else would show that it was left out.
#[test]
fn narrow_lanes_make_the_strong_test() {
    let numbers =
        Vec::from_iter(carmichael_numbers(50).take(12).chain(strong_pseudoprimes(120).take(4)));
    let expected =
        Vec::from_iter(numbers.iter().map(|n| testkit::big::is_strong_probable_prime(n, 2)));
    let tester = Tester { kernels: Some(&NARROW_MODEL), go_on: GO_ON };
    assert!(tester.width(241) > 1 && expected.contains(&false));
    assert_eq!(tester.passes(&numbers, Tests::Fermat), Ok(expected));
}

/// These are folded. The exponents are those of OEIS A000043, A002253 and A002235.
#[test]
fn long_primes_of_special_forms_pass_and_their_neighbours_do_not() {
    let is_prime = |n: BigUint| {
        crate::is_probable_prime(&crate::Natural::new(n).unwrap(), &Default::default()).unwrap()
    };
    let passing = |form: &dyn Fn(u64) -> BigUint, first: u64| {
        Vec::from_iter((first..first + 100).filter(|&e| is_prime(form(e))))
    };
    assert_eq!(passing(&|e| two_to(e) - 1u8, 2_200), [2_203, 2_281]);
    assert_eq!(passing(&|e| two_to(e) * 3u8 + 1u8, 3_100), [3_168, 3_189]);
    assert_eq!(passing(&|e| two_to(e) * 3u8 - 1u8, 3_200), [3_276]);
}

/// OEIS A217719.
#[test]
fn the_lucas_test_passes_just_the_published_pseudoprimes() {
    let composites = (101..40_000u32).step_by(2).filter(|&n| !testkit::is_prime(n.into()));
    let tester = Tester { kernels: None, go_on: GO_ON };
    let passing =
        composites.filter(|&n| tester.passes(&[n.into()], Tests::Lucas) == Ok(vec![true]));
    assert_eq!(
        Vec::from_iter(passing),
        [989, 3_239, 5_777, 10_877, 27_971, 29_681, 30_739, 31_631, 39_059]
    );
}

#[test]
fn the_nearest_primes_are_those_of_a_plain_search() {
    fn assert_finds(tester: &Tester<'_>, low: &BigUint, primes: &[BigUint]) {
        let find = |ends, downwards| tester.find_prime(ends, 1, downwards).unwrap();
        for (step, downwards) in [(3, false), (4, true), (15, true), (30, false)] {
            let ends = [primes[0].clone(), primes[primes.len() - 1].clone()];
            let from = &ends[usize::from(downwards)];
            let of_class =
                Vec::from_iter(primes.iter().filter(|&p| p != from && p % step == from % step));
            let beyond = if downwards {
                [ends[0].clone(), from - step]
            } else {
                [from + step, ends[1].clone()]
            };
            let expected = if downwards { of_class.last() } else { of_class.first() };
            assert_eq!(
                tester.find_prime(beyond, step, downwards).unwrap().as_ref(),
                expected.copied()
            );
        }
        assert_eq!(find([low.clone(), low + 999u32], false).as_ref(), primes.first());
        assert_eq!(find([low.clone(), low + 999u32], true).as_ref(), primes.last());
        for (pair, downwards) in primes.windows(2).take(4).zip([false, true, false, true]) {
            assert_eq!(find([&pair[0] + 1u8, &pair[1] - 1u8], downwards), None);
            assert_eq!(find([pair[0].clone(), &pair[1] - 1u8], downwards).as_ref(), Some(&pair[0]));
            assert_eq!(find([&pair[0] + 1u8, pair[1].clone()], downwards).as_ref(), Some(&pair[1]));
        }
    }
    for low in [BigUint::ZERO, two_to(128) - 200u8, two_to(128) - 990u32, random_number(1, 200)] {
        let primes: Vec<BigUint> =
            (0..1_000u32).map(|offset| &low + offset).filter(is_prime).collect();
        for_each_tester(|tester| assert_finds(tester, &low, &primes));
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
    assert_eq!(two_to(262_144).to_string().parse::<Natural>(), Err(TooLarge.into()));
    assert_eq!(
        ["", "-1", "1_0"].map(str::parse::<Natural>),
        [const { Err(ParseError::NotDigits) }; 3]
    );
    assert_eq!(Natural::from_le_bytes(&[1; 32_769]), Err(TooLarge));
    let powers = [(2, 262_144), (3, 165_395), (u128::MAX, u32::MAX)];
    assert!(powers.iter().all(|&(base, exponent)| Natural::power(base, exponent).is_err()));
    assert_eq!(Natural::power(1, u32::MAX), Ok(1.into()));
}
