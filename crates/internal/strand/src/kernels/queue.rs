//! Marks that were worked out by vectors, waiting to be made one by one.

use crate::cpu::Entry;
use crate::limits::QUEUE_ROOM;
use crate::tuning::QUEUE_FULL;
use std::marker::PhantomData;

// What is left after a full queue is marked must not fill it again.
const _: () = assert!(QUEUE_ROOM <= QUEUE_FULL);

/// A queue's memory.
#[derive(Debug)]
#[repr(align(64))]
pub(crate) struct Slots([u32; QUEUE_FULL + QUEUE_ROOM]);

impl Default for Slots {
    fn default() -> Self {
        Self([0; _])
    }
}

/// The marks that wait for one block, in the format `E`.
pub(super) struct Queue<'a, E> {
    block: &'a mut [u8],
    slots: &'a mut [u32; QUEUE_FULL + QUEUE_ROOM],
    /// How many entries wait in the queue, which is always below `QUEUE_FULL`.
    len: usize,
    format: PhantomData<E>,
}

impl<'a, E: Entry> Queue<'a, E> {
    /// `block` must be whole 32-bit words, and at most `MOST_BYTES`.
    #[inline(always)]
    pub fn new<const MOST_BYTES: usize>(block: &'a mut [u8], Slots(slots): &'a mut Slots) -> Self {
        const { assert!(MOST_BYTES <= E::MOST_BYTES) };
        assert!(block.len() <= MOST_BYTES && block.len().is_multiple_of(4));
        Self { block, slots, len: 0, format: PhantomData }
    }

    /// The rows of the block.
    #[inline(always)]
    pub fn rows(&self) -> u32 {
        8 * self.block.len() as u32
    }

    /// Where the next entries are written.
    #[inline(always)]
    pub fn room<const N: usize>(&mut self) -> &mut [u32; N] {
        const { assert!(N <= QUEUE_ROOM) };
        // SAFETY: `len` is below `QUEUE_FULL`, and `QUEUE_ROOM` slots follow those.
        unsafe { &mut *self.slots.as_mut_ptr().add(self.len).cast() }
    }

    /// Takes in the first `count` entries of the room.
    ///
    /// # Safety
    ///
    /// They must be at most `QUEUE_ROOM`, stand for rows of the block, and come from a `Cpu` whose
    /// format is `E`.
    #[inline(always)]
    pub unsafe fn add(&mut self, count: usize) {
        self.len += count;
        if self.len >= QUEUE_FULL {
            self.mark(QUEUE_FULL);
            self.slots.copy_within(QUEUE_FULL.., 0);
            self.len -= QUEUE_FULL;
        }
    }

    /// The block, for marks that need not wait.
    #[inline(always)]
    pub fn block(&mut self) -> &mut [u8] {
        self.block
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
        // SAFETY: these entries came in through `add`, and the block is a whole number of words.
        let mut mark = |&entry: &u32| unsafe { E::mark(block.as_mut_ptr(), entry) };
        let (sixteens, rest) = entries.as_chunks::<16>();
        for sixteen in sixteens {
            sixteen.iter().for_each(&mut mark);
        }
        rest.iter().for_each(mark);
    }
}
