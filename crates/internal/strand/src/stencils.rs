//! The dense tier: the smallest primes, copied onto a strand as periodic stencils.
//!
//! Eight periods of n rows are n whole bytes, so a stencil repeats in bytes too, and any vector of
//! it can be loaded from one stored period.

#![allow(unsafe_code)]

use crate::buffer::Buffer;
use crate::cpu::{Cpu, with_cpu};
use crate::error::Error;
use crate::first_rows::{FirstRows, Rows};
use crate::limits::{LINE, STENCIL_STEP};
use crate::tuning::STENCILS_PER_PASS;
use support::simd::Simd;

/// The most bytes in all the stencils of a set.
const MOST_BYTES: u64 = 1 << 28;

/// Marks that repeat after an odd number of rows. They cost the same however many they are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stencil {
    period: u32,
    marks: Vec<(u32, u32)>,
}

impl Stencil {
    /// For each `(step, first)` of `marks`, it marks the row `first` and every `step`-th after.
    ///
    /// # Errors
    ///
    /// Unless `period` is odd, each step divides it, and each first row is below its step.
    pub fn new(period: u32, marks: &[(u32, u32)]) -> Result<Self, Error> {
        if period.is_multiple_of(2) {
            return Err(Error::EvenPeriod(period));
        }
        for &(step, row) in marks {
            if !period.is_multiple_of(step) {
                return Err(Error::Step { step, period });
            }
            if row >= step {
                return Err(Error::FirstRow { row, step });
            }
        }
        Ok(Self { period, marks: marks.to_vec() })
    }

    /// The bytes after which the stored stencil starts again: whole periods, and at least a step.
    fn lap(&self) -> u64 {
        (STENCIL_STEP as u64).next_multiple_of(self.period.into())
    }

    /// A lap, and what a step from its last byte may read.
    fn stored_bytes(&self) -> u64 {
        (self.lap() + (STENCIL_STEP + LINE) as u64).next_multiple_of(LINE as u64)
    }

    fn draw(&self, bytes: &mut [u8]) {
        for (step, first) in self.marks.iter().map(|&(step, row)| (step as usize, row as usize)) {
            // Eight hits on, a mark falls on the same bit, `step` bytes further.
            for row in (first..8 * step).step_by(step) {
                bytes[row / 8..].iter_mut().step_by(step).for_each(|byte| *byte |= 1 << (row % 8));
            }
        }
    }
}

/// Splits ascending `primes` into sets that share a stencil, with a product of at most
/// `longest_period` where possible. The largest go with the smallest, which keeps the sum of the
/// products low.
pub fn sharing_sets(mut primes: &[u32], longest_period: u64) -> Vec<Vec<u32>> {
    let mut sets = Vec::new();
    while let Some(&largest) = primes.split_off_last() {
        let (mut set, mut product) = (vec![largest], u64::from(largest));
        while let Some(&p) = primes.first().filter(|&&p| product * u64::from(p) <= longest_period) {
            (product, primes) = (product * u64::from(p), &primes[1..]);
            set.push(p);
        }
        sets.push(set);
    }
    sets
}

/// Where one stencil lies in the store.
#[derive(Clone, Copy, Debug)]
struct Stored {
    /// The offset of the stencil's first byte, which is on a cache line. The stencil has
    /// [`Stencil::stored_bytes`] bytes from there.
    start: usize,
    lap: u32,
}

/// Stencils, drawn and ready to be copied. The default is none.
#[derive(Default)]
pub struct Stencils {
    store: Buffer,
    stored: Vec<Stored>,
    periods: Vec<u32>,
}

/// For each stencil, the byte of its lap that a strand has come to.
#[derive(Debug, Default)]
pub(crate) struct Phases(Vec<u32>);

impl Stencils {
    /// Draws the `stencils`. Each takes a byte for each row of its period, and about 1 KiB more.
    ///
    /// # Errors
    ///
    /// If they would take more than 256 MiB.
    pub fn new(stencils: &[Stencil]) -> Result<Self, Error> {
        let bytes = stencils.iter().map(Stencil::stored_bytes).fold(0, u64::saturating_add);
        if bytes > MOST_BYTES {
            return Err(Error::StencilsTooLarge(bytes));
        }
        let (mut store, mut stored, mut start) = (Buffer::default(), Vec::new(), 0);
        store.resize(bytes as usize);
        for stencil in stencils {
            let len = stencil.stored_bytes() as usize;
            stencil.draw(&mut store[start..][..len]);
            stored.push(Stored { start, lap: stencil.lap() as u32 });
            start += len;
        }
        Ok(Self { store, stored, periods: stencils.iter().map(|stencil| stencil.period).collect() })
    }

    /// Sets `phases` to the start of a strand.
    pub(crate) fn start(
        &self,
        simd: Simd,
        source: &dyn FirstRows,
        Phases(phases): &mut Phases,
    ) -> Result<(), Error> {
        // Eight periods must fit in 32 bits.
        const { assert!(8 * MOST_BYTES <= 1 << 32) };
        phases.resize(self.periods.len(), 0);
        Rows::fetch(simd, &self.periods, phases, |rows| source.of_stencils(rows))?;
        for (phase, &period) in phases.iter_mut().zip(&self.periods) {
            let row = *phase;
            // The strand starts on the stencil's row −`row`, and so on the byte b with 8b = −`row`
            // modulo the period. An odd period is its own inverse modulo 8, which tells how many
            // periods to add before dividing by 8.
            let behind = if row == 0 { 0 } else { period - row };
            let periods = behind.wrapping_mul(period).wrapping_neg() % 8;
            *phase = (behind + periods * period) / 8;
        }
        Ok(())
    }

    /// Marks the first `bytes` of `strand`, and up to a step beyond. Earlier marks stay only if
    /// `keep` is set. `phases` is advanced past the last step, so it suits the next block exactly if
    /// `bytes` is a whole number of steps.
    pub(crate) fn mark(
        &self,
        simd: Simd,
        strand: &mut [u8],
        bytes: usize,
        phases: &mut Phases,
        keep: bool,
    ) {
        if self.stored.is_empty() && !keep {
            strand[..bytes].fill(0);
        }
        let phases = phases.0.chunks_mut(STENCILS_PER_PASS);
        for (pass, (stored, phases)) in
            self.stored.chunks(STENCILS_PER_PASS).zip(phases).enumerate()
        {
            let keep = keep || pass > 0;
            with_cpu!(simd, cpu => self.pass(cpu, strand, bytes, stored, phases, keep));
        }
    }

    #[inline(always)]
    fn pass<C: Cpu>(
        &self,
        cpu: C,
        strand: &mut [u8],
        bytes: usize,
        stored: &[Stored],
        phases: &mut [u32],
        keep: bool,
    ) {
        const { assert!(STENCIL_STEP.is_multiple_of(size_of::<C::Vectors>())) };
        let step = size_of::<C::Vectors>();
        assert!(stored.iter().zip(&*phases).all(|(stencil, &phase)| phase < stencil.lap));
        let store = self.store.as_ptr();
        for bytes in strand[..bytes.next_multiple_of(step)].chunks_exact_mut(step) {
            let place = bytes.as_mut_ptr().cast::<C::Vectors>();
            // SAFETY: `bytes` is as long as the vectors, for which any bytes will do. A phase stays
            // below its lap, which is at least a step, and `new` stored a step and a line beyond
            // it.
            unsafe {
                let mut sum = if keep { place.read_unaligned() } else { std::mem::zeroed() };
                for (stencil, phase) in stored.iter().zip(phases.iter_mut()) {
                    cpu.overlay(&mut sum, store.add(stencil.start), *phase as usize);
                    let next = *phase + step as u32;
                    *phase = next.min(next.wrapping_sub(stencil.lap));
                }
                place.write_unaligned(sum);
            }
        }
    }
}

impl std::fmt::Debug for Stencils {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stencils").field("len", &self.stored.len()).finish_non_exhaustive()
    }
}
