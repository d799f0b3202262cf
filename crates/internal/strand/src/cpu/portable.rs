//! Plain Rust, for any CPU.

use super::{Cpu, Entry};
use crate::limits::{GROUP, QUEUE_ROOM};
use crate::tables::{BIT_COUNTS, ByteTable};
use crate::tuning::Tuning;
use support::{lanes::SetBits, simd::Portable};

pub(super) static TUNING: Tuning = Tuning {
    stencils_below: 220,
    block_eighths: 7,
    overrun_hits: 2,
    blocked_fifths: 2,
    least_rolled: None,
    visit_cycles: 3.2,
    test_share: 1.0,
};

// SAFETY: each method is its description, written out.
unsafe impl Cpu for Portable {
    type Vectors = [u64; 16];
    type SparseEntry = Row;
    type RolledEntry = Row;

    fn tuning(self) -> &'static Tuning {
        &TUNING
    }

    /// On a 32-bit word, the shift by the row itself gives the mask, with no `and` first.
    #[inline(always)]
    unsafe fn mark_row(self, strand: *mut u8, row: usize) {
        // SAFETY: the caller vouches for the word.
        unsafe {
            let word = strand.cast::<u32>().add(row / 32);
            word.write_unaligned(word.read_unaligned() | (1u32 << (row % 32)).to_le());
        }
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
        for (&key, &value) in keys.iter().zip(values) {
            out[kept] = value;
            kept += usize::from(key < limit);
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
        for (slot, hit) in out.iter_mut().zip(SetBits(hits)) {
            *slot = start + hit as u32 * step;
        }
    }
}

/// The entry that is the row itself.
pub(crate) struct Row;

impl Entry for Row {
    const MOST_BYTES: usize = 1 << (u32::BITS - 3);

    fn byte(entry: u32) -> usize {
        entry as usize / 8
    }

    #[inline(always)]
    unsafe fn mark(block: *mut u8, entry: u32) {
        // SAFETY: the caller vouches for the word.
        unsafe { Portable.mark_row(block, entry as usize) }
    }
}

/// ORs the words at `bytes` into `sum`.
///
/// # Safety
///
/// As many words as `sum` has must be readable at `bytes`.
#[inline(always)]
pub(super) unsafe fn or_words(sum: &mut [u64], bytes: *const u8) {
    for (i, sum) in sum.iter_mut().enumerate() {
        // SAFETY: the caller vouches for each word.
        *sum |= unsafe { bytes.cast::<u64>().add(i).read_unaligned() };
    }
}

/// Writes `base` plus the `table`'s value for each set bit of `byte`, and junk after them; returns
/// how many.
///
/// # Safety
///
/// `slots` must have room for eight.
#[inline(always)]
pub(crate) unsafe fn write_byte(
    slots: *mut u16,
    table: &ByteTable,
    byte: u8,
    base: [u16; 8],
) -> usize {
    let values = &table[usize::from(byte)];
    let sums: [u16; 8] = std::array::from_fn(|i| base[i] + u16::from(values[i]));
    // SAFETY: the caller vouches for the slots.
    unsafe { slots.cast::<[u16; 8]>().write_unaligned(sums) };
    usize::from(BIT_COUNTS[usize::from(byte)])
}
