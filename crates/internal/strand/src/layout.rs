//! A strand's size, its blocks and its slack.

use crate::error::Error;
use crate::limits::{LEAST_SLACK, LINE, MOST_STRAND_BYTES, STENCIL_STEP};
use crate::tuning::{Bounds, Tuning};
use support::{caches::Caches, simd::Simd};

/// How a strand is cut into blocks, and how many bytes it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    block_bytes: usize,
    blocks: usize,
    bounds: Bounds,
}

impl Layout {
    /// The best layout on this machine for a strand of at least `rows`.
    ///
    /// # Errors
    ///
    /// Unless `rows` is from 1 to 2^26.
    pub fn new(simd: Simd, rows: u64) -> Result<Self, Error> {
        // Half the longest strand leaves room to round up to equal blocks.
        let (tuning, most) = (Tuning::of(simd), 4 * MOST_STRAND_BYTES as u64);
        if !(1..=most).contains(&rows) {
            return Err(Error::Rows { rows, most });
        }
        Self::tuned(tuning, rows, tuning.block_bytes(Caches::detect().l1))
    }

    /// Equal blocks of about `most_block_bytes` at most.
    #[inline]
    pub fn tuned(tuning: &Tuning, rows: u64, most_block_bytes: usize) -> Result<Self, Error> {
        let error = Error::Rows { rows, most: 8 * MOST_STRAND_BYTES as u64 };
        if !(1..=8 * MOST_STRAND_BYTES as u64).contains(&rows) {
            return Err(error);
        }
        let bytes = rows.div_ceil(8) as usize;
        let blocks = bytes.div_ceil(most_block_bytes.max(1));
        let unit = if blocks > 1 { STENCIL_STEP } else { LINE };
        let block_bytes = bytes.div_ceil(blocks).next_multiple_of(unit);
        let bounds = Bounds::tuned(tuning, bytes as u64, block_bytes as u64);
        let layout = Self { block_bytes, blocks: bytes.div_ceil(block_bytes), bounds };
        if layout.strand_bytes() <= MOST_STRAND_BYTES { Ok(layout) } else { Err(error) }
    }

    /// The same blocks with other tiers. Those that need slack are cut off at the longest strand.
    pub fn with_bounds(self, bounds: Bounds) -> Self {
        let [strided_below, overrun_below] = [bounds.strided_below, bounds.overrun_below]
            .map(|bound| bound.min(MOST_STRAND_BYTES as u64));
        Self { bounds: Bounds { strided_below, overrun_below, ..bounds }, ..self }
    }

    #[inline]
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    #[inline]
    pub fn block_bytes(&self) -> usize {
        self.block_bytes
    }

    #[inline]
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// The bytes that are marked: the rows asked for, and a few more to fill the blocks.
    #[inline]
    pub fn strand_bytes(&self) -> usize {
        self.blocks * self.block_bytes
    }

    /// The bytes of the strand with its slack. They are an odd number of cache lines, so that
    /// strands that lie end to end fall in different cache sets.
    #[inline]
    pub fn padded_bytes(&self) -> usize {
        ((self.strand_bytes() + self.slack()).div_ceil(LINE) | 1) * LINE
    }

    /// The bytes past a block that kernels may write.
    #[inline]
    pub(crate) fn slack(&self) -> usize {
        let strided = 2 * self.bounds.strided_below as usize;
        let overrun = self.block_bytes / 4 + self.bounds.overrun_below as usize / 8;
        LEAST_SLACK + strided.max(overrun)
    }
}
