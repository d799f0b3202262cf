//! The table that tells the rolled tier which hits are worth marking.

use crate::limits::WIDE_HITS;
use support::hints::prefetch;

/// One bit for each cofactor, set if its multiples are *worth marking*.
///
/// The caller lays it out, such that consecutive hits of a prime have consecutive bits.
pub struct Cofactors {
    /// The table, and then one word of zeros, so that a word can be loaded from any bit on.
    store: Vec<u8>,
}

impl Cofactors {
    /// A table of this many bytes, all clear; `None` if its bits would not be below 2^31.
    pub fn new(bytes: u64) -> Option<Self> {
        (bytes < 1 << 28).then(|| {
            let mut store = vec![0; bytes as usize + size_of::<u64>()];
            support::memory::prefer_huge_pages(&mut store);
            Self { store }
        })
    }

    fn len(&self) -> usize {
        self.store.len() - size_of::<u64>()
    }

    /// The table, to be filled. Bit b is bit b % 8 of byte b / 8.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        let len = self.len();
        &mut self.store[..len]
    }

    /// The bit after the last.
    pub(super) fn end(&self) -> u32 {
        8 * self.len() as u32
    }

    /// Hints that `bit` is needed soon.
    #[inline(always)]
    pub(super) fn prefetch(&self, bit: u32) {
        prefetch(&self.store, bit as usize / 8);
    }

    /// The `count` bits from `start` on, of which there are at most [`WIDE_HITS`].
    ///
    /// # Safety
    ///
    /// `start` must be at most [`end`](Self::end).
    #[inline(always)]
    pub(super) unsafe fn word(&self, start: u32, count: u32) -> u64 {
        const { assert!(7 + WIDE_HITS <= u64::BITS) };
        debug_assert!(start <= self.end() && count <= WIDE_HITS);
        // SAFETY: the caller vouches for the first byte, and a word of zeros follows the table.
        let word =
            unsafe { self.store.as_ptr().add(start as usize / 8).cast::<u64>().read_unaligned() };
        u64::from_le(word) >> (start % 8) & ((1 << count) - 1)
    }
}

impl std::fmt::Debug for Cofactors {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Cofactors").field("bytes", &self.len()).finish()
    }
}
