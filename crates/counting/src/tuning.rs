//! The tuning constants, with what each trades off. Those that differ by instruction set are in
//! `cpu/`. Where a value could make a result wrong, a `const` assertion stands beside it.

/// y over ∛x. A larger y shortens the sieves of B and D, and adds leaves.
pub(crate) fn y_over_cube_root(x: u64) -> f64 {
    (x as f64).ln().powi(3) / 2_300.0
}

/// The largest y, which bounds the memory of the tables.
pub(crate) const LARGEST_Y: u64 = 120_000_000;

/// The bytes in a segment of D. It shares L1 with its running counts.
pub(crate) const HARD_SEGMENT_BYTES: usize = 16 << 10;

/// The numbers in a segment of A and C, at eight to a byte: fewer visits to each level, against
/// lookups further out in the caches.
pub(crate) const EASY_SEGMENT_NUMBERS: u64 = 1 << 19;
const _: () = assert!(EASY_SEGMENT_NUMBERS.is_multiple_of(64), "a table of π has whole entries");

/// The leaves that go through each step together, so that the steps can be vector loops.
pub(crate) const BATCH: usize = 256;

/// The numbers among which D's multipliers are found at once. Their tags stay in L2.
pub(crate) const MULTIPLIER_WINDOW: u64 = 1 << 18;
const _: () = assert!(MULTIPLIER_WINDOW.is_multiple_of(2), "each window starts at an even number");

/// How many levels go into one task, when summing the leaves whose multiplier is two primes.
pub(crate) const LEVELS_PER_TASK: usize = 32;

/// Below this x, Meissel's formula is the faster.
pub(crate) const SMALL_BELOW: u64 = 1 << 25;

/// Below this x, starting threads takes longer than it saves.
pub const THREADS_FROM: u64 = 2_000_000_000;

/// How finely a sweep is cut for the threads: a stretch is as long as its start divided by this
/// number, and with 0 each sweep is one stretch. More stretches
/// end closer together. But each takes time to start, and D holds two numbers for each of its
/// levels.
pub(crate) fn fineness(x: u64, threads: usize) -> u64 {
    // The terms themselves are enough work for two threads to share.
    let worth_starting = (nanoseconds(x) * (threads - 1) as f64 / 6e6) as u64;
    worth_starting.min(3 * threads as u64).min(128)
}

/// About the share of the time that each part takes, for the progress.
pub(crate) const HARD_SHARE: f64 = 0.55;
pub(crate) const EASY_SHARE: f64 = 0.33;
pub(crate) const TWO_PRIMES_SHARE: f64 = 0.12;

/// About how long π(`x`) takes on one thread of a Zen 4, for choosing between it and the sieve.
pub fn nanoseconds(x: u64) -> f64 {
    if x < SMALL_BELOW {
        return 50.0 + x as f64 / 1_500.0;
    }
    let x = x as f64;
    600.0 * x.ln() + 42.0 * x.powf(2.0 / 3.0) / x.ln().powi(2)
}
