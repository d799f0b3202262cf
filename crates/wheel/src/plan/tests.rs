//! The planner's choices, on machines other than this one.

use super::search::{WHEEL_PRIMES_END, plan};
use super::*;
use crate::{tuning, wheels::Wheel};
use strand::planning::{Allowance, Host, LEAST_MEMORY};
use strand::{Simd, Tuning};
use support::{caches::Caches, span::Span};
use testkit::{Magnitude, check};

const E9: u64 = 1_000_000_000;
const E18: u64 = E9 * E9;
const SERVER: Caches = Caches { l1: 48 << 10, l2: 2 << 20 };

fn choose_on(host: Host, low: u64, width: u64, job: Job) -> Plan {
    plan(Span { low, high: low.saturating_add(width) }, job, host).0
}

/// A machine of any level, whether or not this CPU has it. Its plans are only looked at.
fn host(level: &'static Tuning, caches: Caches, threads: usize) -> Host {
    Host { caches, threads, memory: u64::MAX, simd: Simd::PORTABLE, tuning: level }
}

fn choose(low: u64, width: u64, job: Job, caches: Caches, threads: usize) -> Plan {
    choose_on(host(Tuning::of(Simd::PORTABLE), caches, threads), low, width, job)
}

#[test]
fn every_plan_is_sound_and_bounded() {
    fn property(
        low: Magnitude,
        width: Magnitude,
        reach: Magnitude,
        memory: Option<Magnitude<30>>,
        (ascending, backwards, large): (bool, bool, bool),
        (members, threads, level): (u8, u8, u8),
    ) {
        let members = usize::from(members % 8).max(1);
        let reach = if members > 1 { reach.0 } else { 0 };
        let job = Job { ascending, backwards, members, reach, several_shapes: members == 3 };
        let caches = if large { SERVER } else { Caches::MODEST };
        let level = Tuning::ALL[usize::from(level) % Tuning::ALL.len()];
        let memory = memory.map_or(u64::MAX, |memory| memory.0 + LEAST_MEMORY);
        let host = Host { memory, ..host(level, caches, usize::from(threads).max(1)) };
        let plan = choose_on(host, low.0, width.0, job);
        let (Span { low: start, high: end }, stop) = (plan.span, low.0.saturating_add(width.0));
        assert!(low.0 <= start && start <= end && end <= stop);
        assert!(if backwards { end == stop } else { start == low.0 });
        assert!(plan.layout.block_bytes() <= caches.l1 && plan.depth <= tuning::DEEPEST);
        assert!(!ascending || [Wheel::OF_2, Wheel::OF_210].contains(&plan.wheel));
        assert!(plan.rows_of(plan.wheel.spokes()[0]).end <= 8 * plan.layout.strand_bytes());
        match plan.method {
            Method::Seed => assert!(end < tuning::SEED_BELOW),
            Method::Stored => assert_eq!(plan.depth, job.root(plan.span)),
            Method::Huge => {
                assert!(reach <= MOST_HUGE_REACH && plan.depth >= LEAST_HUGE);
                assert!((end - 2 * plan.base_index().get() + reach) / 2 < u32::MAX.into());
            }
            Method::Confirm => {}
        }
        assert!(plan.method == Method::Seed || plan.depth.max(WHEEL_PRIMES_END) < start);
        assert!(plan.dense.below <= start);
        assert!(plan.layout.strand_bytes() <= strand::MOST_STRAND_BYTES);
        assert!(plan.rolled_from.is_none_or(|from| end / from <= 101_000_000), "{plan:?}");
        let strands = if ascending || plan.method == Method::Huge {
            plan.wheel.spoke_count() as usize
        } else {
            plan.bundle
        };
        assert!(strands * plan.layout.padded_bytes() <= 320 << 20, "{plan:?}");
        let stored = 12 * crate::estimate::prime_count_bounds(plan.depth).end();
        assert!(stored + (strands * plan.layout.padded_bytes()) as u64 <= memory, "{plan:?}");
    }
    check(30_000, property as fn(_, _, _, _, _, _));
}

/// Many threads favour the wheel 30030, whose 5,760 strands need the most padding.
#[test]
fn padding_counts_towards_a_slabs_memory() {
    for &level in Tuning::ALL {
        for (caches, width) in [(Caches::MODEST, 12_500_000_000), (SERVER, 100 * E9)] {
            let plan = choose_on(host(level, caches, 232), 2 * E18, width, Job::COUNT);
            assert!(plan.method == Method::Huge && plan.span.width() > 5 * E9, "{plan:?}");
            assert!(
                plan.wheel.spoke_count() * plan.layout.padded_bytes() as u64 <= 320 << 20,
                "{plan:?}"
            );
        }
    }
}

#[test]
fn the_method_follows_the_window() {
    for caches in [Caches::MODEST, SERVER] {
        let method = |low, width| choose(low, width, Job::COUNT, caches, 1).method;
        assert_eq!(method(0, 100), Method::Seed);
        assert_eq!(method(1_000 * E9, 10 * E9), Method::Stored);
        assert_eq!(method(E18, E9), Method::Huge);
        assert_eq!(method(E18, 1_000_000), Method::Confirm);
    }
}

#[test]
fn cofactors_are_sieved_only_for_ranges_that_repay_them() {
    for (level, caches) in
        Tuning::ALL.iter().flat_map(|&level| [(level, Caches::MODEST), (level, SERVER)])
    {
        let host = host(level, caches, 1);
        let rolls = |low, width, job| choose_on(host, low, width, job).rolled_from.is_some();
        for job in [Job::COUNT, Job::ASCENDING] {
            assert_eq!(rolls(E9, 10 * E9, job), level.least_rolled.is_some());
            assert!(!rolls(2_000, 1_000_000, job) && !rolls(1_000 * E9, E9 / 100, job));
            assert!(!rolls(E18, 1_000 * E9, job));
        }
    }
}

#[test]
fn longer_ranges_get_larger_wheels() {
    let orders = [5, 7, 9, 11].map(|digits| {
        choose(1_000_000, 10u64.pow(digits), Job::COUNT, Caches::MODEST, 1).wheel.primes().len()
    });
    assert!(orders.is_sorted() && orders[0] <= 1 && orders[3] >= 5, "{orders:?}");
}

#[test]
fn small_caches_get_blocks_in_l1_and_strands_in_l2() {
    for low in [1_000_000, 1_000 * E9] {
        let plan = choose(low, 100 * E9, Job::COUNT, Caches::MODEST, 1);
        assert!((12 << 10..=32 << 10).contains(&plan.layout.block_bytes()), "{plan:?}");
        assert!(plan.layout.padded_bytes() <= 512 << 10, "{plan:?}");
    }
    assert!(choose(E9, 100 * E9, Job::ASCENDING, Caches::MODEST, 1).layout.blocks() <= 4);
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
        let tasks = plan.wheel.spoke_count() as usize / plan.bundle;
        assert!(tasks >= 48, "{plan:?}");
    }
}

#[test]
#[cfg(feature = "parallel")]
fn only_large_jobs_use_the_pool() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let threads = |low, high| {
        pool.install(|| {
            plan_here(Span { low, high }, Job::COUNT, &mut Allowance::new(true)).threads
        })
    };
    assert_eq!([threads(1_001, 1_000_000), threads(100_000, E9)], [1, 4]);
}

/// The last members of tuplets up to 10^10 − 1 need a prime more than their first members do.
#[test]
fn tuplets_that_reach_past_a_square_keep_their_stored_primes() {
    let job = Job { members: 4, reach: 8, ..Job::COUNT };
    for &level in Tuning::ALL {
        let mut rest = Span::of(..10 * E9);
        while let Some(span) = rest {
            let plan = plan(span, job, host(level, Caches::MODEST, 2)).0;
            assert!(plan.method != Method::Confirm || plan.span.width() < 1_000_000, "{plan:?}");
            rest = span.above(plan.span.high);
        }
    }
}

/// `tests/sieve.rs` sieves this window to test the huge tier, which is then known to be in use.
#[test]
fn three_billion_at_two_quadrillion_is_several_slabs_with_the_huge_tier() {
    let hosts = Tuning::ALL.iter().flat_map(|&level| [1, 2].map(|threads| (level, threads)));
    for (level, threads) in hosts {
        for job in [Job::COUNT, Job::ASCENDING, Job { backwards: true, ..Job::ASCENDING }] {
            for caches in [Caches::MODEST, SERVER] {
                let plan = choose_on(host(level, caches, threads), 2_000_000 * E9, 3 * E9, job);
                assert!(plan.method == Method::Huge && plan.span.width() <= E9 + 1, "{plan:?}");
            }
        }
    }
}
