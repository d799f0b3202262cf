//! Every hit of some huge primes, as a column and a row.
//!
//! Not every column has a strand. Stepping from strand to strand would need a table lookup for each
//! prime, so a group steps over all its hits, and the others are filtered out without a branch.

use crate::cpu::{Cpu, with_cpu};
use crate::limits::{GROUP, MOST_STRAND_BYTES};
use crate::primes::fill_last_group;
use crate::tuning::WALK_FULL;
use support::{hints::opaque, lanes::nearest_f64, simd::Simd};

/// The most columns. A column plus a shift then fits in 16 bits.
pub const LONGEST_PERIOD: u32 = 1 << 15;

/// A table's shape, and the hits that wait.
#[derive(Debug)]
pub struct Walk {
    period: u32,
    /// How many rows the table has.
    limit: u32,
    shift: u16,
    /// For each divisor q, (q⁻¹ mod 2^16, ⌊2^16/q⌋): q divides n when n·q⁻¹ is at most the latter.
    tests: Vec<(u16, u16)>,
    columns: [u32; WALK_FULL + GROUP],
    rows: [u32; WALK_FULL + GROUP],
}

impl Walk {
    /// For a table of `period` columns and `rows` rows. A column c has no strand if one of the odd
    /// `divisors` divides c + `shift`, which is at most `period`.
    pub fn new(period: u32, rows: u32, shift: u32, divisors: &[u16]) -> Self {
        assert!((1..=LONGEST_PERIOD).contains(&period) && shift <= period);
        assert!((1..=8 * MOST_STRAND_BYTES as u32).contains(&rows));
        let test = |&q: &u16| {
            let inverse = diophantine::inverse_mod_2_64(q.into()).expect("an odd divisor");
            (inverse as u16, u16::MAX / q)
        };
        let tests = divisors.iter().map(test).collect();
        Self { period, limit: rows, shift: shift as u16, tests, columns: [0; _], rows: [0; _] }
    }

    /// Hands `take` the columns and rows of the hits that are on a strand, in no order.
    /// `first_cells` has each prime's first hit. Both lists are filled up to whole groups.
    ///
    /// The primes must ascend, and within a group by less than double.
    #[inline(always)]
    pub fn walk(
        &mut self,
        simd: Simd,
        primes: &mut Vec<u32>,
        first_cells: &mut Vec<u32>,
        take: &mut dyn FnMut(&[u32], &[u32]),
    ) {
        // The filter needs keys below 2^31. Before its last trip, a group's smallest prime has
        // moved less than the table's `limit` rows, and so the others less than twice that. A row
        // starts at most at `limit`, and a key adds at most `limit` more: four times `limit` in
        // all.
        const { assert!(4 * (8 * MOST_STRAND_BYTES as u64) <= 1 << 31) };
        fill_last_group(primes);
        fill_last_group(first_cells);
        let (primes, first_cells) = (&primes[..], &first_cells[..]);
        with_cpu!(simd, cpu => self.walk_on(cpu, primes, first_cells, take));
    }

    #[inline(always)]
    fn walk_on(
        &mut self,
        cpu: impl Cpu,
        primes: &[u32],
        first_cells: &[u32],
        take: &mut dyn FnMut(&[u32], &[u32]),
    ) {
        let (period, limit, shift, mut queued) = (self.period, self.limit, self.shift, 0);
        let cells = u64::from(period) * u64::from(limit);
        let groups = primes.as_chunks::<GROUP>().0.iter().zip(first_cells.as_chunks::<GROUP>().0);
        let mut trips = primes.first().map_or(0, |&p| cells.div_ceil(p.into()));
        for (primes, first_cells) in groups {
            while (trips - 1) * u64::from(primes[0]) >= cells {
                trips -= 1;
            }
            let (mut rows, mut columns) = self.split(first_cells);
            let (row_steps, column_steps) = self.split(primes);
            for _ in 0..trips {
                let (mut keys, mut no_strand) = (rows, [0i16; GROUP]);
                for &(inverse, most) in &self.tests {
                    // Opaque, or the compiler vectorises across the tests.
                    let inverse = opaque(inverse.into()) as u16;
                    for lane in 0..GROUP {
                        let shifted = columns[lane] as u16 + shift;
                        no_strand[lane] |= -i16::from(shifted.wrapping_mul(inverse) <= most);
                    }
                }
                // A hit without a strand gets a key of at least `limit`, as one beyond the table
                // has.
                for lane in 0..GROUP {
                    keys[lane] |= no_strand[lane] as u32 & limit;
                }
                let room = |queue| <[u32]>::first_chunk_mut(queue).expect("drained in time");
                cpu.keep_below(&keys, limit, &rows, room(&mut self.rows[queued..]));
                queued += cpu.keep_below(&keys, limit, &columns, room(&mut self.columns[queued..]));
                for lane in 0..GROUP {
                    let sum = columns[lane] + column_steps[lane];
                    let carry = sum as i32 >= period as i32;
                    columns[lane] = if carry { sum - period } else { sum };
                    rows[lane] += row_steps[lane] + u32::from(carry);
                }
                if queued > WALK_FULL {
                    take(&self.columns[..queued], &self.rows[..queued]);
                    queued = 0;
                }
            }
        }
        take(&self.columns[..queued], &self.rows[..queued]);
    }

    /// The rows of `cells`, cut off at the table's end, and their columns.
    #[inline(always)]
    fn split(&self, cells: &[u32; GROUP]) -> ([u32; GROUP], [u32; GROUP]) {
        let (mut rows, mut columns) = ([0; GROUP], [0; GROUP]);
        let reciprocal = 1.0 / f64::from(self.period);
        for lane in 0..GROUP {
            // The added half keeps the quotient clear of whole numbers, so rounding is exact.
            let row = nearest_f64((f64::from(cells[lane]) + 0.5) * reciprocal - 0.5) as u32;
            (rows[lane], columns[lane]) = (row.min(self.limit), cells[lane] - row * self.period);
        }
        (rows, columns)
    }
}
