//! How a caller says where the primes hit a strand.

use crate::error::Error;
use crate::limits::PRIMES_BELOW;
use std::ops::Range;
use support::simd::Simd;

/// The first row of every stencil and every prime on one strand.
///
/// The rows are asked for a few at a time, just before their use, so an implementation that
/// computes them never needs memory for all. [`Listed`] reads them from slices.
pub trait FirstRows {
    /// Fills in, for each stencil, the first row of the strand on which its own row 0 falls.
    fn of_stencils(&self, rows: &mut Rows<'_>);

    /// Fills in the first row of each prime at `positions`.
    fn of_primes(&self, positions: Range<usize>, rows: &mut Rows<'_>);

    /// For each rolled prime at `positions`, writes the bit in the table of cofactors that belongs
    /// to its hit on the row `start + rows[i]`. Those of its later hits must follow that bit.
    fn cofactor_bits(
        &self,
        _positions: Range<usize>,
        _start: u32,
        _rows: &[u32],
        bits: &mut [u32],
    ) {
        bits.fill(u32::MAX);
    }
}

/// Room for some first rows, which checks them as they come.
#[derive(Debug)]
pub struct Rows<'a> {
    simd: Simd,
    /// The primes or the periods.
    steps: &'a [u32],
    slots: &'a mut [u32],
    /// Whether every slot holds a row that is below its step.
    outcome: Result<(), Error>,
}

impl<'a> Rows<'a> {
    /// Has `ask` fill `slots` with a row below each of `steps`, which are below 2^31.
    #[inline]
    pub(crate) fn fetch(
        simd: Simd,
        steps: &'a [u32],
        slots: &'a mut [u32],
        ask: impl FnOnce(&mut Rows<'_>),
    ) -> Result<(), Error> {
        assert_eq!(steps.len(), slots.len());
        if steps.is_empty() {
            return Ok(());
        }
        let mut rows = Self { simd, steps, slots, outcome: Err(Error::TooFewFirstRows) };
        ask(&mut rows);
        rows.outcome
    }

    /// The primes or the periods whose rows are asked for.
    pub(crate) fn steps(&self) -> &'a [u32] {
        self.steps
    }

    /// Takes as many of `rows` as were asked for. If they are fewer, or one is not below its prime
    /// or period, the marking ends with an error.
    ///
    /// The loop is compiled with the chosen vector instructions, and so is an iterator over slices
    /// that computes the rows.
    #[inline(always)]
    pub fn fill(&mut self, rows: impl Iterator<Item = u32>) {
        const { assert!(PRIMES_BELOW <= 1 << 31) };
        // Until the loop has ended, since the caller could catch a panic of its own iterator.
        self.outcome = Err(Error::TooFewFirstRows);
        let lanes = self.slots.iter_mut().zip(self.steps).zip(rows);
        let (filled, signs) = self.simd.run(
            #[inline(always)]
            || {
                let (mut filled, mut signs) = (0, u32::MAX);
                for ((slot, &step), row) in lanes {
                    *slot = row;
                    // A row is below its step if its top bit is clear and the difference's is set.
                    (filled, signs) = (filled + 1, signs & !row & row.wrapping_sub(step));
                }
                (filled, signs)
            },
        );
        self.outcome = if filled == self.slots.len() && signs >> 31 == 1 {
            Ok(())
        } else {
            Err(self.fault(filled))
        };
    }

    #[cold]
    fn fault(&self, filled: usize) -> Error {
        let too_large = self.slots[..filled].iter().zip(self.steps).find(|(row, step)| row >= step);
        too_large.map_or(Error::TooFewFirstRows, |(&row, &step)| Error::FirstRow { row, step })
    }
}

/// First rows that are already worked out.
#[derive(Clone, Copy, Debug, Default)]
pub struct Listed<'a> {
    /// One for each stencil.
    pub stencils: &'a [u32],
    /// One for each prime.
    pub primes: &'a [u32],
}

impl FirstRows for Listed<'_> {
    fn of_stencils(&self, rows: &mut Rows<'_>) {
        rows.fill(self.stencils.iter().copied());
    }

    fn of_primes(&self, positions: Range<usize>, rows: &mut Rows<'_>) {
        rows.fill(self.primes.get(positions).unwrap_or_default().iter().copied());
    }
}
