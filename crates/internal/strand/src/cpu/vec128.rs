//! NEON or SSE4.1. A table of byte orders makes their shuffle a compress, four lanes at a time.
//!
//! The other steps are the portable ones. With so few lanes, neither rolling nor entries that carry
//! their masks repay the shuffles that they take.

use super::{
    Cpu,
    portable::{Row, or_words},
};
use crate::limits::{GROUP, QUEUE_ROOM};
use crate::tables::{BIT_COUNTS, SET_BITS};
use crate::tuning::Tuning;
use support::simd::{Portable, Vec128};

pub(super) static TUNING: Tuning = Tuning {
    stencils_below: 220,
    block_eighths: 7,
    overrun_hits: 2,
    blocked_fifths: 2,
    least_rolled: None,
    visit_cycles: 2.8,
    test_share: 1.0,
};

/// For each four bits, the order of bytes that moves the lanes of the set ones to the front.
static TO_THE_FRONT: [[u32; 4]; 16] = {
    let (mut orders, mut slot) = ([[0; 4]; 16], 0);
    while slot < 4 * 16 {
        let first_byte = 4 * SET_BITS[slot / 4][slot % 4];
        orders[slot / 4][slot % 4] =
            u32::from_le_bytes([first_byte, first_byte + 1, first_byte + 2, first_byte + 3]);
        slot += 1;
    }
    orders
};

// SAFETY: each method does what the trait says, as the kernels' tests check against plain loops.
unsafe impl Cpu for Vec128 {
    type Vectors = [u64; 16];
    type SparseEntry = Row;
    type RolledEntry = Row;

    fn tuning(self) -> &'static Tuning {
        &TUNING
    }

    #[inline(always)]
    unsafe fn mark_row(self, strand: *mut u8, row: usize) {
        // SAFETY: the caller vouches for the word.
        unsafe { Portable.mark_row(strand, row) }
    }

    #[inline(always)]
    unsafe fn overlay(self, sum: &mut Self::Vectors, stencil: *const u8, phase: usize) {
        // SAFETY: the caller vouches for those bytes.
        unsafe { or_words(sum, stencil.add(phase)) }
    }

    #[inline(always)]
    fn keep_below(
        self,
        keys: &[u32; GROUP],
        limit: u32,
        values: &[u32; GROUP],
        out: &mut [u32; GROUP],
    ) -> usize {
        let mut kept = 0;
        for (&keys, &values) in keys.as_chunks().0.iter().zip(values.as_chunks().0) {
            let below = self.below(keys, limit) % 16;
            // SAFETY: no more are kept than were seen, so four slots are left for these four.
            unsafe {
                let slots = out.as_mut_ptr().add(kept).cast::<[u32; 4]>();
                slots.write(self.shuffle(values, TO_THE_FRONT[below]));
            }
            kept += usize::from(BIT_COUNTS[below]);
        }
        kept
    }

    #[inline(always)]
    fn sparse_entries(self, rows: &[u32; GROUP]) -> [u32; GROUP] {
        *rows
    }

    #[inline(always)]
    fn rolled_entries<const WIDE: bool>(
        self,
        hits: u64,
        start: u32,
        step: u32,
        out: &mut [u32; QUEUE_ROOM],
    ) {
        Portable.rolled_entries::<WIDE>(hits, start, step, out);
    }
}
