//! Gaps and summaries, against plain loops and published values.

use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;
use survey::{Select, for_each_gap, summarize};
use testkit::{Magnitude, check, primes_between};

fn gaps(low: u64, high: u64, select: Select) -> Vec<(u64, u64)> {
    let mut found = Vec::new();
    let _ = for_each_gap(low..=high, select, |gap| {
        found.push((gap.size(), gap.lower));
        Continue::<()>(())
    });
    found
}

fn assert_plain(low: u64, high: u64, least: u64, primes: &[u64]) {
    let all: Vec<(u64, u64)> = primes.windows(2).map(|pair| (pair[1] - pair[0], pair[0])).collect();
    let (mut record, mut sizes) = (0, BTreeMap::new());
    let records = all.iter().copied().filter(|&(size, _)| {
        size > record && {
            record = size;
            true
        }
    });
    assert_eq!(gaps(low, high, Select::Records), records.collect::<Vec<_>>());
    assert!(
        gaps(low, high, Select::AtLeast(least)).iter().eq(all.iter().filter(|gap| gap.0 >= least))
    );

    let summary = summarize(low..=high);
    all.iter().for_each(|&(size, lower)| sizes.entry(size).or_insert((0, lower)).0 += 1);
    assert!(summary.gaps().map(|gaps| (gaps.size, (gaps.count, gaps.first))).eq(sizes));
    assert_eq!(
        (summary.count(), summary.sum()),
        (primes.len() as u64, primes.iter().map(|&p| u128::from(p)).sum())
    );
    assert_eq!(
        (summary.first(), summary.last()),
        (primes.first().copied(), primes.last().copied())
    );
    for k in 0..9 {
        let counted = wheel::Pattern::tuplet(k)
            .ok()
            .filter(|_| k <= 6) // a summary holds no longer ones
            .map(|pattern| wheel::count_tuplets(low..=high, &pattern));
        assert_eq!(summary.tuplets(k), counted, "{k}");
    }
}

#[test]
fn random_windows() {
    check(
        200,
        (|Magnitude::<64>(low), Magnitude::<16>(width), Magnitude::<7>(least)| {
            let high = low.saturating_add(width);
            assert_plain(low, high, least, &primes_between(low, high));
        }) as fn(_, _, _),
    );
}

#[test]
fn the_first_primes_and_a_range_of_many_slices() {
    for (low, high) in (0..12).flat_map(|low| (0..30).map(move |high| (low, high))) {
        assert_plain(low, high, u64::MAX, &primes_between(low, high));
    }
    assert_plain(0, 40_000_000, 0, &testkit::primes_up_to(40_000_000));
}

#[test]
fn long_the_published_maximal_gaps_below_ten_billion() {
    #[rustfmt::skip]
    let published = [
        (1, 2), (2, 3), (4, 7), (6, 23), (8, 89), (14, 113), (18, 523), (20, 887), (22, 1_129),
        (34, 1_327), (36, 9_551), (44, 15_683), (52, 19_609), (72, 31_397), (86, 155_921),
        (96, 360_653), (112, 370_261), (114, 492_113), (118, 1_349_533), (132, 1_357_201),
        (148, 2_010_733), (154, 4_652_353), (180, 17_051_707), (210, 20_831_323),
        (220, 47_326_693), (222, 122_164_747), (234, 189_695_659), (248, 191_912_783),
        (250, 387_096_133), (282, 436_273_009), (288, 1_294_268_491), (292, 1_453_168_141),
        (320, 2_300_942_549), (336, 3_842_610_773), (354, 4_302_407_359),
    ];
    assert_eq!(gaps(0, 10_000_000_000, Select::Records), published);
}

#[test]
fn long_the_published_sums() {
    assert_eq!(summarize(..1_000_000_000).sum(), 24_739_512_092_254_535);
    assert_eq!(summarize(..10_000_000_000).sum(), 2_220_822_432_581_729_238);
}

#[test]
fn no_json_number_can_lose_digits() {
    let json: serde_json::Value =
        serde_json::from_str(&summarize(u64::MAX - 100..).to_json()).unwrap();
    let expected = serde_json::json!({
        "format": 1, "start": "18446744073709551515", "stop": "18446744073709551615",
        "count": "3", "sum": "55340232221128654611",
        "first": "18446744073709551521", "last": "18446744073709551557",
        "tuplets": {"2": "0", "3": "0", "4": "0", "5": "0", "6": "0"},
        "gaps": [
            {"size": 12, "count": "1", "first": "18446744073709551521"},
            {"size": 24, "count": "1", "first": "18446744073709551533"},
        ],
    });
    assert_eq!(json, expected);
}
