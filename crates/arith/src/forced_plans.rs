//! Plans that would be chosen only for long ranges, forced onto short ones.

use crate::range::{fill_by, map_factors_by};
use crate::sieve::Plan;
use crate::{Function, Progress, Value};
use std::ops::ControlFlow;
use support::span::Span;
use testkit::{Magnitude, check, random};

fn assert_agrees_with_factoring(span: Span, seed: u64) {
    let mut draws = random(seed);
    let mut below = |end: u64| draws.next().unwrap() % end;
    let deepest = span.high.isqrt().min(1 << 20);
    let depth = [deepest, below(deepest + 1) >> below(12)][below(2) as usize];
    let piece_width = 1 << below(11);
    let plan = Plan {
        span,
        stored: [depth, below(depth + 1) >> below(8)][below(2) as usize].min(1 << 12),
        depth,
        slab_width: piece_width * (1 + below(5)).max(span.width() / piece_width / 3),
        piece_width,
        recalls: false,
        threads: 1 + below(3) as usize,
    };
    let progress = &Progress::new();
    let mut next = u128::from(span.low);
    let mut expected = vec![Vec::new(); Function::ALL.len()];
    let flow = map_factors_by(
        Some(span),
        |_| plan,
        progress,
        |_, ()| {},
        |factored, ()| {
            for place in 0..factored.len() {
                let factors =
                    factor::factorize(next as u64).into_iter().map(|(p, e)| (p.into(), e));
                assert!(
                    factored.number(place) == next && factored.factors(place).eq(factors),
                    "{next} {plan:?}"
                );
                Function::ALL
                    .iter()
                    .zip(&mut expected)
                    .for_each(|(&f, values)| values.push(factored.value(place, f)));
                next += 1;
            }
            ControlFlow::<()>::Continue(())
        },
    );
    assert!(flow.is_ok() && next == u128::from(span.high) + 1);
    for (&function, expected) in Function::ALL.iter().zip(expected) {
        let mut values = vec![Value::default(); expected.len()];
        fill_by(plan, function, &mut values, progress).unwrap();
        assert!(values == expected, "{function} {plan:?}");
        if span.low == 1 {
            let plan = Plan { recalls: true, stored: deepest, depth: deepest, ..plan };
            values.fill(Value::default());
            fill_by(plan, function, &mut values, progress).unwrap();
            assert!(values == expected, "{function} {plan:?}");
        }
    }
}

#[test]
fn any_plan_on_any_window() {
    fn property(Magnitude(low): Magnitude<42>, Magnitude(width): Magnitude<10>, seed: u64) {
        assert_agrees_with_factoring(Span { low: low.max(1), high: low.max(1) + width }, seed);
    }
    check(300, property as fn(_, _, _));
}

#[test]
fn any_plan_round_powers_of_primes_and_at_the_ends_of_types() {
    let powers = [
        (3u64, 40),
        (5, 27),
        (7, 9),
        (1_009, 2),
        (1_009, 6),
        (65_521, 4),
        (1_000_003, 2),
        (1_000_003, 3),
    ];
    let centres =
        [1, 1 << 32, 1 << 53, 1 << 63, u64::MAX, 4_294_967_291u64.pow(2), 614_889_782_588_491_410];
    for (centre, seed) in
        powers.map(|(p, e)| p.pow(e)).into_iter().chain(centres).cycle().zip(random(1)).take(45)
    {
        let span = Span { low: centre.saturating_sub(40).max(1), high: centre.saturating_add(40) };
        assert_agrees_with_factoring(span, seed);
    }
}

#[test]
fn any_plan_from_one_where_values_are_recalled() {
    fn property(Magnitude(high): Magnitude<12>, seed: u64) {
        assert_agrees_with_factoring(Span { low: 1, high: high.max(1) }, seed);
    }
    check(100, property as fn(_, _));
}
