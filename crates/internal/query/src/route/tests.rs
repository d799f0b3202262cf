//! A table of questions, each with the legs that it must take.

use super::*;
use crate::{Algorithm, Need::*};
use std::ops::RangeInclusive;
use wheel::Pattern;

const E12: u128 = 10u128.pow(12);
const PRIMES_IN_U64: u128 = wheel::PRIMES_IN_U64 as u128;
const E24: u128 = E12 * E12;
const TWO_64: u128 = 1 << 64;

/// Each leg's range and the name of its engine.
fn legs(query: &Query, need: Need) -> Vec<(RangeInclusive<u128>, String)> {
    let name = |engine: Engine| match engine {
        Engine::Formula { .. } => "formula".into(),
        Engine::Classes(_) => "classes".into(),
        Engine::Named(algorithm) => algorithm.to_string(),
        other => format!("{other:?}").to_lowercase(),
    };
    let legs = route(query, need).unwrap().into_iter().flatten();
    legs.map(|leg| (leg.span.low..=leg.span.high, name(leg.engine))).collect()
}

fn engines(query: &Query, need: Need) -> String {
    legs(query, need).into_iter().map(|(_, name)| name).collect::<Vec<_>>().join(" ")
}

fn tuplets(range: impl std::ops::RangeBounds<u128>, k: usize) -> Query {
    Query::tuplets(range, &Pattern::tuplet(k).unwrap())
}

/// An admissible pattern with more members than the sieve of forms takes.
fn long_pattern() -> Pattern {
    let offsets: Vec<u64> = wheel::primes(101..).take(70).map(|p| p - 101).collect();
    Pattern::new(&offsets).unwrap()
}

#[test]
fn each_question_takes_its_engines() {
    let class = |modulus, residue| Query::class(..E12, modulus, residue).unwrap();
    let forms = Forms::new([(2, 1)]).unwrap();
    let across = TWO_64 - 999..TWO_64 + 999;
    for (query, need, expected) in [
        (Query::primes(5..5), Count, ""),
        (Query::primes(..100), Count, "tests"),
        (Query::primes(..100).algorithm(Algorithm::Wheel), Count, "wheel"),
        (Query::primes(..10_000), Count, "wheel"),
        (Query::primes(E12..).first(2), List, "tests wheel forms"),
        (Query::primes(..100_000_000), Count, "formula"),
        (Query::primes(..100_000_000), List, "wheel"),
        (Query::primes(..100_000), CountClasses(4), "classes"),
        (Query::primes(..E12), CountClasses(4), "formula"),
        (Query::primes(..E12), CountClasses(1_009), "formula"),
        (Query::primes(..E12), CountClasses(10_007), "classes"),
        (Query::primes(..E12).first(9), CountClasses(4), "wheel"),
        (Query::primes(E12 * 1_000..E12 * 1_000 + 99_999_999), CountClasses(4), "classes"),
        (Query::primes(..100_000), Sum, "wheel"),
        (Query::primes(..E12), Sum, "formula"),
        (Query::primes(..E12).first(9), Sum, "wheel"),
        (Query::primes(E12..E12 + 1_000_000), Sum, "wheel"),
        (Query::primes(..TWO_64 + 9), Sum, "formula forms"),
        (Query::primes(..TWO_64 + E12), Count, "formula"),
        (Query::primes(TWO_64..TWO_64 + 1_000_000_000), Count, "forms"),
        (Query::primes(TWO_64..2 * TWO_64), Count, "formula"),
        (Query::primes(..=E24), Count, "formula"),
        (Query::primes(..E24 + 9), Count, "formula forms"),
        (Query::primes(..=TWO_64).algorithm(Algorithm::Gourdon), Count, "formula"),
        (Query::primes(..), Nth(E12 * 1_000_000), "formula"),
        (Query::primes(..), Nth(18_435_599_767_349_200_867_866), "formula"),
        (Query::primes(E24 / 2..), Nth(1_000_000_000), "forms forms"),
        (Query::primes(E12..E12 + 1_000_000), Count, "wheel"),
        (Query::primes(E12..E12 + 1_000_000_000), Count, "formula"),
        (Query::primes(1 << 63..(1 << 63) + (1 << 32)), Count, "wheel"),
        (Query::primes(..TWO_64 + 9), Count, "formula forms"),
        (Query::primes(across.clone()), Count, "wheel forms"),
        (Query::primes(across.clone()).descending(true), Nth(1), "tests forms wheel"),
        (Query::primes(TWO_64..), Stream, "tests forms"),
        (Query::primes(TWO_64..).first(9), Stream, "forms forms"),
        (Query::primes(..TWO_64), Nth(1_000), "wheel"),
        (Query::primes(..TWO_64), Nth(E12), "formula"),
        (Query::primes(1 << 50..TWO_64), Nth(1_000_000), "wheel"),
        (Query::primes(1 << 63..TWO_64), Nth(E12), "formula"),
        (Query::primes(..TWO_64), Nth(PRIMES_IN_U64 - E12), "formula"),
        (Query::primes(8..TWO_64), Nth(PRIMES_IN_U64 - 1_000), "wheel"),
        (class(1, 0), Count, "formula"),
        (class(2, 1), Count, "formula"),
        (class(2, 1), List, "wheel"),
        (class(2, 0), Count, "forms"),
        (class(4, 1), Count, "formula"),
        (class(4, 2), Count, "forms"),
        (class(4, 1), Sum, "forms"),
        (class(4, 1), Nth(1_000_000_000), "forms"),
        (class(2_003, 1), Count, "forms"),
        (Query::class(..TWO_64 + 9, 4, 1).unwrap(), Count, "formula forms"),
        (class(4, 1), Stream, "tests forms"),
        (Query::solutions(..9, &forms).unwrap(), Count, "tests"),
        (Query::solutions(..E12, &forms).unwrap(), Count, "forms"),
        (tuplets(..1_000_000, 2), Count, "wheel"),
        (tuplets(..1_000, 12), List, "wheel"),
        (tuplets(..E12, 7), Count, "forms"),
        (tuplets(..E12, 7), Stream, "forms"),
        (tuplets(1 << 60.., 4), Stream, "forms"),
        (tuplets(..E12, 7).algorithm(Algorithm::Wheel), Count, "wheel"),
        (Query::offsets(..9, &[0, 1]).unwrap().algorithm(Algorithm::Wheel), Count, "forms"),
        (tuplets(across, 2), Count, "wheel forms"),
        (Query::tuplets(.., &long_pattern()), Stream, "wheel"),
        (Query::primes(..E12).algorithm(Algorithm::Wheel), Count, "wheel"),
        (Query::primes(..9).algorithm(Algorithm::Gourdon), Count, "formula"),
        (Query::primes(..9).algorithm(Algorithm::Gourdon), List, "wheel"),
        (Query::primes(..).algorithm(Algorithm::Atkin), Stream, "atkin"),
    ] {
        assert_eq!(engines(&query, need), expected, "{query:?} {need:?}");
    }
}

#[test]
fn legs_hold_the_results_of_their_shard_and_no_others() {
    let ranges = |query: Query| -> Vec<_> {
        legs(&query.algorithm(Algorithm::Wheel), Count)
            .into_iter()
            .map(|(range, _)| range)
            .collect()
    };
    assert_eq!(ranges(Query::primes(..100).shard(1, 4).unwrap()), [25..=49]);
    assert_eq!(ranges(Query::class(..100, 2, 1).unwrap()), [3..=99]);
    assert_eq!(ranges(tuplets(..100, 3).shard(1, 4).unwrap()), [25..=55]);
    assert_eq!(ranges(tuplets(..100, 3).shard(3, 4).unwrap()), [75..=99]);
    let across = tuplets(TWO_64 - 99..=TWO_64 + 99, 3);
    assert_eq!(ranges(across), [TWO_64 - 99..=TWO_64 - 1, TWO_64 - 6..=TWO_64 + 99]);
    #[cfg(feature = "survey")]
    assert_eq!(ranges(Query::gaps(..100, 0).shard(1, 4).unwrap()), [25..=53]);
}

#[test]
fn hopeless_and_unsuited_questions_are_refused() {
    let atkin = |query: Query| query.algorithm(Algorithm::Atkin);
    let far = E24 + 1..=E24 + 1 + MOST_SIEVED;
    for (query, need, words) in [
        (Query::primes(far.clone()), Count, "out of reach"),
        (Query::primes(..*far.end() + 1), Count, "out of reach"),
        (Query::primes(..2 * TWO_64), CountClasses(4), "out of reach"),
        (Query::primes(..2 * TWO_64), Sum, "out of reach"),
        (Query::primes(..2 * TWO_64).algorithm(Algorithm::Wheel), Count, "out of reach"),
        (Query::primes(..=E24 + 1).algorithm(Algorithm::Gourdon), Count, "ends at 10^24"),
        (Query::class(far.clone(), 2, 1).unwrap(), Count, "out of reach"),
        (Query::primes(E24..), Nth(1 << 50), "out of reach"),
        (Query::primes(..), Nth(E24 / 54), "out of reach"),
        (Query::tuplets(..=TWO_64, &long_pattern()), Count, "at most 64"),
        (atkin(Query::primes(..9).descending(true)), List, "atkin lists only upwards"),
        (atkin(tuplets(..9, 2)), Count, "atkin finds no tuplets"),
        (atkin(Query::class(..9, 1, 0).unwrap()), Count, "atkin finds no classes"),
        (atkin(Query::primes(..9)), CountClasses(4), "atkin finds no classes"),
        (atkin(Query::primes(TWO_64..)), Stream, "atkin ends at 2^64-1"),
        (atkin(Query::primes(..=TWO_64)).shard(0, 9).unwrap(), Count, "atkin ends at 2^64-1"),
    ] {
        let error = route(&query, need).unwrap_err().to_string();
        assert!(error.contains(words), "{query:?} {need:?}: {error}");
    }
    assert!(route(&Query::primes(far.clone()), Stream).is_ok());
    assert!(route(&Query::primes(far).shard(0, 2).unwrap(), Count).is_ok());
}

#[test]
fn jobs_of_microseconds_are_small_and_those_of_a_tenth_of_a_second_are_not() {
    let e18 = 10u128.pow(18);
    for (query, need, is_small) in [
        (Query::primes(..1_000_000), Count, true),
        (Query::primes(..50_000), List, true),
        (Query::primes(..), Nth(10_000), true),
        (Query::primes(..), Nth(1_000_000), true),
        (Query::primes(..).first(1_000), Stream, true),
        (Query::primes(e18..).first(5), Stream, true),
        (Query::primes(e18 * e18..).first(2), Stream, true),
        (tuplets(..100_000, 2), Count, true),
        (Query::class(.., 15, 5).unwrap(), List, true),
        (Query::primes(..100).algorithm(Algorithm::PaperWheel), Count, true),
        (Query::primes(..E12 * 100), Count, false),
        (Query::primes(..1_000_000_000), Stream, false),
        (Query::primes(e18..e18 + 100_000_000), Count, false),
        (Query::primes(e18 * e18..).first(500).proved(true), Stream, false),
        (Query::primes(..9), CountClasses(10_000_000), false),
        (tuplets(e18.., 9).first(1), Stream, false),
        (Query::tuplets(.., &long_pattern()).first(1), Stream, false),
        (Query::primes(E12..E12 + 9).algorithm(Algorithm::PaperWheel), Count, false),
    ] {
        assert_eq!(query.estimate(need).unwrap().is_small(), is_small, "{query:?} {need:?}");
    }
}
