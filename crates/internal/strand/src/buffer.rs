//! Storage for strands.

use crate::limits::LINE;
use std::ops::{Deref, DerefMut, Range};

/// Bytes that start on a cache line. They are zero at first, and then left from earlier use.
#[derive(Debug, Default)]
pub struct Buffer {
    store: Vec<u8>,
    in_use: Range<usize>,
}

impl Buffer {
    /// Makes it `len` bytes long.
    pub fn resize(&mut self, len: usize) {
        if self.store.len() < len + LINE {
            // Free first, so that the old and the new never add up. A buffer grows by a little as
            // often as by a lot, and untouched room costs nothing.
            self.store = Vec::new();
            self.store = vec![0; len + len / 16 + LINE];
            support::memory::prefer_huge_pages(&mut self.store);
        }
        let start = self.store.as_ptr().addr().wrapping_neg() % LINE;
        self.in_use = start..start + len;
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.store[self.in_use.clone()]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.store[self.in_use.clone()]
    }
}
