//! π in constant time, over a range of numbers.

use support::lanes::SetBits;

/// 64 numbers, of which only the odd ones have a bit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// Bit i is set if the entry's number 2i + 1 is prime.
    pub bits: u32,
    /// The primes from the table's start to the end of this entry.
    pub through: u32,
}

/// Counts the primes from `low`, which is a multiple of 64, up to any number in its range.
///
/// The number 1 has a set bit that stands for 2, so a count up to 1 would be wrong.
#[derive(Debug, Default)]
pub(crate) struct PiTable {
    low: u64,
    entries: Vec<Entry>,
}

impl PiTable {
    /// Starts again, for the numbers `low..low + width` and with no primes.
    pub fn reset(&mut self, low: u64, width: u64) {
        self.low = low;
        self.entries.clear();
        self.entries.resize((width / 64) as usize + 1, Entry::default());
    }

    /// Adds the primes `base + offsets`.
    pub fn insert(&mut self, base: u64, offsets: &[u16]) {
        // The base of the first offsets may lie below `low`.
        let shift = base.wrapping_sub(self.low).wrapping_sub(1);
        for &offset in offsets {
            let bit = shift.wrapping_add(offset.into()) / 2;
            self.entries[(bit / 32) as usize].bits |= 1 << (bit % 32);
        }
    }

    /// Ends the adding, and returns how many primes there are.
    #[inline(always)]
    pub fn finish(&mut self) -> u64 {
        let mut through = 0;
        for entry in &mut self.entries {
            through += entry.bits.count_ones();
            entry.through = through;
        }
        through.into()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The primes from `low` up to and including `n`.
    #[inline(always)]
    pub fn count(&self, n: u64) -> u64 {
        if n < 2 { 0 } else { self.rank(((n + 1 - self.low) / 2) as u32) as u64 }
    }

    /// The primes among the table's first `odd_numbers`.
    #[inline(always)]
    pub fn rank(&self, odd_numbers: u32) -> usize {
        let Entry { bits, through } = self.entries[odd_numbers as usize / 32];
        (through - (bits >> (odd_numbers % 32)).count_ones()) as usize
    }

    /// Calls `visit` with each prime, ascending.
    #[inline(always)]
    pub fn for_each_prime(&self, mut visit: impl FnMut(u64)) {
        for (first, entry) in (self.low + 1..).step_by(64).zip(&self.entries) {
            SetBits(entry.bits.into()).for_each(|bit| visit((first + 2 * bit as u64).max(2)));
        }
    }
}
