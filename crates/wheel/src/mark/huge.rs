//! Primes much longer than a strand.
//!
//! Visiting each on every spoke would be waste, so here each prime walks its own multiples, with
//! the wheel on the cofactor. Hits are sorted into a bucket for each strand, and a full bucket is
//! marked at once, while its strand is in cache. The primes are generated on the way and never
//! stored; threads take different primes and share the slab.

use crate::kernels::buckets::{self, Buckets};
use crate::kernels::rows;
use crate::order::slabs::Slabs;
use crate::plan::{Plan, tuning};
use crate::sieving::wheels;
use oddindex::Index;
use std::sync::Mutex;
use support::{Cancelled, span::Span};

/// The least prime that this tier can take; see [`rows::first_multiples`].
pub(crate) const LEAST: u64 = 1 << 16;

/// Primes walked together: few enough that their state stays in L1.
const BATCH: usize = 512;

/// The most numbers searched for primes in one task: about a slab of one block.
const TASK_WIDTH: u64 = 50_000_000;

/// Marks the multiples of the primes above `plan.depth` in the slab's `strands`. `report` hears
/// which share of this work was just done.
pub(crate) fn mark(
    plan: &Plan,
    strands: &mut [u8],
    report: impl Fn(f64) -> Result<(), Cancelled> + Sync,
) -> Result<(), Cancelled> {
    let Some(primes) = Span::of(plan.depth + 1..=plan.span.high.isqrt()) else { return Ok(()) };
    let strands: Vec<Mutex<&mut [u8]>> =
        strands.chunks_mut(plan.padded_bytes()).map(Mutex::new).collect();
    let steps = Steps::new(plan);
    // The smallest primes make the most marks, so the first tasks are narrow.
    let parts = std::iter::successors(Some(primes.first(plan.depth / 2)), |part| {
        let share = (primes.width() / (4 * plan.threads as u64)).clamp(LEAST, TASK_WIDTH);
        primes.above(part.high).map(|rest| rest.first(share.min(rest.low / 2)))
    });
    let parts: Vec<Span> = parts.collect();
    let work = |walker: &mut Walker<'_, '_>, task: u64| {
        Slabs::for_each_tile(parts[task as usize], |base, offsets| {
            offsets.chunks(BATCH).for_each(|batch| walker.walk(base, batch))
        });
        report(1.0 / parts.len() as f64).map(|()| 0)
    };
    let start = || Walker::new(plan, &steps, &strands);
    support::threads::sum_with_state(plan.spread(), parts.len() as u64, start, work, Walker::finish)
        .map(drop)
}

/// The wheel as tables.
struct Steps {
    split: Split,
    /// For each residue, the first spoke at or after it: its place in the wheel and its distance.
    ahead: Vec<(u32, u32)>,
    /// For each spoke's place, the next one's and the distance to it.
    next: Vec<(u32, u32)>,
}

impl Steps {
    fn new(plan: &Plan) -> Self {
        let (spokes, period) = (wheels::get(plan.order).raw_spokes(), plan.period() as u32);
        let mut ahead = Vec::with_capacity(period as usize);
        for (place, &spoke) in spokes.iter().enumerate() {
            ahead.extend(
                (ahead.len() as u32..=spoke).map(|residue| (place as u32, spoke - residue)),
            );
        }
        let after = |&spoke: &u32| ahead[((spoke + 1) % period) as usize];
        let next =
            spokes.iter().map(after).map(|(place, distance)| (place, distance + 1)).collect();
        Self {
            split: Split { period: period.into(), reciprocal: u64::MAX / u64::from(period) },
            ahead,
            next,
        }
    }
}

/// Division by the period, as one multiplication.
#[derive(Clone, Copy)]
struct Split {
    period: u64,
    reciprocal: u64,
}

impl Split {
    /// The row and the residue of an index below 2^64 / period.
    #[inline(always)]
    fn of(self, index: u64) -> (u64, usize) {
        let row = ((u128::from(index + 1) * u128::from(self.reciprocal)) >> 64) as u64;
        (row, (index - row * self.period) as usize)
    }
}

/// A prime's next multiple.
#[derive(Clone, Copy, Default)]
struct Multiple {
    /// Its index, counted from the start of the slab's first row.
    at: u64,
    prime: u32,
    /// Its cofactor's place in the wheel.
    place: u32,
}

/// One thread's state.
struct Walker<'a, 'slab> {
    plan: &'a Plan,
    steps: &'a Steps,
    strands: &'a [Mutex<&'slab mut [u8]>],
    primes: Vec<u32>,
    cofactors: Vec<u64>,
    distances: Vec<u32>,
    live: Vec<Multiple>,
    /// Spokes' places and rows, on their way to the buckets.
    hits: Vec<(u32, u32)>,
    buckets: Buckets,
}

impl<'a, 'slab> Walker<'a, 'slab> {
    fn new(plan: &'a Plan, steps: &'a Steps, strands: &'a [Mutex<&'slab mut [u8]>]) -> Self {
        let buckets = Buckets::new(
            strands.len(),
            tuning::bucket_rows(plan.strand_bytes(), strands.len(), plan.threads),
        );
        let (cofactors, distances) = (vec![0; BATCH], vec![0; BATCH]);
        let (live, hits) = (vec![Multiple::default(); BATCH], vec![(0, 0); BATCH]);
        Self { plan, steps, strands, primes: Vec::new(), cofactors, distances, live, hits, buckets }
    }

    /// Buckets every hit of the primes `base + offsets`, at most `BATCH` of them.
    fn walk(&mut self, base: u64, offsets: &[u16]) {
        let Self { plan, steps, strands, primes, cofactors, distances, live, hits, buckets } = self;
        let (live, hits) = (&mut live[..BATCH], &mut hits[..BATCH]);
        let (cofactors, distances) = (&mut cofactors[..BATCH], &mut distances[..BATCH]);
        let (ahead, next, split) = (&steps.ahead[..], &steps.next[..], steps.split);
        let start = plan.first_row() * plan.period();
        let end = Index::at_least(plan.span.high).get() - start + 1;
        primes.clear();
        primes.extend(offsets.iter().map(|&offset| base as u32 + u32::from(offset)));
        rows::first_multiples(plan.simd, start, primes, cofactors, distances);

        // Most primes miss a narrow slab altogether.
        let mut count = 0;
        for (i, &distance) in distances[..primes.len()].iter().enumerate() {
            hits[count % BATCH].0 = i as u32;
            count += usize::from(u64::from(distance) < end);
        }
        for &(i, _) in &hits[..std::mem::take(&mut count)] {
            let i = i as usize % BATCH;
            let (prime, (place, skip)) = (primes[i], ahead[split.of(cofactors[i]).1]);
            let at = u64::from(distances[i]) + u64::from(skip) * u64::from(prime);
            live[count % BATCH] = Multiple { at, prime, place };
            count += usize::from(at < end);
        }
        // One hit of each live prime a pass, so that no branch depends on a prime's hit count.
        while count > 0 {
            let hits = &mut hits[..std::mem::take(&mut count)];
            for (i, hit) in hits.iter_mut().enumerate() {
                let Multiple { at, prime, place } = live[i];
                let (row, residue) = split.of(at);
                *hit = (ahead[residue].0, row as u32);
                let (place, gap) = next[place as usize];
                let at = at + u64::from(gap) * u64::from(prime);
                live[count % BATCH] = Multiple { at, prime, place };
                count += usize::from(at < end);
            }
            buckets.extend(hits, |place, rows| mark_rows(&strands[place], rows));
        }
    }

    fn finish(self) {
        self.strands
            .iter()
            .zip(self.buckets.rest())
            .for_each(|(strand, rows)| mark_rows(strand, rows));
    }
}

fn mark_rows(strand: &Mutex<&mut [u8]>, rows: &[u32]) {
    buckets::mark(&mut strand.lock().expect("no marking thread panics"), rows);
}
