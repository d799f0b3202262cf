//! Sharing a slab's spokes among the threads, and taking each from marks to solutions.
//!
//! Written plainly, a slab is this loop:
//!
//! ```text
//! for each spoke of the wheel:
//!     strand = one unmarked row for each n = start + spoke + row·period in the slab
//!     for each prime p up to the depth, and each form a·n + b:
//!         mark the first row at which p divides a·n + b, and every p-th row after it
//!     for each unmarked row:
//!         if the depth is complete, or every form's value passes the tests:
//!             n is a solution
//! ```
//!
//! The code below marks a bundle of strands at a time, takes the marks of the streamed primes from
//! a pass of their own, and holds survivors back until there are enough to test in a batch.

use super::survivors::{Survivors, open_forms};
use super::{harvest::Harvest, marker::Marker, streamed};
use crate::plan::{Goal, Plan};
use crate::{form::Form, spokes::Spokes, system::System, tuning};
use std::sync::Mutex;
use strand::{Buffer, Scratch};
use support::{Cancelled, Progress, span::Span, threads};

/// The words of a strand whose rows fit in a `u16`.
const WORDS_LISTED: usize = 1 << 10;

/// The two handles through which a slab is watched and stopped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Watch<'a> {
    /// The caller's progress, which advances by `units` for the whole slab.
    pub progress: &'a Progress,
    pub units: u64,
    /// Cancelled when the reader of a list has seen enough, so that the threads stop sieving ahead.
    pub stop: &'a Progress,
}

impl Watch<'_> {
    fn advance(&self, units: u64) -> Result<(), Cancelled> {
        support::advance(self.progress, units).and(support::advance(self.stop, 0))
    }
}

/// What the threads share.
struct Slab<'a> {
    system: &'a System,
    plan: &'a Plan,
    goal: Goal,
    watch: Watch<'a>,
    spokes: Spokes,
    stored: Marker,
    streamed: Vec<Buffer>,
    open_forms: Vec<Form>,
    is_read_as_tiles: bool,
}

/// What one thread has to itself.
#[derive(Default)]
struct Worker {
    strands: Buffer,
    scratch: Scratch,
    rows: Vec<u16>,
    survivors: Survivors,
    harvest: Harvest,
}

/// The solutions of `system` in the plan's slab, as each thread found them.
pub(crate) fn sieve(
    system: &System,
    plan: &Plan,
    goal: Goal,
    watch: Watch<'_>,
) -> Result<Vec<Harvest>, Cancelled> {
    let spokes = Spokes::new(&system.small_primes[..plan.wheel.primes], plan.span.low);
    let streamed = streamed::marks(system, plan, &spokes, || watch.advance(0))?;
    let stored = Marker::new(system, plan, Span::of(..=plan.stored));
    let (count, threads) = (spokes.count(), plan.host.threads);
    let (open_forms, is_read_as_tiles) = (open_forms(system, plan), plan.is_read_as_tiles(system));
    let slab =
        Slab { system, plan, goal, watch, spokes, stored, streamed, open_forms, is_read_as_tiles };

    let bundle =
        strand::cost::bundle(&plan.layout, plan.stored, count, threads, plan.host.memory) as u64;
    let short_strands = (tuning::TASK_BYTES / plan.layout.padded_bytes()) as u64;
    let per_task = short_strands.min(count / (4 * threads as u64)).max(bundle);
    let tasks = count.div_ceil(per_task);
    let work = |worker: &mut Worker, task: u64| {
        let places = task * per_task..count.min((task + 1) * per_task);
        for first in places.clone().step_by(bundle as usize) {
            slab.sieve_bundle(first..places.end.min(first + bundle), worker)?;
        }
        let units_before =
            |task: u64| (u128::from(watch.units) * u128::from(task) / u128::from(tasks)) as u64;
        watch.advance(units_before(task + 1) - units_before(task)).map(|()| 0)
    };
    let harvests = Mutex::new(Vec::new());
    let finish = |mut worker: Worker| {
        let tested = slab.test(&mut worker.survivors, &mut worker.harvest);
        harvests.lock().expect("no thread panics").push(tested.map(|()| worker.harvest));
    };
    threads::sum_with_state(plan.spread(), tasks, Worker::default, work, finish)?;
    harvests.into_inner().expect("no thread panics").into_iter().collect()
}

impl Slab<'_> {
    /// Sieves the spokes with these `places`.
    fn sieve_bundle(
        &self,
        places: std::ops::Range<u64>,
        worker: &mut Worker,
    ) -> Result<(), Cancelled> {
        let Worker { strands, scratch, rows, survivors, harvest } = worker;
        let (plan, simd, padded_bytes) =
            (self.plan, self.plan.host.simd, self.plan.layout.padded_bytes());
        let is_complete = self.open_forms.is_empty() && self.system.big_forms.is_empty();
        let spokes: Vec<u64> = places.clone().map(|place| self.spokes.get(place)).collect();
        strands.resize(spokes.len() * padded_bytes);
        self.stored.mark(strands.chunks_mut(padded_bytes).zip(spokes.iter().copied()), scratch);
        for ((place, spoke), padded) in places.zip(spokes).zip(strands.chunks_mut(padded_bytes)) {
            let strand = &mut padded[..plan.layout.strand_bytes()];
            if let Some(more) =
                usize::try_from(place).ok().and_then(|place| self.streamed.get(place))
            {
                strand.iter_mut().zip(&**more).for_each(|(byte, more)| *byte |= more);
            }
            strand::keep_only(strand, 0..plan.rows_of(spoke) as usize);
            if is_complete && (!self.goal.listed || self.is_read_as_tiles) {
                harvest.count += strand::count_unmarked(simd, strand);
                harvest.strands.extend(self.goal.listed.then(|| (spoke, strand.to_vec())));
                continue;
            }
            for (part, words) in strand.as_chunks().0.chunks(WORDS_LISTED).enumerate() {
                strand::list_unmarked(simd, words, rows).expect("at most 2^16 rows");
                let rows =
                    rows.iter().map(|&row| (64 * WORDS_LISTED * part) as u32 + u32::from(row));
                if is_complete {
                    harvest.add(true, spoke, rows);
                    continue;
                }
                survivors.waiting.extend(rows.map(|row| (spoke, row)));
                if survivors.waiting.len() >= tuning::SURVIVORS_TESTED {
                    self.test(survivors, harvest)?;
                }
            }
        }
        Ok(())
    }

    /// Moves those of the waiting survivors that are solutions to the `harvest`, and drops the
    /// rest.
    fn test(&self, survivors: &mut Survivors, harvest: &mut Harvest) -> Result<(), Cancelled> {
        survivors
            .test(&self.open_forms, &self.system.big_forms, self.plan, &|| self.watch.advance(0))?;
        if self.goal.proved {
            survivors.prove(&self.open_forms, self.plan, || self.watch.advance(0))?;
        }
        for on_one_spoke in survivors.waiting.chunk_by(|a, b| a.0 == b.0) {
            harvest.add(
                self.goal.listed,
                on_one_spoke[0].0,
                on_one_spoke.iter().map(|&(_, row)| row),
            );
        }
        survivors.waiting.clear();
        self.watch.advance(0)
    }
}
