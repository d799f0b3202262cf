//! The huge tier: the primes above a plan's depth, which miss most strands.
//!
//! Each walks its own odd multiples. In `strand::huge`'s terms, a cell is an index counted from the
//! slab's base, and a column is its residue. The primes are generated on the way and never stored;
//! threads take different primes and share the slab.

use super::row_rules;
use crate::plan::Plan;
use crate::{bootstrap, tuning};
use oddindex::Index;
use std::sync::Mutex;
use strand::huge::{Buckets, Walk};
use support::{Cancelled, span::Span};

/// Marks the multiples of the primes above `plan.depth` in the slab's padded `strands`. `report`
/// hears which share of this work was just done.
pub(super) fn mark(
    plan: &Plan,
    strands: &mut [u8],
    report: impl Fn(f64) -> Result<(), Cancelled> + Sync,
) -> Result<(), Cancelled> {
    let Some(primes) = Span::of(plan.depth + 1..=plan.span.high.isqrt()) else { return Ok(()) };
    let strands: Vec<Mutex<&mut [u8]>> =
        strands.chunks_mut(plan.layout.padded_bytes()).map(Mutex::new).collect();
    let mut strand_of = vec![0; plan.wheel.period() as usize];
    for (strand, spoke) in (0..).zip(plan.wheel.spokes()) {
        strand_of[spoke.index().get() as usize] = strand;
    }
    // A task's primes differ by less than double, as the walk needs. That also keeps the first
    // tasks narrow, whose primes make the most marks.
    let widest = tuning::huge_task_width(primes.width(), plan.threads);
    let next =
        |task: &Span| primes.above(task.high).map(|rest| rest.first(widest.min(rest.low / 2)));
    let tasks: Vec<Span> =
        std::iter::successors(Some(primes.first(plan.depth / 2)), next).collect();
    let work = |walker: &mut Walker<'_, '_>, task: u64| {
        bootstrap::append_primes(tasks[task as usize], &mut Vec::new(), |primes| {
            walker.walk(primes)
        });
        report(1.0 / tasks.len() as f64).map(|()| 0)
    };
    let start = || Walker::new(plan, &strand_of, &strands);
    support::threads::sum_with_state(plan.spread(), tasks.len() as u64, start, work, Walker::finish)
        .map(drop)
}

/// One thread's state.
struct Walker<'a, 'slab> {
    plan: &'a Plan,
    /// For each residue that is a spoke, which of `strands` is its.
    strand_of: &'a [u32],
    strands: &'a [Mutex<&'slab mut [u8]>],
    first_cells: Vec<u32>,
    walk: Walk,
    buckets: Buckets,
}

impl<'a, 'slab> Walker<'a, 'slab> {
    fn new(plan: &'a Plan, strand_of: &'a [u32], strands: &'a [Mutex<&'slab mut [u8]>]) -> Self {
        let bucket_rows =
            tuning::bucket_rows(plan.layout.strand_bytes(), strands.len(), plan.threads);
        let period = plan.wheel.period();
        let rows = Index::at_least(plan.span.high).get() / period - plan.base_row() + 1;
        // A wheel prime divides 2c + 3 exactly when it divides c + (Π′ + 3)/2.
        let shift = (period + 3) / 2 % period;
        let walk = Walk::new(period as u32, rows as u32, shift as u32, plan.wheel.primes());
        let buckets = Buckets::new(strands.len(), bucket_rows);
        Self { plan, strand_of, strands, first_cells: Vec::new(), walk, buckets }
    }

    /// Puts every hit of `primes` into its bucket, and empties that list.
    fn walk(&mut self, primes: &mut Vec<u32>) {
        let Self { plan, strand_of, strands, first_cells, walk, buckets } = self;
        first_cells.resize(primes.len(), 0);
        row_rules::first_multiples(plan.simd, plan.base_index(), primes, first_cells);
        let (strand_of, strands) = (*strand_of, *strands);
        walk.walk(plan.simd, primes, first_cells, &mut |residues, rows| {
            let hits = residues.iter().zip(rows).map(|(&at, &row)| (strand_of[at as usize], row));
            buckets.extend(hits, |strand, rows| mark_rows(&strands[strand], rows));
        });
        primes.clear();
    }

    /// Marks what is left in the buckets.
    fn finish(self) {
        for (strand, rows) in self.strands.iter().zip(self.buckets.rest()) {
            mark_rows(strand, rows);
        }
    }
}

fn mark_rows(strand: &Mutex<&mut [u8]>, rows: &[u32]) {
    strand::huge::mark_rows(&mut strand.lock().expect("no marking thread panics"), rows);
}
