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

type Group = [u32; GROUP];

/// The trips of some groups in a block.
#[derive(Clone, Copy)]
struct Trips {
    /// The number of trips in which every prime hits the block.
    sure: u32,
    /// The number of trips after which no prime hits it.
    most: u32,
}

impl Trips {
    /// The trips of the first of the ascending `groups` in a block of `rows` rows, and how many
    /// groups share those trips. None do if the first group's rows would reach `ROWS_BELOW`.
    #[inline(always)]
    fn of_first(groups: &[Group], rows: u32) -> (Self, usize) {
        let (sure, most) = (rows / groups[0][GROUP - 1], rows.div_ceil(groups[0][0]));
        let product = |trips: u32, p: u32| u64::from(trips) * u64::from(p);
        let shares = |group: &&Group| {
            let (smallest, largest) = (group[0], group[GROUP - 1]);
            let is_safe = product(sure, largest) <= rows.into()
                && product(most + 1, largest) <= ROWS_BELOW.into();
            is_safe && product(most.saturating_sub(1), smallest) <= rows.into()
        };
        let all_share = groups.last().as_ref().is_some_and(shares);
        (
            Self { sure, most },
            if all_share { groups.len() } else { groups.iter().take_while(shares).count() },
        )
    }
}

/// Marks `block`, which must be whole 32-bit words, with whole groups of primes.
pub(crate) fn mark(simd: Simd, block: &mut [u8], hits: &Hits<'_>, slots: &mut Slots) {
    with_cpu!(simd, cpu => mark_on(cpu, block, hits, slots));
}

#[inline(always)]
fn mark_on<C: Cpu>(cpu: C, block: &mut [u8], hits: &Hits<'_>, slots: &mut Slots) {
    let mut queue = Queue::<C::SparseEntry>::new::<MOST_STRAND_BYTES>(block, slots);
    let limit = queue.rows();
    let (mut groups, mut first_rows) = (hits.primes().as_chunks().0, hits.rows().as_chunks().0);
    while !groups.is_empty() {
        let (trips, sharing) = Trips::of_first(groups, limit);
        if sharing == 0 {
            mark_one_by_one(queue.block(), &groups[0], &first_rows[0]);
        }
        for (&primes, &(mut rows)) in groups[..sharing].iter().zip(first_rows) {
            for trip in 0..trips.most {
                let entries = cpu.sparse_entries(&rows);
                if trip < trips.sure {
                    *queue.room() = entries;
                    // SAFETY: a first row is below its prime, so these rows are below `sure` times
                    // the group's largest, which is at most `limit`.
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
        (groups, first_rows) = (&groups[sharing.max(1)..], &first_rows[sharing.max(1)..]);
    }
    queue.finish();
}

/// Marks with each prime by itself. It serves a group whose primes differ so much that the largest
/// would overflow in step with the smallest.
#[cold]
#[inline(never)]
fn mark_one_by_one(block: &mut [u8], primes: &Group, first_rows: &Group) {
    for (&p, &first) in primes.iter().zip(first_rows) {
        for row in (first as usize..8 * block.len()).step_by(p as usize) {
            block[row / 8] |= 1 << (row % 8);
        }
    }
}
