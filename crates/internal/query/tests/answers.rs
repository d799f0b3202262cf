//! Every answer of every kind of query, against a plain loop.

use query::{Algorithm, Error, Forms, Need, Pattern, Progress, Query};
use std::ops::ControlFlow;
use testkit::{Magnitude, Wide, check, is_wide_prime};

type Table = Vec<Vec<u128>>;

/// Each kind of query on `low..=high`, with its rows and the place of the key in a row.
fn questions(low: u128, high: u128) -> Vec<(Query, Table, usize)> {
    let primes: Vec<u128> = (low..=high).filter(|&n| is_wide_prime(n)).collect();
    let class = |modulus: u128, residue: u128| {
        let rows = primes.iter().filter(|&p| p % modulus == residue).map(|&p| vec![p]);
        (Query::class(low..=high, modulus, residue).unwrap(), rows.collect(), 0)
    };
    let tuplets = |pattern: Pattern| {
        let at = |p: u128, shape: &[u64]| {
            let member =
                |&offset: &u64| p.checked_add(offset.into()).filter(|q| primes.contains(q));
            shape.iter().map(member).collect()
        };
        let rows = primes.iter().filter_map(|&p| pattern.shapes().find_map(|shape| at(p, shape)));
        (Query::tuplets(low..=high, &pattern), rows.collect(), 0)
    };
    let lower_twins =
        (low..=high).filter(|&n| n > 3 && is_wide_prime(n - 1) && is_wide_prime(n - 3));
    let forms = Forms::new([(1, -1), (1, -3)]).unwrap();
    #[allow(unused_mut, reason = "gaps need the feature survey")]
    let mut questions = vec![
        (Query::primes(low..=high), class(1, 0).1, 0),
        class(2, 1),
        class(10, 7),
        tuplets(Pattern::tuplet(3).unwrap()),
        tuplets(Pattern::new(&[0, 30]).unwrap()),
        (Query::solutions(low..=high, &forms).unwrap(), lower_twins.map(|n| vec![n]).collect(), 0),
    ];
    #[cfg(feature = "survey")]
    {
        let gaps = primes.windows(2).map(|pair| vec![pair[1] - pair[0], pair[0], pair[1]]);
        questions.push((Query::gaps(low..=high, 12), gaps.filter(|gap| gap[0] >= 12).collect(), 1));
    }
    questions
}

fn assert_answers(query: &Query, rows: &[Vec<u128>], key_column: usize) {
    let (progress, numbers) = (&Progress::new(), rows.concat());
    let keys: Vec<u128> = rows.iter().map(|row| row[key_column]).collect();
    assert_eq!(query.count(progress), Ok(rows.len() as u128), "{query:?}");
    assert_eq!(query.iter().unwrap().collect::<Vec<_>>(), keys, "{query:?}");
    let list = query.list(progress).unwrap();
    assert_eq!((list.len(), list.numbers().collect()), (rows.len(), numbers.clone()), "{query:?}");

    let mut mapped = Vec::new();
    let flow = query.map_slices(
        progress,
        |rows, copy: &mut Vec<u128>| *copy = rows.numbers().collect(),
        |rows, copy| {
            assert!(!rows.is_empty() && rows.numbers().eq(copy.iter().copied()));
            mapped.append(copy);
            ControlFlow::<()>::Continue(())
        },
    );
    assert_eq!((flow, mapped), (Ok(ControlFlow::Continue(())), numbers), "{query:?}");

    for n in [0, 1, keys.len() / 2, keys.len(), keys.len() + 1] {
        let expected = n.checked_sub(1).and_then(|place| keys.get(place).copied());
        assert_eq!(query.nth(n as u128, progress), Ok(expected), "{n} of {query:?}");
    }
    let sum = keys.iter().try_fold(0u128, |sum, &key| sum.checked_add(key));
    assert_eq!(query.sum(progress).ok(), sum, "{query:?}");
    if let Ok(counts) = query.count_classes(7, progress) {
        let expected = |r: u64| keys.iter().filter(|&key| key % 7 == r.into()).count() as u128;
        assert!((0..7).all(|r| counts.get(r) == Some(expected(r))) && counts.get(7).is_none());
    }
}

#[test]
fn every_answer_of_every_kind_with_shards_and_limits() {
    fn property(Wide(start): Wide, Magnitude(width): Magnitude<12>, place: u8, most: Magnitude<7>) {
        let starts = [start, start >> 100, (1 << 64) - u128::from(width / 2), u128::MAX - 2_000];
        let low = starts[usize::from(place % 4)];
        for (query, rows, key_column) in questions(low, low.saturating_add(width.into())) {
            let query = query.proved(place.is_multiple_of(3) && low < 1 << 80);
            assert_answers(&query, &rows, key_column);
            let first_rows = &rows[..rows.len().min(most.0 as usize)];
            assert_answers(&query.clone().first(most.0), first_rows, key_column);

            if key_column == 0 {
                let (query, mut rows) = (query.clone().descending(true), rows.clone());
                rows.reverse();
                assert_answers(&query, &rows, 0);
                assert_answers(&query.first(most.0), &rows[..first_rows.len()], 0);
            }

            let mut rest = &rows[..];
            for shard in (0..3).map(|index| query.clone().shard(index, 3).unwrap()) {
                let count = shard.count(&Progress::new()).unwrap() as usize;
                assert_answers(&shard, rest.split_off(..count).unwrap(), key_column);
            }
            assert!(rest.is_empty(), "{query:?}");
        }
    }
    check(120, property as fn(_, _, _, _));
}

#[test]
fn every_algorithm_gives_every_answer() {
    let rows: Table = testkit::primes_between(90, 70_000).iter().map(|&p| vec![p.into()]).collect();
    for &algorithm in Algorithm::ALL {
        assert_answers(&Query::primes(90..=70_000).algorithm(algorithm), &rows, 0);
        assert_answers(&Query::primes(90..).algorithm(algorithm).first(9), &rows[..9], 0);
    }
}

#[cfg(feature = "survey")]
#[test]
fn records_go_on_across_2_64() {
    let range = (1 << 64) - 3_000..=(1 << 64) + 90_000;
    let primes: Vec<u128> = range.clone().filter(|&n| is_wide_prime(n)).collect();
    let mut records: Table = Vec::new();
    for gap in primes.windows(2).map(|pair| vec![pair[1] - pair[0], pair[0], pair[1]]) {
        records.extend(records.last().is_none_or(|last| gap[0] > last[0]).then_some(gap));
    }
    assert_answers(&Query::record_gaps(range), &records, 1);
}

#[test]
fn a_list_is_stored_as_u64_exactly_if_its_range_ends_below_2_64() {
    let is_narrow = |end: u128| {
        let list = Query::primes((1 << 64) - 99..=end).list(&Progress::new());
        list.unwrap().into_u64().is_ok()
    };
    assert!(is_narrow((1 << 64) - 1) && !is_narrow(1 << 64));
}

#[test]
fn every_answer_can_be_cancelled() {
    let cancelled = &Progress::new();
    cancelled.cancel();
    for (query, ..) in
        [questions(0, 99), questions(1 << 70, (1 << 70) + 99), questions(9, 0)].concat()
    {
        for query in [query.clone().first(2), query] {
            let outcomes = [
                query.count(cancelled).err(),
                query.count_classes(3, cancelled).err(),
                query.nth(1, cancelled).err(),
                query.list(cancelled).err(),
            ];
            assert_eq!(
                outcomes,
                [const { Some(Error::Cancelled(query::Cancelled)) }; 4],
                "{query:?}"
            );
        }
    }
}

#[test]
fn progress_counts_the_results_of_a_range_without_an_end() {
    let (progress, mut samples, mut delivered) = (Progress::new(), Vec::new(), 0);
    let flow = Query::primes(..).first(1_000_000).map_slices(
        &progress,
        |_, ()| {},
        |rows, ()| {
            samples.push((progress.fraction(), delivered as f64 / 1e6));
            delivered += rows.len();
            ControlFlow::<()>::Continue(())
        },
    );
    assert!(flow.is_ok() && progress.fraction() == 1.0);
    assert!(samples.len() > 9 && samples.iter().all(|(shown, right)| shown == right));
}

#[test]
fn a_list_that_cannot_fit_is_refused_before_any_work() {
    let (twins, far) = (Pattern::tuplet(2).unwrap(), 10u128.pow(17));
    for query in [
        Query::primes(..far),
        Query::primes(..far * far),
        Query::class(..far, 4, 1).unwrap(),
        Query::tuplets(..far, &twins),
        Query::solutions(..far, &Forms::new([(2, 1)]).unwrap()).unwrap(),
        #[cfg(feature = "survey")]
        Query::gaps(..far, 2),
    ] {
        assert!(matches!(query.list(&Progress::new()), Err(Error::OutOfMemory(_))), "{query:?}");
        assert!(query.first(9).estimate(Need::List).unwrap().bytes() < 1_000);
    }
}

#[test]
fn the_table_of_small_primes_answers_as_the_sieve_does() {
    fn property(
        Magnitude(low): Magnitude<21>,
        Magnitude(width): Magnitude<21>,
        Magnitude(n): Magnitude<17>,
    ) {
        let (query, progress) =
            (Query::primes(u128::from(low)..(low + width).into()), &Progress::new());
        let sieved = query.clone().algorithm(query::Algorithm::Wheel);
        assert_eq!(query.count(progress), sieved.count(progress));
        assert_eq!(query.nth(n.into(), progress), sieved.nth(n.into(), progress));
        assert_eq!(query.list(progress).unwrap().as_u64(), sieved.list(progress).unwrap().as_u64());
    }
    check(300, property as fn(_, _, _));
    for (low, width, n) in
        [(0, 1 << 20, 82_025), (0, (1 << 20) + 9, 82_026), (2, 1, 1), ((1 << 20) - 3, 3, 2)]
    {
        property(Magnitude(low), Magnitude(width), Magnitude(n));
    }
}

#[test]
#[cfg(feature = "survey")]
fn long_the_search_for_gaps_finds_those_of_the_plain_iterator() {
    for (low, width, least) in [
        (0, 40_000_000, 150),
        (10u128.pow(12), 100_000_000, 300),
        ((1 << 64) - 5_000_000, 10_000_000, 400),
    ] {
        for query in [Query::gaps(low..low + width, least), Query::record_gaps(low..low + width)] {
            let gaps = query.list(&Progress::new()).unwrap();
            assert!(
                !gaps.is_empty() && gaps.numbers().skip(1).step_by(3).eq(query.iter().unwrap()),
                "{query:?}"
            );
        }
    }
}

#[test]
fn sums_and_classes_are_the_same_by_every_engine() {
    fn property(
        Magnitude(low): Magnitude<34>,
        Magnitude(width): Magnitude<26>,
        Magnitude(modulus): Magnitude<6>,
    ) {
        let (range, modulus) = (u128::from(low)..u128::from(low + width), u128::from(modulus) + 1);
        let answers = [Algorithm::Auto, Algorithm::Gourdon, Algorithm::Wheel].map(|algorithm| {
            let (all, progress) =
                (Query::primes(range.clone()).algorithm(algorithm), &Progress::new());
            let one = Query::class(range.clone(), modulus, u128::from(width) % modulus)
                .unwrap()
                .algorithm(algorithm);
            (
                all.sum(progress).unwrap(),
                all.count_classes(modulus, progress).unwrap(),
                one.count(progress).unwrap(),
            )
        });
        assert!(answers[0] == answers[2] && answers[1] == answers[2], "{range:?} mod {modulus}");
    }
    check(40, property as fn(_, _, _));
}

#[test]
fn only_a_plain_count_by_the_formula_can_be_stored() {
    let can_be_stored = |query: Query| query.estimate(Need::Count).unwrap().can_be_stored();
    let x = 10u128.pow(22);
    assert!(can_be_stored(Query::primes(..=x)));
    assert!(!can_be_stored(Query::primes(x..=x + 10u128.pow(10))), "a narrow window is sieved");
    assert!(!can_be_stored(Query::class(..=10u128.pow(19), 4, 1).unwrap()));
}
