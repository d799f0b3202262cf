//! Plans that the planner would never make: tiny blocks, every wheel and every tier boundary, so
//! that small windows cross all of them.

use crate::ascending::Tiles;
use crate::count::count_slab;
use crate::mark::{MarkerCache, Slab};
use crate::pattern::Pattern;
use crate::plan::{LEAST_HUGE, MOST_HUGE_REACH, Method, Plan};
use crate::tuning::Dense;
use crate::wheels::Wheel;
use strand::planning::Host;
use strand::{Bounds, Simd};
use support::{Progress, span::Span};
use testkit::{Magnitude, check, random};

fn wheel(order: u8) -> Wheel {
    Wheel::all().nth(order.into()).unwrap()
}

/// The primes of `span` by a plain windowed sieve, or by testing where that is too slow.
fn plain_primes(span: Span) -> Vec<u64> {
    let mut composite = vec![false; span.width() as usize];
    let depth = span.high.isqrt().min(3_000_000);
    for p in testkit::primes_up_to(depth) {
        let first = (p - span.low % p) % p;
        composite
            .iter_mut()
            .skip(first as usize)
            .step_by(p as usize)
            .for_each(|marked| *marked = true);
    }
    let survivors = (span.low..=span.high)
        .zip(composite)
        .filter_map(|(n, composite)| (!composite).then_some(n));
    survivors.filter(|&n| depth == span.high.isqrt() || testkit::is_prime(n)).collect()
}

fn scrambled(span: Span, wheel: Wheel, method: Method, depth: u64, simd: Simd, seed: u64) -> Plan {
    let mut source = random(seed);
    let mut pick =
        |choices: &[u64]| choices[(source.next().unwrap() % choices.len() as u64) as usize];
    let host = Host { threads: pick(&[1, 3]) as usize, ..Host::modest(simd) };
    let plan =
        Plan::new(span, wheel, pick(&[512, 512, 1_024, 8_192]) as usize, method, depth, host);
    let bounds = Bounds {
        strided_below: pick(&[0, 200, 1_500]),
        overrun_below: pick(&[0, 900, 20_000]),
        blocked_below: pick(&[0, 3_000, 100_000]),
        bundled_from: pick(&[0, 5_000, u64::MAX]),
        rolled_blocked_below: pick(&[0, 1_000, u64::MAX]),
        rolled_below: pick(&[1_200, 6_000, u64::MAX]),
    };
    let rolled_from = pick(&[0, 300, 2_000, u64::MAX]).max(span.high / 20_000_000);
    Plan {
        layout: plan.layout.with_bounds(bounds),
        dense: Dense {
            below: pick(&[0, 30, 128, 400]).min(span.low),
            longest_period: pick(&[0, 2_000]),
        },
        bundle: pick(&[1, 3, 8]) as usize,
        rolled_from: (rolled_from < u64::MAX).then_some(rolled_from),
        ..plan
    }
}

fn assert_finds(plan: Plan, pattern: Option<&Pattern>, expected: &[u64]) {
    let (marker, progress) = (MarkerCache::new(pattern).marker(plan, false), Progress::new());
    let count = count_slab(&marker, &mut Default::default(), &progress);
    assert_eq!(count, Ok(expected.len() as u64), "{plan:?}");
    if [Wheel::OF_2, Wheel::OF_210].contains(&plan.wheel) {
        let tiles = Tiles::new(Slab::new(&marker, Default::default(), &progress).unwrap());
        let mut offsets = Vec::new();
        let decode = |tile| {
            let base = tiles.decode(tile, &mut offsets);
            offsets.iter().map(|&offset| base + u64::from(offset)).collect::<Vec<_>>()
        };
        assert!((0..tiles.len()).flat_map(decode).eq(expected.iter().copied()), "{plan:?}");
    }
}

/// A window that holds none of its sieving primes.
fn window(low: u64, width: u64) -> Span {
    let low = low.max(width.isqrt() + 40);
    Span { low, high: low.saturating_add(width) }
}

#[test]
fn the_stored_primes_alone() {
    check(
        120,
        (|Magnitude::<36>(low), Magnitude::<23>(width), order: u8, seed| {
            let span = window(low, width);
            let expected = plain_primes(span);
            for simd in Simd::supported() {
                let plan = scrambled(
                    span,
                    wheel(order % 5),
                    Method::Stored,
                    span.high.isqrt(),
                    simd,
                    seed,
                );
                assert_finds(plan, None, &expected);
            }
        }) as fn(_, _, _, _),
    );
}

#[test]
fn the_smaller_wheels_over_several_blocks() {
    for wheel in Wheel::all().take(5) {
        let span = window(1_000_003, wheel.row_width() * 9_000);
        let expected = plain_primes(span);
        for (seed, simd) in (0..3).flat_map(|seed| Simd::supported().map(move |simd| (seed, simd)))
        {
            let plan = scrambled(span, wheel, Method::Stored, span.high.isqrt(), simd, seed);
            assert_finds(plan, None, &expected);
        }
    }
}

/// These need billions of numbers for a second block, so the count is π(2^32) − π(2^16) as
/// published.
#[test]
fn long_the_largest_wheels_over_several_blocks() {
    let span = Span { low: 1 << 16, high: u32::MAX.into() };
    for (wheel, simd) in
        Wheel::all().skip(5).flat_map(|wheel| Simd::supported().map(move |simd| (wheel, simd)))
    {
        let host = Host { threads: 2, ..Host::modest(simd) };
        let plan = Plan::new(span, wheel, 512, Method::Stored, span.high.isqrt(), host);
        assert!(plan.layout.blocks() > 2);
        let marker = MarkerCache::new(None).marker(Plan { rolled_from: Some(300), ..plan }, false);
        let count = count_slab(&marker, &mut Default::default(), &Progress::new());
        assert_eq!(count, Ok(203_280_221 - 6_542), "{plan:?}");
    }
}

/// Cofactors outlive the sieving primes, and the plan, that they were made with.
#[test]
fn one_cache_over_many_slabs() {
    fn property(Magnitude(low): Magnitude<30>, order: u8, backwards: bool, seed: u64) {
        let low = low + 20_000_000;
        let mut slabs: Vec<Span> =
            (0..12).map(|slab| window(low + slab * (low / 30 + 1), 300_000)).collect();
        if backwards {
            slabs.reverse();
        }
        let mut caches: Vec<_> =
            Simd::supported().map(|simd| (simd, MarkerCache::new(None))).collect();
        for (span, seed) in slabs.into_iter().zip(random(seed)) {
            let expected = plain_primes(span).len() as u64;
            for (simd, cache) in &mut caches {
                let plan = scrambled(
                    span,
                    wheel(order % 5),
                    Method::Stored,
                    span.high.isqrt(),
                    *simd,
                    seed,
                );
                let layout = plan
                    .layout
                    .with_bounds(Bounds { rolled_below: u64::MAX, ..*plan.layout.bounds() });
                let marker =
                    cache.marker(Plan { layout, rolled_from: Some(500), ..plan }, !backwards);
                let count = count_slab(&marker, &mut Default::default(), &Progress::new());
                assert_eq!(count, Ok(expected), "{:?}", marker.plan);
            }
        }
    }
    check(25, property as fn(_, _, _, _));
}

#[test]
fn with_the_huge_tier() {
    check(
        60,
        (|Magnitude::<46>(low), Magnitude::<22>(width), order: u8, seed| {
            let span = window(low | 1 << 33, width);
            let expected = plain_primes(span);
            for simd in Simd::supported() {
                assert_finds(
                    scrambled(span, wheel(order % 6), Method::Huge, LEAST_HUGE, simd, seed),
                    None,
                    &expected,
                );
            }
        }) as fn(_, _, _, _),
    );
}

/// Some of these patterns put one column on several strands, and some reach over many rows.
#[test]
fn tuplets_with_the_huge_tier() {
    fn property(low: Magnitude<44>, width: Magnitude<21>, choice: u8, order: u8, seed: u64) {
        let shapes: [&[u64]; 6] =
            [&[0, 2], &[0, 6], &[0, 2, 6], &[0, 6, 12], &[0, 210], &[0, MOST_HUGE_REACH]];
        let offsets = shapes[usize::from(choice) % shapes.len()];
        let (pattern, span) = (Pattern::new(offsets).unwrap(), window(low.0 | 1 << 36, width.0));
        let primes = plain_primes(Span { high: span.high + pattern.reach(), ..span });
        let starts = |&&p: &&u64| offsets.iter().all(|o| primes.binary_search(&(p + o)).is_ok());
        let expected: Vec<u64> = primes.iter().filter(starts).copied().collect();
        for simd in Simd::supported() {
            let plan = scrambled(span, wheel(order % 6), Method::Huge, LEAST_HUGE, simd, seed);
            assert_finds(plan, Some(&pattern), &expected);
        }
    }
    check(80, property as fn(_, _, _, _, _));
}

#[test]
fn long_the_huge_tier_at_the_top_of_u64() {
    let span = Span { low: u64::MAX - 2_000_000, high: u64::MAX };
    assert_finds(
        scrambled(span, Wheel::OF_210, Method::Huge, LEAST_HUGE, Simd::best(), 1),
        None,
        &plain_primes(span),
    );
}

#[test]
fn with_survivors_confirmed() {
    check(
        150,
        (|Magnitude::<64>(low), Magnitude::<17>(width), Magnitude::<13>(depth), order: u8, seed| {
            let span = window(low, width);
            let (depth, expected) = (depth.min(span.low - 1), plain_primes(span));
            for simd in Simd::supported() {
                let plan = scrambled(span, wheel(order % 5), Method::Confirm, depth, simd, seed);
                assert_finds(plan, None, &expected);
            }
        }) as fn(_, _, _, _, _),
    );
}

#[test]
fn tuplets_across_rows_and_blocks() {
    check(
        100,
        (|Magnitude::<34>(low), Magnitude::<23>(width), order: u8, shape: u8, seed| {
            let pattern = match usize::from(shape % 8) {
                0 => Pattern::new(&[0, 30_030]),
                1 => Pattern::new(&[0, 6, 2_000_004]),
                7 => Pattern::new(&[0, 4]),
                k => Pattern::tuplet(k),
            };
            let pattern = pattern.unwrap();
            let span = window(low.max(4_000), width);
            let top = span.high + pattern.reach();
            let primes = plain_primes(Span { high: top, ..span });
            let starts = |&first: &u64| {
                pattern.shapes().any(|shape| {
                    shape.iter().all(|offset| primes.binary_search(&(first + offset)).is_ok())
                })
            };
            let expected: Vec<u64> =
                primes.iter().copied().filter(|&p| p <= span.high).filter(starts).collect();
            let wheel = wheel((order % 5).max(pattern.shapes().count() as u8 - 1));
            for simd in Simd::supported() {
                for (method, depth) in [(Method::Stored, top.isqrt()), (Method::Confirm, 50)] {
                    assert_finds(
                        scrambled(span, wheel, method, depth, simd, seed),
                        Some(&pattern),
                        &expected,
                    );
                }
            }
        }) as fn(_, _, _, _, _),
    );
}
