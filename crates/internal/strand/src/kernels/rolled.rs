//! Primes that mark only some of their hits.
//!
//! A multiple whose cofactor has a small prime factor is marked by that small prime. So, as when
//! Pritchard's wheel is rolled, a prime need only mark its products with the cofactors that the
//! small primes leave: about two in five of its hits. One load fetches the bits of 56 cofactors,
//! and a vector compress turns those that are set into queued marks.

use super::cofactors::Cofactors;
use super::hits::Hits;
use super::queue::{Queue, Slots};
use crate::cpu::{Cpu, with_cpu};
use crate::error::Error;
use crate::limits::{MOST_ROLLED_BYTES, NARROW_HITS, QUEUE_ROOM, ROLLED_PRIMES, WIDE_HITS};
use crate::tuning::{COFACTORS_AHEAD, ROLLED_BATCH};
use std::ops::Range;
use support::lanes::{NEAREST_F32_LIMIT, nearest_f32};
use support::simd::Simd;

const MOST_ROWS: u64 = 8 * MOST_ROLLED_BYTES as u64;
const _: () = {
    // `hits_below` needs its floats to be exact, and their quotient to be off by less than a half.
    assert!(
        MOST_ROWS <= 1 << f32::MANTISSA_DIGITS && ROLLED_PRIMES.end <= 1 << f32::MANTISSA_DIGITS
    );
    assert!(MOST_ROWS / ROLLED_PRIMES.start as u64 <= NEAREST_F32_LIMIT / 2);
    // A prime's hits over one word must not overflow, and must fit in the queue's room.
    assert!(ROLLED_PRIMES.end.checked_mul(WIDE_HITS).is_some() && WIDE_HITS as usize <= QUEUE_ROOM);
    // `Cpu::scaled` adds only multiples of eight.
    assert!(WIDE_HITS.is_multiple_of(8));
};

/// Writes, for the primes at some positions of the [`Hits`], the bit of their first hit's cofactor.
pub(crate) type FindCofactors<'a> = &'a dyn Fn(Range<usize>, &mut [u32]);

/// What is known of each prime in a batch.
#[derive(Debug)]
pub(crate) struct Batch {
    /// The bit of its first hit's cofactor.
    cofactors: [u32; ROLLED_BATCH + COFACTORS_AHEAD],
    /// How often it hits the block.
    hits: [u32; ROLLED_BATCH],
    /// For each prime of the batch, its first row and the prime itself, as [`Cpu::scaled`] gives
    /// them.
    starts: [u32; ROLLED_BATCH],
    steps: [u32; ROLLED_BATCH],
}

impl Default for Batch {
    fn default() -> Self {
        Self { cofactors: [0; _], hits: [0; _], starts: [0; _], steps: [0; _] }
    }
}

/// Marks those hits in `block` whose cofactor is set in `table`. The primes must lie in
/// [`ROLLED_PRIMES`], and the block must be whole 32-bit words, at most [`MOST_ROLLED_BYTES`].
pub(crate) fn mark(
    simd: Simd,
    block: &mut [u8],
    hits: &Hits<'_>,
    table: &Cofactors,
    find: FindCofactors<'_>,
    batch: &mut Batch,
    slots: &mut Slots,
) -> Result<(), Error> {
    let (primes, rows) = (hits.primes(), hits.rows());
    assert!([primes.first(), primes.last()].iter().flatten().all(|p| ROLLED_PRIMES.contains(p)));
    with_cpu!(simd, cpu => {
        let mut queue = Queue::new::<MOST_ROLLED_BYTES>(block, slots);
        for start in (0..primes.len()).step_by(ROLLED_BATCH) {
            let part = start..primes.len().min(start + ROLLED_BATCH);
            find(part.clone(), &mut batch.cofactors[..part.len()]);
            let primes = &primes[part.clone()];
            if batch.fill(cpu, queue.rows(), primes, &rows[part]) > table.end() {
                return Err(Error::Cofactors);
            }
            // SAFETY: the batch was just filled so, and its cofactors end inside the table.
            unsafe { batch.mark(cpu, &mut queue, primes, table) };
        }
        queue.finish();
        Ok(())
    })
}

/// How often `p` hits the rows below `limit`, from a `first` row below `p`: ⌈(limit − first)/p⌉.
#[inline(always)]
fn hits_below(limit: u32, p: u32, first: u32) -> u32 {
    let left = limit as i32 - first as i32;
    // The nearest integer to the quotient is its floor or its ceiling.
    let near = nearest_f32(left as f32 / p as i32 as f32);
    near.wrapping_add(u32::from((near.wrapping_mul(p) as i32) < left))
}

impl Batch {
    /// Works out the hits of `primes` below the row `limit`, and returns where their cofactors end.
    #[inline(always)]
    fn fill(&mut self, cpu: impl Cpu, limit: u32, primes: &[u32], first_rows: &[u32]) -> u32 {
        let len = primes.len().min(ROLLED_BATCH);
        let (first_rows, mut end) = (&first_rows[..len], 0);
        for i in 0..len {
            let (p, row, cofactor) = (primes[i], first_rows[i], self.cofactors[i]);
            self.hits[i] = hits_below(limit, p, row);
            (self.starts[i], self.steps[i]) = (cpu.scaled(row), cpu.scaled(p));
            // A sum can wrap only from a start that is itself beyond any table.
            end = end.max(cofactor).max(cofactor.wrapping_add(self.hits[i]));
        }
        end
    }

    /// Queues the marks of the batch.
    ///
    /// # Safety
    ///
    /// [`fill`](Self::fill) must have been given the queue's rows and these primes, with their
    /// first rows, from one [`Hits`] within [`ROLLED_PRIMES`]. What it returned must be inside
    /// `table`.
    #[inline(always)]
    unsafe fn mark<C: Cpu>(
        &self,
        cpu: C,
        queue: &mut Queue<'_, C::RolledEntry>,
        primes: &[u32],
        table: &Cofactors,
    ) {
        let (len, rows) = (primes.len().min(ROLLED_BATCH), queue.rows());
        let more_hits_than = |hits: u32| primes.partition_point(|&p| p * hits < rows).min(len);
        let (several_words, wide) = (more_hits_than(WIDE_HITS), more_hits_than(NARROW_HITS));
        self.cofactors[..COFACTORS_AHEAD].iter().for_each(|&bit| table.prefetch(bit));
        for (i, &p) in primes[..several_words].iter().enumerate() {
            let (mut word, ahead) = (self.word(i), self.cofactors[i + COFACTORS_AHEAD]);
            table.prefetch(ahead);
            table.prefetch(ahead.wrapping_add(word.hits + WIDE_HITS));
            // SAFETY: these words share out the prime's hits, at most as many each as their width.
            unsafe {
                while word.hits > WIDE_HITS {
                    Word { hits: WIDE_HITS, ..word }.push::<C, true>(cpu, queue, table);
                    word.cofactor += WIDE_HITS;
                    word.hits -= WIDE_HITS;
                    word.start += cpu.scaled(WIDE_HITS * p);
                }
                if word.hits > NARROW_HITS {
                    word.push::<C, true>(cpu, queue, table);
                } else {
                    word.push::<C, false>(cpu, queue, table);
                }
            }
        }
        for i in several_words..wide {
            table.prefetch(self.cofactors[i + COFACTORS_AHEAD]);
            // SAFETY: the primes ascend, so these hit the block at most `WIDE_HITS` times.
            unsafe { self.word(i).push::<C, true>(cpu, queue, table) };
        }
        for i in wide..len {
            table.prefetch(self.cofactors[i + COFACTORS_AHEAD]);
            // SAFETY: the primes ascend, so these hit the block at most `NARROW_HITS` times.
            unsafe { self.word(i).push::<C, false>(cpu, queue, table) };
        }
    }

    #[inline(always)]
    fn word(&self, i: usize) -> Word {
        let (start, step) = (self.starts[i], self.steps[i]);
        Word { cofactor: self.cofactors[i], hits: self.hits[i], start, step }
    }
}

/// Consecutive hits of one prime. The fields are as in [`Batch`].
#[derive(Clone, Copy)]
struct Word {
    cofactor: u32,
    hits: u32,
    start: u32,
    step: u32,
}

impl Word {
    /// Queues those of the hits whose cofactors are set.
    ///
    /// # Safety
    ///
    /// The first cofactor must be inside `table`. The hits must lie in the queue's block, and be at
    /// most `WIDE_HITS`, or at most `NARROW_HITS` unless `WIDE`.
    #[inline(always)]
    unsafe fn push<C: Cpu, const WIDE: bool>(
        self,
        cpu: C,
        queue: &mut Queue<'_, C::RolledEntry>,
        table: &Cofactors,
    ) {
        // SAFETY: the caller vouches for the cofactor, and for what makes the entries right.
        unsafe {
            let worth_marking = table.word(self.cofactor, self.hits);
            cpu.rolled_entries::<WIDE>(worth_marking, self.start, self.step, queue.room());
            queue.add(worth_marking.count_ones() as usize);
        }
    }
}
