//! The spokes of a wheel, by the Chinese remainder theorem. They may be billions, so none is
//! stored.

use crate::system::SmallPrime;
use diophantine::Normalizer;

/// The spokes of one slab, in no particular order.
#[derive(Debug)]
pub(crate) struct Spokes {
    period: u64,
    /// A spoke is the sum of one term from each list. Each prime has a list, whose terms are its
    /// free residues, counted from the slab's start, and are 0 modulo the other primes.
    terms: Vec<Vec<u64>>,
}

impl Spokes {
    /// The spokes of the wheel of `primes`, for a slab that begins at the n `start`.
    pub fn new(primes: &[SmallPrime], start: u128) -> Self {
        let period: u64 = primes.iter().map(|prime| prime.p).product();
        let terms = |&SmallPrime { p, roots }: &SmallPrime| {
            let (others, start) = (period / p, (start % u128::from(p)) as u64);
            let normalizer = Normalizer::new(others, p).expect("different primes");
            // start + row·others ≡ residue, so the row is that of start − residue.
            let free = (0..p).filter(|residue| roots >> residue & 1 == 0);
            free.map(|residue| others * normalizer.row(start + p - residue)).collect()
        };
        Self { period, terms: primes.iter().map(terms).collect() }
    }

    pub fn count(&self) -> u64 {
        self.terms.iter().map(|terms| terms.len() as u64).product()
    }

    /// The spoke with this `place`, whose digits choose the terms.
    pub fn get(&self, mut place: u64) -> u64 {
        self.terms.iter().fold(0, |spoke, terms| {
            let term = terms[(place % terms.len() as u64) as usize];
            place /= terms.len() as u64;
            (spoke + term).min((spoke + term).wrapping_sub(self.period))
        })
    }
}
