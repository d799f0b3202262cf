//! A table of the cofactors that are worth marking, and where a prime's multiples lie in it.
//!
//! A prime's multiples on a spoke are p rows apart, so their cofactors are one row apart on some
//! other spoke. They are consecutive bits of this table.

use super::{bit::prefetch, rows::nearest};
use std::ops::Range;

/// The most bits that [`Cofactors::bits`] gives at once.
pub(super) const RUN: u32 = 56;

/// One strand for each residue of the index, from row 0. A set bit means *worth marking*.
///
/// The residues that are not spokes stay empty. They take room, but save looking a spoke up.
#[derive(Debug)]
pub(crate) struct Cofactors {
    store: Vec<u8>,
    period: u32,
    strand_bytes: u32,
}

impl Cofactors {
    /// An empty table for the indices up to `last`; `None` if its places would be too large for
    /// [`Self::place`].
    pub fn new(period: u64, last: u64) -> Option<Self> {
        // A prime that misses a block still looks at the cofactor of its next multiple.
        let strand_bytes = (last / period + 2).div_ceil(8);
        (strand_bytes <= 1 << 18 && strand_bytes * period < 1 << 28).then(|| {
            let mut store = vec![0; (strand_bytes * period) as usize + size_of::<u64>()];
            support::memory::prefer_huge_pages(&mut store);
            Self { store, period: period as u32, strand_bytes: strand_bytes as u32 }
        })
    }

    pub fn strand_bytes(&self) -> usize {
        self.strand_bytes as usize
    }

    /// The strands, end to end.
    pub fn strands_mut(&mut self) -> &mut [u8] {
        &mut self.store[..(self.strand_bytes * self.period) as usize]
    }

    /// The bit of the cofactor of `p` in the multiple that is `row` rows after the index `first`.
    /// `inverse` is that of `p` modulo 2^32, which is all that an exact division needs.
    #[inline(always)]
    pub(super) fn place(&self, first: u32, row: u32, p: u32, inverse: u32) -> u32 {
        let multiple = first.wrapping_add(row.wrapping_mul(self.period));
        let index = multiple.wrapping_sub(3 * (p / 2)).wrapping_mul(inverse);
        // Below 2^21 rows, this is the cofactor's row or the next.
        let row = nearest(index as i32 as f32 * (1.0 / self.period as f32));
        let residue = index.wrapping_sub(row * self.period);
        let over = (residue as i32 >> 31) as u32;
        residue.wrapping_add(over & self.period) * (8 * self.strand_bytes) + row.wrapping_add(over)
    }

    /// Hints that the bit at `place` is needed soon.
    #[inline(always)]
    pub(super) fn prefetch(&self, place: u32) {
        prefetch(self.store.as_ptr().wrapping_add(place as usize / 8));
    }

    /// The bits at `places`, of which there are at most [`RUN`].
    ///
    /// # Safety
    ///
    /// They must start in the table.
    #[inline(always)]
    pub(super) unsafe fn bits(&self, places: Range<u32>) -> u64 {
        let (byte, count) = (places.start as usize / 8, places.end - places.start);
        debug_assert!(count <= RUN && byte + size_of::<u64>() <= self.store.len());
        // SAFETY: the caller's promise; a word of padding follows the strands.
        let word = unsafe { self.store.as_ptr().add(byte).cast::<u64>().read_unaligned() };
        u64::from_le(word) >> (places.start % 8) & ((1 << count) - 1)
    }
}
