//! A question, and going through its range slab by slab.

use crate::form::{Form, Forms};
use crate::plan::{self, Goal, Plan};
use crate::sieve::{self, Found, Harvest, Watch};
use crate::{system::System, tuning};
use std::sync::Arc;
use strand::Simd;
use strand::planning::{Allowance, Host};
use support::{Cancelled, Progress, span::WideSpan};

/// The units of progress in a whole job.
pub(crate) const ALL_UNITS: u64 = 1 << 52;

/// The forms to solve, and the range of n.
#[derive(Clone, Debug)]
pub(crate) struct Job {
    /// One system, or one for each shape of a pattern. No n solves two of them. Shapes differ only
    /// in their middle offsets, so one plan serves all.
    pub systems: Arc<[System]>,
    /// The n to search. At each of them, every form has a value from 2 to `u128::MAX`.
    pub span: Option<WideSpan>,
    /// If the forms are not admissible, the few n that can be solutions all the same.
    only_candidates: Option<Arc<[u128]>>,
    /// Whether values above 2^64 are proved prime, and not only tested.
    pub proved: bool,
}

impl Job {
    /// The n of `span` that solve one of the `sets`. No value may overflow there.
    pub fn new(sets: &[Forms], span: Option<WideSpan>) -> Self {
        Self::of_systems(sets.iter().map(System::new).collect(), span)
    }

    pub fn of_systems(systems: Arc<[System]>, span: Option<WideSpan>) -> Self {
        Self {
            span: span.and_then(|span| systems[0].without_values_below_two(span)),
            only_candidates: systems[0].only_candidates().map(Arc::from),
            systems,
            proved: false,
        }
    }

    /// The n of `span` at which `form` is prime.
    pub fn of_one(form: Form, span: Option<WideSpan>) -> Self {
        Self::new(&[Forms::new([form]).expect("a multiplier above 0")], span)
    }

    /// The n that need a sieve.
    fn sieved_span(&self) -> Option<WideSpan> {
        self.span.filter(|_| self.only_candidates.is_none())
    }

    /// About the cycles that one thread takes for the whole job. The slab at the top stands for all.
    pub fn cycles(&self, listed: bool) -> f64 {
        let goal = Goal { listed, backwards: true, proved: self.proved };
        self.sieved_span().map_or(0.0, |span| {
            let host = Host::modest(Simd::best());
            let (plan, cycles) = plan::plan(&self.systems[0], span, goal, host);
            self.systems.len() as f64 * cycles * span.width() as f64 / plan.span.width() as f64
        })
    }

    /// The solutions that the job would have if they were everywhere as rare as at its top.
    pub fn expected_solutions(&self) -> f64 {
        self.sieved_span().map_or(0.0, |span| {
            let per_n: f64 = self.systems.iter().map(|system| system.solutions(span.high)).sum();
            per_n * span.width() as f64
        })
    }

    pub fn count(&self, progress: &Progress) -> Result<u64, Cancelled> {
        support::begin(progress, ALL_UNITS)?;
        let (mut slabs, mut count) = (Slabs::new(self, true), 0);
        let goal = Goal { listed: false, backwards: false, proved: self.proved };
        while let Some(plan) = slabs.next_plan(goal) {
            let harvests = self.sieve(&plan, goal, progress, progress)?;
            count += harvests.iter().map(|harvest| harvest.count).sum::<u64>();
        }
        support::finish(progress);
        Ok(count)
    }

    /// The solutions of every system in one slab. `progress` gets the slab's share of the job.
    fn sieve(
        &self,
        plan: &Plan,
        goal: Goal,
        progress: &Progress,
        stop: &Progress,
    ) -> Result<Vec<Harvest>, Cancelled> {
        let share = plan.span.width() as f64 / self.span.map_or(1, WideSpan::width) as f64;
        let units = (ALL_UNITS as f64 * share) as u64 / self.systems.len() as u64;
        let mut harvests = Vec::new();
        for system in &*self.systems {
            harvests.extend(sieve::sieve(system, plan, goal, Watch { progress, units, stop })?);
        }
        Ok(harvests)
    }
}

/// What is left of a job. Slabs can be taken from either end.
#[derive(Clone, Debug)]
pub(crate) struct Slabs {
    job: Job,
    rest: Option<WideSpan>,
    allowance: Allowance,
    /// The width of the last slab that was listed at the front, and at the back.
    last_widths: [Option<u128>; 2],
}

impl Slabs {
    pub fn new(job: &Job, threaded: bool) -> Self {
        Self {
            job: job.clone(),
            rest: job.span,
            allowance: Allowance::new(threaded),
            last_widths: [None; 2],
        }
    }

    fn next_plan(&mut self, goal: Goal) -> Option<Plan> {
        let (rest, system) = (self.rest?, &self.job.systems[0]);
        let plan = if let Some(candidates) = &self.job.only_candidates {
            let mut left = candidates.iter().filter(|n| (rest.low..=rest.high).contains(n));
            Plan::testing(system, *if goal.backwards { left.next_back() } else { left.next() }?)
        } else {
            let span = if goal.listed { self.next_to_list(rest, goal) } else { rest };
            self.allowance.plan(goal.listed, |host| plan::plan(system, span, goal, host))
        };
        self.last_widths[usize::from(goal.backwards)] = Some(plan.span.width());
        self.rest =
            if goal.backwards { rest.below(plan.span.low) } else { rest.above(plan.span.high) };
        Some(plan)
    }

    /// The part of `rest` that the next slab may cover. Slabs start small, so that the first
    /// solutions are cheap.
    fn next_to_list(&self, rest: WideSpan, goal: Goal) -> WideSpan {
        let system = &self.job.systems[0];
        let pace = if system.big_forms.is_empty() {
            tuning::USUAL_PACE
        } else {
            tuning::PACE_OF_LONG_TESTS
        };
        let first = || pace.first_width(system.solutions(goal.take(rest, 1).low));
        let width = self.last_widths[usize::from(goal.backwards)]
            .map_or_else(first, |last| last * pace.growth);
        if rest.width() <= width * tuning::NEAR_END { rest } else { goal.take(rest, width) }
    }

    /// The solutions of the next slab at one end, and the machine as its plan saw it.
    pub fn list_next(
        &mut self,
        backwards: bool,
        progress: &Progress,
        stop: &Progress,
    ) -> Result<Option<(Found, Host)>, Cancelled> {
        let goal = Goal { listed: true, backwards, proved: self.job.proved };
        let Some(plan) = self.next_plan(goal) else { return Ok(None) };
        let harvests = self.job.sieve(&plan, goal, progress, stop)?;
        Ok(Some((Found::new(&plan, harvests), plan.host)))
    }
}
