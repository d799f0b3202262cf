//! A rough model of a plan's cycles, fitted on AMD's Zen 3, 4 and 5. It only has to rank plans.

use super::{Host, Job, Method, Plan};
use crate::sieving::wheels::SPOKES;
use support::simd::Level;

/// About how many primes there are up to `x`.
fn primes_to(x: u64) -> f64 {
    let x = x.max(8) as f64;
    x / (x.ln() - 1.08)
}

/// The marks that the primes between `low` and `high` make on each bit (Mertens).
fn marks(low: u64, high: u64) -> f64 {
    if low < high { ((high as f64).ln() / (low as f64).ln()).ln() } else { 0.0 }
}

/// About how many spokes the job can start on: each of the wheel's primes leaves a tuplet fewer.
fn admissible(plan: &Plan, job: Job) -> f64 {
    [3.0, 5.0, 7.0, 11.0, 13.0, 17.0f64][..plan.order]
        .iter()
        .fold(1.0, |count, p| count * (p - job.members as f64).max(1.0))
}

/// About how many strands are marked.
pub(super) fn strands(plan: &Plan, job: Job) -> f64 {
    job.members as f64 * admissible(plan, job)
}

/// The time of `plan`, as one of `slabs` that share a table.
pub(super) fn cycles(plan: &Plan, job: Job, host: Host, slabs: u64) -> f64 {
    let spokes = SPOKES[plan.order] as f64;
    let table_primes = primes_to(plan.depth);
    let table =
        (table_primes * if plan.order == 0 { 10.0 } else { 20.0 } + spokes * 150.0) / slabs as f64;
    let threads = host.threads as f64;

    let admissible = admissible(plan, job);
    let mut per_spoke = job.members as f64 * strand(plan, host);
    let mut shared = table_primes * 10.0;
    let width = plan.span.width() as f64;
    match plan.method {
        Method::Huge => {
            let root = job.root(plan.span);
            let bytes = spokes * plan.strand_bytes() as f64;
            let per_mark = if bytes < 4e6 { 12.0 } else { 19.0 };
            shared +=
                primes_to(root) * 10.0 + bytes * (0.6 + 8.0 * per_mark * marks(plan.depth, root));
        }
        Method::Confirm => {
            let log = (plan.span.high as f64).ln();
            let share =
                |density: f64| density * (density * 2.5).min(1.0).powi(job.members as i32 - 1);
            let survivors = share(0.56 / (plan.depth as f64).ln());
            let primes = share(1.0 / log) * job.members as f64;
            let tests = survivors * (80.0 + 8.0 * log) + primes * 17.0 * log;
            let vectors = if host.simd.level() == Level::Avx512 { 0.6 } else { 1.0 };
            per_spoke += width * tests * vectors / admissible;
        }
        Method::Seed | Method::Table => {}
    }
    table + shared / threads + per_spoke * (admissible / threads).ceil()
}

/// The time of the table's tiers on one strand.
fn strand(plan: &Plan, host: Host) -> f64 {
    let bits = 8.0 * plan.strand_bytes() as f64;
    let dense = plan.dense_below.min(plan.depth);
    let overrun = plan.overrun_below.max(dense).min(plan.depth);
    let blocked = plan.blocked_below.min(plan.rolled_blocked_below.max(plan.rolled_from));
    let blocked = blocked.max(overrun.min(plan.rolled_from)).min(plan.depth);
    let far_mark = match plan.strand_bytes() {
        bytes if bytes <= host.caches.l1 => 1.7,
        bytes if bytes <= 2 * host.caches.l1 => 2.1,
        bytes if bytes <= host.caches.l2 => 3.0,
        bytes if bytes <= 4 * host.caches.l2 => 4.0,
        _ => 7.0,
    };
    // The marks of the primes from `low` to `high` on so many `bits`. Those that are rolled save
    // three in five, but pay for each hit and each visit.
    let tiers = |low: u64, high: u64, bits: f64, mark: f64| {
        let (from, below) = (plan.rolled_from.clamp(low, high), plan.rolled_below.clamp(low, high));
        let plain = bits * mark * marks(low, high);
        if from >= below {
            return plain;
        }
        // With more spokes, the cofactors that a run reads no longer stay in cache.
        let visit = if plan.order < 5 { 12.0 } else { 16.0 };
        plain - bits * (0.6 * mark - 0.2) * marks(from, below)
            + visit * (primes_to(below) - primes_to(from))
    };
    let per_block = tiers(dense, blocked, bits / plan.blocks as f64, 1.4)
        + 15.0 * primes_to(dense)
        + 2.5 * primes_to(blocked);
    let visit = match host.simd.level() {
        Level::Portable => 3.2,
        Level::Avx2 => 1.8,
        Level::Avx512 => 1.2,
    };
    let per_strand = tiers(blocked, plan.depth, bits, far_mark)
        + 500.0
        + 15.0 * primes_to(dense)
        + visit * primes_to(plan.depth);
    bits * 1.1 * primes_to(dense) / 256.0 + plan.blocks as f64 * per_block + per_strand
}
