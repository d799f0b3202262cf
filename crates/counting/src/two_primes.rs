//! B = Σ π(x/p), over the primes y < p ≤ √x. It takes out the products of two primes above y.

use crate::parameters::Parameters;
use crate::sweep::{self, Meter, Partial, Tally};
use std::ops::Range;
use support::{Cancelled, span::Span};

/// The positions above √x. Those of the sweep of A and C end there.
fn positions(&Parameters { x, y, .. }: &Parameters) -> Range<u64> {
    x.isqrt() + 1..x / (y + 1) + 1
}

/// Equal stretches, and few: each starts a sieve of its own, which is faster the longer
/// it is.
pub(crate) fn stretches(parameters: &Parameters) -> Vec<Range<u64>> {
    let Range { start, end } = positions(parameters);
    let width = end.saturating_sub(start).div_ceil(parameters.fineness / 2 + 1).max(1);
    let starts = std::iter::successors(Some(start), |start| Some(start + width));
    starts.take_while(|&start| start < end).map(|start| start..end.min(start + width)).collect()
}

/// Sweeps one stretch: the sieve runs upwards, and the primes p downwards.
pub(crate) fn sweep(
    parameters: &Parameters,
    stretch: Range<u64>,
    meter: Meter<'_>,
) -> Result<Partial, Cancelled> {
    let Parameters { x, y, .. } = *parameters;
    let all = positions(parameters);
    let divisors = wheel::primes((x / stretch.end).max(y) + 1..=x / stretch.start).rev();
    let mut queries = divisors.map(|p| x / p).peekable();
    let (mut sum, mut tally, mut reached) = (0u64, Tally::default(), stretch.start);
    wheel::try_for_each_tile(
        Span { low: stretch.start, high: stretch.end - 1 },
        |base, offsets| {
            let Some(&last) = offsets.last() else { return Ok(()) };
            let (last, mut passed) = (base + u64::from(last), 0);
            while let Some(position) = queries.next_if(|&position| position < last) {
                passed += count_up_to(&offsets[passed..], base, position);
                sum = sum.wrapping_add(tally.found + passed as u64);
                tally.weight += 1;
            }
            tally.found += offsets.len() as u64;
            meter.report(
                (last - std::mem::replace(&mut reached, last)) as f64
                    / (all.end - all.start) as f64,
            )
        },
    )?;
    let after_the_last_prime = queries.fold(0, |count, _| count + 1);
    tally.weight += after_the_last_prime;
    Ok(Partial { sum: sum.wrapping_add(after_the_last_prime * tally.found), tallies: vec![tally] })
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

/// B, from its stretches and π(√x).
pub(crate) fn total(
    &Parameters { x, y, .. }: &Parameters,
    partials: &[Partial],
    pi_of_root: u64,
) -> u64 {
    // If √x is itself a prime, its position may be √x too, which lies before the sweep.
    let root = x.isqrt();
    let at_root = wheel::count((x / (root + 1)).max(y) + 1..=root);
    sweep::join(partials, &mut [pi_of_root]).wrapping_add(at_root * pi_of_root)
}
