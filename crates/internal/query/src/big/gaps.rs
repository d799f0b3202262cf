//! Gaps between primes of any size, by the leaps that the `survey` crate makes below 2^128.

use ::big::{BigUint, GoOn, find_prime};
use std::ops::ControlFlow;
use support::{Cancelled, Progress, threads};

/// The units of progress in a whole search.
const UNITS: u64 = 1 << 52;

/// About how many leaps one task makes.
const LEAPS: u128 = 16;

/// A gap, as its size and its lower prime.
type Gap = (u64, BigUint);

/// Calls `visit` with the gaps whose lower primes lie from `low` to `last`, and whose upper ones by
/// `end`, some at a time. They are those of `at_least` that size, or else the records.
pub(super) fn search(
    [mut low, last]: [BigUint; 2],
    end: &BigUint,
    at_least: Option<u64>,
    progress: &Progress,
    mut visit: impl FnMut(Vec<Gap>) -> ControlFlow<()>,
) -> Result<(), Cancelled> {
    let (go_on, width) = (|| support::advance(progress, 0), &last - &low + 1u8);
    let mut least = at_least.unwrap_or(0).max(1);
    support::begin(progress, UNITS)?;
    while low <= last {
        let step = LEAPS * u128::from(least.max(low.bits()));
        let mut tasks = vec![Ok(Vec::new()); threads::available()];
        threads::for_each(true, &mut tasks, |task, gaps| {
            let start = &low + step * task as u128;
            let stop = (&start + (step - 1)).min(last.clone());
            *gaps = leap([start, stop], end, least, &go_on);
        });
        let covered = BigUint::from(step * tasks.len() as u128);
        let mut gaps = tasks.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        if at_least.is_none() {
            gaps.retain(|&(size, _)| (size >= least).then(|| least = size + 1).is_some());
        }
        if visit(gaps).is_break() {
            break;
        }
        support::advance(
            progress,
            (&covered * UNITS / &width).try_into().unwrap_or(UNITS).min(UNITS),
        )?;
        low += covered;
    }
    Ok(())
}

/// The gaps of at `least` that size whose lower primes lie from `start` to `stop`.
fn leap(
    [start, stop]: [BigUint; 2],
    end: &BigUint,
    least: u64,
    go_on: GoOn<'_>,
) -> Result<Vec<Gap>, Cancelled> {
    let (mut gaps, mut next) = (Vec::new(), find_prime([start, stop.clone()], false, go_on)?);
    while let Some(prime) = next.take_if(|prime| *prime <= stop && &*prime + least <= *end) {
        next = find_prime([&prime + 1u8, &prime + (least - 1)], true, go_on)?;
        if next.is_none() {
            next = find_prime([&prime + least, end.clone()], false, go_on)?;
            let size = |upper: &BigUint| u64::try_from(upper - &prime).expect("it was walked");
            gaps.extend(next.as_ref().map(size).map(|size| (size, prime.clone())));
        }
    }
    Ok(gaps)
}
