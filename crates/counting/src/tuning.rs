//! The tuning constants, with what each trades off. Those that differ by instruction set are in
//! `cpu/`. Where a value could make a result wrong, a `const` assertion stands beside it.

use crate::roots::cube_root;

/// The best y for `x`, which is about ∛x·ln³x/2300. A larger y shortens the sieves of B and D, and
/// adds leaves.
pub(crate) fn best_y(x: u128) -> u64 {
    (cube_root(x) as f64 * (x as f64).ln().powi(3) / 2_300.0) as u64
}

/// The largest y. The inner loops convert the primes up to y as `i32`, which vectors do at once.
pub(crate) const LARGEST_Y: u64 = i32::MAX as u64;

/// The numbers in a segment of D, which are 16 KiB on the wheel 30. It shares L1 with its running
/// counts.
pub(crate) const HARD_SEGMENT_NUMBERS: u64 = 30 << 14;

/// The numbers in a segment of E: fewer visits to each level, against lookups further out in the
/// caches. A count has only bits to look up, and the other weights have a row for each prime.
pub(crate) const EASY_SEGMENT_NUMBERS: u64 = 1 << 19;
pub(crate) const WEIGHTED_EASY_SEGMENT_NUMBERS: u64 = 1 << 16;

/// The leaves that go through each step together, so that the steps can be vector loops.
pub(crate) const BATCH: usize = 256;

/// The numbers among which D's multipliers are found at once. Their tags stay in L2.
pub(crate) const MULTIPLIER_WINDOW: u64 = 1 << 18;
const _: () = assert!(MULTIPLIER_WINDOW.is_multiple_of(2), "each window starts at an even number");

/// Below this x, Meissel's formula is the faster.
pub(crate) const SMALL_BELOW: u64 = 1 << 25;

/// Below this x, starting threads takes longer than it saves.
pub const THREADS_FROM: u128 = 2_000_000_000;

/// How finely the sweeps of a job of that many `nanoseconds` are cut for the threads: a stretch is as
/// long as its start divided by this number, and with 0 each sweep is one stretch. More stretches end
/// closer together, but each takes time to start.
pub(crate) fn fineness(nanoseconds: f64, threads: usize) -> u64 {
    // The terms themselves are enough work for two threads to share.
    let worth_starting = (nanoseconds * (threads - 1) as f64 / 6e6) as u64;
    worth_starting.min(3 * threads as u64).min(128)
}

/// About the share of the time that each part takes, for the progress.
pub(crate) const HARD_SHARE: f64 = 0.55;
pub(crate) const EASY_SHARE: f64 = 0.33;
pub(crate) const TWO_PRIMES_SHARE: f64 = 0.12;
