//! A rough model of a plan's cycles, fitted on AMD's Zen 3, 4 and 5. It only has to rank plans.
//!
//! The constants are in cycles. Those of marking one strand are in `strand`'s `cost` module.

use super::geometry::{Method, Plan};
use super::job::Job;
use crate::wheels::Wheel;
use strand::cost::{Load, MERTENS, fermat_test, marks, primes_to};
use strand::planning::Host;

/// Generating a sieving prime; and the same again for its unit row, or for its origin on a slab.
const PER_PRIME: f64 = 10.0;
/// Building a spoke of the wheel, with the normalizer of its residue.
const PER_SPOKE: f64 = 150.0;

/// A rolled prime's visit. From the wheel 30030 on, the cofactors that a run reads no longer stay
/// in cache.
const ROLLED_VISIT: f64 = 12.0;
const ROLLED_VISIT_UNCACHED: f64 = 16.0;
const UNCACHED_FROM_PERIOD: u64 = 15_015;

/// The huge tier: holding a byte of the slab, finding a prime's multiples, and a mark.
const HUGE_BYTE: f64 = 0.6;
const HUGE_VISIT: f64 = 5.0;
const HUGE_MARK: f64 = 13.0;

/// The share of all numbers that are odd and coprime to `COFACTOR_PERIODS`.
const HUGE_MARKED_SHARE: f64 = 0.142;

/// Serial work counts as keeping at most this many threads waiting.
const MOST_WAITING_THREADS: f64 = 8.0;

/// The Lucas test, which only primes reach, for each unit of the number's logarithm.
const LUCAS_PER_LOG: f64 = 17.0;

/// About how many spokes the job can start on: each of the wheel's primes leaves a tuplet fewer.
fn admissible(wheel: Wheel, job: Job) -> f64 {
    wheel.primes().iter().map(|&p| (f64::from(p) - job.members as f64).max(1.0)).product()
}

/// About how many strands are marked.
pub(super) fn strands(wheel: Wheel, job: Job) -> f64 {
    job.members as f64 * admissible(wheel, job)
}

/// The time of `plan`, as one of `slabs` that share their stored primes.
pub(super) fn cycles(plan: &Plan, job: Job, host: Host, slabs: u64) -> f64 {
    let (stored, threads) = (primes_to(plan.depth), host.threads as f64);
    let per_stored = if plan.wheel == Wheel::OF_2 { PER_PRIME } else { 2.0 * PER_PRIME };
    let once = stored * per_stored + plan.wheel.spoke_count() as f64 * PER_SPOKE;

    let spokes = admissible(plan.wheel, job);
    let mut per_spoke = job.members as f64 * strand(plan, host);
    let mut shared = stored * PER_PRIME;
    match plan.method {
        Method::Huge => shared += huge_tier(plan, job),
        Method::Confirm => per_spoke += tests(plan, job) * host.tuning.test_share / spokes,
        Method::Seed | Method::Stored => {}
    }
    // A plan that saves a little serial time by far more work would only pay on an idle machine.
    let once = once * (MOST_WAITING_THREADS / threads).min(1.0);
    once / slabs as f64 + shared / threads + per_spoke * (spokes / threads).ceil()
}

fn huge_tier(plan: &Plan, job: Job) -> f64 {
    let root = job.root(plan.span);
    let bytes = admissible(plan.wheel, job) * plan.layout.strand_bytes() as f64;
    let marks = plan.span.width() as f64 * HUGE_MARKED_SHARE * marks(plan.depth, root);
    primes_to(root) * (PER_PRIME + HUGE_VISIT) + bytes * HUGE_BYTE + marks * HUGE_MARK
}

/// The time to test the slab's survivors.
fn tests(plan: &Plan, job: Job) -> f64 {
    /// How much likelier a tuplet's next member is to survive than any number.
    const CLUSTERING: f64 = 2.5;
    let log = (plan.span.high as f64).ln();
    let tuplets =
        |density: f64| density * (density * CLUSTERING).min(1.0).powi(job.members as i32 - 1);
    let survivors = tuplets(1.0 / (MERTENS * (plan.depth as f64).ln()));
    let primes = tuplets(1.0 / log) * job.members as f64;
    let per_number = survivors * fermat_test(log) + primes * LUCAS_PER_LOG * log;
    plan.span.width() as f64 * per_number
}

/// The time of the stored primes on one strand.
fn strand(plan: &Plan, host: Host) -> f64 {
    let is_cached = plan.wheel.period() < UNCACHED_FROM_PERIOD;
    let load = Load {
        dense_below: plan.dense.below,
        depth: plan.depth,
        first_rows: 1.0,
        rolled: plan.rolled_from.unwrap_or(u64::MAX)..plan.rolled_below(),
        rolled_visit: if is_cached { ROLLED_VISIT } else { ROLLED_VISIT_UNCACHED },
    };
    load.cycles(&plan.layout, host.tuning, host.caches)
}
