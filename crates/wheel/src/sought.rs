//! What a sieve is to leave unmarked.

use crate::pattern::Pattern;

/// The primes, or some of them.
#[derive(Clone, Copy, Debug)]
pub enum Sought<'a> {
    /// All of them.
    Primes,
    /// The first members of this pattern's tuplets.
    Tuplets(&'a Pattern),
    /// Those of one class.
    Class(Class),
}

impl<'a> Sought<'a> {
    pub(crate) fn pattern(self) -> Option<&'a Pattern> {
        if let Self::Tuplets(pattern) = self { Some(pattern) } else { None }
    }
}

impl<'a> From<Option<&'a Pattern>> for Sought<'a> {
    fn from(pattern: Option<&'a Pattern>) -> Self {
        pattern.map_or(Self::Primes, Self::Tuplets)
    }
}

/// A residue class that is coprime to its small modulus.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    modulus: u8,
    residue: u8,
}

impl Class {
    /// The class of `residue`; `None` unless that is below `modulus` and coprime to it, and the
    /// modulus is from 3 to 255.
    pub fn new(modulus: u128, residue: u128) -> Option<Self> {
        ((3..=255).contains(&modulus)
            && residue < modulus
            && diophantine::gcd(modulus, residue) == 1)
            .then_some(Self { modulus: modulus as u8, residue: residue as u8 })
    }

    pub(crate) fn holds(self, n: u128) -> bool {
        n % u128::from(self.modulus) == self.residue.into()
    }

    /// Whether the class has any of the numbers that are `first` modulo `step`.
    pub(crate) fn meets(self, first: u64, step: u64) -> bool {
        let common = diophantine::gcd(step.into(), self.modulus.into()) as u64;
        first % common == u64::from(self.residue) % common
    }

    /// Marks the rows of `strand` that are outside the class. Its row r stands for `first` + r·`step`.
    pub(crate) fn mark_others(self, strand: &mut [u8], first: u128, step: u64) {
        /// The rows repeat after as many bytes as the modulus. This many rounds make a run for vectors.
        const ROUNDS: usize = 32;
        let modulus = u32::from(self.modulus);
        let (mut residue, step) =
            ((first % u128::from(modulus)) as u32, (step % u64::from(modulus)) as u32);
        let mut round = vec![0; self.modulus.into()];
        for row in 0..8 * round.len() {
            round[row / 8] |= u8::from(residue != self.residue.into()) << (row % 8);
            residue = (residue + step) % modulus;
        }
        let run = round.repeat(ROUNDS);
        for bytes in strand.chunks_mut(run.len()) {
            bytes.iter_mut().zip(&run).for_each(|(byte, others)| *byte |= others);
        }
    }
}
