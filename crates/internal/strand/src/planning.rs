//! What the planners of both sieves share: a description of the machine, and the rule for when a
//! job is large enough to ask the system about it.

use crate::tuning::Tuning;
use support::{caches::Caches, memory, simd::Simd, threads};

/// A slab that is estimated at fewer cycles than this starts no threads, and does not ask the
/// system for the sizes of the caches.
pub const SMALL_JOB_CYCLES: f64 = 1.5e6;

/// A slab of fewer cycles than this ends before it could fill [`LEAST_MEMORY`] bytes.
const MEMORY_MATTERS_FROM_CYCLES: f64 = 2e7;

/// A job's buffers may always take this many bytes, however little memory is free.
pub const LEAST_MEMORY: u64 = 6 << 20;

/// The machine that a plan is made for.
#[derive(Clone, Copy, Debug)]
pub struct Host {
    pub caches: Caches,
    pub threads: usize,
    /// The bytes that buffers may take.
    pub memory: u64,
    pub simd: Simd,
    /// The tuning for `simd`. Tests of the plans for other machines set another.
    pub tuning: &'static Tuning,
}

impl Host {
    /// One thread and small caches, which need no question to the system.
    pub fn modest(simd: Simd) -> Self {
        let tuning = Tuning::of(simd);
        Self { caches: Caches::MODEST, threads: 1, memory: u64::MAX, simd, tuning }
    }

    /// The bytes in a block of a strand.
    pub fn block_bytes(&self) -> usize {
        self.tuning.block_bytes(self.caches.l1)
    }
}

/// The threads and the memory that one job of a sieve may use.
#[derive(Clone, Copy, Debug)]
pub struct Allowance {
    may_use_pool: bool,
    /// The bytes for buffers. The system is asked once, before the first slab for which the answer
    /// could matter. A later answer would count the job's own buffers against it.
    memory: Option<u64>,
}

impl Allowance {
    /// The allowance of a job that runs on the current pool if it `may_use_pool`, and otherwise on
    /// its caller's thread.
    pub fn new(may_use_pool: bool) -> Self {
        Self { may_use_pool, memory: None }
    }

    /// Plans the job's next slab with `planner`, which gives a plan and its cycles for a host.
    ///
    /// The slab is first planned for a modest host. Only if it is too large to be a small job is it
    /// planned again, for this machine. A slab whose results are `listed` by several threads fills
    /// its buffers sooner than one that is counted.
    pub fn plan<Plan>(&mut self, listed: bool, planner: impl Fn(Host) -> (Plan, f64)) -> Plan {
        let modest = Host::modest(Simd::best());
        let (plan, cycles) = planner(modest);
        if cycles < SMALL_JOB_CYCLES {
            return plan;
        }
        let threads = if self.may_use_pool { threads::available() } else { 1 };
        if listed && threads > 1 || cycles >= MEMORY_MATTERS_FROM_CYCLES {
            // The last third is for the program itself, its output, and the allocator's waste.
            self.memory.get_or_insert_with(|| (memory::available() / 3 * 2).max(LEAST_MEMORY));
        }
        let memory = self.memory.unwrap_or(u64::MAX);
        planner(Host { caches: Caches::detect(), threads, memory, ..modest }).0
    }
}
