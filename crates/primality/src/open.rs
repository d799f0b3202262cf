//! A chunk of numbers on its way through the stages of a batched test.

use modular::{Modulus, Word, fermat, lanes::bits, lucas};

/// Numbers taken through the stages together. A position in a chunk fits in a byte.
pub(crate) const CHUNK: usize = 256;

/// Which of Baillie-PSW's two tests follow trial division.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tests {
    /// The whole test.
    Both,
    /// Only the strong test to the base 2.
    Fermat,
    /// Only the Lucas test.
    Lucas,
}

/// The numbers that have passed every stage so far, with their places in the chunk.
pub(crate) struct Open<W> {
    pub numbers: [W; CHUNK],
    pub positions: [u8; CHUNK],
    pub len: usize,
}

impl<W: Word> Open<W> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { numbers: [W::ZERO; CHUNK], positions: [0; CHUNK], len: 0 }
    }

    /// Keeps those that pass the `tests`, each of which answers as for [`retain`](Self::retain).
    #[inline(always)]
    pub fn test<const FERMAT: usize, const LUCAS: usize>(
        &mut self,
        tests: Tests,
        fermat: impl Fn([W; FERMAT]) -> u32,
        lucas: impl Fn([W; LUCAS]) -> u32,
    ) {
        if tests != Tests::Lucas {
            self.retain(fermat);
        }
        if tests != Tests::Fermat {
            self.retain(lucas);
        }
    }

    /// [`test`](Self::test) without vectors. The test to base 2 interleaves `FERMAT` numbers, and
    /// the Lucas test `LUCAS` numbers.
    #[inline(always)]
    pub fn test_interleaved<const FERMAT: usize, const LUCAS: usize>(&mut self, tests: Tests) {
        self.test::<FERMAT, LUCAS>(
            tests,
            |numbers| bits(fermat::passes(numbers.map(Modulus::new))),
            |numbers| bits(lucas::passes(numbers.map(Modulus::new))),
        );
    }

    #[inline(always)]
    fn copy(&mut self, from: usize, to: usize) {
        self.numbers[to % CHUNK] = self.numbers[from % CHUNK];
        self.positions[to % CHUNK] = self.positions[from % CHUNK];
    }

    /// Keeps those that pass `test`, without a branch.
    #[inline(always)]
    pub fn retain_each(&mut self, test: impl Fn(W) -> bool) {
        let mut kept = 0;
        for i in 0..self.len {
            let passed = test(self.numbers[i % CHUNK]);
            self.copy(i, kept);
            kept += usize::from(passed);
        }
        self.len = kept;
    }

    /// Keeps those that pass `test`, whose bit i is the verdict on lane i. A short last group is
    /// filled with repeats.
    #[inline(always)]
    pub fn retain<const LANES: usize>(&mut self, test: impl Fn([W; LANES]) -> u32) {
        let (len, mut kept) = (self.len, 0);
        for start in (0..len).step_by(LANES) {
            let rest = &self.numbers[start..len];
            let padded = || core::array::from_fn(|lane| rest[lane.min(rest.len() - 1)]);
            let mut passed = test(rest.first_chunk().copied().unwrap_or_else(padded));
            passed &= u32::MAX >> (32 - LANES.min(len - start));
            while passed != 0 {
                self.copy(start + passed.trailing_zeros() as usize, kept);
                (kept, passed) = (kept + 1, passed & (passed - 1));
            }
        }
        self.len = kept;
    }
}
