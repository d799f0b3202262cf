//! D's sieve for counts and sums. A byte stands for 30 numbers, and has a set bit for each survivor among the eight
//! that are coprime to 30.
//!
//! Unlike a strand's, these bits are in the numbers' order, and each prime must report how many
//! survivors it removed.

use crate::cpu::{Cpu, RESIDUES};
use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::sweep::Tally;
use strand::{Buffer, LINE};

/// The numbers in a byte.
pub(super) const BYTE_WIDTH: u64 = 30;

/// The bytes that a [`Mask`] is applied to at once. A segment is a whole number of these.
const MASK_STEP: usize = 256;

/// Up to this size, floats find the rank of any position in a segment.
pub(super) const MOST_SEGMENT_BYTES: usize = 1 << 16;

/// The numbers in a segment.
pub(super) fn segment_numbers(parameters: &Parameters) -> u64 {
    parameters.hard_segment_numbers.next_multiple_of(BYTE_WIDTH * MASK_STEP as u64)
}

/// The survivors of one or a few small primes, which repeat after as many bytes as their product.
#[derive(Debug)]
struct Mask {
    /// Whole periods, and at least a step.
    lap: usize,
    /// A lap, and a step more.
    bytes: Vec<u8>,
}

impl Mask {
    fn new(primes: &[u32]) -> Self {
        let lap = MASK_STEP.next_multiple_of(primes.iter().product::<u32>() as usize);
        let mut bytes = vec![0xFF; lap + MASK_STEP];
        for &p in primes {
            // The multiples of p by the eight residues fall on the eight bits.
            for multiple in RESIDUES.map(|cofactor| p * cofactor) {
                let (first, bit) = (multiple as usize / 30, multiple % 30 * 8 / 30);
                bytes[first..].iter_mut().step_by(p as usize).for_each(|byte| *byte &= !(1 << bit));
            }
        }
        Self { lap, bytes }
    }

    /// Lays the mask on the `store` of a segment that starts at `low`, and returns how many bits are
    /// left. As a function of its own, it leaves the registers to the marking loop.
    #[inline(never)]
    fn lay(&self, cpu: impl Cpu, store: &mut [u8], low: u64) -> u64 {
        cpu.run(
            #[inline(always)]
            || self.lay_steps(store, low),
        )
    }

    #[inline(always)]
    fn lay_steps(&self, store: &mut [u8], low: u64) -> u64 {
        let mut phase = (low / BYTE_WIDTH % self.lap as u64) as usize;
        let mut counts = [0u64; 8];
        for step in store.as_chunks_mut::<MASK_STEP>().0 {
            let kept: &[u8; MASK_STEP] =
                self.bytes[phase..].first_chunk().expect("a step follows the lap");
            for (line, kept) in
                step.as_chunks_mut::<64>().0.iter_mut().zip(kept.as_chunks::<64>().0)
            {
                let (words, kept) = (line.as_chunks_mut::<8>().0, kept.as_chunks::<8>().0);
                let left: [u64; 8] = std::array::from_fn(|lane| {
                    u64::from_le_bytes(words[lane]) & u64::from_le_bytes(kept[lane])
                });
                for lane in 0..8 {
                    words[lane] = left[lane].to_le_bytes();
                    counts[lane] += u64::from(left[lane].count_ones());
                }
            }
            phase = support::hints::opaque((phase + MASK_STEP) as u64) as usize;
            phase = phase.min(phase.wrapping_sub(self.lap));
        }
        counts.iter().sum()
    }
}

/// A level's prime, and where it first hits a segment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hits {
    pub p: u32,
    /// For each bit, the first byte in which the prime hits it. Each is below the prime.
    pub first_bytes: [u32; 8],
}

impl Hits {
    /// The hits of each of the `primes` in a segment that starts at `low`. The bytes are the rows of
    /// the wheel 30, so the normalizer finds them.
    pub fn of_all(primes: &[u32], low: u64) -> impl Iterator<Item = Self> {
        let unit_rows = diophantine::unit_rows(BYTE_WIDTH, primes).expect("the levels are above 5");
        primes.iter().zip(unit_rows).map(move |(&p, unit_row)| {
            let start = low % u64::from(p);
            let first_byte =
                |residue: u32| (start + u64::from(residue)) * u64::from(unit_row) % u64::from(p);
            Self { p, first_bytes: RESIDUES.map(|residue| first_byte(residue) as u32) }
        })
    }
}

/// The survivors among some positions.
#[derive(Debug)]
pub(super) struct Segment {
    /// The segment, and then a line of zeros. That takes the hits beyond it, and is the block of
    /// the last position's rank.
    store: Buffer,
    /// The masks that remove 7 to 19 from a fresh segment. The wheel 30 has removed 2, 3 and 5.
    first_masks: [Mask; 2],
    /// The masks of the lowest levels.
    masks: Vec<Mask>,
    /// The first position, a multiple of 30.
    pub low: u64,
    pub survivors: u64,
}

const _: () = assert!(FIRST_PRIMES[FIRST_PRIMES.len() - 1] == 19, "`first_masks` ends there");

impl Segment {
    /// A segment for the levels `primes`.
    pub fn new(parameters: &Parameters, primes: &[u32]) -> Self {
        let bytes = (segment_numbers(parameters) / BYTE_WIDTH) as usize;
        assert!(bytes <= MOST_SEGMENT_BYTES);
        let mut store = Buffer::default();
        store.resize(bytes + LINE);
        let dense = primes.iter().take_while(|&&p| p < parameters.masks_below);
        let first_masks = [Mask::new(&[7, 11, 13]), Mask::new(&[17, 19])];
        Self {
            store,
            first_masks,
            masks: dense.map(|&p| Mask::new(&[p])).collect(),
            low: 0,
            survivors: 0,
        }
    }

    #[inline(always)]
    fn len(&self) -> usize {
        self.store.len() - LINE
    }

    /// The bytes, with the zeros after them.
    #[inline(always)]
    pub fn padded(&self) -> &[u8] {
        &self.store
    }

    /// Starts again at `low`, without the multiples of the first primes.
    pub fn reset(&mut self, cpu: impl Cpu, low: u64) {
        let len = self.len();
        self.store[..len].fill(0xFF);
        self.low = low;
        for mask in &self.first_masks {
            self.survivors = mask.lay(cpu, &mut self.store, low);
        }
    }

    /// Removes the multiples of the level at `place` if it has a mask, and returns whether it has.
    #[inline(always)]
    pub fn remove_by_mask(&mut self, cpu: impl Cpu, place: usize) -> bool {
        let Some(mask) = self.masks.get(place) else { return false };
        self.survivors = mask.lay(cpu, &mut self.store, self.low);
        true
    }

    /// Removes the multiples of a prime p, and moves its `hits` on to the next segment.
    ///
    /// In each *round* of p bytes, p hits each bit once. `note` gets the bits that each round
    /// cleared, gathered in one byte.
    #[inline(always)]
    pub fn remove_by_marks(
        &mut self,
        Hits { p, first_bytes }: &mut Hits,
        mut note: impl FnMut(u8),
    ) {
        let (step, offsets) = (*p as usize, first_bytes.map(|byte| byte as usize));
        let len = self.len();
        let (mut rest, mut removed) = (&mut self.store[..=len], 0);
        let mut clear = |bytes: &mut [u8], offsets: [usize; 8]| {
            let were_set = clear_round(bytes, offsets);
            removed += were_set.count_ones();
            note(were_set);
        };
        while rest.len() > step {
            let round;
            (round, rest) = rest.split_at_mut(step);
            clear(round, offsets);
        }
        // In the last round, a hit beyond the segment goes to the first of the zeros.
        let left = rest.len() - 1;
        clear(rest, offsets.map(|offset| offset.min(left)));
        *first_bytes =
            first_bytes.map(|byte| support::lanes::lift(byte.wrapping_sub(left as u32), *p));
        self.survivors -= u64::from(removed);
    }
}

/// Clears bit i of the byte at `offsets[i]`, and returns those of the bits that were set.
#[inline(always)]
fn clear_round(bytes: &mut [u8], offsets: [usize; 8]) -> u8 {
    let mut were_set = 0;
    for (bit, offset) in offsets.into_iter().enumerate() {
        let was_set = bytes[offset] & 1 << bit;
        bytes[offset] ^= was_set;
        were_set |= was_set;
    }
    were_set
}

/// What a level carries from one segment to the next.
pub(crate) struct Level<V> {
    pub(super) hits: Hits,
    pub(super) tally: Tally<V>,
}

impl<V: Copy + Default> Level<V> {
    /// The levels of the `primes`, for a sweep that starts at `low`.
    pub(super) fn all(primes: &[u32], low: u64) -> Vec<Self> {
        Hits::of_all(primes, low).map(|hits| Self { hits, tally: Tally::default() }).collect()
    }

    /// It borrows the `levels`, since tallies collected from owned ones would keep all their memory.
    pub(super) fn tallies(levels: &[Self]) -> Vec<Tally<V>> {
        levels.iter().map(|level| level.tally).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_hits_of_levels_above_2_to_the_16_are_multiples() {
        let low = 30 * 15_432_098_765_432;
        for Hits { p, first_bytes } in Hits::of_all(&[23, 65_537, 999_983], low) {
            for (byte, residue) in first_bytes.into_iter().zip(RESIDUES) {
                assert!(
                    byte < p && (low + u64::from(30 * byte + residue)).is_multiple_of(p.into())
                );
            }
        }
    }
}
