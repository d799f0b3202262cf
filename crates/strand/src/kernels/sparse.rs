//! Primes that hit a block once or twice, or not at all.
//!
//! A loop that ran until it left the block would mispredict once a prime. Here a group's trip count
//! depends on its primes alone, and the hits that may fall outside are filtered without a branch.

use super::hits::Hits;
use super::queue::{Queue, Slots};
use crate::cpu::{Cpu, with_cpu};
use crate::limits::{GROUP, MOST_STRAND_BYTES};
use support::simd::Simd;

/// The filter compares rows below this.
const ROWS_BELOW: u32 = 1 << 31;
const _: () = assert!(8 * MOST_STRAND_BYTES < ROWS_BELOW as usize);

/// The trips of a group in a block, and how far they hold for the groups after it.
#[derive(Clone, Copy, Default)]
struct Trips {
    /// In this many, every prime hits the block.
    sure: u32,
    /// After this many, none does.
    most: u32,
    /// While a group's smallest prime is at most this, it may need `most` trips.
    smallest_up_to: u32,
    /// While its largest is at most this, `sure` holds, and no row reaches `ROWS_BELOW`.
    largest_up_to: u32,
}

impl Trips {
    #[inline(always)]
    fn of(group: &[u32; GROUP], rows: u32) -> Self {
        let (sure, most) = (rows / group[GROUP - 1], rows.div_ceil(group[0]));
        let comparable = ROWS_BELOW / (most + 1);
        Self {
            sure,
            most,
            smallest_up_to: rows.checked_div(most.saturating_sub(1)).unwrap_or(u32::MAX),
            largest_up_to: rows.checked_div(sure).unwrap_or(u32::MAX).min(comparable),
        }
    }
}

/// Marks `block`, which must be whole 32-bit words, with whole groups of primes.
pub(crate) fn mark(simd: Simd, block: &mut [u8], hits: &Hits<'_>, slots: &mut Slots) {
    with_cpu!(simd, cpu => mark_on(cpu, block, hits, slots));
}

#[inline(always)]
fn mark_on<C: Cpu>(cpu: C, block: &mut [u8], hits: &Hits<'_>, slots: &mut Slots) {
    let mut queue = Queue::<C::SparseEntry>::new::<MOST_STRAND_BYTES>(block, slots);
    let (limit, mut trips) = (queue.rows(), Trips::default());
    let groups = hits.primes().as_chunks::<GROUP>().0.iter();
    for (&primes, &(mut rows)) in groups.zip(hits.rows().as_chunks::<GROUP>().0) {
        if primes[0] > trips.smallest_up_to || primes[GROUP - 1] > trips.largest_up_to {
            trips = Trips::of(&primes, limit);
            if primes[GROUP - 1] > trips.largest_up_to {
                // The group's primes differ so much that the largest would overflow in step with
                // the smallest.
                for (p, first) in primes.into_iter().zip(rows) {
                    (first..limit).step_by(p as usize).for_each(|row| queue.mark_row(row));
                }
                continue;
            }
        }
        for trip in 0..trips.most {
            let entries = cpu.sparse_entries(&rows);
            if trip < trips.sure {
                *queue.room() = entries;
                // SAFETY: a first row is below its prime, so these rows are below `sure` times the
                // group's largest, which is at most `limit`.
                unsafe { queue.add(GROUP) };
            } else {
                let kept = cpu.keep_below(&rows, limit, &entries, queue.room());
                // SAFETY: the rows are below `ROWS_BELOW`, so those kept are below `limit`.
                unsafe { queue.add(kept) };
            }
            for lane in 0..GROUP {
                rows[lane] += primes[lane];
            }
        }
    }
    queue.finish();
}
