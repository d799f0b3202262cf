//! π in constant time, over a range of numbers.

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

    pub fn low(&self) -> u64 {
        self.low
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The primes from `low` up to and including `n`.
    #[inline(always)]
    pub fn count(&self, n: u64) -> u64 {
        let odd_numbers = (n + 1 - self.low) / 2;
        let Entry { bits, through } = self.entries[(odd_numbers / 32) as usize];
        if n < 2 { 0 } else { (through - (bits >> (odd_numbers % 32)).count_ones()).into() }
    }
}
