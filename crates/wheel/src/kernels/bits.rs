//! Storage for strands, and whole-strand operations.

use crate::plan::LINE;
use std::ops::Range;
use support::simd::Simd;

/// Bytes that start on a cache line. They are zero at first, and then left from earlier use.
#[derive(Debug, Default)]
pub(crate) struct Lines {
    store: Vec<u8>,
    range: Range<usize>,
}

impl Lines {
    pub fn resize(&mut self, len: usize) {
        if self.store.len() < len + LINE {
            // Free first, so that the old and the new never add up. Slabs grow by a little as
            // often as by a lot, and untouched room costs nothing.
            self.store = Vec::new();
            self.store = vec![0; len + len / 16 + LINE];
            support::memory::prefer_huge_pages(&mut self.store);
        }
        let start = self.store.as_ptr().addr().wrapping_neg() % LINE;
        self.range = start..start + len;
    }

    pub fn get(&self) -> &[u8] {
        &self.store[self.range.clone()]
    }

    pub fn get_mut(&mut self) -> &mut [u8] {
        &mut self.store[self.range.clone()]
    }
}

/// Marks every row outside `rows`.
pub(crate) fn keep_only(strand: &mut [u8], rows: Range<usize>) {
    (0..rows.start).for_each(|row| strand[row / 8] |= 1 << (row % 8));
    if let Some((edge, rest)) = strand[rows.end / 8..].split_first_mut() {
        *edge |= 0xFF << (rows.end % 8);
        rest.fill(0xFF);
    }
}

/// The unmarked rows in a whole number of words.
pub(crate) fn count_unmarked(simd: Simd, strand: &[u8]) -> u64 {
    let words = strand.as_chunks::<8>().0;
    simd.run(
        #[inline(always)]
        || words.iter().map(|&word| u64::from(u64::from_le_bytes(word).count_zeros())).sum(),
    )
}

/// The positions of the set bits of `word`, ascending.
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = word.trailing_zeros() as usize;
        word &= word.wrapping_sub(1);
        (bit < 64).then_some(bit)
    })
}

/// Fills a vector's spare capacity with `counts` items a piece, on the pool if `spread`. `fill`
/// must push exactly its piece's count.
pub(crate) fn extend_in_pieces(
    items: &mut Vec<u64>,
    counts: &[usize],
    spread: bool,
    fill: impl Fn(usize, &mut Piece<'_>) + Sync,
) {
    let mut spare = items.spare_capacity_mut();
    let piece = |&count: &usize| Piece(spare.split_off_mut(..count).expect("room was reserved"));
    let mut pieces: Vec<Piece<'_>> = counts.iter().map(piece).collect();
    support::threads::for_each(spread, &mut pieces, fill);
    assert!(pieces.iter().all(|piece| piece.0.is_empty()));
    // SAFETY: the pieces tile that much of the spare capacity, and each was written to its end.
    unsafe { items.set_len(items.len() + counts.iter().sum::<usize>()) };
}

/// The part of a piece that is still unwritten.
pub(crate) struct Piece<'a>(&'a mut [std::mem::MaybeUninit<u64>]);

impl Piece<'_> {
    #[inline(always)]
    pub fn push(&mut self, base: u64, offsets: &[u16]) {
        let slots = self.0.split_off_mut(..offsets.len()).expect("the piece was counted");
        for (slot, &offset) in slots.iter_mut().zip(offsets) {
            slot.write(base + u64::from(offset));
        }
    }
}
