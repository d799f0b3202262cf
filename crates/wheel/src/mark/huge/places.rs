//! From a cell to the bits of the slab that it rules out.
//!
//! The cell `row·Π′ + column` is an index, counted from the slab's base. For primes, it has that
//! row of the column's strand. For tuplets, it has the bit of each first member that it follows.

use crate::index_wheel::Spoke;
use crate::plan::{MOST_HUGE_REACH, Plan};
use strand::huge::{Buckets, LIST_ROOM};
use strand::{LEAST_SLACK, MOST_STRAND_BYTES};

/// The start of a column that has no strand. Adding a row leaves it beyond every slab.
const NOWHERE: u32 = u32::MAX - 16 * MOST_STRAND_BYTES as u32;

// A later member can belong to a tuplet that starts before the slab or after it. Its mark then
// lands in some strand's slack, or outside them all.
const _: () = assert!(MOST_HUGE_REACH / 2 < 8 * LEAST_SLACK as u64);

/// Where each column's cells are marked. Threads share it.
pub(super) struct Places {
    period: u32,
    /// For each column, the bit of its row 0. A column that serves several strands has a place in
    /// as many layers.
    layers: Vec<Vec<u32>>,
}

/// One thread's working memory.
pub(super) struct Lists {
    columns: [u32; LIST_ROOM],
    rows: [u32; LIST_ROOM],
}

impl Default for Lists {
    fn default() -> Self {
        Self { columns: [0; _], rows: [0; _] }
    }
}

impl Places {
    /// The places of the bits in padded `strands` that lie end to end. Each strand is given as its
    /// spoke and its members' offsets.
    pub fn new<'a>(plan: &Plan, strands: impl Iterator<Item = (Spoke, &'a [u64])>) -> Self {
        let (period, strand_bits) = (plan.wheel.period(), 8 * plan.layout.padded_bytes() as u32);
        let (mut layers, mut start) = (Vec::<Vec<u32>>::new(), 0u32);
        let mut layers_used = vec![0; period as usize];
        for (spoke, offsets) in strands {
            for cell in offsets.iter().map(|&offset| spoke.plus_numbers(offset)) {
                let (column, rows_on) = ((cell % period) as usize, (cell / period) as u32);
                let layer = layers_used[column];
                layers.resize_with(layers.len().max(layer + 1), || vec![NOWHERE; period as usize]);
                layers[layer][column] = start.wrapping_sub(rows_on);
                layers_used[column] += 1;
            }
            start = start.checked_add(strand_bits).filter(|&end| end <= NOWHERE).expect("planned");
        }
        Self { period: period as u32, layers }
    }

    /// Marks the bits of at most `LIST_ROOM` `cells`.
    #[inline(always)]
    pub fn mark(&self, cells: &[u32], lists: &mut Lists, buckets: &mut Buckets<'_, '_>) {
        let (period, reciprocal) = (self.period, u64::from(u32::MAX / self.period));
        let (columns, rows) = (&mut lists.columns[..cells.len()], &mut lists.rows[..cells.len()]);
        for ((&cell, column), row) in cells.iter().zip(&mut *columns).zip(&mut *rows) {
            // The quotient by the reciprocal is right, or one too small.
            let quotient = ((u64::from(cell) * reciprocal) >> 32) as u32;
            let remainder = cell - quotient * period;
            *column = remainder.min(remainder.wrapping_sub(period));
            *row = quotient + u32::from(*column != remainder);
        }
        for starts in &self.layers {
            let starts = &starts[..];
            let bit =
                move |(&column, &row): (&u32, &u32)| starts[column as usize].wrapping_add(row);
            buckets.mark(columns.iter().zip(&*rows).map(bit));
        }
    }
}
