//! The huge tier: the primes above a plan's depth, which miss most strands.
//!
//! They are generated on the way and never stored; threads take different primes and share the
//! slab. [`multiples`] finds the indices that a prime must mark, [`places`] turns those into bits,
//! and `strand`'s buckets hold the bits back until many lie near each other.

mod multiples;
mod places;

use super::Marker;
use crate::index_wheel::Spoke;
use crate::{bootstrap, tuning};
use multiples::Multiples;
use oddindex::Index;
use places::{Lists, Places};
use strand::huge::{Buckets, Regions};
use support::{Cancelled, span::Span};

/// Marks the multiples of the primes above the plan's depth in the padded `strands` of `spokes`.
/// `report` hears which share of this work was just done.
pub(super) fn mark(
    marker: &Marker,
    spokes: &[Spoke],
    strands: &mut [u8],
    report: impl Fn(f64) -> Result<(), Cancelled> + Sync,
) -> Result<(), Cancelled> {
    let plan = &marker.plan;
    let last = plan.span.high.saturating_add(marker.reach());
    let Some(primes) = Span::of(plan.depth + 1..=last.isqrt()) else { return Ok(()) };
    let cells = Index::at_least(last).get() - plan.base_index().get() + 1;
    let cells = u32::try_from(cells).expect("the plan keeps a slab's cells within 32 bits");
    let members = |&spoke: &Spoke| (spoke, marker.shape_on(spoke).unwrap_or_default());
    let places = Places::new(plan, spokes.iter().map(members));
    let regions = Regions::new(plan.simd, strands, plan.threads);

    // The first tasks are narrow, since their primes make the most marks.
    let widest = tuning::huge_task_width(primes.width(), plan.threads);
    let next =
        |task: &Span| primes.above(task.high).map(|rest| rest.first(widest.min(rest.low / 2)));
    let tasks: Vec<Span> =
        std::iter::successors(Some(primes.first(plan.depth / 2)), next).collect();
    let start = || Worker {
        multiples: Multiples::new(plan.simd, plan.base_index(), cells),
        lists: Lists::default(),
        buckets: Buckets::new(&regions),
    };
    let work = |Worker { multiples, lists, buckets }: &mut Worker<'_, '_>, task: u64| {
        let mut mark_cells = |cells: &[u32]| {
            plan.simd.run(
                #[inline(always)]
                || places.mark(cells, lists, buckets),
            )
        };
        bootstrap::append_primes(tasks[task as usize], &mut Vec::new(), |primes| {
            multiples.find(primes, &mut mark_cells);
            primes.clear();
        });
        report(1.0 / tasks.len() as f64).map(|()| 0)
    };
    let finish = |worker: Worker<'_, '_>| worker.buckets.finish();
    support::threads::sum_with_state(plan.spread(), tasks.len() as u64, start, work, finish)?;
    regions.finish(plan.spread());
    Ok(())
}

/// One thread's state.
struct Worker<'a, 'slab> {
    multiples: Multiples,
    lists: Lists,
    buckets: Buckets<'a, 'slab>,
}
