//! This crate's tuning constants, with what each trades off. Those of marking one strand are in the
//! `strand` crate, and the cost model's are in `plan/cost.rs`.

use strand::Tuning;

// The size of a slab.

/// The planner looks no further ahead than this many n, so that any offset in a slab is a `u64`.
pub(crate) const HORIZON: u128 = 1 << 62;

/// A wheel is tried only if it gives a strand this many rows, which is one cache line.
pub(crate) const FEWEST_ROWS: u64 = 512;

/// How the slabs of a list start and grow. A narrow slab gives its first solution sooner, but a very
/// narrow one is inefficient, unless the tests take nearly all the time.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// About how many solutions the first slab has.
    first_solutions: f64,
    /// Each slab is this many times as wide as the last.
    pub growth: u128,
}

pub(crate) const USUAL_PACE: Pace = Pace { first_solutions: 8.0, growth: 6 };
pub(crate) const PACE_OF_LONG_TESTS: Pace = Pace { first_solutions: 0.5, growth: 2 };

impl Pace {
    /// How many n the first slab covers, given the share of the n that are solutions.
    pub fn first_width(self, solutions_per_n: f64) -> u128 {
        (self.first_solutions / solutions_per_n).clamp(256.0, 4e6) as u128
    }
}

/// A range that ends within this many slabs is taken whole: its reader probably wants all of it.
pub(crate) const NEAR_END: u128 = 4;

/// The most cycles that each thread may spend on a listed slab, and so between two bursts of
/// output. `solutions` is about how many the slab has: rare ones are worth a longer wait, for a
/// larger wheel.
pub(crate) fn longest_wait(solutions: f64) -> f64 {
    if solutions < 1_000.0 { 2e11 } else { 2e10 }
}

/// The most bytes in a slab's solutions, and in its strands if primes are streamed up to `depth`.
/// More bytes spread the cost of setting up those primes over more n.
pub(crate) fn held_bytes(depth: u64, memory: u64) -> f64 {
    (depth / 4).clamp(28 << 20, 224 << 20).min(memory / 4) as f64
}

// The sieving primes.

/// The largest prime that is stored, given the number of `forms`. Each form takes 12 bytes for
/// every stored prime.
pub(crate) fn deepest_stored(forms: usize, memory: u64) -> u64 {
    (memory / 5).min(1 << 25) / forms as u64
}

/// The largest prime that sieves big forms whose values have this many `bits` in all. Each prime takes a
/// pass over those bits, and a cancellation has to wait for all the passes.
pub(crate) fn deepest_for_big_forms(bits: f64) -> u64 {
    (6e10 / bits) as u64
}

/// Where primes are streamed, they start here, which leaves the memory to the strands.
pub(crate) fn streamed_from(forms: usize, memory: u64) -> u64 {
    deepest_stored(forms, memory) / 4
}

/// The numbers whose primes make one batch: fewer passes over the strands, against its memory.
pub(crate) fn batch_width(forms: usize, memory: u64) -> u64 {
    (memory / 32).min(1 << 22) / forms as u64
}

/// The most batches that are set up side by side.
pub(crate) const MOST_BATCHES: usize = 8;

/// The most spokes that are held whole.
pub(crate) const MOST_HELD_SPOKES: f64 = 512.0;

/// The bound below which primes get stencils, in a slab whose strands have `bits` bits in all. A
/// stencil costs the same for any number of forms, so it beats marks for longer; but it must be
/// drawn, and then stay in L2.
pub(crate) fn dense_below(forms: usize, bits: f64, level: &Tuning) -> u64 {
    (level.stencils_below * forms as u64).min(2_000).min((bits / 400.0) as u64)
}

/// Primes share a stencil while their product is at most this: fewer loads, but more to draw.
pub(crate) fn longest_period(forms: usize, bits: f64) -> u64 {
    (bits / 2_000.0 / forms as f64).min(24_000.0) as u64
}

// Sharing out the work.

/// A task marks at least this many bytes of strands, unless threads would be left without one.
pub(crate) const TASK_BYTES: usize = 64 << 10;

/// Survivors wait until there are this many: fuller vectors for the last forms, against their list
/// leaving the cache.
pub(crate) const SURVIVORS_TESTED: usize = 4_096;

/// The most spokes whose strands make a tile, in which each row is one word.
pub(crate) const TILE_SPOKES: usize = u64::BITS as usize;

/// The rows in one list of solutions: less room left over, against more lists to search.
pub(crate) const LIST_ROWS: usize = 1 << 17;

/// The solutions in a piece, which then fit in L2 as text; and its most rows, which take a counter
/// each.
pub(crate) const PIECE_SOLUTIONS: u64 = 16_384;
pub(crate) const PIECE_ROWS: u64 = 1 << 16;

/// The pieces in a wave: fewer waits, against more results held. Two waves are held, and a piece
/// with its text takes about a MiB.
pub(crate) fn pieces_per_wave(threads: usize, memory: u64) -> usize {
    if threads > 1 { (6 * threads as u64).min(memory >> 23).max(1) as usize } else { 1 }
}
