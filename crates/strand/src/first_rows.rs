//! How a caller says where the primes hit a strand.

use crate::error::Error;
use std::ops::Range;

/// The first row of every stencil and every prime on one strand.
///
/// The rows are asked for a few at a time, just before their use, so an implementation that
/// computes them never needs memory for all. [`Listed`] reads them from slices.
pub trait FirstRows {
    /// Writes, for each stencil, the first row of the strand on which its own row 0 falls.
    ///
    /// # Errors
    ///
    /// Any error ends the marking, and is returned from it.
    fn of_stencils(&self, rows: &mut [u32]) -> Result<(), Error>;

    /// Writes the first row of each prime at `positions`. `rows` has that many slots.
    ///
    /// # Errors
    ///
    /// Any error ends the marking, and is returned from it.
    fn of_primes(&self, positions: Range<usize>, rows: &mut [u32]) -> Result<(), Error>;

    /// For each rolled prime at `positions`, writes the bit in the table of cofactors that belongs
    /// to its hit on the row `start + rows[i]`. Those of its later hits must follow that bit.
    #[doc(hidden)]
    fn cofactor_bits(
        &self,
        _positions: Range<usize>,
        _start: u32,
        _rows: &[u32],
        _bits: &mut [u32],
    ) -> Result<(), Error> {
        Err(Error::Cofactors)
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
    fn of_stencils(&self, rows: &mut [u32]) -> Result<(), Error> {
        copy(self.stencils, 0, rows)
    }

    fn of_primes(&self, positions: Range<usize>, rows: &mut [u32]) -> Result<(), Error> {
        copy(self.primes, positions.start, rows)
    }
}

fn copy(listed: &[u32], start: usize, rows: &mut [u32]) -> Result<(), Error> {
    let wanted = listed.get(start..).and_then(|rest| rest.get(..rows.len()));
    rows.copy_from_slice(wanted.ok_or(Error::TooFewFirstRows(listed.len()))?);
    Ok(())
}
