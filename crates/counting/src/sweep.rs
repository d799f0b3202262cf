//! Sharing a sweep among threads.
//!
//! A leaf needs a total from position 0, but a stretch knows only what it has found itself. So it
//! also returns the weight with which it left out the earlier total, and the stretches are joined
//! as they end.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::ops::{Add, AddAssign, Mul, Range, Sub, SubAssign};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use support::{Cancelled, Progress};

/// Reports shares of one evaluation's work to a caller's progress.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter<'a> {
    pub progress: &'a Progress,
    /// The progress's units for all of this work.
    pub units: f64,
}

impl<'a> Meter<'a> {
    /// Starts `progress` on parts of about these `costs`, and returns the meter of each.
    pub fn begin<const N: usize>(
        progress: &'a Progress,
        costs: [f64; N],
    ) -> Result<[Self; N], Cancelled> {
        const UNITS: u64 = 1 << 50;
        support::begin(progress, UNITS)?;
        let whole = Self { progress, units: UNITS as f64 };
        Ok(costs.map(|cost| whole.part(cost / costs.iter().sum::<f64>())))
    }

    /// Says whether to go on.
    #[inline(always)]
    pub fn check(self) -> Result<(), Cancelled> {
        if self.progress.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// The meter of a `share` of the work.
    pub fn part(self, share: f64) -> Self {
        Self { units: self.units * share, ..self }
    }

    /// Reports that another `share` is done, and says whether to go on.
    pub fn report(self, share: f64) -> Result<(), Cancelled> {
        support::advance(self.progress, (self.units * share) as u64)
    }
}

/// The values of a weight. The formula only adds, subtracts and multiplies them, so they may wrap.
pub(crate) trait Ring:
    Clone
    + Debug
    + PartialEq
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + AddAssign
    + SubAssign
{
}

impl Ring for std::num::Wrapping<u64> {}
impl Ring for std::num::Wrapping<u128> {}

/// One running total of a stretch. E and B have one, and D has one for each level.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally<V> {
    /// The weight of all the primes or survivors that the stretch found.
    pub found: V,
    /// The sum of the factors with which its leaves read this total, each with its sign.
    pub factor: V,
}

/// What some consecutive positions of one term give.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Partial<V> {
    /// The sum of the leaves, as if nothing lay before these positions.
    pub sum: V,
    /// A tally that is left out at the end is 0.
    pub tallies: Vec<Tally<V>>,
}

impl<V: Ring> Partial<V> {
    /// A sum that reads no running total.
    pub fn closed(sum: V) -> Self {
        Self { sum, tallies: Vec::new() }
    }

    /// Takes in the positions that follow these at once.
    pub fn append(&mut self, later: Self) {
        self.sum += later.sum;
        let mut tallies = later.tallies.into_iter();
        for (tally, later) in self.tallies.iter_mut().zip(&mut tallies) {
            self.sum += later.factor.clone() * tally.found.clone();
            tally.factor += later.factor;
            tally.found += later.found;
        }
        self.tallies.extend(tallies);
    }
}

/// Cuts `positions` into stretches of whole segments, but for the last. Leaves are densest at low
/// positions, so the stretches grow: each is about its start over `fineness`, and there are at least
/// as many as that if the segments allow it. With 0 there is one.
pub(crate) fn stretches(positions: Range<u64>, segment: u64, fineness: u64) -> Vec<Range<u64>> {
    let (mut stretches, Range { mut start, end }) = (Vec::new(), positions);
    let whole = end.saturating_sub(start);
    while start < end {
        let width = start.min(whole).checked_div(fineness).unwrap_or(whole);
        let stop = end.min(start + width.max(1).next_multiple_of(segment));
        stretches.push(start..stop);
        start = stop;
    }
    stretches
}

/// A stretch, and a key that it shares with the other stretches of its piece.
pub(crate) type Task = (usize, Range<u64>);

/// Each key with the result of all its stretches.
pub(crate) type Joined<V> = Vec<(usize, Partial<V>)>;

/// Runs `work` on all the `tasks`, at most `threads` at a time, and joins the results of neighbours
/// that have the same key.
///
/// The last tasks, which are the longest, are taken first.
pub(crate) fn run_tasks<V: Ring>(
    threads: usize,
    tasks: &[Task],
    work: &(dyn Fn(usize, Range<u64>) -> Result<Partial<V>, Cancelled> + Sync),
) -> Result<Joined<V>, Cancelled> {
    let (left, runs) = (AtomicUsize::new(tasks.len()), Runs { tasks, done: Mutex::default() });
    let mut outcomes = vec![Ok(()); threads.min(tasks.len())];
    support::threads::for_each(threads > 1, &mut outcomes, |_, outcome| {
        while let Ok(after) = left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)) {
            let (key, stretch) = tasks[after - 1].clone();
            match work(key, stretch) {
                Ok(partial) => runs.insert(after - 1..after, partial),
                Err(cancelled) => return *outcome = Err(cancelled),
            }
        }
    });
    outcomes.into_iter().collect::<Result<(), _>>()?;
    let done = runs.done.into_inner().expect("no holder panics");
    Ok(done.into_iter().map(|(first, (_, partial))| (tasks[first].0, partial)).collect())
}

/// The results of the tasks that have ended. Neighbours are joined at once, since a result of D is
/// large. So there are hardly more of them than keys and threads.
struct Runs<'a, V> {
    tasks: &'a [Task],
    /// For the first task of each run, the task after its last, and its result.
    done: Mutex<BTreeMap<usize, (usize, Partial<V>)>>,
}

impl<V: Ring> Runs<'_, V> {
    fn insert(&self, mut run: Range<usize>, mut partial: Partial<V>) {
        let key = self.tasks[run.start].0;
        loop {
            let mut done = self.done.lock().expect("no holder panics");
            let mut neighbours = done.range(..=run.end).rev().take(2);
            let touching = neighbours.find(|&(&first, &(end, _))| {
                self.tasks[first].0 == key && (first == run.end || end == run.start)
            });
            let Some(first) = touching.map(|(&first, _)| first) else {
                done.insert(run.start, (run.end, partial));
                return;
            };
            let (end, mut other) = done.remove(&first).expect("it was just found");
            // Joining classes takes long, so the other threads do not wait for it.
            drop(done);
            if first < run.start {
                std::mem::swap(&mut partial, &mut other);
            }
            partial.append(other);
            run = run.start.min(first)..run.end.max(end);
        }
    }
}
