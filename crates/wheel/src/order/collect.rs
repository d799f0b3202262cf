//! All the primes of a range in one vector.

use super::slabs::Slabs;
use crate::kernels::bits;
use crate::query::estimate;
use std::ops::{Range, RangeBounds};
use support::{OutOfMemory, memory, span::Span};

/// The primes in `range`, sieved and written by all the threads of the current pool.
///
/// # Errors
///
/// If they would not fit in the memory that is free, which is known before any sieving.
///
/// ```
/// assert_eq!(wheel::collect_primes(..20), Ok(vec![2, 3, 5, 7, 11, 13, 17, 19]));
/// assert!(wheel::collect_primes(..).is_err());
/// ```
pub fn collect_primes(range: impl RangeBounds<u64>) -> Result<Vec<u64>, OutOfMemory> {
    let Some(span) = Span::of(range) else { return Ok(Vec::new()) };
    let mut primes = memory::try_with_capacity(estimate::generous_count(span))?;
    memory::prefer_huge_pages(primes.spare_capacity_mut());
    Slabs::whole(true).try_for_each(span, |slab| {
        let pieces: Vec<Range<usize>> = slab.pieces().collect();
        let mut counts = vec![0; pieces.len()];
        support::threads::for_each(slab.plan.spread(), &mut counts, |piece, count| {
            *count = slab.count(pieces[piece].clone()) as usize
        });
        let needed = primes.len() + counts.iter().sum::<usize>();
        if needed > primes.capacity() {
            let mut larger = memory::try_with_capacity(needed as u64 + needed as u64 / 8)?;
            larger.append(&mut primes);
            primes = larger;
        }
        bits::extend_in_pieces(&mut primes, &counts, slab.plan.spread(), |piece, out| {
            let mut offsets = Vec::new();
            for tile in pieces[piece].clone() {
                let base = slab.decode(tile, &mut offsets);
                slab.plan.simd.run(
                    #[inline(always)]
                    || out.push(base, &offsets),
                );
            }
        });
        Ok(())
    })?;
    Ok(primes)
}
