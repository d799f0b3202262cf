//! B = Σ f(p)·(F(x/p) − F(p − 1)), over the primes y < p ≤ √x. It takes out the products of two
//! primes above y.
//!
//! The bracket is the weight of the primes from p to x/p. The sweep takes x/p upwards from √x, and
//! so p downwards from there. One running total gathers the primes on both sides.

use crate::parameters::Parameters;
use crate::roots::{quotient, square_root};
use crate::sweep::{Meter, Partial, Tally};
use crate::weight::Weight;
use std::ops::Range;
use support::{Cancelled, span::Span};

/// The positions above √x. They are not empty if there is any p.
pub(crate) fn positions(&Parameters { x, y, .. }: &Parameters) -> Range<u64> {
    square_root(x) + 1..quotient(x, y) + 1
}

/// Equal stretches of `piece`, and few: each starts a sieve of its own, which is faster the longer
/// it is.
pub(crate) fn stretches(parameters: &Parameters, piece: Range<u64>) -> Vec<Range<u64>> {
    let Range { start, end } = piece;
    let width = end.saturating_sub(start).div_ceil(parameters.fineness / 2 + 1).max(1);
    let starts = std::iter::successors(Some(start), |start| Some(start + width));
    starts.take_while(|&start| start < end).map(|start| start..end.min(start + width)).collect()
}

/// Sweeps one stretch: the sieve runs upwards, and the primes p downwards.
pub(crate) fn sweep<W: Weight>(
    weight: W,
    parameters: &Parameters,
    stretch: Range<u64>,
    meter: Meter<'_>,
) -> Result<Partial<W::Value>, Cancelled> {
    let (Parameters { x, y, .. }, all) = (*parameters, positions(parameters));
    // A position may be √x itself, which the first stretch takes too.
    let highest =
        if stretch.start == all.start { square_root(x) } else { quotient(x, stretch.start) };
    let divisors = wheel::primes(quotient(x, stretch.end).max(y) + 1..=highest).rev();
    let mut queries = divisors.map(|p| (p, quotient(x, p))).peekable();
    let (mut sum, mut tally) =
        (weight.zero(), Tally { found: weight.zero(), factor: weight.zero() });
    let mut add_leaf = |p: u64, tally: &mut Tally<W::Value>| {
        weight.add_each(&mut tally.found, p, &[0u32]);
        weight.add_each(&mut tally.factor, p, &[0u32]);
        weight.add_multiple(&mut sum, p, &tally.found);
    };
    let mut reached = stretch.start;
    wheel::try_for_each_tile(
        Span { low: stretch.start, high: stretch.end - 1 },
        |base, mut offsets| {
            let Some(last) = offsets.last().map(|&last| base + u64::from(last)) else {
                return Ok(());
            };
            while let Some((p, position)) = queries.next_if(|&(_, position)| position < last) {
                let passed;
                (passed, offsets) = offsets.split_at(count_up_to(offsets, base, position));
                weight.add_each(&mut tally.found, base, passed);
                add_leaf(p, &mut tally);
            }
            weight.add_each(&mut tally.found, base, offsets);
            let width = last - std::mem::replace(&mut reached, last);
            meter.report(width as f64 / (all.end - all.start) as f64)
        },
    )?;
    queries.for_each(|(p, _)| add_leaf(p, &mut tally));
    Ok(Partial { sum, tallies: vec![tally] })
}

/// How many of the ascending numbers `base + offsets` are at most `position`, which is below the
/// last.
#[inline(always)]
fn count_up_to(offsets: &[u16], base: u64, position: u64) -> usize {
    let Some(most) = position.checked_sub(base).map(|most| most as u16) else { return 0 };
    // Near √x the queries are as dense as the primes, so the answer is mostly among the next few.
    match offsets.first_chunk::<16>() {
        Some(next) if next[15] > most => next.iter().filter(|&&offset| offset <= most).count(),
        _ => offsets.partition_point(|&offset| offset <= most),
    }
}
