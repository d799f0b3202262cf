//! Tuplets, through the public functions.

use testkit::{Magnitude, check, is_prime};
use wheel::{Pattern, PatternError, count_tuplets, tuplets};

fn assert_matches_testing(low: u64, high: u64, pattern: &Pattern) {
    let at = |first: u64, shape: &[u64]| -> Option<Vec<u64>> {
        shape
            .iter()
            .map(|&offset| first.checked_add(offset).filter(|&n| n <= high && is_prime(n)))
            .collect()
    };
    let expected: Vec<Vec<u64>> = (low..=high)
        .flat_map(|first| pattern.shapes().filter_map(move |shape| at(first, shape)))
        .collect();
    let members = |tuplet: wheel::Tuplet| tuplet.members().collect::<Vec<_>>();
    assert_eq!(count_tuplets(low..=high, pattern), expected.len() as u64);
    assert_eq!(tuplets(low..=high, pattern).map(members).collect::<Vec<_>>(), expected);
    assert!(tuplets(low..=high, pattern).rev().map(members).eq(expected.iter().rev().cloned()));
    let mut after_first = tuplets(low..=high, pattern);
    let left = expected.len() - usize::from(after_first.next().is_some());
    assert!((after_first.size_hint().0..=after_first.size_hint().1.unwrap()).contains(&left));
    assert_eq!(after_first.count(), left);
    assert_eq!(tuplets(low..=high, pattern).last().map(members), expected.last().cloned());
}

#[test]
fn long_those_that_hold_a_wheel_prime_or_are_cut_by_an_end() {
    for pattern in (2..=12).map(|k| Pattern::tuplet(k).unwrap()) {
        for (low, high) in
            (0..14).flat_map(|low| (0..45).chain([3_000, 20_000]).map(move |high| (low, high)))
        {
            assert_matches_testing(low, high, &pattern);
        }
    }
}

#[test]
fn random_patterns_on_random_windows() {
    check(
        400,
        (|Magnitude::<64>(low), Magnitude::<16>(width), k: u8, gaps: Vec<Magnitude<12>>| {
            let mut offsets = vec![0];
            gaps.iter()
                .take(usize::from(k % 3) + 1)
                .for_each(|gap| offsets.push(offsets[offsets.len() - 1] + 2 * gap.0 + 2));
            let pattern =
                Pattern::new(&offsets).or(Pattern::tuplet(usize::from(k % 5) + 2)).unwrap();
            assert_matches_testing(low, low.saturating_add(width), &pattern);
        }) as fn(_, _, _, _),
    );
}

/// As primesieve counts them.
#[test]
fn long_published_counts_to_a_billion() {
    let counts = (2..=6).map(|k| count_tuplets(..1_000_000_000, &Pattern::tuplet(k).unwrap()));
    assert_eq!(counts.collect::<Vec<_>>(), [3_424_506, 759_256, 28_388, 7_221, 317]);
}

#[test]
fn offsets_of_any_size() {
    let far = Pattern::new(&[0, u64::MAX - 5_001]).unwrap();
    let expected = (0..=5_001).filter(|&p| is_prime(p) && is_prime(p + (u64::MAX - 5_001))).count();
    assert!(expected > 10);
    assert_eq!((count_tuplets(.., &far), count_tuplets(..1 << 63, &far)), (expected as u64, 0));
}

#[test]
fn malformed_patterns_are_named() {
    assert_eq!(Pattern::new(&[0]), Err(PatternError::TooShort));
    assert_eq!(Pattern::new(&[2, 4]), Err(PatternError::FirstNotZero(2)));
    assert_eq!(Pattern::new(&[0, 6, 6]), Err(PatternError::NotAscending(6, 6)));
    assert_eq!(Pattern::new(&[0, 1]), Err(PatternError::Inadmissible(2)));
    assert_eq!(Pattern::new(&[0, 2, 6, 8, 14]), Err(PatternError::Inadmissible(5)));
    for k in [0, 1, 13, usize::MAX] {
        assert_eq!(Pattern::tuplet(k), Err(PatternError::UnknownSize(k)));
    }
}

#[test]
fn the_densest_shapes_are_the_published_ones() {
    let patterns: Vec<Pattern> = (2..=12).map(|k| Pattern::tuplet(k).unwrap()).collect();
    let widths = patterns.iter().map(|pattern| *pattern.shapes().next().unwrap().last().unwrap());
    assert!(widths.eq([2, 6, 8, 12, 16, 20, 26, 30, 32, 36, 42]));
    assert!(patterns.iter().map(|p| p.shapes().count()).eq([1, 2, 1, 2, 1, 2, 3, 4, 2, 2, 2]));
    assert!(patterns[3].shapes().eq([[0, 2, 6, 8, 12], [0, 4, 6, 10, 12]]));
}
