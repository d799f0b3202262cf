//! Questions past 2^128, against a plain test of every number.

#![cfg(all(feature = "big", feature = "survey"))]

use big::{BigUint, Form, Natural};
use query::big::{self as any_size, Query, Verdict};
use query::{Algorithm, Error, Pattern, Progress};
use std::ops::RangeInclusive;
use testkit::big::{is_prime, prime_from, random_number};

fn natural(n: &BigUint) -> Natural {
    Natural::new(n.clone()).unwrap()
}

fn two_to(exponent: u32) -> BigUint {
    BigUint::from(1u8) << exponent
}

fn window(low: &BigUint, width: u32) -> RangeInclusive<Natural> {
    natural(low)..=natural(&(low + width))
}

fn rows(query: &Query) -> Vec<Vec<BigUint>> {
    let list = query.list(&Progress::new()).unwrap();
    let row = |row: &[Natural]| row.iter().map(|n| n.big().into_owned()).collect();
    list.numbers().chunks(list.columns()).map(row).collect()
}

/// Checks every way of asking `query`, but downwards and in shards only if those `apply`.
fn assert_answers(query: Query, expected: Vec<Vec<BigUint>>, apply: [bool; 2]) {
    assert_eq!(rows(&query), expected, "{query:?}");
    assert_eq!(query.count(&Progress::new()), Ok(expected.len() as u128), "{query:?}");
    assert_eq!(rows(&query.clone().first(2)), expected[..expected.len().min(2)], "{query:?}");
    if apply[0] {
        assert!(
            rows(&query.clone().descending(true)).iter().eq(expected.iter().rev()),
            "{query:?}"
        );
    }
    if apply[1] {
        let parts = (0..3).flat_map(|index| rows(&query.clone().shard(index, 3).unwrap()));
        assert_eq!(Vec::from_iter(parts), expected, "{query:?}");
    }
}

#[test]
fn windows_across_and_above_2_128_hold_their_primes_classes_tuplets_and_gaps() {
    for (low, width) in
        [(two_to(128) - 2_500u32, 5_000), (random_number(1, 200), 3_000), (two_to(128), 0)]
    {
        let primes: Vec<BigUint> =
            (0..=width).map(|offset| &low + offset).filter(is_prime).collect();
        let range = || window(&low, width);
        let singly = |keep: &dyn Fn(&BigUint) -> bool| {
            primes.iter().filter(|p| keep(p)).map(|p| vec![p.clone()]).collect()
        };
        assert_answers(Query::primes(range()), singly(&|_| true), [true; 2]);
        let last = primes.last().cloned().unwrap_or_default();
        for (q, r) in
            [(10u8.into(), 3u8.into()), (6u8.into(), 3u8.into()), (two_to(130), last % two_to(130))]
        {
            let class = Query::class(range(), &natural(&q), &natural(&r)).unwrap();
            assert_answers(class, singly(&|p| p % &q == r), [true; 2]);
        }
        let counts = Query::primes(range()).count_classes(4, &Progress::new()).unwrap();
        assert_eq!(counts.get(3), Some(primes.iter().filter(|p| p.bit(1)).count() as u128));

        let pairs = primes
            .iter()
            .map(|p| vec![p.clone(), p + 210u8])
            .filter(|pair| primes.contains(&pair[1]));
        assert_answers(Query::offsets(range(), &[0, 210]).unwrap(), pairs.collect(), [true; 2]);
        assert_answers(Query::offsets(range(), &[0, 2, 4]).unwrap(), Vec::new(), [true; 2]);

        let gaps = || {
            primes
                .windows(2)
                .map(|pair| vec![&pair[1] - &pair[0], pair[0].clone(), pair[1].clone()])
        };
        for least in [0, 150, u64::MAX] {
            let expected = gaps().filter(|gap| gap[0] >= least.into()).collect();
            assert_answers(Query::gaps(range(), least), expected, [false, true]);
        }
        let mut record = BigUint::ZERO;
        let records =
            gaps().filter(|gap| (gap[0] > record).then(|| record = gap[0].clone()).is_some());
        assert_answers(Query::record_gaps(range()), records.collect(), [false; 2]);
    }
}

#[test]
fn each_shape_of_a_pattern_has_its_own_members() {
    let triplets =
        rows(&Query::tuplets(natural(&two_to(128)).., &Pattern::tuplet(3).unwrap()).first(12));
    assert!(triplets.iter().flatten().all(is_prime) && triplets.is_sorted());
    assert!([2u8, 4].iter().all(|&step| triplets.iter().any(|row| &row[0] + step == row[1])));
}

#[test]
fn forms_may_be_large_or_pass_2_128_in_the_range() {
    let primorial: BigUint = testkit::primes_up_to(211).into_iter().map(BigUint::from).product();
    let [zero, one, two] = [0u8, 1, 2].map(BigUint::from);
    // Each form is (a, what is added, what is taken).
    for (low, forms) in [
        (&zero, vec![(primorial.clone(), one.clone(), zero.clone())]),
        (
            &zero,
            vec![(one.clone(), zero.clone(), zero.clone()), (primorial, zero.clone(), one.clone())],
        ),
        (
            &zero,
            vec![(two_to(120), one.clone(), zero.clone()), (two_to(119), 3u8.into(), zero.clone())],
        ),
        (&zero, vec![(two_to(150), zero.clone(), two_to(150) * 5u8 - 3u8)]),
        (&zero, vec![(two_to(150), two.clone(), zero.clone())]),
        (&zero, vec![(two.clone(), two_to(128) - 999u32, zero.clone())]),
        (
            &two_to(200),
            vec![(one.clone(), zero.clone(), two_to(200) + 7u8), (two, one, zero.clone())],
        ),
    ] {
        let solves = |n: &BigUint| {
            forms.iter().all(|(a, b, less)| a * n + b >= *less && is_prime(&(a * n + b - less)))
        };
        let expected = (0..=1_500u32).map(|m| low + m).filter(solves).map(|n| vec![n]).collect();
        let form = |(a, b, less): &(BigUint, BigUint, BigUint)| match less.bits() {
            0 => Form::plus(natural(a), natural(b)),
            _ => Form::minus(natural(a), natural(less)),
        };
        let query = Query::solutions(window(low, 1_500), &Vec::from_iter(forms.iter().map(form)));
        assert_answers(query.unwrap(), expected, [true; 2]);
    }
}

#[test]
fn the_first_results_come_from_either_end() {
    let far = natural(&two_to(200));
    let class = Query::class(.., &(1 << 120).into(), &1.into()).unwrap();
    let expected = (0u32..).map(|k| two_to(120) * k + 1u8).filter(is_prime).take(9);
    assert!(rows(&class.first(9)).concat().into_iter().eq(expected));
    let across = window(&(two_to(128) - 999u32), 2_000);
    for query in [false, true].map(|down| Query::primes(across.clone()).descending(down)) {
        let mut batches = query.clone().batches();
        let next =
            || Some(batches.next(3, &Progress::new()).unwrap()).filter(|rows| !rows.is_empty());
        let found = std::iter::from_fn(next).flat_map(|rows| rows.numbers().into_owned());
        assert!(found.eq(query.list(&Progress::new()).unwrap().iter()));
    }
    assert_eq!(rows(&Query::primes(..&far).first(1)), [[2u8.into()]]);
    assert_eq!(rows(&Query::primes(..&far).descending(true).first(1)), [[two_to(200) - 75u8]]);
}

#[test]
fn hopeless_and_unsuited_questions_are_refused_at_once() {
    let (progress, near) = (&Progress::new(), || Query::primes(window(&two_to(200), 9)));
    let doubled = Query::solutions(..=natural(&two_to(262_143)), &[Form::plus(2, 1)]).unwrap();
    let twins = Query::tuplets(..natural(&two_to(300)), &Pattern::tuplet(2).unwrap());
    for (query, words) in [
        (near().proved(true), "proved only below 2^128"),
        (near().algorithm(Algorithm::Atkin), "ends at 2^64-1"),
        (Query::primes(..natural(&two_to(129))), "out of reach"),
        (twins.clone(), "out of reach"),
        (doubled, "at most 262144 bits"),
    ] {
        assert!(query.count(progress).unwrap_err().to_string().contains(words), "{query:?}");
    }
    assert!(matches!(twins.descending(true).list(progress), Err(Error::OutOfMemory(_))));
    let short = query::Query::solutions(..=1 << 28, &query::Forms::new([(1 << 100, 1)]).unwrap());
    assert!(short.unwrap_err().to_string().contains("passes 2^128-1 from n = 268435456 on"));
    assert_eq!(Query::class(.., &7.into(), &natural(&two_to(128))).err(), Some(Error::NoClass));
}

#[test]
fn single_numbers_say_how_sure_they_are() {
    let progress = &Progress::new();
    let (below, above) = (Natural::from(u128::MAX - 158), natural(&(two_to(128) + 51u8)));
    let numbers = [1.into(), below.clone(), above.clone(), natural(&(two_to(256) + 1u8))];
    let expected = [Verdict::NotPrime, Verdict::Prime, Verdict::ProbablyPrime, Verdict::NotPrime];
    assert_eq!(numbers.each_ref().map(|n| any_size::is_prime(n, progress).unwrap()), expected);
    assert_eq!(any_size::next_prime(&below, progress), Ok(Some(above.clone())));
    assert_eq!(any_size::prev_prime(&above, progress), Ok(Some(below.clone())));
    let neighbours = [0, 1, 2].map(|n| {
        [any_size::next_prime, any_size::prev_prime].map(|find| find(&n.into(), progress).unwrap())
    });
    assert_eq!(neighbours, [2, 2, 3].map(|next| [Some(next.into()), None]));

    let nearest = |n, r: u128, downwards| {
        any_size::nearest_prime(n, Some(&[4.into(), r.into()]), downwards, progress).unwrap()
    };
    assert_eq!([nearest(&below, 3, false), nearest(&above, 2, false)], [Some(above.clone()), None]);
    assert_eq!([1, 2].map(|r| nearest(&above, r, true)), [Some(below.clone()), Some(2.into())]);
    assert_eq!(any_size::next_prime(&natural(&Natural::limit()), progress), Ok(None));
    let start = random_number(5, 400);
    assert_eq!(
        any_size::next_prime(&natural(&start), progress),
        Ok(Some(natural(&prime_from(start + 1u8))))
    );
}

/// Each list has runs of consecutive numbers, and of numbers of each size.
#[test]
fn integers_of_mixed_sizes_get_the_answers_of_each_alone() {
    fn property(runs: Vec<(u8, u8, u16)>) {
        let (progress, mut listed, mut all) =
            (&Progress::new(), any_size::Integers::default(), Vec::new());
        for (size, len, offset) in runs.into_iter().take(4) {
            let (start, len) = match size % 4 {
                0 => (offset.into(), 9 * u32::from(len)),
                1 => (two_to(64) - offset % 200, u32::from(len)),
                2 => (two_to(128) - offset % 4, u32::from(len % 4)),
                _ => (two_to(150) * offset, 0),
            };
            let run = Vec::from_iter((0..=len).map(|step| natural(&(&start + step))));
            check(&any_size::Integers::range(window(&start, len)), &run, progress);
            match offset % 2 {
                0 => run.iter().for_each(|n| listed.push(n.clone()).unwrap()),
                _ if all.is_empty() => listed = any_size::Integers::range(window(&start, len)),
                _ => listed.extend(&any_size::Integers::range(window(&start, len))).unwrap(),
            }
            all.extend(run);
        }
        check(&listed, &all, progress);
    }
    fn check(integers: &any_size::Integers, numbers: &[Natural], progress: &Progress) {
        let verdicts = numbers.iter().map(|n| is_prime(&n.big()));
        assert_eq!(integers.are_prime(progress), Ok(verdicts.collect()));
        let counts = numbers.iter().map(|n| any_size::factorize(n, progress).unwrap().len() as u8);
        assert_eq!(integers.values(query::Function::Omega, progress), Ok(counts.collect()));
        let echoed =
            integers.each(query::Task::Factor, progress, |part, place| Ok(part.number(place)));
        assert_eq!(echoed.unwrap(), numbers);
    }
    testkit::check(20, property as fn(_));
}

#[test]
fn long_every_test_can_be_cancelled() {
    // The search for a prime near this number would take minutes.
    let n = natural(&(two_to(16_381) - 1u8));
    type Job<'a> = &'a (dyn Fn(&Progress) -> Option<Error> + Sync);
    let jobs: [Job<'_>; 4] = [
        &|progress| any_size::next_prime(&n, progress).err(),
        &|progress| Query::primes(&n..).first(1).list(progress).err(),
        &|progress| Query::primes(..&n).descending(true).first(1).list(progress).err(),
        &|progress| Query::record_gaps(&n..).first(1).list(progress).err(),
    ];
    for job in jobs {
        let progress = Progress::new();
        std::thread::scope(|scope| {
            let running = scope.spawn(|| job(&progress));
            std::thread::sleep(std::time::Duration::from_millis(100));
            progress.cancel();
            assert_eq!(running.join().unwrap(), Some(query::Cancelled.into()));
        });
    }
}
