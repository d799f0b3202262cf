//! D's sieve. A byte stands for 30 numbers, and has a set bit for each survivor among the eight
//! that are coprime to 30.
//!
//! Unlike a strand's, these bits are in the numbers' order, and each prime must report how many
//! survivors it removed.

use strand::{Buffer, LINE};

/// The numbers in a byte, and those of them that have a bit.
pub(super) const BYTE_WIDTH: u64 = 30;
pub(super) const RESIDUES: [u32; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

/// The bytes that a [`Mask`] is applied to at once. A segment is a whole number of these.
pub(super) const MASK_STEP: usize = 256;

/// Up to this size, floats find the rank of any position in a segment.
pub(super) const MOST_SEGMENT_BYTES: usize = 1 << 16;

/// The survivors of one or a few small primes, which repeat after as many bytes as their product.
#[derive(Debug)]
pub(super) struct Mask {
    /// Whole periods, and at least a step.
    lap: usize,
    /// A lap, and a step more.
    bytes: Vec<u8>,
}

impl Mask {
    pub fn new(primes: &[u32]) -> Self {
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
}

/// For each bit, the first byte of a segment in which a prime hits it. Each is below the prime.
#[derive(Clone, Copy, Debug)]
pub(super) struct FirstBytes([u32; 8]);

impl FirstBytes {
    /// The first bytes of `p` in a segment that starts at `low`. The bytes are the rows of the
    /// wheel 30, and `unit_row` is the normalizer's unit row for that period and `p`.
    pub fn new(low: u64, p: u32, unit_row: u32) -> Self {
        let start = (low % u64::from(p)) as u32;
        // A level is below 2^16, so the product fits.
        Self(RESIDUES.map(|residue| (start + residue) % p * unit_row % p))
    }
}

/// The survivors among some positions.
#[derive(Debug)]
pub(super) struct Segment {
    /// The segment, and then a line of zeros. That takes the hits beyond it, and is the block of
    /// the last position's rank.
    store: Buffer,
    /// The first position, a multiple of 30.
    pub low: u64,
    pub survivors: u64,
}

impl Segment {
    pub fn new(bytes: usize) -> Self {
        assert!(bytes.is_multiple_of(MASK_STEP) && bytes <= MOST_SEGMENT_BYTES);
        let mut store = Buffer::default();
        store.resize(bytes + LINE);
        Self { store, low: 0, survivors: 0 }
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

    /// The position after the last.
    #[inline(always)]
    pub fn end(&self) -> u64 {
        self.low + BYTE_WIDTH * self.len() as u64
    }

    /// Starts again at `low`, with every bit set.
    pub fn reset(&mut self, low: u64) {
        let len = self.len();
        self.store[..len].fill(0xFF);
        (self.low, self.survivors) = (low, 8 * len as u64);
    }

    /// Removes the multiples of the primes of `mask`.
    #[inline(always)]
    pub fn apply(&mut self, mask: &Mask) {
        let mut phase = (self.low / BYTE_WIDTH % mask.lap as u64) as usize;
        let mut counts = [0u64; 8];
        for step in self.store.as_chunks_mut::<MASK_STEP>().0 {
            let kept: &[u8; MASK_STEP] =
                mask.bytes[phase..].first_chunk().expect("a step follows the lap");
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
            phase = phase.min(phase.wrapping_sub(mask.lap));
        }
        self.survivors = counts.iter().sum();
    }

    /// Removes the multiples of `p`, and moves `first` on to the next segment.
    #[inline(always)]
    pub fn remove(&mut self, p: u32, FirstBytes(first): &mut FirstBytes) {
        let (step, offsets) = (p as usize, first.map(|byte| byte as usize));
        let len = self.len();
        let (mut rest, mut removed) = (&mut self.store[..=len], 0);
        // Every p bytes, p hits each bit once.
        while rest.len() > step {
            let round;
            (round, rest) = rest.split_at_mut(step);
            removed += clear_round(round, offsets);
        }
        // In the last round, a hit beyond the segment goes to the first of the zeros.
        let left = rest.len() - 1;
        removed += clear_round(rest, offsets.map(|offset| offset.min(left)));
        *first = first.map(|byte| support::lanes::lift(byte.wrapping_sub(left as u32), p));
        self.survivors -= u64::from(removed);
    }
}

/// Clears bit i of the byte at `offsets[i]`, and returns how many of those were set.
#[inline(always)]
fn clear_round(bytes: &mut [u8], offsets: [usize; 8]) -> u32 {
    let mut were_set = 0;
    for (bit, offset) in offsets.into_iter().enumerate() {
        let was_set = bytes[offset] & 1 << bit;
        bytes[offset] ^= was_set;
        were_set |= was_set;
    }
    were_set.count_ones()
}
