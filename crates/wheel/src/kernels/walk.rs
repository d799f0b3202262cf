//! Every odd multiple of some huge primes in a slab, as a residue and a row.
//!
//! Stepping by the wheel would need a table lookup for each prime. So a group of primes steps over
//! all odd multiples, and those off the wheel are filtered out without a branch.

use super::bit::{at_level, opaque};
use super::compress::Compress;
use super::sparse::GROUP;
use support::simd::Simd;

/// On wheels up to this one, the number of a residue fits in 16 bits.
pub(crate) const LONGEST_PERIOD: u32 = 15_015;

/// Hits wait until there are this many.
const QUEUE: usize = 512;

/// Adding this rounds an `f64` of either sign to an integer, which then stands in its low bits.
const ROUND: f64 = 6_755_399_441_055_744.0;

/// The shape of a slab, and the hits that wait.
#[derive(Debug)]
pub(crate) struct Walk {
    period: u32,
    /// How many rows the slab has.
    limit: u32,
    /// For each of the wheel's primes q, (q⁻¹ mod 2^16, ⌊2^16/q⌋): q divides n when n·q⁻¹ is at
    /// most the latter.
    tests: Vec<(u16, u16)>,
    residues: [u32; QUEUE + GROUP],
    rows: [u32; QUEUE + GROUP],
}

impl Walk {
    /// For a slab of this many `rows`, at most 2^28, on the wheel of this `period`.
    pub fn new(period: u32, rows: u32) -> Self {
        assert!(rows <= 1 << 28 && period <= LONGEST_PERIOD);
        let primes = [3, 5, 7, 11, 13].into_iter().filter(|&q| period.is_multiple_of(q.into()));
        let test = |q: u16| (primality::montgomery::inverse(q.into()) as u16, u16::MAX / q);
        let (residues, tests) = ([0; QUEUE + GROUP], primes.map(test).collect());
        Self { period, limit: rows, tests, residues, rows: residues }
    }

    /// Hands `take` the residues and rows of the hits that are on the wheel. `distances` lead from
    /// the start of the slab's first row to each prime's first odd multiple. The primes ascend,
    /// and within a group by less than double.
    #[inline(always)]
    pub fn run(
        &mut self,
        simd: Simd,
        primes: &[u32],
        distances: &[u32],
        take: &mut dyn FnMut(&[u32], &[u32]),
    ) {
        // SAFETY: `simd` proves its level.
        at_level!(simd, Level => unsafe { self.run_at::<Level>(primes, distances, take) })
    }

    /// # Safety
    ///
    /// The CPU must have the instructions of `L`.
    #[inline(always)]
    unsafe fn run_at<L: Compress>(
        &mut self,
        primes: &[u32],
        distances: &[u32],
        take: &mut dyn FnMut(&[u32], &[u32]),
    ) {
        let (period, limit, mut queued) = (self.period, self.limit, 0);
        let end = u64::from(period) * u64::from(limit);
        let groups = primes.as_chunks::<GROUP>().0.iter().zip(distances.as_chunks::<GROUP>().0);
        let mut trips = primes.first().map_or(0, |&p| end.div_ceil(p.into()));
        for (primes, distances) in groups {
            while (trips - 1) * u64::from(primes[0]) >= end {
                trips -= 1;
            }
            let (mut rows, mut residues) = self.split(distances);
            let (row_steps, residue_steps) = self.split(primes);
            for _ in 0..trips {
                let (mut keys, mut off_wheel) = (rows, [0i16; GROUP]);
                for &(inverse, most) in &self.tests {
                    // Hidden, or the compiler vectorises across the tests.
                    let inverse = opaque(inverse.into()) as u16;
                    for lane in 0..GROUP {
                        let number = 2 * residues[lane] as u16 + 3;
                        off_wheel[lane] |= -i16::from(number.wrapping_mul(inverse) <= most);
                    }
                }
                for lane in 0..GROUP {
                    keys[lane] |= off_wheel[lane] as u32 & limit;
                }
                let room = |queue| <[u32]>::first_chunk_mut(queue).expect("drained in time");
                // SAFETY: the caller vouches for the CPU. Keys stay below five times the limit.
                unsafe {
                    L::below(&keys, limit, &rows, room(&mut self.rows[queued..]));
                    queued += L::below(&keys, limit, &residues, room(&mut self.residues[queued..]));
                }
                for lane in 0..GROUP {
                    let sum = residues[lane] + residue_steps[lane];
                    let carry = sum as i32 >= period as i32;
                    residues[lane] = if carry { sum - period } else { sum };
                    rows[lane] += row_steps[lane] + u32::from(carry);
                }
                if queued > QUEUE {
                    take(&self.residues[..queued], &self.rows[..queued]);
                    queued = 0;
                }
            }
        }
        take(&self.residues[..queued], &self.rows[..queued]);
    }

    /// The quotients by the period, cut off at the slab's end, and the remainders.
    #[inline(always)]
    fn split(&self, indices: &[u32; GROUP]) -> ([u32; GROUP], [u32; GROUP]) {
        let (mut rows, mut residues) = ([0; GROUP], [0; GROUP]);
        let share = 1.0 / f64::from(self.period);
        for lane in 0..GROUP {
            // The added half keeps the quotient clear of whole numbers, so rounding is exact.
            let row = ((f64::from(indices[lane]) + 0.5) * share - 0.5 + ROUND).to_bits() as u32;
            (rows[lane], residues[lane]) = (row.min(self.limit), indices[lane] - row * self.period);
        }
        (rows, residues)
    }
}
