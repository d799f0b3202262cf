//! A rough model of a plan's cycles, fitted on AMD's Zen 3 and Zen 5. It only has to rank plans.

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

/// The time of `plan`, as one of `slabs` that share a table.
pub(super) fn cycles(plan: &Plan, job: Job, host: Host, slabs: u64) -> f64 {
    let spokes = SPOKES[plan.order] as f64;
    let table_primes = primes_to(plan.depth);
    let table =
        (table_primes * if plan.order == 0 { 10.0 } else { 20.0 } + spokes * 150.0) / slabs as f64;
    let threads = host.threads as f64;

    // Each of the wheel's primes leaves fewer spokes admissible for a tuplet.
    let admissible = [3.0, 5.0, 7.0, 11.0, 13.0, 17.0f64][..plan.order]
        .iter()
        .fold(1.0, |count, p| count * (p - job.members as f64).max(1.0));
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
    let blocked = plan.blocked_below.max(overrun).min(plan.depth);
    let far_mark = match plan.strand_bytes() {
        bytes if bytes <= host.caches.l1 => 1.7,
        bytes if bytes <= host.caches.l2 => 3.0,
        bytes if bytes <= 4 * host.caches.l2 => 4.0,
        _ => 7.0,
    };
    let per_bit = 1.1 * primes_to(dense) / 256.0
        + 1.4 * marks(dense, blocked)
        + far_mark * marks(blocked, plan.depth);
    let per_block = 15.0 * primes_to(dense) + 2.5 * primes_to(blocked);
    let visit = if host.simd.level() == Level::Avx512 { 0.9 } else { 1.8 };
    let per_strand = 500.0 + 15.0 * primes_to(dense) + visit * primes_to(plan.depth);
    bits * per_bit + plan.blocks as f64 * per_block + per_strand
}
