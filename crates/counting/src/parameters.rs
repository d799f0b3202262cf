//! The choices that one evaluation of the formula is made with.

use crate::cpu::Cpu;
use crate::quantity::Quantity;
use crate::roots::{cube_root, fourth_root, quotient, square_root};
use crate::tuning;
use std::ops::RangeInclusive;
use support::simd::Simd;

/// The primes that Φ₀ takes. The levels start after them.
pub(crate) const FIRST_PRIMES: [u64; 8] = [2, 3, 5, 7, 11, 13, 17, 19];

/// The levels are the primes above this one. It is also the least y.
pub(crate) const LAST_BEFORE_LEVELS: u64 = FIRST_PRIMES[FIRST_PRIMES.len() - 1];

/// The least x, since y is at most √x.
pub(crate) const LEAST_X: u128 = (LAST_BEFORE_LEVELS * LAST_BEFORE_LEVELS) as u128;

/// Below this t, the product (t + ½)·(1/q) in floats has the same whole part as t/q: it is at least
/// 1/(2q) from an integer, and two roundings move it by less.
pub(crate) const FLOATS_EXACT_BELOW: u64 = 1 << 51;

/// Any valid choice gives the same answer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub quantity: Quantity,
    pub x: u128,
    /// The formula's parameter y, which lies in [`valid_y`]. Gourdon's second parameter z is taken
    /// equal to it.
    pub y: u64,
    /// About the numbers in a segment of D. Each weight rounds them up to its own layout.
    pub hard_segment_numbers: u64,
    /// On the wheel 30, D crosses out the primes below this by laying masks, and the others by marks.
    pub masks_below: u32,
    /// The numbers in a segment of E: a multiple of 64, up to 2^19.
    pub easy_segment_numbers: u64,
    /// E divides a level's t itself below this, and from there on only what is left of it after the
    /// segment's start. It is at most [`FLOATS_EXACT_BELOW`].
    pub floats_below: u64,
    /// How many tasks of a sweep may run at a time, and how finely the sweeps are cut for them.
    pub threads: usize,
    pub fineness: u64,
    pub simd: Simd,
}

/// The y for which the formula holds, as far as the tables can take them.
pub(crate) fn valid_y(x: u128) -> RangeInclusive<u64> {
    LAST_BEFORE_LEVELS.max(cube_root(x) + 1)..=square_root(x).min(tuning::LARGEST_Y)
}

impl Parameters {
    /// The fastest choice for an `x` of at least [`LEAST_X`], on the current pool.
    pub fn fastest(quantity: Quantity, x: u128) -> Self {
        let threads = if x < tuning::THREADS_FROM { 1 } else { support::threads::available() };
        Self::on_threads(quantity, x, threads)
    }

    /// The fastest choice for an `x` of at least [`LEAST_X`], on that many `threads`.
    pub fn on_threads(quantity: Quantity, x: u128, threads: usize) -> Self {
        let ((least, most), simd) = (valid_y(x).into_inner(), Simd::best());
        let y = tuning::best_y(x).clamp(least, most);
        let fineness = tuning::fineness(quantity.nanoseconds(x), threads);
        Self {
            quantity,
            x,
            y,
            hard_segment_numbers: tuning::HARD_SEGMENT_NUMBERS
                .min(quotient(x, y) / (fineness + 1) + 1),
            masks_below: support::match_cpu!(simd, cpu => cpu.masks_below()),
            easy_segment_numbers: match quantity {
                Quantity::Count => tuning::EASY_SEGMENT_NUMBERS,
                _ => tuning::WEIGHTED_EASY_SEGMENT_NUMBERS,
            },
            floats_below: FLOATS_EXACT_BELOW,
            threads,
            fineness,
            simd,
        }
    }

    /// Checks the limits that the results rely on. No argument of a public function breaks them.
    pub fn assert_valid(&self) {
        let easy = self.easy_segment_numbers;
        assert!(
            (LEAST_X..=self.quantity.reach()).contains(&self.x)
                && valid_y(self.x).contains(&self.y)
                && easy.is_multiple_of(64)
                && (1..=1 << 19).contains(&easy)
                && (1..=30 << 15).contains(&self.hard_segment_numbers)
                && self.floats_below <= FLOATS_EXACT_BELOW,
            "{self:?}"
        );
    }

    /// These parameters, with the threads or y halved until `fits` accepts their bytes, or both are
    /// the least there are. Each step halves whichever takes more memory. y stays at least `least_y`.
    pub fn shrunk_until(mut self, least_y: u64, fits: impl Fn(u64) -> bool) -> Self {
        while (self.threads > 1 || self.y > least_y) && !fits(self.bytes()) {
            if self.threads > 1 && (self.thread_bytes() > self.table_bytes() || self.y == least_y) {
                self.threads /= 2;
                self.fineness = tuning::fineness(self.quantity.nanoseconds(self.x), self.threads);
            } else {
                self.y = least_y.max(self.y / 2);
            }
        }
        self
    }

    /// An upper estimate of the memory that the evaluation takes.
    pub fn bytes(&self) -> u64 {
        self.table_bytes() + self.thread_bytes()
    }

    /// Half of the tables are D's composites, and the rest are the primes with their reciprocals
    /// and counts. Other weights than the count also store some of their running totals.
    fn table_bytes(&self) -> u64 {
        self.y * 8 / 5 + if self.quantity == Quantity::Count { 0 } else { self.y / 4 }
    }

    /// Each thread may sieve one stretch of B, and holds D's levels and the tallies of up to three
    /// stretches. One more sieve gives B its primes up to √x.
    fn thread_bytes(&self) -> u64 {
        let sieve = |width: u64| (width / 25).min(14 << 20) + (256 << 10);
        let words = self.quantity.words();
        let levels = strand::cost::primes_to(fourth_root(self.x)) as u64;
        let level_bytes = 112 + 96 * words;
        // D's totals for each pair of classes, and E's row for each prime of a segment.
        let kernels = 48 * words * words + self.easy_segment_numbers * (words + 4) * 2 / 3;
        let for_each = sieve(quotient(self.x, self.y) / (self.fineness / 2 + 1))
            + level_bytes * levels
            + kernels;
        self.threads as u64 * for_each + sieve(square_root(self.x))
    }
}
