//! The facade's tuplets are the wheel's, whichever engine it chooses.

use query::{Pattern, Progress, Query, count_tuplets, tuplets};
use testkit::{Magnitude, check};
use wheel::Tuplet;

#[test]
fn any_size_on_any_window() {
    fn property(Magnitude(high): Magnitude, width: u16, k: u8) {
        let (range, pattern) = (
            high.saturating_sub(300 * u64::from(width))..=high,
            Pattern::tuplet(usize::from(k % 5) + 3).unwrap(),
        );
        let expected: Vec<Tuplet> = wheel::tuplets(range.clone(), &pattern).collect();
        assert_eq!(count_tuplets(range.clone(), &pattern), expected.len() as u64);
        let (mut found, mut left) = (tuplets(range, &pattern), expected.into_iter());
        assert_eq!((found.next(), found.next_back()), (left.next(), left.next_back()));
        assert!(
            (found.size_hint().0..=found.size_hint().1.unwrap_or(usize::MAX)).contains(&left.len())
        );
        assert_eq!(found.clone().count(), left.len());
        assert!(found.eq(left));
    }
    check(100, property as fn(_, _, _));
}

#[test]
fn a_pattern_too_large_for_a_search_stays_on_the_wheel() {
    let primes: Vec<u64> = testkit::primes_between(71, 500);
    let pattern = Pattern::new(&primes.iter().map(|p| p - 71).collect::<Vec<_>>()).unwrap();
    assert!(pattern.member_count() > query::Forms::MOST);
    assert_eq!(count_tuplets(..1_000_000, &pattern), 1);
}

/// No tuplet of these patterns comes to be listed, so each engine must look at the progress itself.
#[test]
fn a_list_can_be_cancelled_between_its_tuplets() {
    for algorithm in [query::Algorithm::Wheel, query::Algorithm::Auto] {
        let query =
            Query::tuplets(100..1 << 50, &Pattern::tuplet(12).unwrap()).algorithm(algorithm);
        let progress = Progress::new();
        std::thread::scope(|scope| {
            let list = scope.spawn(|| query.list(&progress).err());
            std::thread::sleep(std::time::Duration::from_millis(50));
            progress.cancel();
            assert_eq!(list.join().unwrap(), Some(query::Cancelled.into()));
        });
    }
}
