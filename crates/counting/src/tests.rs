//! The terms against reference values, and the totals under choices that no tuning would make.

use crate::formula::{self, Formula, Term};
use crate::parameters::{FLOATS_EXACT_BELOW, LEAST_X, Parameters, valid_y};
use crate::quantity::Quantity;
use crate::roots::cube_root;
use crate::sweep::Meter;
use crate::weight::Weight;
use crate::weights::{Classes, Count, Group, Sum};
use std::ops::Range;
use support::{Progress, simd::Simd};
use testkit::{Magnitude, check, random};

pub(crate) fn meter() -> Meter<'static> {
    static PROGRESS: Progress = Progress::new();
    Meter { progress: &PROGRESS, units: 0.0 }
}

fn terms<W: Weight>(weight: W, parameters: Parameters) -> [W::Value; 5] {
    Formula::new(weight, parameters, meter()).unwrap().terms(meter()).unwrap()
}

fn total<W: Weight>(weight: W, parameters: Parameters) -> W::Value {
    formula::total(terms(weight, parameters))
}

/// The weight of the primes in `range`, by the sieve.
fn sieved<W: Weight>(weight: W, range: Range<u64>) -> W::Value {
    let mut total = weight.zero();
    wheel::primes(range).for_each(|p| weight.add_each(&mut total, p, &[0u32]));
    total
}

fn usual(x: u64) -> Parameters {
    Parameters::fastest(Quantity::Count, x.into())
}

/// Checks Φ₀, D, E and B at every level, as the numbers that `read` makes of them.
fn assert_terms<W: Weight>(
    weight: W,
    read: fn(W::Value) -> i128,
    x: u64,
    y: u64,
    expected: [i128; 4],
) {
    for simd in Simd::supported() {
        let [closed, easy, b, phi0, d] = terms(weight, Parameters { y, simd, ..usual(x) });
        let e = easy + closed + weight.of(1) - sieved(weight, 0..y + 1);
        assert_eq!([phi0, d, e, b].map(read), expected, "{x} with y = {y} on {simd:?}");
    }
}

/// The values come from a separate program that sums each term by its definition.
#[test]
fn each_term_is_its_definition() {
    let count = |x, y, expected| assert_terms(Count, |n| n.0.into(), x, y, expected);
    count(400, 19, [71, 0, 0, 0]);
    count(100_000, 60, [12_997, 0, 377, 3_798]);
    count(7_654_321, 200, [662_952, 79_648, 56_746, 281_379]);
    count(7_654_321, 2_766, [212_187, 44_218, 261_206, 0]);
    count(10_000_000, 1_000, [452_335, 126_215, 199_688, 113_826]);
    count(987_654_321, 1_001, [44_704_136, 29_830_280, 5_975_855, 30_258_986]);

    let sum = |x, y, expected| assert_terms(Sum, |n| n.0 as i128, x, y, expected);
    sum(
        10_000_000,
        1_000,
        [2_260_613_442_869, 622_535_730_755, 1_039_284_385_598, 719_108_640_992],
    );
    sum(7_654_321, 2_766, [809_862_630_575, 164_973_667_720, 935_289_458_246, 0]);

    // The character modulo 4 is the class 1 less the class 3.
    let group = Group::new(4);
    assert_terms(
        Classes(&group),
        |counts| counts.iter().map(|(residue, n)| (2 - i128::from(residue)) * i128::from(n)).sum(),
        10_000_000,
        1_000,
        [25, 43, -126, 152],
    );
}

/// The values are primecount's.
#[test]
fn long_d_and_phi0_at_ten_to_the_sixteenth() {
    let terms = terms(Count, Parameters { y: 4_496_510, ..usual(10u64.pow(16)) });
    assert_eq!([terms[3].0, terms[4].0], [3_221_771_605_221, 257_656_447_322_004]);
    assert_eq!(formula::total(terms).0, testkit::PI_OF_POWERS_OF_TEN[16]);
}

pub(crate) fn scrambled(x: u64, simd: Simd, seed: u64) -> Parameters {
    let mut source = random(seed);
    let mut random = || source.next().unwrap();
    let (least, most) = valid_y(x.into()).into_inner();
    let y = [least, most, least + random() % (most - least + 1), least + random() % least]
        [random() as usize % 4];
    let mut pick = |choices: [u64; 4]| choices[random() as usize % 4];
    Parameters {
        y: y.min(most),
        hard_segment_numbers: pick([1, 20_000, 130_000, 30 << 15]),
        masks_below: pick([0, 24, 100, 700]) as u32,
        easy_segment_numbers: pick([64, 448, 6_464, 1 << 19]),
        floats_below: pick([0, x / 100, FLOATS_EXACT_BELOW, FLOATS_EXACT_BELOW]),
        threads: pick([1, 2, 3, 64]) as usize,
        fineness: pick([0, 1, 3, 37]),
        simd,
        ..usual(x)
    }
}

/// Checks that F(`x`), with scrambled parameters, is `before` plus the primes from `low` on.
fn assert_total<W: Weight>(weight: W, before: W::Value, low: u64, x: u64, seed: u64) {
    let expected = before + sieved(weight, low..x + 1);
    for parameters in Simd::supported().map(|simd| scrambled(x, simd, seed)) {
        assert_eq!(total(weight, parameters), expected, "{parameters:?}");
    }
}

/// Small moduli, some that share factors with the first primes or with a level, and some above y.
fn group(seed: u64) -> Group {
    let moduli = [1, 2, 3, 4, 10, 19, 23, 30, 58, 97, 100, 101, 210, 323, 1 + seed % 120];
    Group::new(moduli[random(seed).next().unwrap() as usize % moduli.len()])
}

#[test]
fn any_parameters_give_the_sieves_total_for_every_weight() {
    fn property(Magnitude(x): Magnitude<26>, seed: u64) {
        let (x, group) = (x + LEAST_X as u64, group(seed));
        assert_total(Count, Count.zero(), 0, x, seed);
        assert_total(Sum, Sum.zero(), 0, x, seed);
        assert_total(Classes(&group), Classes(&group).zero(), 0, x, seed);
    }
    check(150, property as fn(_, _));
}

/// Sieving all the way would be slow here, so two totals must differ by the primes between them.
#[test]
fn any_parameters_agree_with_the_sieve_across_a_window() {
    fn check_weight<W: Weight>(weight: W, x: u64, width: u64, seed: u64) {
        assert_total(weight, total(weight, usual(x)), x + 1, x + width, seed);
    }
    fn property(Magnitude(width): Magnitude<24>, seed: u64) {
        let x = (1 << 32) + random(!seed).next().unwrap() % (1 << 37);
        check_weight(Count, x, width, seed);
        check_weight(Sum, x / 4, width, seed);
        check_weight(Classes(&group(seed)), x / 64, width, seed);
    }
    check(16, property as fn(_, _));
}

#[test]
fn every_y_of_every_small_x() {
    let primes = testkit::primes_up_to(1_500);
    for (x, y) in (LEAST_X as u64..=1_500).flat_map(|x| valid_y(x.into()).map(move |y| (x, y))) {
        let expected = primes.partition_point(|&p| p <= x) as u64;
        assert_eq!(total(Count, Parameters { y, ..usual(x) }).0, expected, "{x} with y = {y}");
    }
}

/// Here t passes 2^64 and the levels pass 2^16. Each sum is taken leaf by leaf from its definition.
#[test]
fn long_narrow_pieces_of_a_wide_count_are_their_definitions() {
    const X: u128 = 1_234_567_890_123_456_789_012;
    const Y: u64 = 11_000_000;
    let primes: Vec<u64> = wheel::primes(..=Y).collect();
    let parameters =
        Parameters { y: Y, hard_segment_numbers: 1, ..Parameters::fastest(Quantity::Count, X) };
    let formula = Formula::new(Count, parameters, meter()).unwrap();
    let sum =
        |term, positions| formula.pieces(&[(term, positions)], meter()).unwrap()[0].sum.0 as i64;
    let over = |a: u64, b: u64| (X / u128::from(a) / u128::from(b)).min(u64::MAX.into()) as u64;
    let within = |above: u64, up_to: u64| {
        let place = |n: u64| primes.partition_point(|&p| p <= n);
        &primes[place(above)..place(up_to.max(above))]
    };

    // Positions above y are not reflected, and their multipliers are primes up to √t.
    let (low, end) = (64 * 312_500_000, 64 * 312_503_000);
    let local: Vec<u64> = wheel::primes(low..end).collect();
    let mut expected = 0;
    for &p in within(low.isqrt(), cube_root(X)) {
        let (above, up_to) = (p.max(over(p, p * p)).max(over(p, end)), over(p, low));
        for &r in within(above, up_to).iter().filter(|&&r| r <= over(p, r)) {
            expected += local.partition_point(|&q| q <= over(p, r)) as i64;
        }
    }
    assert!(expected != 0);
    assert_eq!(sum(Term::Easy, low..end), expected);

    let (low, end) = (7_680 * 3_000_000, 7_680 * 3_000_001);
    let (mut survivors, mut expected): (Vec<u64>, i64) = ((low..end).collect(), 0);
    for &p in within(0, X.isqrt().isqrt() as u64) {
        let multipliers = over(p, end).max(Y / p) + 1..=over(p, low).min(over(p, p * p)).min(Y);
        for m in multipliers.filter(|_| p > 19) {
            let factors = trial_factors(m, &primes);
            if factors[0] > p && factors.is_sorted_by(|a, b| a < b) {
                let phi = survivors.partition_point(|&n| n <= over(p, m)) as i64;
                expected += if factors.len() % 2 == 1 { phi } else { -phi };
            }
        }
        survivors.retain(|n| n % p != 0);
    }
    assert!(expected != 0);
    assert_eq!(sum(Term::Hard, low..end), expected);
}

fn trial_factors(mut m: u64, primes: &[u64]) -> Vec<u64> {
    let mut factors = Vec::new();
    for &p in primes {
        while m.is_multiple_of(p) {
            factors.push(p);
            m /= p;
        }
        if p * p > m {
            break;
        }
    }
    factors.extend((m > 1).then_some(m));
    factors
}

/// With y = 22, Φ₀ is φ(x, 8) alone, which inclusion and exclusion give.
#[test]
fn phi0_takes_a_wide_x() {
    fn phi(v: u128, primes: &[u64]) -> u128 {
        let Some((&p, rest)) = primes.split_first() else { return v };
        phi(v, rest) - phi(v / u128::from(p), rest)
    }
    let parameters = Parameters { x: 10u128.pow(24) - 7, y: 22, ..usual(1_000) };
    let tables = crate::tables::Tables::new(&parameters, meter()).unwrap();
    let phi0 = crate::phi0::phi0(Count, &parameters, &tables, meter()).unwrap();
    assert_eq!(phi0.0, phi(parameters.x, &crate::parameters::FIRST_PRIMES) as u64);
}

/// The count is published (OEIS A007053). The public functions check it with the usual y.
#[test]
#[ignore = "takes some minutes"]
fn the_top_of_u64_with_another_y() {
    let parameters = Parameters { y: 116_084_391, ..usual(u64::MAX) };
    assert_ne!(parameters.y, usual(u64::MAX).y);
    assert_eq!(total(Count, parameters).0, 425_656_284_035_217_743);
}

#[test]
fn short_memory_takes_fewer_threads_and_a_smaller_y() {
    let (x, least) = (u64::MAX.into(), cube_root(u64::MAX.into()) + 1);
    let fastest = Parameters::on_threads(Quantity::Count, x, 64);
    let within = |mebibytes: u64| {
        let shrunk = fastest.shrunk_until(least, |bytes| bytes < mebibytes << 20);
        (shrunk.threads, shrunk.y)
    };
    assert_eq!([within(2_000), within(400)], [(64, fastest.y), (8, fastest.y)]);
    assert!(matches!(within(80), (1..=2, 10_000_000..50_000_000)), "{:?}", within(80));
    assert_eq!(within(0), (1, least));
}

#[test]
fn the_memory_at_the_largest_sizes_is_as_documented() {
    let bytes = |power: u32| crate::bytes(Quantity::Count, 10u128.pow(power), 2);
    assert!(bytes(20) < 400 << 20 && bytes(24) < 4 << 30);
}

#[test]
fn the_classes_of_a_modulus_are_counted_up_to_their_limit() {
    for modulus in (0..400).chain([2_049, 2_053, 4_096, 8_190, 8_820, 9_240, 9_870, 10_010, 30_030])
    {
        let classes = (0..modulus).filter(|&r| testkit::gcd(r, modulus) == 1).take(2_049).count();
        let expected = (1..=2_048).contains(&classes).then_some(Quantity::Classes(classes));
        assert_eq!(Quantity::classes(modulus.into()), expected, "{modulus}");
    }
}
