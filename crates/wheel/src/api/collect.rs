//! All the primes of a range in one vector.

use crate::ascending::SlabSource;
use crate::estimate;
use primality::table;
use std::ops::{Range, RangeBounds};
use support::{Cancelled, OutOfMemory, Progress, fill, memory, span::Span};

/// The sieve reads out primes faster than the table does, which repays its start on a wider range.
const MOST_FROM_THE_TABLE: u64 = 1 << 15;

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
    if span.high < table::LIMIT && span.width() <= MOST_FROM_THE_TABLE {
        support::advance(progress, span.width())?;
        return Ok(Ok(from_the_table(span)));
    }
    match collect_with_room(span, estimate::generous_count(span), progress) {
        Ok(primes) => Ok(Ok(primes)),
        Err(Stop::OutOfMemory(error)) => Ok(Err(error)),
        Err(Stop::Cancelled(cancelled)) => Err(cancelled),
    }
}

/// The primes of a `span` that ends within the table.
fn from_the_table(Span { low, high }: Span) -> Vec<u64> {
    let count = (table::count_up_to(high) - table::count_up_to(low.saturating_sub(1))) as usize;
    let mut primes = Vec::with_capacity(count);
    primes.extend((low..=high).contains(&2).then_some(2));
    primes.extend(table::odd_primes_from(low).take(count - primes.len()).map(u64::from));
    primes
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
    fn the_table_gives_what_the_sieve_does() {
        for low in (0..300).chain(table::LIMIT - 300..table::LIMIT) {
            for width in [1, 2, 3, 128, 257] {
                let span = Span { low, high: table::LIMIT - 1 }.first(width);
                assert_eq!(Ok(from_the_table(span)), collect_with_room(span, 0, &Progress::new()));
            }
        }
    }

    #[test]
    fn a_vector_that_starts_too_short_grows_and_loses_nothing() {
        let primes = collect_with_room(Span { low: 0, high: 5_000_000 }, 10, &Progress::new());
        assert!(primes == Ok(testkit::primes_up_to(5_000_000)));
    }
}
