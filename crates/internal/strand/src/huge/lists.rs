//! Making and thinning lists of hits, with no branch that depends on a hit.

use crate::cpu::{Cpu, with_cpu};
use crate::limits::GROUP;
use crate::tables::{BIT_COUNTS, WIDE_SET_BITS};
use support::simd::Simd;

/// The most hits in a [`HitList`].
pub const LIST_ROOM: usize = 1_024;

/// Hits that wait to be passed on together. It borrows its slots, so that a caller's loop can keep
/// its length in a register.
#[derive(Debug)]
pub struct HitList<'a> {
    slots: &'a mut [u32; LIST_ROOM + 8],
    len: usize,
}

impl<'a> HitList<'a> {
    #[inline(always)]
    pub fn new(slots: &'a mut [u32; LIST_ROOM + 8]) -> Self {
        Self { slots, len: 0 }
    }

    /// Whether the hits of one more word might not fit.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len >= LIST_ROOM - u64::BITS as usize
    }

    /// Adds `first + j·step`, modulo 2^32, for each set bit j in the low `bytes` of `word`. The
    /// list must not be full.
    #[inline(always)]
    pub fn push(&mut self, mut word: u64, bytes: u32, first: u32, step: u32) {
        debug_assert!(!self.is_full() && bytes <= 8);
        let mut firsts = [first; 8];
        for _ in 0..bytes {
            let (byte, slots) =
                (usize::from(word as u8), &mut self.slots[self.len % LIST_ROOM..][..8]);
            let positions = WIDE_SET_BITS[byte];
            for lane in 0..8 {
                slots[lane] = firsts[lane].wrapping_add(step.wrapping_mul(positions[lane]));
                firsts[lane] = firsts[lane].wrapping_add(step << 3);
            }
            self.len += usize::from(BIT_COUNTS[byte]);
            word >>= 8;
        }
    }

    /// Empties the list, and returns what it held.
    #[inline(always)]
    pub fn take(&mut self) -> &[u32] {
        &self.slots[..std::mem::take(&mut self.len)]
    }
}

/// Copies the `values` whose key is below the even `limit` to `out`, and returns them.
pub fn keep_below<'a>(
    simd: Simd,
    keys: &[u32],
    limit: u32,
    values: &[u32],
    out: &'a mut [u32],
) -> &'a [u32] {
    assert!(limit.is_multiple_of(2) && keys.len() == values.len() && keys.len() <= out.len());
    let ((key_groups, last_keys), (value_groups, last_values)) =
        (keys.as_chunks::<GROUP>(), values.as_chunks::<GROUP>());
    let mut kept = with_cpu!(simd, cpu => {
        let mut kept = 0;
        for (keys, values) in key_groups.iter().zip(value_groups) {
            let room = out[kept..].first_chunk_mut().expect("no more are kept than seen");
            // The levels compare numbers below 2^31.
            kept += cpu.keep_below(&keys.map(|key| key / 2), limit / 2, values, room);
        }
        kept
    });
    for (&key, &value) in last_keys.iter().zip(last_values) {
        out[kept] = value;
        kept += usize::from(key < limit);
    }
    &out[..kept]
}
