//! The planner: from a range and a machine to the next slab and how to sieve it.
//!
//! A *slab* is the part of a range that is sieved at once: one *strand* of bits for each spoke,
//! each made of L1-sized *blocks*. A slab never holds its own sieving primes, so no mark has to be
//! taken back.

mod cost;
#[cfg(test)]
mod tests;
pub(crate) mod tuning;

use crate::kernels::{queue, walk};
use crate::sieving::wheels::{ORDERED, PERIODS, SPOKES};
use oddindex::Index;
use support::{caches::Caches, simd::Simd, span::Span};

/// Blocks are whole cache lines, and whole steps of the pattern kernel if there are several.
pub(crate) const LINE: usize = 64;
pub(crate) const STEP: usize = 512;

/// No slab but the seed holds a prime up to this, so none holds a wheel's.
const WHEEL_PRIMES_END: u64 = 31;

/// The planner looks no further ahead than this many numbers.
const HORIZON: u64 = 1 << 42;

/// What the plan is made for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Host {
    pub caches: Caches,
    pub threads: usize,
    pub simd: Simd,
}

/// What is wanted of a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    /// Whether the primes are needed in order, or only counted.
    pub ordered: bool,
    /// Whether slabs are taken from the top of the range.
    pub backwards: bool,
    /// The members of a tuplet, and its last offset; 1 and 0 for primes.
    pub members: usize,
    pub reach: u64,
    /// Whether the tuplet has two shapes, which only a wheel with 3 tells apart.
    pub mirrored: bool,
}

impl Job {
    pub const COUNT: Self =
        Self { ordered: false, backwards: false, members: 1, reach: 0, mirrored: false };
    pub const ORDERED: Self = Self { ordered: true, ..Self::COUNT };

    pub fn take(self, span: Span, width: u64) -> Span {
        if self.backwards { span.last(width) } else { span.first(width) }
    }

    /// The largest number that can be the smallest factor of a composite member.
    fn root(self, span: Span) -> u64 {
        span.high.saturating_add(self.reach).isqrt()
    }
}

/// How a slab is sieved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// By the seed sieve, without a table.
    Seed,
    /// By the table, which reaches the square root.
    Table,
    /// By the table, then by the primes beyond it, generated on the way.
    Huge,
    /// By the table, then by testing each survivor.
    Confirm,
}

/// One slab and how to sieve it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub span: Span,
    pub method: Method,
    /// The wheel's order.
    pub order: usize,
    pub block_bytes: usize,
    pub blocks: usize,
    /// The table's primes up to here are used. Below `span.low`.
    pub depth: u64,
    /// Where the tiers end; see `mark`. The first is at most `span.low`.
    pub dense_below: u64,
    pub strided_below: u64,
    pub overrun_below: u64,
    pub blocked_below: u64,
    pub bundled_above: u64,
    /// The rolled tier may begin wherever a table of cofactors lets it, and ends here.
    pub rolled_below: u64,
    /// Its primes below this are marked block by block.
    pub rolled_blocked_below: u64,
    /// Where it would begin with a new table; `u64::MAX` if none would repay its making.
    pub rolled_from: u64,
    /// Strands sieved together.
    pub bundle: usize,
    pub pattern_bytes: u64,
    pub threads: usize,
    pub simd: Simd,
}

impl Plan {
    /// A plan with this wheel and at most this block size, by `method` to `depth`.
    pub fn new(
        span: Span,
        order: usize,
        most_block_bytes: usize,
        method: Method,
        depth: u64,
        host: Host,
    ) -> Self {
        let row = |n: u64| Index::at_least(n).get() / PERIODS[order];
        let rows = row(span.high) - row(span.low) + 1;
        let bytes = rows.div_ceil(8) as usize;
        let blocks = bytes.div_ceil(most_block_bytes);
        let block_bytes =
            bytes.div_ceil(blocks).next_multiple_of(if blocks > 1 { STEP } else { LINE });
        let (dense_below, pattern_bytes) =
            tuning::patterns(rows * SPOKES[order], depth, host.simd.level());
        Self {
            span,
            method,
            order,
            block_bytes,
            blocks: bytes.div_ceil(block_bytes),
            depth,
            dense_below,
            strided_below: tuning::strided_below(block_bytes as u64),
            blocked_below: tuning::blocked_below(8 * block_bytes as u64, host.simd.level()),
            overrun_below: tuning::overrun_below(8 * block_bytes as u64, host.simd.level()),
            bundled_above: tuning::BUNDLED_ABOVE,
            rolled_below: tuning::rolled_below(bytes as u64, block_bytes as u64).min(depth),
            rolled_blocked_below: tuning::rolled_blocked_below(8 * block_bytes as u64),
            rolled_from: u64::MAX,
            bundle: if depth > tuning::BUNDLED_ABOVE {
                (tuning::BUNDLE_BYTES / bytes)
                    .min(SPOKES[order] as usize / (2 * host.threads))
                    .clamp(1, 8)
            } else {
                1
            },
            pattern_bytes,
            threads: host.threads,
            simd: host.simd,
        }
    }

    /// A plan for one thread that sieves the numbers up to `top` to `depth`, on this wheel. It holds
    /// its own sieving primes, and may mark them.
    pub fn for_cofactors(&self, top: u64, depth: u64) -> Self {
        let host = Host { caches: Caches::MODEST, threads: 1, simd: self.simd };
        let (span, block) = (
            Span { low: 3, high: top.max(3) },
            tuning::block_bytes(host.caches.l1, host.simd.level()),
        );
        Self::new(span, self.order, block, Method::Table, depth, host)
    }

    pub fn period(&self) -> u64 {
        PERIODS[self.order]
    }

    /// The row that bit 0 of each strand stands for.
    pub fn first_row(&self) -> u64 {
        Index::at_least(self.span.low).get() / self.period()
    }

    pub fn strand_bytes(&self) -> usize {
        self.blocks * self.block_bytes
    }

    /// No number in `block` is above this.
    pub fn block_high(&self, block: usize) -> u64 {
        let rows = self.first_row() + 8 * ((block + 1) * self.block_bytes) as u64;
        rows.saturating_mul(2 * self.period()).saturating_add(1)
    }

    /// The bytes past a block that kernels may write.
    pub fn slack(&self) -> usize {
        STEP + (2 * self.strided_below as usize)
            .max(self.block_bytes / 4 + self.overrun_below as usize / 8)
    }

    /// A strand with its slack. An odd number of lines, so that strands
    /// side by side fall in different cache sets.
    pub fn padded_bytes(&self) -> usize {
        ((self.strand_bytes() + self.slack()).div_ceil(LINE) | 1) * LINE
    }

    /// The rows of `spoke`'s strand whose numbers are in the slab.
    pub fn rows_of(&self, spoke: u32) -> std::ops::Range<usize> {
        let start = self.first_row() * self.period() + u64::from(spoke);
        let rows_below = |index: u64| index.saturating_sub(start).div_ceil(self.period()) as usize;
        let end = Index::at_most(self.span.high).map_or(0, |last| last.get() + 1);
        rows_below(Index::at_least(self.span.low).get())..rows_below(end)
    }

    pub fn spread(&self) -> bool {
        self.threads > 1
    }
}

/// Plans the next slab of `rest` for this machine, on the current pool if `threaded`.
pub(crate) fn plan_here(rest: Span, job: Job, threaded: bool) -> Plan {
    let modest = Host { caches: Caches::MODEST, threads: 1, simd: Simd::best() };
    let (small, cycles) = plan(rest, job, modest);
    if cycles < tuning::SMALL_JOB {
        return small;
    }
    let threads = if threaded { support::threads::available() } else { 1 };
    plan(rest, job, Host { caches: Caches::detect(), threads, ..modest }).0
}

/// Plans the next slab of `rest`, and estimates its cycles. A pure function.
pub(crate) fn plan(rest: Span, job: Job, host: Host) -> (Plan, f64) {
    let span = clear_of_its_primes(job.take(rest, HORIZON), job);
    if span.high < tuning::SEED_BELOW {
        return (Plan::new(span, 0, host.caches.l1, Method::Seed, 0, host), 0.0);
    }
    let smallest = if job.mirrored { ORDERED } else { 0 };
    let fits = |&order: &usize| {
        let enough_rows = span.width() / PERIODS[order] >= 2 * 8 * LINE as u64;
        order == smallest || order > smallest && enough_rows && (!job.ordered || order == ORDERED)
    };
    let mut best = (Plan::new(span.first(1), 0, LINE, Method::Seed, 0, host), f64::INFINITY);
    let mut least_per_number = f64::INFINITY;
    for order in (0..PERIODS.len()).filter(fits) {
        for method in [Method::Table, Method::Huge, Method::Confirm] {
            let Some(plan) = candidate(span, order, method, job, host) else { continue };
            let slabs = span.width().div_ceil(plan.span.width());
            // Low slabs are cheaper, which would favour short ones. So all are judged at the top.
            let top = (slabs > 1)
                .then(|| candidate(span, order, method, Job { backwards: true, ..job }, host));
            let judged = top.flatten().unwrap_or(plan);
            let cycles = cost::cycles(&judged, job, host, slabs);
            let per_number = cycles / judged.span.width() as f64;
            if per_number < least_per_number {
                (best, least_per_number) = ((plan, cycles), per_number);
            }
        }
    }
    best
}

/// The part of `span` at the job's end that holds no prime up to its own square root.
pub(crate) fn clear_of_its_primes(mut span: Span, job: Job) -> Span {
    while span.high >= tuning::SEED_BELOW {
        // A tuplet's members need their primes too, unless they lie so far on that no slab is left.
        let root = job.root(span).min(span.high / 2).max(WHEEL_PRIMES_END);
        match (span.low <= root, job.backwards) {
            (false, _) => break,
            (true, true) => span.low = root + 1,
            (true, false) => span.high = root,
        }
    }
    span
}

/// The longest sensible slab of `span` with this wheel and method, if the method applies.
fn candidate(span: Span, order: usize, method: Method, job: Job, host: Host) -> Option<Plan> {
    let (block, l2) = (tuning::block_bytes(host.caches.l1, host.simd.level()), host.caches.l2);
    let held_whole = tuning::slab_bytes(job.root(span)) / SPOKES[order];
    let strand_bytes = match method {
        Method::Huge => held_whole.min(queue::MOST_BYTES as u64 * 7 / 8),
        _ if job.ordered => held_whole.min(tuning::strand_bytes(job.root(span), true, block, l2)),
        _ => tuning::strand_bytes(job.root(span), false, block, l2),
    };
    // Equal slabs, so that the last is no stub. Two rows go to the ragged ends.
    let most = (8 * strand_bytes).checked_sub(2)? * 2 * PERIODS[order];
    let slabs = span.width().div_ceil(most);
    let span = job.take(span, span.width().div_ceil(slabs));
    let root = job.root(span);
    let deepest = tuning::DEEPEST.min(span.low - 1);
    let depth = match method {
        Method::Huge => tuning::huge_above(span.width() / (2 * PERIODS[order]))
            .clamp(crate::mark::huge::LEAST, tuning::DEEPEST),
        Method::Confirm => deepest.min(tuning::confirm_depth(span.width())),
        _ => root,
    };
    let applies = match method {
        Method::Huge => {
            depth < root && job.members == 1 && PERIODS[order] <= walk::LONGEST_PERIOD.into()
        }
        Method::Confirm => depth < root,
        _ => root <= deepest,
    };
    let plan = applies.then(|| Plan::new(span, order, block, method, depth, host))?;
    let padded = SPOKES[order] * plan.padded_bytes() as u64;
    if (job.ordered || method == Method::Huge) && padded > tuning::PADDED_SLAB_BYTES {
        return None;
    }
    // Tuplets leave most spokes alone, but the cofactors are sieved on all of them.
    let work = span.width() as f64 * cost::strands(&plan, job) / SPOKES[order] as f64;
    let top = span.high.saturating_add(job.reach);
    let rolled_from =
        tuning::rolled_from(top, work as u64, slabs, plan.rolled_below, host.simd.level());
    Some(Plan { rolled_from, ..plan })
}
