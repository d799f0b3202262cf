//! Counting and the nth prime, through the public functions.

use counting::{
    Cancelled, Progress, count, count_with, nth_prime, nth_prime_after, nth_prime_after_with,
};
use std::time::{Duration, Instant};
use testkit::{Magnitude, PI_OF_POWERS_OF_TEN, check, primes_up_to};

#[test]
fn every_x_up_to_ten_thousand() {
    let primes = primes_up_to(10_000);
    for x in 0..=10_000 {
        assert_eq!(count(..=x), primes.partition_point(|&p| p <= x) as u64, "{x}");
    }
}

#[test]
fn every_form_of_range() {
    testkit::check_range_forms!(count, wheel::primes);
}

#[test]
fn published_values_on_any_number_of_threads() {
    for threads in [1, 2, 7] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for (power, pi) in (0..=12).zip(PI_OF_POWERS_OF_TEN) {
            assert_eq!(pool.install(|| count(..=10u64.pow(power))), pi);
        }
    }
}

/// The roots of x, and so the levels of each term, change at these powers.
#[test]
fn beside_the_squares_cubes_and_fourth_powers_of_primes() {
    const LIMIT: u64 = 200_000_000;
    let table = wheel::PrimeTable::new(LIMIT + 1).unwrap();
    let primes = primes_up_to(LIMIT.isqrt());
    let some = primes.iter().take(150).chain(primes.iter().step_by(29));
    for power in some.flat_map(|p| [2, 3, 4].map(|e| p.pow(e))).filter(|&power| power <= LIMIT) {
        for x in power - 1..=power + 1 {
            assert_eq!(Some(count(..=x)), table.prime_count(x), "{x}");
        }
    }
    for power in [1_000_003u64.pow(2), 10_007u64.pow(3), 1_009u64.pow(4)] {
        assert_eq!(
            [count(power..=power), count(power - 99..=power + 1)],
            [0, wheel::count(power - 99..power)]
        );
    }
}

/// The counts are primecount's.
#[test]
fn long_large_powers_and_ranges() {
    assert_eq!(count(..=10_000_019u64.pow(2)), 3_204_953_537_846);
    assert_eq!(count(..=100_003u64.pow(3)), 29_847_176_288_788);
    assert_eq!(count(..=3_001u64.pow(4)), 2_617_049_347_174);
    assert_eq!(count(..=(1 << 53) + 1), 252_252_704_148_404);
    assert_eq!(count(10u64.pow(14)..=2 * 10u64.pow(14)), 3_065_482_900_513);
    assert_eq!(nth_prime(10u64.pow(12)), Some(29_996_224_275_833));
}

/// The counts are published (OEIS A006880 and A007053).
#[test]
#[ignore = "takes some minutes"]
fn the_top_of_u64() {
    assert_eq!(count(..=1 << 63), 216_289_611_853_439_384);
    assert_eq!(count(..=10u64.pow(19)), PI_OF_POWERS_OF_TEN[19]);
    assert_eq!(count(..), 425_656_284_035_217_743);
}

#[test]
fn the_nth_prime_is_the_sieves() {
    for (n, p) in (1..).zip(primes_up_to(20_000)) {
        assert_eq!(nth_prime(n), Some(p));
    }
    fn property(Magnitude(n): Magnitude<22>, Magnitude(after): Magnitude<38>) {
        assert_eq!(nth_prime_after(n, after), wheel::nth_prime_after(n, after));
    }
    check(200, property as fn(_, _));
    assert_eq!(nth_prime(105_095_608), Some(2_147_441_423));
}

#[test]
fn what_u64_lacks_is_none_at_once() {
    for (n, after) in
        [(0, 0), (0, u64::MAX), (425_656_284_035_217_744, 0), (u64::MAX, 9), (1 << 58, 1 << 63)]
    {
        assert_eq!(nth_prime_after(n, after), None);
    }
}

#[test]
fn long_progress_only_rises_and_ends_full() {
    let progress = Progress::new();
    let fractions = std::thread::scope(|scope| {
        let worker = scope.spawn(|| nth_prime_after_with(3_000_000_000_000, 1 << 40, &progress));
        let running =
            std::iter::repeat_with(|| progress.fraction()).take_while(|_| !worker.is_finished());
        running.inspect(|_| std::thread::sleep(Duration::from_micros(200))).collect::<Vec<f64>>()
    });
    assert!(fractions.iter().any(|fraction| (0.01..0.99).contains(fraction)), "{fractions:?}");
    assert!(fractions.is_sorted() && progress.fraction() == 1.0);
}

#[test]
fn long_cancelling_ends_the_work() {
    let progress = std::sync::Arc::new(Progress::new());
    let worker = std::thread::spawn({
        let progress = progress.clone();
        move || count_with(..=1 << 57, &progress)
    });
    let deadline = Instant::now() + Duration::from_secs(600);
    while !worker.is_finished() {
        assert!(Instant::now() < deadline, "the work never stopped");
        if progress.fraction() > 0.0 {
            progress.cancel();
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(worker.join().unwrap(), Err(Cancelled));
    assert!(progress.fraction() < 0.5);
    assert_eq!(nth_prime_after_with(1, 0, &progress), Err(Cancelled));
}

#[test]
fn the_sum_and_the_classes_of_any_range_are_the_sieves() {
    fn property(
        Magnitude(low): Magnitude<24>,
        Magnitude(width): Magnitude<22>,
        Magnitude(modulus): Magnitude<7>,
    ) {
        let (range, modulus, progress) = (low..low + width, modulus.max(1), &Progress::new());
        let (mut sum, mut classes) = (0, vec![0; modulus as usize]);
        for p in wheel::primes(range.clone()) {
            sum += u128::from(p);
            classes[(p % modulus) as usize] += 1;
        }
        assert_eq!(counting::sum(range.clone(), progress), Ok(sum));
        assert_eq!(counting::count_classes(range, modulus, progress), Ok(classes));
    }
    check(200, property as fn(_, _, _));
    for modulus in [0, 2_053, u64::MAX] {
        assert_eq!(
            counting::count_classes(.., modulus, &Progress::new()),
            Err(counting::Error::Modulus)
        );
    }
}

#[test]
fn long_the_moduli_with_the_most_classes_and_the_most_residues() {
    for modulus in [4_096, 9_240, 2_039] {
        let mut expected = vec![0; modulus as usize];
        wheel::primes(..30_000_000).for_each(|p| expected[(p % modulus) as usize] += 1);
        assert!(
            counting::count_classes(..30_000_000, modulus, &Progress::new()) == Ok(expected),
            "{modulus}"
        );
    }
}

/// The sum is primesum's, and the counts are published (OEIS A091098, A091099 and A073505).
#[test]
fn long_published_sums_and_classes() {
    let progress = &Progress::new();
    assert_eq!(
        counting::sum(..=31_415_926_535_897, progress),
        Ok(16_142_694_921_685_700_775_929_386)
    );
    let classes = |modulus| counting::count_classes(..10u64.pow(13), modulus, progress).unwrap();
    assert_eq!(classes(4), [0, 173_032_709_183, 1, 173_032_827_655]);
    assert_eq!(classes(100).iter().skip(1).step_by(10).sum::<u64>(), 86_516_370_000);
}
