//! Primes that mark only some of their multiples.
//!
//! A multiple whose cofactor has a small prime factor is marked by that prime. So, as when
//! Pritchard's wheel is rolled, a prime need only mark its products with the cofactors that the
//! smaller primes leave: about two in five of its hits.

use super::bit::at_level;
use super::cofactors::{Cofactors, RUN};
use super::expand::{Expand, NARROW};
use super::queue::{Queue, Slots};
use super::rows::nearest;
use support::simd::Simd;

/// The longest block, and the bound on the primes.
pub(crate) const MOST_BYTES: usize = 1 << 20;
pub(crate) const PRIMES_BELOW: u64 = 1 << 23;

/// Primes whose hits are worked out together.
const BATCH: usize = 512;

/// A prime's cofactors are fetched this many primes before its turn.
const AHEAD: usize = 24;

/// What is known of each prime in a batch.
#[derive(Debug)]
pub(crate) struct Batch {
    /// Its first cofactor's place in the table, and its hits in the block.
    places: [u32; BATCH + AHEAD],
    hits: [u32; BATCH],
    /// Its first row, and itself, both scaled.
    starts: [u32; BATCH],
    steps: [u32; BATCH],
}

impl Default for Batch {
    fn default() -> Self {
        Self { places: [0; _], hits: [0; _], starts: [0; _], steps: [0; _] }
    }
}

/// Ascending primes, with their inverses modulo 2^32 and their first rows.
#[derive(Clone, Copy)]
pub(crate) struct Rollers<'a> {
    pub primes: &'a [u32],
    pub inverses: &'a [u32],
    pub first_rows: &'a [u32],
}

/// Marks the multiples in `block`, whose row 0 has the index `first`, that have their cofactor set.
///
/// # Safety
///
/// The rollers' values must be right. Their primes must lie between 8 and [`PRIMES_BELOW`], and
/// below the block's numbers. The table must reach the cofactors of the block's last number.
pub(crate) unsafe fn mark(
    simd: Simd,
    block: &mut [u8],
    first: u64,
    rollers: Rollers<'_>,
    cofactors: &Cofactors,
    batch: &mut Batch,
    slots: &mut Slots,
) {
    assert!(block.len() <= MOST_BYTES);
    let rows = 8 * block.len() as u32;
    at_level!(simd, Level => {
        let mut queue = Queue::new(block, slots);
        for start in (0..rollers.primes.len()).step_by(BATCH) {
            let primes = batch.fill::<Level>(rows, first as u32, rollers, start, cofactors);
            // SAFETY: the caller's promises put every place in the table, and `simd` proves its level.
            unsafe { batch.mark::<Level>(&mut queue, rows, primes, cofactors) };
        }
        queue.finish();
    });
}

impl Batch {
    /// Takes the rollers from `start` on, for a block of `rows`, and returns their primes.
    #[inline(always)]
    fn fill<'a, L: Expand>(
        &mut self,
        rows: u32,
        first: u32,
        rollers: Rollers<'a>,
        start: usize,
        cofactors: &Cofactors,
    ) -> &'a [u32] {
        let len = BATCH.min(rollers.primes.len() - start);
        let [primes, inverses, first_rows] =
            [rollers.primes, rollers.inverses, rollers.first_rows].map(|all| &all[start..][..len]);
        for i in 0..len {
            let (p, row) = (primes[i], first_rows[i]);
            self.places[i] = cofactors.place(first, row, p, inverses[i]);
            let left = rows as i32 - row as i32;
            let about = nearest(left as f32 / p as i32 as f32);
            self.hits[i] = about.wrapping_add(u32::from((about.wrapping_mul(p) as i32) < left));
            (self.starts[i], self.steps[i]) = (L::scaled(row), L::scaled(p));
        }
        primes
    }

    /// # Safety
    ///
    /// The batch must be filled for `primes` and the queue's block of `rows`, with every place in
    /// the table. The CPU must have the instructions of `L`.
    #[inline(always)]
    unsafe fn mark<L: Expand>(
        &self,
        queue: &mut Queue<'_, L::Entry>,
        rows: u32,
        primes: &[u32],
        cofactors: &Cofactors,
    ) {
        let len = primes.len().min(BATCH);
        let more_hits_than = |hits: u32| primes.partition_point(|&p| p * hits < rows).min(len);
        let (long, wide) = (more_hits_than(RUN), more_hits_than(NARROW));
        self.places[..AHEAD].iter().for_each(|&place| cofactors.prefetch(place));
        // SAFETY: the caller's promises. Each call has at most the hits that its width allows, and
        // the hits are those inside the block.
        unsafe {
            for (i, &p) in primes[..long].iter().enumerate() {
                let (mut place, mut hits, mut start) =
                    (self.places[i], self.hits[i], self.starts[i]);
                cofactors.prefetch(self.places[i + AHEAD]);
                cofactors.prefetch(self.places[i + AHEAD].wrapping_add(hits + RUN));
                while hits > RUN {
                    push::<L, true>(queue, cofactors, place, RUN, start, self.steps[i]);
                    (place, hits, start) = (place + RUN, hits - RUN, start + L::scaled(RUN * p));
                }
                if hits > NARROW {
                    push::<L, true>(queue, cofactors, place, hits, start, self.steps[i]);
                } else {
                    push::<L, false>(queue, cofactors, place, hits, start, self.steps[i]);
                }
            }
            self.mark_short::<L, true>(queue, long..wide, cofactors);
            self.mark_short::<L, false>(queue, wide..len, cofactors);
        }
    }

    /// # Safety
    ///
    /// As for `mark`, and the hits of these primes must fit in one word of this width.
    #[inline(always)]
    unsafe fn mark_short<L: Expand, const WIDE: bool>(
        &self,
        queue: &mut Queue<'_, L::Entry>,
        primes: std::ops::Range<usize>,
        cofactors: &Cofactors,
    ) {
        for i in primes {
            cofactors.prefetch(self.places[i + AHEAD]);
            let (place, hits) = (self.places[i], self.hits[i]);
            // SAFETY: the caller's promises.
            unsafe {
                push::<L, WIDE>(queue, cofactors, place, hits, self.starts[i], self.steps[i])
            };
        }
    }
}

/// Queues those of a prime's next `hits` whose cofactors are set.
///
/// # Safety
///
/// `place` must be in the table, and the hits in the block and in one word of this width. The CPU
/// must have the instructions of `L`.
#[inline(always)]
unsafe fn push<L: Expand, const WIDE: bool>(
    queue: &mut Queue<'_, L::Entry>,
    cofactors: &Cofactors,
    place: u32,
    hits: u32,
    start: u32,
    step: u32,
) {
    // SAFETY: the caller's promises.
    unsafe {
        let bits = cofactors.bits(place..place + hits);
        L::expand::<WIDE>(bits, start, step, queue.room());
        queue.add(bits.count_ones() as usize);
    }
}
