//! E by class. Each prime of a segment has a row with the count of every class up to it.
//!
//! A leaf adds its row, as it stands, to the totals for the class of p·m. The classes are multiplied
//! only when those totals are emptied.

use super::group::{Classes, Counts, Group};
use crate::cpu::unrolled;
use crate::pi_table::PiTable;
use crate::sweep::{Partial, Tally};
use crate::weight::EasyKernel;

/// The entries that are added at once.
const CHUNK: usize = 16;

/// One chunk of a row, and one of a total. Neither straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct RowChunk([u16; CHUNK]);

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct TotalChunk([i32; CHUNK]);

pub(crate) struct Lookups<'a> {
    group: &'a Group,
    /// The chunks in a row. After the classes, a row has an entry that is always 1, and so counts the
    /// leaves.
    chunks: usize,
    /// A row for each number of the segment's first primes. A segment has fewer than 2^16.
    rows: Vec<RowChunk>,
    /// A sum of rows for each class, the void one included.
    totals: Vec<TotalChunk>,
    /// How many more leaves the totals are sure to hold, and how many they hold when empty.
    room: usize,
    capacity: usize,
    sum: Counts<'a>,
    factor: Counts<'a>,
}

impl Lookups<'_> {
    /// Moves the totals into `sum` and `factor`.
    fn empty_totals(&mut self) {
        let residues = &self.group.residues;
        for (class, total) in self.totals.chunks(self.chunks).enumerate().take(residues.len()) {
            let class_of = self.group.times(residues[class].into());
            let entry = |place: usize| total[place / CHUNK].0[place % CHUNK] as u64;
            for (place, &residue) in residues.iter().enumerate() {
                self.sum.add_to(class_of(residue.into()), entry(place));
            }
            self.factor.add_to(class, entry(residues.len()));
        }
        self.totals.fill(TotalChunk::default());
        self.room = self.capacity;
    }

    /// The entries of the row of the segment's last prime.
    fn last_row(&self) -> impl Iterator<Item = u16> {
        self.rows[self.rows.len() - self.chunks..].iter().flat_map(|chunk| chunk.0)
    }
}

impl<'a> EasyKernel<Classes<'a>> for Lookups<'a> {
    fn new(Classes(group): Classes<'a>) -> Self {
        let chunks = (group.len() + 1).div_ceil(CHUNK);
        let (sum, factor) = (Counts::zero(group), Counts::zero(group));
        let totals = vec![TotalChunk::default(); (group.len() + 1) * chunks];
        Self { group, chunks, rows: Vec::new(), totals, room: 0, capacity: 0, sum, factor }
    }

    #[inline(always)]
    fn start(&mut self, counts: &PiTable) {
        let (classes, class_of) = (self.group.len(), self.group.times(1));
        self.rows.clear();
        self.rows.resize(self.chunks, RowChunk::default());
        self.rows[classes / CHUNK].0[classes % CHUNK] = 1;
        counts.for_each_prime(|p| {
            let (start, class) = (self.rows.len(), class_of(p));
            self.rows.extend_from_within(start - self.chunks..);
            self.rows[start + class / CHUNK].0[class % CHUNK] += u16::from(class < classes);
        });
        // A leaf adds at most twice the largest entry, which is in the last row.
        self.capacity = i32::MAX as usize / 2 / usize::from(self.last_row().fold(1, u16::max));
        self.room = self.capacity;
    }

    #[inline(always)]
    fn add(
        &mut self,
        counts: &PiTable,
        odd_numbers: &mut [u32],
        primes: &[u32],
        divisor: u64,
        times: i64,
    ) {
        if self.room < primes.len() {
            self.empty_totals();
        }
        self.room -= primes.len();
        let class_of = self.group.times(divisor);
        let (rows, totals) = (&self.rows[..], &mut self.totals[..]);
        unrolled(
            self.chunks,
            #[inline(always)]
            |chunks| {
                for (&odd_numbers, &r) in odd_numbers.iter().zip(primes) {
                    let (row, total) =
                        (counts.rank(odd_numbers) * chunks, class_of(r.into()) * chunks);
                    let (row, total) =
                        (&rows[row..row + chunks], &mut totals[total..total + chunks]);
                    for (total, row) in total.iter_mut().zip(row) {
                        let (before, row) = (total.0, row.0);
                        total.0 = std::array::from_fn(|i| {
                            before[i].wrapping_add(i32::from(row[i]).wrapping_mul(times as i32))
                        });
                    }
                }
            },
        );
    }

    fn finish(&mut self, _: &PiTable) -> Partial<Counts<'a>> {
        self.empty_totals();
        let mut found = Counts::zero(self.group);
        for (class, count) in self.last_row().take(self.group.len()).enumerate() {
            found.add_to(class, count.into());
        }
        let take = |counts: &mut Counts<'a>| std::mem::replace(counts, Counts::zero(self.group));
        Partial {
            sum: take(&mut self.sum),
            tallies: vec![Tally { found, factor: take(&mut self.factor) }],
        }
    }
}
