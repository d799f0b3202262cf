//! Gaps between primes of any size, by the leaps that the `survey` crate makes below 2^128.

use big::{BigUint, GoOn, find_prime};
use std::{ops::ControlFlow, sync::atomic::Ordering::Relaxed};
use support::{AtomicU64, Cancelled, Progress, threads};
use survey::Select;

/// The units of progress in a whole search.
const UNITS: u64 = 1 << 52;

/// About how many leaps one task makes.
const LEAPS: u128 = 16;

/// A gap, as its size and its lower prime.
type Gap = (u64, BigUint);

/// Calls `visit` with the gaps whose lower primes lie from `low` to `last`, and whose upper ones by
/// `end`, some at a time.
pub(super) fn search(
    [low, last, end]: [BigUint; 3],
    select: Select,
    progress: &Progress,
    mut visit: impl FnMut(Vec<Gap>) -> ControlFlow<()>,
) -> Result<(), Cancelled> {
    // A task that is under way may go by an older least size, and only finds more.
    let least = AtomicU64::new(if let Select::AtLeast(size) = select { size.max(1) } else { 1 });
    let task_from = |start: BigUint| {
        let step = LEAPS * u128::from(least.load(Relaxed).max(start.bits()));
        (start <= last).then(|| [start.clone(), (start + (step - 1)).min(last.clone())])
    };
    let tasks = std::iter::successors(task_from(low.clone()), |[_, stop]| task_from(stop + 1u8));
    let make = |task: &[BigUint; 2], gaps: &mut Vec<Gap>, go_on: GoOn<'_>| {
        *gaps = leap(task.clone(), &end, least.load(Relaxed), go_on).unwrap_or_default();
        let share = (&task[1] - &task[0] + 1u8) * UNITS / (&last - &low + 1u8);
        _ = support::advance(progress, share.try_into().unwrap_or(UNITS));
    };
    let keep = |wave: &mut [Vec<Gap>]| {
        let mut gaps = wave.concat();
        if select == Select::Records {
            gaps.retain(|&(size, _)| size >= least.fetch_max(size + 1, Relaxed));
        }
        visit(gaps)
    };
    support::begin(progress, UNITS)?;
    threads::in_order(1, tasks, progress, make, keep).map(drop)
}

/// The gaps of at `least` that size whose lower primes lie from `start` to `stop`.
fn leap(
    [start, stop]: [BigUint; 2],
    end: &BigUint,
    least: u64,
    go_on: GoOn<'_>,
) -> Result<Vec<Gap>, Cancelled> {
    let (mut gaps, mut next) = (Vec::new(), find_prime([start, stop.clone()], 1, false, go_on)?);
    while let Some(prime) = next.take_if(|prime| *prime <= stop && &*prime + least <= *end) {
        next = find_prime([&prime + 1u8, &prime + (least - 1)], 1, true, go_on)?;
        if next.is_none() {
            next = find_prime([&prime + least, end.clone()], 1, false, go_on)?;
            let size = |upper: &BigUint| u64::try_from(upper - &prime).expect("it was walked");
            gaps.extend(next.as_ref().map(size).map(|size| (size, prime.clone())));
        }
    }
    Ok(gaps)
}
