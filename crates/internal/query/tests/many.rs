//! Many questions at once, against the same questions one by one.

use query::{Error, Function, Integers, Pattern, Progress, Query};
use std::ops::ControlFlow;
use testkit::{Magnitude, check};

#[test]
fn counts_and_nth_results_at_any_points() {
    fn property(offsets: Vec<Magnitude<26>>, kind: u8, is_across_2_64: bool) {
        let (low, shift) = if is_across_2_64 { ((1 << 64) - 3_000, 12) } else { (0, 0) };
        let query = match kind % 6 {
            0 => Query::class(low.., 4, 3).unwrap(),
            1 => Query::tuplets(low.., &Pattern::tuplet(2).unwrap()),
            2 => Query::primes(low..low + 9_000).first(100),
            3 => Query::primes(low + 10..low + 5_000),
            _ => Query::primes(low..),
        };
        let offsets: Vec<u64> =
            offsets.iter().take(12).flat_map(|n| [n.0 >> shift, n.0 >> 20]).collect();
        let points: Vec<u128> = offsets.iter().map(|&offset| low + u128::from(offset)).collect();
        let progress = &Progress::new();
        let each = points.iter().map(|&x| query.clone().within(..=x).count(progress)).collect();
        assert_eq!(query.counts_up_to(&points, progress), each, "{query:?} {points:?}");
        let ns: Vec<u64> =
            offsets.iter().map(|offset| offset >> if kind % 6 == 1 { 10 } else { 4 }).collect();
        let ns: Vec<u128> = ns.into_iter().map(u128::from).collect();
        let each = ns.iter().map(|&n| query.nth(n, progress)).collect();
        assert_eq!(query.nth_each(&ns, progress), each, "{query:?} {ns:?}");
    }
    check(80, property as fn(_, _, _));
    let too_far = Query::primes(..).counts_up_to(&[1 << 63, 1 << 90], &Progress::new());
    assert_eq!(too_far, Err(Error::OutOfReach));
}

fn assert_answers(integers: &Integers, numbers: &[u128], function: Function) {
    let progress = &Progress::new();
    let expected: Vec<_> = numbers.iter().map(|&n| function.at(n)).collect();
    assert!(
        integers.values(function, progress).as_ref() == Ok(&expected),
        "{function} {numbers:?}"
    );
    for len in [numbers.len() / 2, numbers.len() + 1] {
        let mut slots = vec![arith::Value::default(); len];
        let written = integers.fill(function, &mut slots, progress).unwrap();
        assert!(written == len.min(numbers.len()) && slots[..written] == expected[..written]);
    }
    let (mut streamed, mut factored) = (Vec::new(), Vec::new());
    let keep = |all: &mut Vec<_>, some: &mut Vec<_>| {
        all.append(some);
        ControlFlow::<()>::Continue(())
    };
    _ = integers.map_values(
        function,
        progress,
        |values, copy| *copy = values.to_vec(),
        |_, copy| keep(&mut streamed, copy),
    );
    _ = integers.map_factors(
        progress,
        |some, values| *values = (0..some.len()).map(|place| some.value(place, function)).collect(),
        |_, values| keep(&mut factored, values),
    );
    assert!(streamed == expected && factored == expected, "{function} {numbers:?}");
}

#[test]
fn the_values_of_any_range_or_list() {
    fn property(Magnitude(low): Magnitude<44>, Magnitude(width): Magnitude<12>, pick: u8) {
        let function = Function::ALL[usize::from(pick % 8)];
        let (low, width) = if pick < 16 {
            ((1 << 64) - 30, width % 64)
        } else {
            (u128::from(low) - u128::from(low > 0), width)
        };
        let mut numbers: Vec<u128> = (low..low + u128::from(width)).collect();
        assert_answers(&Integers::range(low..low + u128::from(width)), &numbers, function);
        assert_answers(&Integers::listed(&numbers[..]), &numbers, function);
        numbers.reverse();
        assert_answers(&Integers::listed(&numbers[..]), &numbers, function);
    }
    check(100, property as fn(_, _, _));
}

#[test]
fn neighbours_and_refusals() {
    let (ends, progress) = (Integers::listed([u128::MAX, 2, 1 << 64]), &Progress::new());
    assert_eq!(ends.next_primes(progress), Ok(vec![None, Some(3), Some((1 << 64) + 13)]));
    assert_eq!(
        ends.prev_primes(progress),
        Ok(vec![Some(u128::MAX - 158), None, Some((1 << 64) - 59)])
    );
    assert!(matches!(ends.values::<u128>(Function::DivisorSum, progress), Err(Error::Overflow(_))));
    assert!(matches!(
        Integers::range(..).values::<u8>(Function::Omega, progress),
        Err(Error::OutOfMemory(_))
    ));
    progress.cancel();
    assert!(matches!(ends.values::<u8>(Function::Omega, progress), Err(Error::Cancelled(_))));
}
