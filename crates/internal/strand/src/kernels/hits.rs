//! Primes with first rows that are known to be below them.

use crate::error::Error;
use crate::first_rows::{FirstRows, Rows};
use crate::limits::PRIMES_BELOW;
use crate::primes::Primes;
use std::ops::Range;
use support::{lanes::lift, simd::Simd};

// `move_on` reads the sign of a difference.
const _: () = assert!(PRIMES_BELOW <= 1 << 31);

/// Consecutive primes of a [`Primes`], each with a first row below it. The kernels rely on both.
#[derive(Debug)]
pub(crate) struct Hits<'a> {
    primes: &'a [u32],
    rows: &'a mut [u32],
}

impl<'a> Hits<'a> {
    /// Asks `source` for the first rows of the grouped primes at `positions`, into `room`.
    #[inline]
    pub fn fetch(
        simd: Simd,
        primes: &'a Primes,
        positions: Range<usize>,
        source: &dyn FirstRows,
        room: &'a mut Vec<u32>,
    ) -> Result<Self, Error> {
        room.resize(room.len().max(positions.len()), 0);
        let rows = &mut room[..positions.len()];
        // The primes that only fill the last group repeat the last real one, and so do their rows.
        let real = positions.start..positions.end.min(primes.len());
        let (real_rows, fillers) = rows.split_at_mut(real.len());
        let steps = primes.get(real.clone()).unwrap_or_default();
        Rows::fetch(simd, steps, real_rows, |rows| source.of_primes(real, rows))?;
        fillers.fill(real_rows.last().copied().unwrap_or(0));
        Ok(Self { primes: &primes.grouped()[positions], rows })
    }

    #[inline(always)]
    pub fn primes(&self) -> &[u32] {
        self.primes
    }

    #[inline(always)]
    pub fn rows(&self) -> &[u32] {
        self.rows
    }

    /// The hits of the primes at `positions`, which are counted from the first prime that these
    /// hits have.
    #[inline(always)]
    pub fn part(&mut self, positions: Range<usize>) -> Hits<'_> {
        Hits { primes: &self.primes[positions.clone()], rows: &mut self.rows[positions] }
    }

    /// Counts the first rows from some rows further on. `shifts` must be what [`shifts`] gives for
    /// these primes and that many rows.
    pub fn move_on(self, simd: Simd, shifts: &[u32]) -> Self {
        let signs = simd.run(
            #[inline(always)]
            || {
                let mut signs = 0;
                for ((row, &p), &shift) in self.rows.iter_mut().zip(self.primes).zip(shifts) {
                    *row = lift(row.wrapping_sub(shift), p);
                    signs |= shift | *row;
                }
                signs
            },
        );
        // Subtracting a shift below 2^31 leaves a row below its prime, or negative.
        assert!(signs >> 31 == 0, "the shifts are those of other primes");
        self
    }
}

/// `rows` modulo each of `primes`.
pub(crate) fn shifts(primes: &[u32], rows: u32) -> Vec<u32> {
    primes.iter().map(|p| rows % p).collect()
}
