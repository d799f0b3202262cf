//! Reading strands row by row, across all of them.

use super::transpose::{LANES, transpose};
use crate::error::Error;
use crate::tuning::TILE_AHEAD;
use support::{hints::prefetch, simd::Simd};

/// The rows in a [`Tile`].
pub const TILE_ROWS: usize = 64 * LANES;

/// The same [`TILE_ROWS`] rows of each of `STRANDS` strands, from 1 to 64.
///
/// ```
/// // Two strands of 32 bytes. The first has its row 1 marked, and the second its rows 1 and 2.
/// let mut strands = [0; 64];
/// (strands[0], strands[32]) = (0b010, 0b110);
/// let mut rows = Vec::new();
/// strand::Tile::<2>::new(&strands, 32)?.for_each_row(strand::Simd::best(), |row| rows.push(row));
/// assert_eq!(rows[..4], [0b11, 0b00, 0b01, 0b11]);
/// # Ok::<(), strand::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Tile<'a, const STRANDS: usize> {
    bytes: &'a [u8],
    distance: usize,
}

impl<'a, const STRANDS: usize> Tile<'a, STRANDS> {
    /// The tile whose first strand starts `bytes`, and whose others follow `distance` bytes apart.
    ///
    /// # Errors
    ///
    /// If `bytes` ends before the last strand's rows do.
    #[inline]
    pub fn new(bytes: &'a [u8], distance: usize) -> Result<Self, Error> {
        const { assert!(1 <= STRANDS && STRANDS <= 64, "a tile has from 1 to 64 strands") };
        let needed = distance.saturating_mul(STRANDS - 1).saturating_add(TILE_ROWS / 8);
        if bytes.len() < needed {
            return Err(Error::TooShort { len: bytes.len(), needed });
        }
        Ok(Self { bytes, distance })
    }

    /// Calls `visit` with each row in turn, as a word whose bit s is set if the row is *unmarked*
    /// in strand s.
    #[inline(always)]
    pub fn for_each_row(self, simd: Simd, visit: impl FnMut(u64)) {
        simd.run(
            #[inline(always)]
            || self.visit_rows(visit),
        );
    }

    /// [`for_each_row`](Self::for_each_row), compiled for the caller's level.
    #[inline(always)]
    pub(super) fn visit_rows(self, mut visit: impl FnMut(u64)) {
        let mut matrices = [[0; LANES]; 64];
        for (strand, unmarked) in matrices[..STRANDS].iter_mut().enumerate() {
            prefetch(self.bytes, strand * self.distance + TILE_AHEAD);
            let words = self.bytes[strand * self.distance..][..TILE_ROWS / 8].as_chunks::<8>().0;
            *unmarked = std::array::from_fn(|lane| !u64::from_le_bytes(words[lane]));
        }
        transpose(&mut matrices);
        for lane in 0..LANES {
            for words in &matrices {
                visit(words[lane]);
            }
        }
    }
}

impl<const STRANDS: usize> std::fmt::Debug for Tile<'_, STRANDS> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Tile").field("distance", &self.distance).finish_non_exhaustive()
    }
}
