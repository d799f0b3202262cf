//! The rule for whole factorisations, which writes each prime power straight to its place in a
//! [`Factored`].

use super::piece::Sieve;
use super::rules::Rule;
use super::slab::Slab;
use crate::factored::{Factored, pack};

/// A table with a row for each number of a piece, stored column after column. Column k has each
/// number's kth prime power, so the later columns are hardly touched. A number's value is the place
/// of its next power.
#[derive(Default)]
pub(crate) struct Columns {
    powers: Vec<u64>,
    height: u32,
}

impl Rule for Columns {
    type Word = u64;
    type Value = u32;

    fn at_one(place: usize) -> u32 {
        place as u32
    }

    #[inline(always)]
    fn times(&mut self, next: u32, p: u64, exponent: u32) -> u32 {
        self.powers[next as usize] = pack(p, exponent);
        next + self.height
    }
}

/// Replaces `factored` with the numbers of the piece at `place`.
pub(crate) fn write_factors(
    sieve: &mut Sieve<Columns>,
    slab: &Slab,
    place: usize,
    factored: &mut Factored,
) {
    /// Without these spare rows, all the columns would compete for the same sets of a cache.
    const SPARE_ROWS: usize = 72;
    let (piece, mut product) = (slab.piece(place), 1u128);
    let most_primes = (2u64..).filter(|&n| primality::is_prime(n)).take_while(|&p| {
        product *= u128::from(p);
        product <= piece.high.into()
    });
    // One more column takes the 1 that is left of a number with no large prime.
    let height = piece.width() as usize + SPARE_ROWS;
    let len = (most_primes.count() + 1) * height;
    let mut powers = std::mem::take(&mut factored.powers);
    if powers.len() < len {
        powers = vec![0; len];
    }
    let mut columns = Columns { powers, height: height as u32 };
    factored.ends.clear();
    factored.ends.extend(sieve.piece(&mut columns, slab, place).map(|end| end as usize));
    (factored.first, factored.powers, factored.step) = (piece.low, columns.powers, height);
}
