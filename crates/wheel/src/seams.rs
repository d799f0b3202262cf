//! Plans that the planner would never make: tiny blocks, every wheel and every tier boundary, so
//! that small windows cross every kind of seam.

use crate::count::count_slab;
use crate::mark::{Markers, huge};
use crate::order::slab::Slab;
use crate::plan::{Host, Method, Plan};
use crate::sieving::wheels::{ORDERED, PERIODS};
use crate::{Pattern, Progress};
use support::{caches::Caches, simd::Simd, span::Span};
use testkit::{Magnitude, check, random};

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

fn scrambled(span: Span, order: usize, method: Method, depth: u64, simd: Simd, seed: u64) -> Plan {
    let mut source = random(seed);
    let mut pick = |choices: &[u64]| choices[source.next().unwrap() as usize % choices.len()];
    let host = Host { caches: Caches::MODEST, threads: pick(&[1, 3]) as usize, simd };
    let plan =
        Plan::new(span, order, pick(&[512, 512, 1_024, 8_192]) as usize, method, depth, host);
    Plan {
        dense_below: pick(&[0, 30, 128, 400]).min(span.low),
        pattern_bytes: pick(&[0, 2_000]),
        strided_below: pick(&[0, 200, 1_500]),
        overrun_below: pick(&[0, 900, 20_000]),
        blocked_below: pick(&[0, 3_000, 100_000]),
        bundled_above: pick(&[0, 5_000, u64::MAX]),
        bundle: pick(&[1, 3, 8]) as usize,
        rolled_from: pick(&[0, 300, 2_000, u64::MAX]).max(span.high / 20_000_000),
        rolled_blocked_below: pick(&[0, 1_000, u64::MAX]),
        rolled_below: pick(&[1_200, 6_000, u64::MAX]),
        ..plan
    }
}

fn assert_finds(plan: Plan, pattern: Option<&Pattern>, expected: &[u64]) {
    let (marker, progress) = (Markers::new(pattern).marker(plan, false), Progress::new());
    assert_eq!(
        count_slab(&marker, &mut Default::default(), &progress),
        Ok(expected.len() as u64),
        "{plan:?}"
    );
    if [0, ORDERED].contains(&plan.order) {
        let (slab, mut offsets) =
            (Slab::new(&marker, Default::default(), &progress).unwrap(), Vec::new());
        let decode = |tile| {
            let base = slab.decode(tile, &mut offsets);
            offsets.iter().map(|&offset| base + u64::from(offset)).collect::<Vec<_>>()
        };
        assert!((0..slab.tiles()).flat_map(decode).eq(expected.iter().copied()), "{plan:?}");
    }
}

/// A window that holds none of its sieving primes.
fn window(low: u64, width: u64) -> Span {
    let low = low.max(width.isqrt() + 40);
    Span { low, high: low.saturating_add(width) }
}

#[test]
fn the_table_alone() {
    check(
        120,
        (|Magnitude::<36>(low), Magnitude::<23>(width), order: u8, seed| {
            let span = window(low, width);
            let expected = plain_primes(span);
            for simd in Simd::supported() {
                let plan = scrambled(
                    span,
                    usize::from(order % 5),
                    Method::Table,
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
fn every_wheel_over_several_blocks() {
    for (order, period) in PERIODS.into_iter().enumerate() {
        // The two largest wheels need billions of numbers for a second block; they get a few rows.
        let span = window(1_000_003, if order < 5 { 2 * period * 9_000 } else { 5_000_000 });
        let expected = plain_primes(span);
        for (seed, simd) in (0..3).flat_map(|seed| Simd::supported().map(move |simd| (seed, simd)))
        {
            assert_finds(
                scrambled(span, order, Method::Table, span.high.isqrt(), simd, seed),
                None,
                &expected,
            );
        }
    }
}

/// Cofactors outlive the table, and the plan, that they were made with.
#[test]
fn one_set_of_tables_over_many_slabs() {
    check(
        25,
        (|Magnitude::<30>(low), order: u8, backwards: bool, seed: u64| {
            let low = low + 20_000_000;
            let mut slabs: Vec<Span> =
                (0..12).map(|slab| window(low + slab * (low / 30 + 1), 300_000)).collect();
            if backwards {
                slabs.reverse();
            }
            let (mut markers, progress) = (Markers::new(None), Progress::new());
            for (span, seed) in slabs.into_iter().zip(random(seed)) {
                let (order, depth) = (usize::from(order % 5), span.high.isqrt());
                let plan = scrambled(span, order, Method::Table, depth, Simd::best(), seed);
                let plan = Plan { rolled_from: 500, rolled_below: u64::MAX, ..plan };
                let marker = markers.marker(plan, !backwards);
                let count = count_slab(&marker, &mut Default::default(), &progress);
                assert_eq!(count, Ok(plain_primes(span).len() as u64), "{plan:?}");
            }
        }) as fn(_, _, _, _),
    );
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
                    scrambled(span, usize::from(order % 6), Method::Huge, huge::LEAST, simd, seed),
                    None,
                    &expected,
                );
            }
        }) as fn(_, _, _, _),
    );
}

#[test]
fn the_huge_tier_at_the_top_of_u64() {
    let span = Span { low: u64::MAX - 2_000_000, high: u64::MAX };
    assert_finds(
        scrambled(span, ORDERED, Method::Huge, huge::LEAST, Simd::best(), 1),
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
            let plan = scrambled(
                span,
                usize::from(order % 5),
                Method::Confirm,
                depth.min(span.low - 1),
                Simd::best(),
                seed,
            );
            assert_finds(plan, None, &plain_primes(span));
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
            let order = usize::from(order % 5).max(pattern.shapes().count() - 1);
            for (method, depth) in [(Method::Table, top.isqrt()), (Method::Confirm, 50)] {
                assert_finds(
                    scrambled(span, order, method, depth, Simd::best(), seed),
                    Some(&pattern),
                    &expected,
                );
            }
        }) as fn(_, _, _, _, _),
    );
}
