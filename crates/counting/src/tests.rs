//! The terms against reference values, and the total under choices that no tuning would make.

use crate::formula::Terms;
use crate::parameters::{FLOATS_EXACT_BELOW, LEAST_X, Parameters, valid_y};
use crate::roots::{cube_root, fourth_root};
use crate::sweep::Meter;
use crate::tables::Tables;
use support::{Progress, simd::Simd};
use testkit::{Magnitude, check, random};

fn terms(parameters: Parameters) -> Terms {
    Terms::new(&parameters, Meter { progress: &Progress::new(), units: 0.0 }).unwrap()
}

fn assert_terms(x: u64, y: u64, [a_and_c, b, d, phi0, sigma]: [i64; 5]) {
    let [a_and_c, b, d, phi0, sigma] = [a_and_c, b, d, phi0, sigma].map(|term| term as u64);
    for simd in Simd::supported() {
        let parameters = Parameters { y, simd, ..Parameters::fastest(x) };
        assert_eq!(terms(parameters), Terms { a_and_c, b, d, phi0, sigma }, "{parameters:?}");
    }
}

/// The values come from a separate program that sums each term by its definition.
#[test]
fn each_term_is_its_definitions() {
    assert_terms(125, 7, [0, 5, 0, 27, 8]);
    assert_terms(100_000, 60, [810, 5_742, 0, 12_748, 1_776]);
    assert_terms(7_654_321, 200, [56_875, 360_945, 79_648, 662_952, 79_482]);
    assert_terms(7_654_321, 2_766, [248_405, 0, 44_218, 212_187, 13_202]);
    assert_terms(1_000_000_000, 2_619, [13_875_464, 25_991_893, 30_871_820, 28_775_469, 3_316_674]);
    assert_terms(987_654_321, 1_001, [5_976_188, 35_972_378, 29_830_280, 44_704_136, 5_713_226]);
}

/// The values are primecount's.
#[test]
fn long_each_term_at_ten_to_the_sixteenth() {
    let terms = [
        109_936_077_842_089,
        97_455_942_750_807,
        257_656_447_322_004,
        3_221_771_605_221,
        5_879_987_015_418,
    ];
    assert_terms(10u64.pow(16), 4_496_510, terms);
}

/// The values are primecount's, and π(2^32) is published.
#[test]
fn long_the_closed_terms_at_the_top_of_u64() {
    let parameters = Parameters { y: 116_084_391, ..Parameters::fastest(u64::MAX) };
    let tables = Tables::new(&parameters);
    assert_eq!(crate::phi0::phi0(&parameters, &tables), 607_478_623_196_120);
    assert_eq!(crate::sigma::sigma(&parameters, &tables, 203_280_221), 7_196_505_077_049_477);
}

fn scrambled(x: u64, simd: Simd, seed: u64) -> Parameters {
    let mut source = random(seed);
    let mut random = || source.next().unwrap();
    let (least, most) = valid_y(x).into_inner();
    let y = [least, most, least + random() % (most - least + 1), least + random() % least]
        [random() as usize % 4];
    let mut pick = |choices: [u64; 4]| choices[random() as usize % 4];
    Parameters {
        x,
        y: y.min(most),
        hard_segment_bytes: pick([256, 768, 4_352, 65_536]) as usize,
        masks_below: pick([0, 24, 100, 700]) as u32,
        easy_segment_numbers: pick([64, 448, 6_464, 1 << 20]),
        floats_below: pick([0, x / 100, FLOATS_EXACT_BELOW, FLOATS_EXACT_BELOW]),
        threads: pick([1, 2, 3, 64]) as usize,
        fineness: pick([0, 1, 3, 37]),
        simd,
    }
}

#[test]
fn any_parameters_give_the_sieves_count() {
    fn property(Magnitude(x): Magnitude<32>, seed: u64) {
        let x = x.max(LEAST_X);
        let expected = wheel::count(..=x);
        for parameters in Simd::supported().map(|simd| scrambled(x, simd, seed)) {
            assert_eq!(terms(parameters).total(), expected, "{parameters:?}");
        }
    }
    check(200, property as fn(_, _));
}

/// Sieving all the way would be slow here, so two counts must differ by the primes between them.
#[test]
fn any_parameters_agree_with_the_sieve_across_a_window() {
    fn property(x: u64, Magnitude(width): Magnitude<24>, seed: u64) {
        let x = (1 << 32) + random(x).next().unwrap() % (1 << 38);
        let before = terms(Parameters::fastest(x)).total();
        for parameters in Simd::supported().map(|simd| scrambled(x + width, simd, seed)) {
            assert_eq!(
                terms(parameters).total() - before,
                wheel::count(x + 1..=x + width),
                "{parameters:?}"
            );
        }
    }
    check(20, property as fn(_, _, _));
}

#[test]
fn every_y_of_every_small_x() {
    let primes = testkit::primes_up_to(1_500);
    for (x, y) in (LEAST_X..=1_500).flat_map(|x| valid_y(x).map(move |y| (x, y))) {
        let expected = primes.partition_point(|&p| p <= x) as u64;
        assert_eq!(
            terms(Parameters { y, ..Parameters::fastest(x) }).total(),
            expected,
            "{x} with y = {y}"
        );
    }
}

/// The count is published (OEIS A007053). The public functions check it with the usual y.
#[test]
#[ignore = "takes some minutes"]
fn the_top_of_u64_with_another_y() {
    let parameters = Parameters { y: 116_084_391, ..Parameters::fastest(u64::MAX) };
    assert_ne!(parameters.y, Parameters::fastest(u64::MAX).y);
    assert_eq!(terms(parameters).total(), 425_656_284_035_217_743);
}

#[test]
fn short_memory_takes_fewer_threads_and_a_smaller_y() {
    let fastest = Parameters::on_threads(u64::MAX, 64);
    let within = |mebibytes: u64| {
        let shrunk = fastest.shrunk_until(|bytes| bytes < mebibytes << 20);
        (shrunk.threads, shrunk.y)
    };
    assert_eq!([within(2_000), within(400)], [(64, fastest.y), (8, fastest.y)]);
    assert!(matches!(within(80), (1..=2, 10_000_000..50_000_000)), "{:?}", within(80));
    assert_eq!(within(0), (1, cube_root(u64::MAX) + 1));
}

#[test]
fn roots_are_exact_beside_powers() {
    fn property(Magnitude(n): Magnitude<22>) {
        let (n, m) = (n.clamp(2, 2_642_245), n.clamp(2, 65_535));
        assert_eq!([n.pow(3) - 1, n.pow(3)].map(cube_root), [n - 1, n]);
        assert_eq!([m.pow(4) - 1, m.pow(4)].map(fourth_root), [m - 1, m]);
    }
    check(5_000, property as fn(_));
    assert_eq!([0, 1, u64::MAX].map(cube_root), [0, 1, 2_642_245]);
}
