//! Sieving once, for repeated questions.

use crate::ascending::{SlabSource, Tiles};
use crate::wheels::{NUMBERS_210, Wheel};
use std::{iter::FusedIterator, ops::RangeBounds};
use strand::{Simd, TILE_ROWS};
use support::{OutOfMemory, lanes::SetBits, memory, span::Span};

/// The primes that the table's wheel leaves out.
const WHEEL_PRIMES: [u64; 4] = [2, 3, 5, 7];
const ROW_WIDTH: u64 = Wheel::OF_210.row_width();
const ROW_BITS: u64 = Wheel::OF_210.spoke_count();
const ENTRY_BITS: u64 = 8 * ROW_BITS;

/// For each n − 2 within a row, how many of the row's spokes are at most n.
const SPOKES_UP_TO: [u8; ROW_WIDTH as usize] = {
    let (mut counts, mut spokes, mut n) = ([0; ROW_WIDTH as usize], 0, 2);
    while spokes < NUMBERS_210.len() {
        if NUMBERS_210[spokes] == n {
            spokes += 1;
        }
        counts[n as usize - 2] = spokes as u8;
        n += 1;
    }
    counts
};

/// Eight rows of the wheel 210, or 1,680 numbers, in 56 bytes.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// The primes below this entry, without the wheel's.
    before: u64,
    rows: [[u8; 6]; 8],
}

impl Entry {
    /// The same bits, in words.
    #[inline(always)]
    fn words(&self) -> impl Iterator<Item = u64> {
        self.rows.as_flattened().as_chunks().0.iter().map(|&word| u64::from_le_bytes(word))
    }
}

/// The primes up to a limit, sieved once and kept in `limit / 30` bytes.
///
/// A question beyond the limit gets `None`.
///
/// ```
/// # use wheel::*;
/// let table = PrimeTable::new(1_000_000)?;
/// assert_eq!(table.is_prime(999_983), Some(true));
/// assert_eq!(table.prime_count(1_000), Some(168));
/// assert_eq!(table.nth_prime(168), Some(997));
/// assert!(table.primes(90..110).unwrap().eq([97, 101, 103, 107, 109]));
/// assert_eq!(table.is_prime(1_000_003), None);
/// # Ok::<(), OutOfMemory>(())
/// ```
#[derive(Clone)]
pub struct PrimeTable {
    limit: u64,
    entries: Vec<Entry>,
}

/// How many numbers up to `n` are on the wheel: one more than the bit of the last.
#[inline]
fn bits_up_to(n: u64) -> u64 {
    let n = n.saturating_sub(2);
    n / ROW_WIDTH * ROW_BITS + u64::from(SPOKES_UP_TO[(n % ROW_WIDTH) as usize])
}

#[inline]
fn number_at(bit: u64) -> u64 {
    bit / ROW_BITS * ROW_WIDTH + u64::from(NUMBERS_210[(bit % ROW_BITS) as usize])
}

impl PrimeTable {
    /// Sieves up to and including `limit`, on the current rayon pool.
    ///
    /// For a table in a `LazyLock`, force the lock before any parallel loop uses it. A pool thread
    /// that waits here may take up one of that loop's tasks, which would then wait for the lock.
    ///
    /// # Errors
    ///
    /// At once, if the table would not fit in the memory that is free.
    pub fn new(limit: u64) -> Result<Self, OutOfMemory> {
        // A tile's worth of spare entries lets the last one be copied whole.
        let len = bits_up_to(limit) / ENTRY_BITS + 2 + TILE_ROWS as u64 / 8;
        let mut entries = memory::try_with_capacity(len)?;
        entries.resize(len as usize, Entry::default());
        let mut table = Self { limit, entries };
        if let Some(span) = Span::of(11..=limit) {
            SlabSource::whole(true).try_for_each(span, |slab| {
                table.insert(slab);
                Ok(())
            })?;
        }
        Simd::best().run(
            #[inline(always)]
            || {
                let mut before = 0;
                for entry in &mut table.entries {
                    entry.before = before;
                    before += entry.words().map(|word| u64::from(word.count_ones())).sum::<u64>();
                }
            },
        );
        Ok(table)
    }

    fn insert(&mut self, slab: &Tiles) {
        let mut offsets = Vec::new();
        for tile in 0..slab.len() {
            // A slab's first row may already hold the primes of the slab before.
            if let Some(rows) = slab.on_210(tile).filter(|_| tile > 0) {
                let mut row = slab.plan().base_row() as usize + tile * TILE_ROWS;
                let entries = &mut self.entries[..];
                rows.for_each_row(
                    slab.plan().simd,
                    #[inline(always)]
                    move |bits| {
                        entries[row / 8].rows[row % 8].copy_from_slice(&bits.to_le_bytes()[..6]);
                        row += 1;
                    },
                );
            } else {
                let base = slab.decode(tile, &mut offsets);
                for bit in offsets.iter().map(|&offset| bits_up_to(base + u64::from(offset)) - 1) {
                    let bytes = self.entries[(bit / ENTRY_BITS) as usize].rows.as_flattened_mut();
                    bytes[(bit % ENTRY_BITS / 8) as usize] |= 1 << (bit % 8);
                }
            }
        }
    }

    #[inline]
    fn word(&self, word: u64) -> u64 {
        self.entries[(word / 6) as usize].words().nth((word % 6) as usize).expect("six an entry")
    }

    /// The largest number that the table covers.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// Whether `n` is prime, in constant time.
    #[inline]
    pub fn is_prime(&self, n: u64) -> Option<bool> {
        (n <= self.limit).then(|| {
            if n < 11 {
                return WHEEL_PRIMES.contains(&n);
            }
            let bit = bits_up_to(n) - 1;
            (number_at(bit) == n) & (self.word(bit / 64) >> (bit % 64) & 1 == 1)
        })
    }

    /// π(n), the number of primes up to and including `n`, in constant time.
    #[inline]
    pub fn prime_count(&self, n: u64) -> Option<u64> {
        (n <= self.limit).then(|| {
            let bits = bits_up_to(n);
            let entry = &self.entries[(bits / ENTRY_BITS) as usize];
            let whole = (bits % ENTRY_BITS / 64) as usize;
            let ones: u32 = entry.words().take(whole).map(u64::count_ones).sum();
            let last = self.word(bits / 64) & ((1 << (bits % 64)) - 1);
            let off_wheel = WHEEL_PRIMES.iter().filter(|&&p| p <= n).count() as u64;
            off_wheel + entry.before + u64::from(ones + last.count_ones())
        })
    }

    /// The `n`th prime, counted from 1, in logarithmic time.
    pub fn nth_prime(&self, n: u64) -> Option<u64> {
        let Some(before) = n.checked_sub(5) else {
            return WHEEL_PRIMES
                .get(n.checked_sub(1)? as usize)
                .copied()
                .filter(|&p| p <= self.limit);
        };
        let place = self.entries.partition_point(|entry| entry.before <= before) - 1;
        let entry = &self.entries[place];
        let mut skip = before - entry.before;
        for (word, ones) in entry.words().enumerate() {
            if skip < u64::from(ones.count_ones()) {
                let bit = 64 * word + SetBits(ones).nth(skip as usize)?;
                return Some(number_at(place as u64 * ENTRY_BITS + bit as u64));
            }
            skip -= u64::from(ones.count_ones());
        }
        None
    }

    /// The primes in `range`, ascending. An open end means the limit; `None` if the range names a
    /// number beyond it.
    pub fn primes(
        &self,
        range: impl RangeBounds<u64>,
    ) -> Option<impl DoubleEndedIterator<Item = u64> + FusedIterator + Clone + '_> {
        let open = range.end_bound() == std::ops::Bound::Unbounded;
        let (low, high) = match Span::of(range) {
            None => (1, 0),
            Some(Span { low, .. }) if open && low <= self.limit => (low, self.limit),
            Some(Span { low, high }) if high <= self.limit => (low, high),
            Some(_) => return None,
        };
        let (start, end) = (bits_up_to(low.saturating_sub(1)), bits_up_to(high));
        let on_wheel = (start / 64..end.div_ceil(64)).flat_map(move |word| {
            SetBits(self.word(word)).map(move |bit| number_at(64 * word + bit as u64))
        });
        Some(WHEEL_PRIMES.into_iter().chain(on_wheel).filter(move |p| (low..=high).contains(p)))
    }
}

impl std::fmt::Debug for PrimeTable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PrimeTable").field("limit", &self.limit).finish_non_exhaustive()
    }
}
