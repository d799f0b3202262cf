//! Marks that were worked out by vectors, waiting to be made one by one.

use super::bit::{Portable, SetBit};
use std::marker::PhantomData;

/// Marks wait until there are this many, so that the loop that makes them seldom ends.
const FULL: usize = 1_024;

/// The most that are added at once.
pub(super) const ROOM: usize = 64;

/// The most bytes that a queue can mark: an entry has 24 bits for the place.
pub(crate) const MOST_BYTES: usize = 1 << 24;

/// A way to write a mark in 32 bits.
pub(super) trait Entry {
    /// The byte that `entry` marks.
    fn byte(entry: u32) -> usize;

    /// # Safety
    ///
    /// The word that holds that byte must be writable from `block`, and the CPU must have the
    /// implementor's instructions.
    unsafe fn mark(block: *mut u8, entry: u32);
}

/// The row itself.
pub(super) struct Row;

impl Entry for Row {
    fn byte(entry: u32) -> usize {
        entry as usize / 8
    }

    #[inline(always)]
    unsafe fn mark(block: *mut u8, entry: u32) {
        // SAFETY: the caller's promise.
        unsafe { Portable::set(block, entry as usize) }
    }
}

/// The byte's place from bit `SHIFT` up, and the mask in the low byte. Such a mark takes three
/// instructions, where a row takes four.
#[cfg(target_arch = "x86_64")]
pub(super) struct Masked<const SHIFT: u64>;

#[cfg(target_arch = "x86_64")]
impl<const SHIFT: u64> Entry for Masked<SHIFT> {
    fn byte(entry: u32) -> usize {
        entry as usize >> SHIFT
    }

    #[inline(always)]
    unsafe fn mark(block: *mut u8, entry: u32) {
        // SAFETY: the caller vouches for BMI2 and for the byte, the only memory touched.
        unsafe {
            std::arch::asm!(
                "shrx {byte}, {entry}, {shift}",
                "or byte ptr [{block} + {byte}], {entry:l}",
                byte = out(reg) _,
                entry = in(reg) u64::from(entry),
                block = in(reg) block,
                shift = in(reg) SHIFT,
                options(nostack),
            );
        }
    }
}

/// Puts into each lane's low byte of `places` the mask of the row in that lane of `rows`.
///
/// # Safety
///
/// The CPU must have AVX-512 with VBMI.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) unsafe fn with_masks(
    places: std::arch::x86_64::__m512i,
    rows: std::arch::x86_64::__m512i,
) -> std::arch::x86_64::__m512i {
    use std::arch::x86_64::*;
    let masks = i64::from_le_bytes(std::array::from_fn(|bit| 1 << bit));
    // SAFETY: the caller's promise.
    unsafe { _mm512_mask_permutexvar_epi8(places, u64::MAX / 15, rows, _mm512_set1_epi64(masks)) }
}

/// A queue's memory.
#[derive(Debug)]
#[repr(align(64))]
pub(crate) struct Slots([u32; FULL + ROOM]);

impl Default for Slots {
    fn default() -> Self {
        Self([0; FULL + ROOM])
    }
}

/// The marks that wait for one block.
pub(super) struct Queue<'a, E> {
    block: &'a mut [u8],
    slots: &'a mut [u32; FULL + ROOM],
    /// Below `FULL`.
    len: usize,
    entry: PhantomData<E>,
}

impl<'a, E: Entry> Queue<'a, E> {
    #[inline(always)]
    pub fn new(block: &'a mut [u8], Slots(slots): &'a mut Slots) -> Self {
        assert!(block.len() <= MOST_BYTES && block.len().is_multiple_of(4));
        Self { block, slots, len: 0, entry: PhantomData }
    }

    /// Where the next entries are written.
    #[inline(always)]
    pub fn room<const N: usize>(&mut self) -> &mut [u32; N] {
        const { assert!(N <= ROOM) };
        // SAFETY: `len` is below `FULL`, and `ROOM` slots follow those.
        unsafe { &mut *self.slots.as_mut_ptr().add(self.len).cast() }
    }

    /// Takes in the first `count` entries of the room.
    ///
    /// # Safety
    ///
    /// They must be at most `ROOM`, and lie in the block. The CPU must have the instructions of `E`.
    #[inline(always)]
    pub unsafe fn add(&mut self, count: usize) {
        self.len += count;
        if self.len >= FULL {
            self.mark(FULL);
            self.slots.copy_within(FULL.., 0);
            self.len -= FULL;
        }
    }

    /// Makes the marks that are left.
    #[inline(always)]
    pub fn finish(mut self) {
        self.mark(self.len);
    }

    #[inline(always)]
    fn mark(&mut self, count: usize) {
        let (block, entries) = (&mut *self.block, &self.slots[..count]);
        debug_assert!(entries.iter().all(|&entry| E::byte(entry) < block.len()));
        // SAFETY: these came in through `add`, and the block is a whole number of words.
        let mut mark = |&entry: &u32| unsafe { E::mark(block.as_mut_ptr(), entry) };
        let (sixteens, rest) = entries.as_chunks::<16>();
        for sixteen in sixteens {
            sixteen.iter().for_each(&mut mark);
        }
        rest.iter().for_each(mark);
    }
}
