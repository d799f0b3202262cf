//! Primes much longer than a strand.
//!
//! Visiting each on every spoke would be waste, so here each prime walks its own multiples. Hits
//! are sorted into a bucket for each strand, and a full bucket is marked at once, while its strand
//! is in cache. The primes are generated on the way and never stored; threads take different primes
//! and share the slab.

use crate::kernels::buckets::{self, Buckets};
use crate::kernels::{rows, sparse::GROUP, walk::Walk};
use crate::order::slabs::Slabs;
use crate::plan::{Plan, tuning};
use crate::sieving::wheels;
use oddindex::Index;
use std::sync::Mutex;
use support::{Cancelled, span::Span};

/// The least prime that this tier can take; see [`rows::first_multiples`].
pub(crate) const LEAST: u64 = 1 << 16;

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
    let mut places = vec![0; plan.period() as usize];
    for (place, &spoke) in (0..).zip(wheels::get(plan.order).raw_spokes()) {
        places[spoke as usize] = place;
    }
    // The smallest primes make the most marks, so the first tasks are narrow.
    let parts = std::iter::successors(Some(primes.first(plan.depth / 2)), |part| {
        let share = (primes.width() / (4 * plan.threads as u64)).clamp(LEAST, TASK_WIDTH);
        primes.above(part.high).map(|rest| rest.first(share.min(rest.low / 2)))
    });
    let parts: Vec<Span> = parts.collect();
    let work = |walker: &mut Walker<'_, '_>, task: u64| {
        Slabs::for_each_tile(parts[task as usize], |base, offsets| walker.walk(base, offsets));
        report(1.0 / parts.len() as f64).map(|()| 0)
    };
    let start = || Walker::new(plan, &places, &strands);
    support::threads::sum_with_state(plan.spread(), parts.len() as u64, start, work, Walker::finish)
        .map(drop)
}

/// One thread's state.
struct Walker<'a, 'slab> {
    plan: &'a Plan,
    /// For each residue that is a spoke, its place in the wheel.
    places: &'a [u32],
    strands: &'a [Mutex<&'slab mut [u8]>],
    primes: Vec<u32>,
    distances: Vec<u32>,
    walk: Walk,
    buckets: Buckets,
}

impl<'a, 'slab> Walker<'a, 'slab> {
    fn new(plan: &'a Plan, places: &'a [u32], strands: &'a [Mutex<&'slab mut [u8]>]) -> Self {
        let buckets = Buckets::new(
            strands.len(),
            tuning::bucket_rows(plan.strand_bytes(), strands.len(), plan.threads),
        );
        let rows = Index::at_least(plan.span.high).get() / plan.period() - plan.first_row() + 1;
        let walk = Walk::new(plan.period() as u32, rows as u32);
        Self { plan, places, strands, primes: Vec::new(), distances: Vec::new(), walk, buckets }
    }

    /// Buckets every hit of the primes `base + offsets`.
    fn walk(&mut self, base: u64, offsets: &[u16]) {
        let Self { plan, places, strands, primes, distances, walk, buckets } = self;
        primes.clear();
        primes.extend(offsets.iter().map(|&offset| base as u32 + u32::from(offset)));
        // The last prime is repeated to fill its group.
        primes.resize(primes.len().next_multiple_of(GROUP), primes.last().copied().unwrap_or(0));
        distances.resize(primes.len(), 0);
        rows::first_multiples(plan.simd, plan.first_row() * plan.period(), primes, distances);
        let (places, strands) = (*places, *strands);
        walk.run(plan.simd, primes, distances, &mut |residues, rows| {
            let hits = residues.iter().zip(rows).map(|(&at, &row)| (places[at as usize], row));
            buckets.extend(hits, |place, rows| mark_rows(&strands[place], rows));
        });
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
