//! All the primes of a range in one vector.

use crate::ascending::SlabSource;
use crate::estimate;
use std::ops::{Range, RangeBounds};
use support::{Cancelled, OutOfMemory, Progress, fill, memory, span::Span};

/// The primes in `range`, sieved and written by all the threads of the current pool.
///
/// ```
/// # use wheel::*;
/// assert_eq!(collect_primes(..20), Ok(vec![2, 3, 5, 7, 11, 13, 17, 19]));
/// assert!(collect_primes(..).is_err());
/// ```
///
/// # Errors
///
/// If they would not fit in the memory that is free, which an estimate tells before any sieving.
/// In the rare range that has far more primes than that, the error may come midway.
pub fn collect_primes(range: impl RangeBounds<u64>) -> Result<Vec<u64>, OutOfMemory> {
    support::unwatched(|progress| collect_primes_with(range, progress))
}

/// [`collect_primes`], watched and cancelled through `progress`.
///
/// ```
/// # use wheel::*;
/// let progress = Progress::new();
/// assert_eq!(collect_primes_with(..10, &progress), Ok(Ok(vec![2, 3, 5, 7])));
/// progress.cancel();
/// assert_eq!(collect_primes_with(..10, &progress), Err(Cancelled));
/// ```
///
/// # Errors
///
/// The outer one if it is cancelled, and the inner one as for that function.
pub fn collect_primes_with(
    range: impl RangeBounds<u64>,
    progress: &Progress,
) -> Result<Result<Vec<u64>, OutOfMemory>, Cancelled> {
    let span = Span::of(range);
    support::begin(progress, span.map_or(0, Span::width))?;
    let Some(span) = span else { return Ok(Ok(Vec::new())) };
    match collect_with_room(span, estimate::generous_count(span), progress) {
        Ok(primes) => Ok(Ok(primes)),
        Err(Stop::OutOfMemory(error)) => Ok(Err(error)),
        Err(Stop::Cancelled(cancelled)) => Err(cancelled),
    }
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error(transparent)]
enum Stop {
    OutOfMemory(#[from] OutOfMemory),
    Cancelled(#[from] Cancelled),
}

/// The primes of `span`, in a vector that starts with this much `room`.
fn collect_with_room(span: Span, room: u64, progress: &Progress) -> Result<Vec<u64>, Stop> {
    let (mut primes, mut claim) = (Vec::new(), memory::Claim::default());
    claim.make_room(&mut primes, room)?;
    SlabSource::whole(true).try_for_each::<Stop>(span, |slab| {
        let (plan, pieces) = (slab.plan(), slab.pieces().collect::<Vec<Range<usize>>>());
        let mut counts = vec![0; pieces.len()];
        support::threads::for_each(plan.spread(), &mut counts, |piece, count| {
            *count = slab.count(pieces[piece].clone()) as usize
        });
        claim.make_room(&mut primes, counts.iter().sum::<usize>() as u64)?;
        fill::extend_in_parts(&mut primes, &counts, plan.spread(), |piece, out| {
            let mut offsets = Vec::new();
            for tile in pieces[piece].clone() {
                let base = slab.decode(tile, &mut offsets);
                plan.simd.run(
                    #[inline(always)]
                    || out.push_mapped(&offsets, |offset| base + u64::from(offset)),
                );
            }
        });
        Ok(support::advance(progress, plan.span.width())?)
    })?;
    Ok(primes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vector_that_starts_too_short_grows_and_loses_nothing() {
        let primes = collect_with_room(Span { low: 0, high: 5_000_000 }, 10, &Progress::new());
        assert!(primes == Ok(testkit::primes_up_to(5_000_000)));
    }
}
