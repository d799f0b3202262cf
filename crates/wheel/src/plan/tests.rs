//! The planner's choices, on machines other than this one.

use super::*;
use testkit::{Magnitude, check};

const E9: u64 = 1_000_000_000;
const E18: u64 = E9 * E9;
const SERVER: Caches = Caches { l1: 48 << 10, l2: 2 << 20 };

fn choose_on(host: Host, low: u64, width: u64, job: Job) -> Plan {
    plan(Span { low, high: low.saturating_add(width) }, job, host).0
}

fn choose(low: u64, width: u64, job: Job, caches: Caches, threads: usize) -> Plan {
    choose_on(Host { caches, threads, simd: Simd::PORTABLE }, low, width, job)
}

#[test]
fn every_plan_is_sound_and_bounded() {
    fn property(
        low: Magnitude,
        width: Magnitude,
        reach: Magnitude,
        (ordered, backwards, large): (bool, bool, bool),
        (members, threads, level): (u8, u8, u8),
    ) {
        let members = usize::from(members % 8).max(1);
        let reach = if members > 1 { reach.0 } else { 0 };
        let job = Job { ordered, backwards, members, reach, mirrored: members == 3 };
        let caches = if large { SERVER } else { Caches::MODEST };
        let simd = Simd::supported().nth(usize::from(level % 3)).unwrap_or(Simd::PORTABLE);
        let host = Host { caches, threads: usize::from(threads).max(1), simd };
        let plan = choose_on(host, low.0, width.0, job);
        let (Span { low: start, high: end }, stop) = (plan.span, low.0.saturating_add(width.0));
        assert!(low.0 <= start && start <= end && end <= stop);
        assert!(if backwards { end == stop } else { start == low.0 });
        assert!(plan.block_bytes <= caches.l1 && plan.depth <= tuning::DEEPEST);
        assert!(!ordered || [0, ORDERED].contains(&plan.order));
        assert!(plan.rows_of(0).end <= 8 * plan.strand_bytes());
        match plan.method {
            Method::Seed => assert!(end < tuning::SEED_BELOW),
            Method::Table => assert_eq!(plan.depth, job.root(plan.span)),
            Method::Huge => {
                assert!(members == 1 && plan.depth >= crate::mark::huge::LEAST);
                assert!(plan.period() <= walk::LONGEST_PERIOD.into());
            }
            Method::Confirm => {}
        }
        assert!(plan.method == Method::Seed || plan.depth.max(WHEEL_PRIMES_END) < start);
        assert!(plan.dense_below <= start);
        assert!(plan.strand_bytes() <= queue::MOST_BYTES);
        assert!(end / plan.rolled_from <= 101_000_000, "{plan:?}");
        let strands = if ordered || plan.method == Method::Huge {
            SPOKES[plan.order] as usize
        } else {
            plan.bundle
        };
        assert!(strands * plan.padded_bytes() <= 320 << 20, "{plan:?}");
    }
    check(30_000, property as fn(_, _, _, _, _));
}

/// Many threads favour the wheel 30030, whose 5,760 strands need the most padding.
#[test]
fn padding_counts_towards_a_slabs_memory() {
    for simd in Simd::supported() {
        for (caches, width) in [(Caches::MODEST, 12_500_000_000), (SERVER, 100 * E9)] {
            let plan = choose_on(Host { caches, threads: 232, simd }, 2 * E18, width, Job::COUNT);
            assert!(plan.method == Method::Huge && plan.span.width() > 5 * E9, "{plan:?}");
            assert!(SPOKES[plan.order] * plan.padded_bytes() as u64 <= 320 << 20, "{plan:?}");
        }
    }
}

#[test]
fn the_method_follows_the_window() {
    for caches in [Caches::MODEST, SERVER] {
        let method = |low, width| choose(low, width, Job::COUNT, caches, 1).method;
        assert_eq!(method(0, 100), Method::Seed);
        assert_eq!(method(1_000 * E9, 10 * E9), Method::Table);
        assert_eq!(method(E18, E9), Method::Huge);
        assert_eq!(method(E18, 1_000_000), Method::Confirm);
    }
}

#[test]
fn cofactors_are_sieved_only_for_ranges_that_repay_them() {
    for (simd, caches) in
        Simd::supported().flat_map(|simd| [(simd, Caches::MODEST), (simd, SERVER)])
    {
        let host = Host { caches, threads: 1, simd };
        let rolls = |low, width, job| choose_on(host, low, width, job).rolled_from < u64::MAX;
        for job in [Job::COUNT, Job::ORDERED] {
            assert_eq!(rolls(E9, 10 * E9, job), simd != Simd::PORTABLE);
            assert!(!rolls(2_000, 1_000_000, job) && !rolls(1_000 * E9, E9 / 100, job));
            assert!(!rolls(E18, 1_000 * E9, job));
        }
    }
}

#[test]
fn longer_ranges_get_larger_wheels() {
    let orders = [5, 7, 9, 11]
        .map(|digits| choose(1_000_000, 10u64.pow(digits), Job::COUNT, Caches::MODEST, 1).order);
    assert!(orders.is_sorted() && orders[0] <= 1 && orders[3] >= 5, "{orders:?}");
}

#[test]
fn small_caches_get_blocks_in_l1_and_strands_in_l2() {
    for low in [1_000_000, 1_000 * E9] {
        let plan = choose(low, 100 * E9, Job::COUNT, Caches::MODEST, 1);
        assert!((12 << 10..=32 << 10).contains(&plan.block_bytes), "{plan:?}");
        assert!(plan.padded_bytes() <= 512 << 10, "{plan:?}");
    }
    assert!(choose(E9, 100 * E9, Job::ORDERED, Caches::MODEST, 1).blocks <= 4);
}

#[test]
fn sixty_four_threads_all_get_work() {
    for (low, width) in [
        (1_000_000, E9),
        (2_000_000, 1_000 * E9),
        (E9 * 1_000_000, 10 * E9),
        (E18, 100 * E9),
        (E18, 10_000_000),
    ] {
        let plan = choose(low, width, Job::COUNT, Caches::MODEST, 64);
        let tasks = SPOKES[plan.order] as usize / plan.bundle;
        assert!(tasks >= 48, "{plan:?}");
        let buckets = 4
            * tuning::bucket_rows(plan.strand_bytes(), SPOKES[plan.order] as usize, 64)
            * SPOKES[plan.order] as usize;
        assert!(plan.method != Method::Huge || 64 * buckets <= 256 << 20, "{plan:?}");
    }
}

#[test]
fn small_jobs_start_no_threads() {
    assert!(!plan_here(Span { low: 1_001, high: 1_000_000 }, Job::COUNT, true).spread());
}

/// The last members of tuplets up to 10^10 − 1 need a prime more than their first members do.
#[test]
fn tuplets_that_reach_past_a_square_keep_their_table() {
    let job = Job { members: 4, reach: 8, ..Job::COUNT };
    let host = Host { caches: Caches::MODEST, threads: 2, simd: Simd::best() };
    let (mut rest, mut slabs) = (Span::of(..10 * E9), 0);
    while let Some(span) = rest {
        let plan = plan(span, job, host).0;
        assert!(plan.method != Method::Confirm || plan.span.width() < 1_000_000, "{plan:?}");
        (rest, slabs) = (span.above(plan.span.high), slabs + 1);
    }
    assert_eq!(slabs, 3);
}
