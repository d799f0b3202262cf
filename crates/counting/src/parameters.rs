//! The choices that one evaluation of the formula is made with.

use crate::cpu::Cpu;
use crate::roots::{cube_root, fourth_root};
use crate::tuning;
use std::ops::RangeInclusive;
use support::simd::Simd;

/// The primes that Φ₀ takes, where x is large enough.
pub(crate) const FIRST_PRIMES: [u64; 8] = [2, 3, 5, 7, 11, 13, 17, 19];

/// Below this x, there may be no y between the cube root and the square root.
pub(crate) const LEAST_X: u64 = 9;

/// Below this t, the product (t + ½)·(1/q) in floats has the same whole part as t/q: it is at least
/// 1/(2q) from an integer, and two roundings move it by less.
pub(crate) const FLOATS_EXACT_BELOW: u64 = 1 << 51;

/// Any valid choice gives the same π(x).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub x: u64,
    /// The formula's parameter y, which lies in [`valid_y`]. Gourdon's second parameter z is taken
    /// equal to it.
    pub y: u64,
    /// The bytes in a segment of D: a multiple of 256, up to 2^16.
    pub hard_segment_bytes: usize,
    /// D crosses out the primes below this by laying masks, and the others by marks.
    pub masks_below: u32,
    /// The numbers in a segment of A and C: a multiple of 64.
    pub easy_segment_numbers: u64,
    /// A and C divide a level's t in floats below this, and in integers from there on. It is at
    /// most [`FLOATS_EXACT_BELOW`].
    pub floats_below: u64,
    /// How many tasks of a sweep may run at a time, and how finely the sweeps are cut for them.
    pub threads: usize,
    pub fineness: u64,
    pub simd: Simd,
}

/// The y for which the formula holds, as far as the tables can take them.
pub(crate) fn valid_y(x: u64) -> RangeInclusive<u64> {
    cube_root(x) + 1..=x.isqrt().min(tuning::LARGEST_Y)
}

impl Parameters {
    /// The fastest choice for an `x` of at least [`LEAST_X`], on the current pool.
    pub fn fastest(x: u64) -> Self {
        Self::on_threads(
            x,
            if x < tuning::THREADS_FROM { 1 } else { support::threads::available() },
        )
    }

    /// The fastest choice for an `x` of at least [`LEAST_X`], on that many `threads`.
    pub fn on_threads(x: u64, threads: usize) -> Self {
        let ((least, most), simd) = (valid_y(x).into_inner(), Simd::best());
        Self {
            x,
            y: ((least as f64 * tuning::y_over_cube_root(x)) as u64).clamp(least, most),
            hard_segment_bytes: tuning::HARD_SEGMENT_BYTES,
            masks_below: support::match_cpu!(simd, cpu => cpu.masks_below()),
            easy_segment_numbers: tuning::EASY_SEGMENT_NUMBERS,
            floats_below: FLOATS_EXACT_BELOW,
            threads,
            fineness: tuning::fineness(x, threads),
            simd,
        }
    }

    /// These parameters, with the threads or y halved until `fits` accepts their bytes, or both are
    /// the least there are. Each step halves whichever takes more memory.
    pub fn shrunk_until(mut self, fits: impl Fn(u64) -> bool) -> Self {
        let least = *valid_y(self.x).start();
        while (self.threads > 1 || self.y > least) && !fits(self.bytes()) {
            if self.threads > 1 && (self.thread_bytes() > self.table_bytes() || self.y == least) {
                self = Self { y: self.y, ..Self::on_threads(self.x, self.threads / 2) };
            } else {
                self.y = least.max(self.y / 2);
            }
        }
        self
    }

    /// An upper estimate of the memory that the evaluation takes.
    pub fn bytes(&self) -> u64 {
        self.table_bytes() + self.thread_bytes()
    }

    /// Half of the tables are D's composites, and the rest are the primes with their reciprocals
    /// and counts.
    fn table_bytes(&self) -> u64 {
        self.y * 8 / 5
    }

    /// Each thread may sieve one stretch of B, and holds D's levels. One more sieve gives B its
    /// primes up to √x. All of D's stretches keep their tallies until the last has ended.
    fn thread_bytes(&self) -> u64 {
        /// The bytes of a level's state and of its tally; and the most stretches of D for each unit
        /// of fineness, counted as if each had every level.
        const LEVEL_BYTES: u64 = 128;
        const TALLY_BYTES: u64 = 16;
        const STRETCHES: u64 = 8;
        let sieve = |width: u64| (width / 25).min(14 << 20) + (256 << 10);
        let levels = strand::cost::primes_to(fourth_root(self.x)) as u64;
        let for_each = sieve(self.x / self.y / (self.fineness / 2 + 1)) + LEVEL_BYTES * levels;
        let tallies = STRETCHES * self.fineness * levels * TALLY_BYTES;
        self.threads as u64 * for_each + sieve(self.x.isqrt()) + tallies
    }

    /// The levels in Φ₀.
    pub fn k(&self) -> usize {
        FIRST_PRIMES.partition_point(|&p| p <= fourth_root(self.x))
    }

    /// Gourdon's x*. The levels up to it are in C and D, and those above in A and Σ.
    pub fn x_star(&self) -> u64 {
        let Self { x, y, .. } = *self;
        fourth_root(x).max(x.div_ceil(y * y)).min((x / y).isqrt())
    }
}
