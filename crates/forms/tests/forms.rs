//! The public functions, against a loop that tests every number.

use forms::*;
use std::ops::ControlFlow::{Break, Continue};
use testkit::{Magnitude, Wide, check, is_prime, is_wide_prime};

/// Every way to read `search` gives `expected`.
fn assert_gives<N: Number>(search: &Search<N>, expected: &[N]) {
    assert_eq!(search.iter().collect::<Vec<_>>(), expected);
    assert_eq!(search.count(), expected.len() as u64);
    assert!(search.iter().rev().eq(expected.iter().rev().copied()));
    let (mut both_ends, mut plain) = (search.iter(), expected.iter().copied());
    for _ in 0..=expected.len() / 2 {
        assert_eq!((both_ends.next(), both_ends.next_back()), (plain.next(), plain.next_back()));
    }
    let (mut visited, progress) = (Vec::new(), Progress::new());
    let flow = search.for_each_slice_with(&progress, |slice| {
        assert!(!slice.is_empty());
        visited.extend_from_slice(slice);
        Continue::<()>(())
    });
    assert_eq!((flow, &*visited, progress.fraction()), (Ok(Continue(())), expected, 1.0));
}

fn assert_searches(pairs: &[(u128, i128)], low: u64, high: u64) {
    let is_prime_at = |n: u64, (a, b): (u128, i128)| {
        u64::try_from(a as i128 * i128::from(n) + b).is_ok_and(is_prime)
    };
    let expected: Vec<u64> =
        (low..=high).filter(|&n| pairs.iter().all(|&pair| is_prime_at(n, pair))).collect();
    assert_gives(
        &search(low..=high, &Forms::new(pairs.iter().copied()).unwrap()).unwrap(),
        &expected,
    );
}

#[test]
fn any_small_forms_on_any_window() {
    fn property(pairs: Vec<(u8, i8)>, size: u8, low: Magnitude<58>, width: Magnitude<15>) {
        let pairs = pairs.into_iter().chain([(0, 0)]).take(1 + usize::from(size % 3));
        let pairs: Vec<_> = pairs.map(|(a, b)| (u128::from(a % 12) + 1, b.into())).collect();
        assert_searches(&pairs, low.0, low.0 + width.0);
        assert_searches(&pairs, 0, width.0 / 16);
    }
    check(500, property as fn(_, _, _, _));
}

#[test]
fn long_values_that_are_negative_or_are_sieving_primes() {
    for pairs in [
        &[(1, 0)][..],
        &[(1, -100_000)],
        &[(1, -100_000), (1, 0)],
        &[(2, -99_999), (3, 2)],
        &[(1, 0), (1 << 40, 3)],
        &[(1, 0), (1, 1 << 62)],
        &[(1, 0), (2, 1), (2, 1), (4, 3), (1, 0)],
    ] {
        assert_searches(pairs, 0, 200_000);
    }
}

#[test]
fn forms_with_a_fixed_divisor_are_done_at_once() {
    let all =
        |pairs: &[(u128, i128)]| search(.., &Forms::new(pairs.iter().copied()).unwrap()).unwrap();
    assert_gives(&all(&[(1, 0), (1, 1)]), &[2]);
    assert_gives(&all(&[(1, -9), (1, -7), (1, -5)]), &[12]);
    assert_gives(&all(&[(1, 0), (1, 2), (1, 6), (1, 8), (1, 14)]), &[5]);
    assert_gives(&all(&[(3, 3)]), &[0]);
    assert_gives(&all(&[(4, 0)]), &[]);
    assert_gives(&all(&[(14, -63), (1, 0)]), &[5]);
    let large = (1 << 61) - 1;
    assert_gives(&all(&[(large as u128, -large)]), &[2]);
    let many: Vec<_> = (0..64).map(|offset| (1, offset)).collect();
    assert_gives(&all(&many), &[]);
}

#[test]
fn any_class_on_any_window() {
    fn property(modulus: Magnitude, residue: u64, low: Magnitude, terms: Magnitude<13>) {
        let (modulus, low) = (modulus.0.max(1), low.0);
        let (residue, high) =
            (residue % modulus, low.saturating_add(terms.0.saturating_mul(modulus / 2 + 1)));
        let first = (low - low % modulus).checked_add(residue);
        let class =
            std::iter::successors(first, |n| n.checked_add(modulus)).take_while(|&n| n <= high);
        let expected: Vec<u64> = class.filter(|&n| n >= low && is_prime(n)).collect();
        assert_gives(&primes_in_class(low..=high, modulus, residue).unwrap(), &expected);
    }
    check(600, property as fn(_, _, _, _));
}

#[test]
fn all_classes_together_and_one_by_one() {
    for (low, high, modulus) in [
        (0, 3_000, 1),
        (0, 3_000, 30),
        (2, 2, 2),
        (9, 8, 3),
        (0, 50, 97),
        (1 << 40, (1 << 40) + 30_000, 12),
    ] {
        let mut expected = vec![0; modulus as usize];
        testkit::primes_between(low, high)
            .iter()
            .for_each(|p| expected[(p % modulus) as usize] += 1);
        assert_eq!(count_classes(low..=high, modulus).unwrap(), expected);
        let one = |residue| primes_in_class(low..=high, modulus, residue).unwrap().count();
        assert_eq!((0..modulus).map(one).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn tuplets_of_every_size_are_those_of_the_wheel() {
    for pattern in (2..=12).map(|k| Pattern::tuplet(k).unwrap()) {
        let record = 1_418_575_498_567; // the first 12-tuplet after that at 11
        for (low, high) in [
            (0, 42),
            (0, 53),
            (5, 2_000_000),
            (record - 999_999, record + 42),
            (record, record + 41),
        ] {
            let expected: Vec<u64> =
                wheel::tuplets(low..=high, &pattern).map(|tuplet| tuplet.first()).collect();
            assert!(!expected.is_empty() || high != record + 42 || pattern.member_count() < 12);
            assert_gives(&tuplet_starts(low..=high, &pattern).unwrap(), &expected);
        }
    }
}

/// Long enough for several slabs, the pool, and streamed primes.
#[test]
fn long_classes_are_those_of_the_wheel() {
    for (low, width, modulus) in
        [(0, 1_500_000_000, 3), (1 << 52, 400_000_000, 4), (1 << 63, 20_000_000, 10)]
    {
        let search = primes_in_class(low..low + width, modulus, 1).unwrap();
        let mut expected = wheel::primes(low..low + width).filter(|p| p % modulus == 1);
        let mut count = 0;
        let flow = search.for_each_slice(|slice| {
            count += slice.len() as u64;
            if slice.iter().copied().eq(expected.by_ref().take(slice.len())) {
                Continue(())
            } else {
                Break(slice[0])
            }
        });
        assert_eq!((flow, expected.next(), search.count()), (Continue(()), None, count));
    }
}

/// Sophie Germain primes, the primes 4n + 1, and the first Cunningham chain of each length.
#[test]
fn long_published_counts_and_chains() {
    let chain = |length: u32| Forms::new((0..length).map(|i| (1 << i, (1 << i) - 1))).unwrap();
    assert_eq!(search(..1_000_000_000, &chain(2)).unwrap().count(), 3_308_859);
    assert_eq!(primes_in_class(..1_000_000_000, 4, 1).unwrap().count(), 25_423_491);
    let first = |length| search(.., &chain(length)).unwrap().iter().next().unwrap();
    assert_eq!(
        [6, 7, 8, 9, 10].map(first),
        [89, 1_122_659, 19_099_919, 85_864_769, 26_089_808_579]
    );
}

#[test]
fn wide_windows_probable_and_proved() {
    fn property(Wide(high): Wide, width: Magnitude<11>) {
        let window = high.saturating_sub(width.0.into())..=high;
        let expected: Vec<u128> = window.clone().filter(|&n| is_wide_prime(n)).collect();
        assert_gives(&wide::primes(window.clone()), &expected);
        assert!(
            wide::primes(window.clone())
                .proved()
                .iter()
                .take(2)
                .eq(expected.iter().copied().take(2))
        );
        let twins: Vec<u128> =
            expected.iter().copied().filter(|p| expected.contains(&(p + 2))).collect();
        assert_gives(&wide::tuplet_starts(window, &Pattern::tuplet(2).unwrap()).unwrap(), &twins);
    }
    check(100, property as fn(_, _));
    for high in [(1 << 64) + 1_000, u128::MAX] {
        property(Wide(high), Magnitude(2_000));
    }
}

#[test]
fn values_are_exact_where_the_product_alone_overflows() {
    fn property(Wide(a): Wide, Wide(b): Wide, Wide(n): Wide) {
        let value = |sign: i32| {
            u128::try_from(num_bigint::BigInt::from(a) * n + num_bigint::BigInt::from(b) * sign)
                .ok()
        };
        assert_eq!([Form::plus(a, b).value(n), Form::minus(a, b).value(n)], [value(1), value(-1)]);
    }
    check(5_000, property as fn(_, _, _));
    for [a, b, n] in [
        [2, u128::MAX, u128::MAX],
        [1, u128::MAX, u128::MAX],
        [u128::MAX, u128::MAX, 2],
        [u128::MAX, 7, 2],
    ] {
        property(Wide(a), Wide(b), Wide(n));
    }
    let steep = Forms::new([Form::minus(2, u128::MAX)]).unwrap();
    assert_eq!(wide::search(.., &steep).unwrap().iter().next_back(), Some(u128::MAX - 79));
}

#[test]
fn an_open_range_ends_with_the_values_and_a_closed_one_may_not_pass_them() {
    let forms = Forms::new([(1, 0), (1 << 60, 1)]).unwrap();
    let overflow = |result: Result<Search, FormsError>| result.unwrap_err().to_string();
    let message = "the form 1152921504606846976n+1 passes 2^64-1 from n = 16 on";
    assert_eq!([overflow(search(..=16, &forms)), overflow(search(16.., &forms))], [message; 2]);
    assert_eq!(search(.., &forms).unwrap().count(), search(..16, &forms).unwrap().count());
    assert_gives(&search(99..99, &forms).unwrap(), &[]);
    assert!(wide::search(..=16, &forms).is_ok() && wide::search(..=1 << 68, &forms).is_err());
}

#[test]
fn bad_arguments_are_named() {
    assert_eq!(Forms::new(Vec::<Form>::new()), Err(FormsError::NoForms));
    assert_eq!(Forms::new([(1, 0), (0, 7)]), Err(FormsError::ZeroMultiplier));
    assert_eq!(Forms::new((0..).map(|offset| (1, offset))), Err(FormsError::TooManyForms));
    assert_eq!(primes_in_class(.., 0, 0).unwrap_err(), FormsError::ZeroModulus);
    assert_eq!(primes_in_class(.., 4, 4).unwrap_err(), FormsError::ResidueTooLarge(4, 4));
    assert_eq!(count_classes(.., 0), Err(FormsError::ZeroModulus));
    assert_eq!(count_classes(.., 10_000_001), Err(FormsError::TooManyClasses(10_000_001)));
}

#[test]
fn endless_work_stops_when_it_is_broken_or_cancelled() {
    let (endless, progress) = (primes_in_class(1 << 40.., 4, 1).unwrap(), Progress::new());
    assert_eq!(
        endless.for_each_slice(|slice| Break(slice[0])),
        Break(endless.iter().next().unwrap())
    );
    let mut visits = 0;
    let result = endless.for_each_slice_with(&progress, |_| {
        visits += 1;
        progress.cancel();
        Continue::<()>(())
    });
    assert_eq!((result, visits), (Err(Cancelled), 1));

    // No tuplet of these is found to wake the visitor.
    let (barren, progress) =
        (wide::tuplet_starts(1 << 120.., &Pattern::tuplet(12).unwrap()).unwrap(), Progress::new());
    std::thread::scope(|scope| {
        let listing = scope.spawn(|| barren.for_each_slice_with(&progress, |_| Continue::<()>(())));
        std::thread::sleep(std::time::Duration::from_millis(30));
        progress.cancel();
        assert_eq!(listing.join().unwrap(), Err(Cancelled));
    });
}

#[test]
fn searches_and_their_iterators_cross_threads() {
    fn assert_traits<T: Clone + Send + Sync + std::fmt::Debug>() {}
    assert_traits::<(Search, Search<u128>, Solutions, Solutions<u128>, Forms)>();
}
