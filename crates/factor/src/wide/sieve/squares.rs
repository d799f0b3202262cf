//! From relations to a congruence of squares.
//!
//! Gaussian elimination modulo 2 runs as the relations come, so the sieve stops at the first set of
//! them that gives a divisor.

use crate::gcd;
use primality::montgomery::Modulus;
use std::collections::hash_map::{Entry, HashMap};
use std::ops::Range;

pub(super) const MINUS_ONE_COLUMN: u16 = 0;
pub(super) const TWO_COLUMN: u16 = 1;
pub(super) const FIRST_PRIME_COLUMN: u16 = 2;

const MOST_COLUMNS: usize = 512;
const _: () = assert!(super::SIZES[super::SIZES.len() - 1].1 + 2 <= MOST_COLUMNS);

/// A bit for each column.
type Bits = [u64; MOST_COLUMNS / 64];

/// `root`² is the product of the `columns`, and of a large prime if there is one, modulo n.
pub(super) struct Relation<'a> {
    pub root: u128,
    pub columns: &'a [u16],
}

/// A relation that is kept. Its columns lie in the common store.
#[derive(Clone)]
struct Stored {
    root: u128,
    columns: Range<usize>,
}

/// A relation without a large prime, or a pair with the same.
struct Whole {
    first: Stored,
    second: Option<Stored>,
    large_prime: u32,
}

/// The relation that was the first to end, once reduced, on some column.
struct Pivot {
    whole: Whole,
    /// The columns of odd exponent after the reduction, and the pivots whose relations are in it.
    odd: Bits,
    made_of: Bits,
}

pub(super) struct Squares<'a> {
    modulus: Modulus<u128>,
    primes: &'a [u16],
    store: Vec<u16>,
    /// The first relation with each large prime.
    waiting: HashMap<u32, Stored>,
    pivots: Vec<Option<Pivot>>,
}

impl<'a> Squares<'a> {
    pub fn new(n: u128, primes: &'a [u16]) -> Self {
        let pivots = (0..primes.len() + usize::from(FIRST_PRIME_COLUMN)).map(|_| None).collect();
        let waiting = HashMap::with_capacity(8 * primes.len());
        Self { modulus: Modulus::new(n), primes, store: Vec::new(), waiting, pivots }
    }

    /// Takes in a relation whose large prime is this, or 1. Returns a proper divisor of n, if that
    /// completes a square which shows one.
    pub fn add(
        &mut self,
        Relation { root, columns }: Relation<'_>,
        large_prime: u32,
    ) -> Option<u128> {
        let first = Stored { root, columns: self.store.len()..self.store.len() + columns.len() };
        self.store.extend_from_slice(columns);
        let second = match self.waiting.entry(large_prime) {
            _ if large_prime == 1 => None,
            Entry::Occupied(earlier) => Some(earlier.get().clone()),
            Entry::Vacant(slot) => {
                slot.insert(first);
                return None;
            }
        };
        self.eliminate(Whole { first, second, large_prime })
    }

    fn columns(&self, whole: &Whole) -> impl Iterator<Item = usize> {
        let parts = [&whole.first].into_iter().chain(&whole.second);
        parts.flat_map(|part| &self.store[part.columns.clone()]).map(|&column| column.into())
    }

    fn eliminate(&mut self, whole: Whole) -> Option<u128> {
        let (mut odd, mut made_of) = (Bits::default(), Bits::default());
        self.columns(&whole).for_each(|column| odd[column / 64] ^= 1 << (column % 64));
        // The largest primes are the rarest, so they go first.
        while let Some(word) = odd.iter().rposition(|&word| word != 0) {
            let column = 64 * word + odd[word].ilog2() as usize;
            let Some(pivot) = &self.pivots[column] else {
                made_of[word] ^= 1 << (column % 64);
                self.pivots[column] = Some(Pivot { whole, odd, made_of });
                return None;
            };
            for i in 0..odd.len() {
                (odd[i], made_of[i]) = (odd[i] ^ pivot.odd[i], made_of[i] ^ pivot.made_of[i]);
            }
        }
        let is_in = |&(column, _): &(usize, _)| made_of[column / 64] >> (column % 64) & 1 == 1;
        let pivots = self.pivots.iter().enumerate().filter(is_in).flat_map(|(_, pivot)| pivot);
        self.divisor_from(pivots.map(|pivot| &pivot.whole).chain([&whole]))
    }

    /// gcd(X − Y, n) for relations whose product is X² ≡ Y², if it is a proper divisor.
    fn divisor_from<'w>(&self, square: impl Iterator<Item = &'w Whole>) -> Option<u128> {
        let (m, scale) = (self.modulus, self.modulus.scale());
        let times = |product: u128, factor: u128| m.mul(product, m.mul(factor, scale));
        let (mut x, mut y, mut exponents) = (m.one, m.one, vec![0u32; self.pivots.len()]);
        for whole in square {
            x = whole
                .second
                .iter()
                .fold(times(x, whole.first.root), |x, other| times(x, other.root));
            y = times(y, whole.large_prime.into());
            self.columns(whole).for_each(|column| exponents[column] += 1);
        }
        let primes = [2].iter().chain(self.primes);
        for (&p, exponent) in primes.zip(&exponents[TWO_COLUMN.into()..]) {
            y = m.mul(y, m.pow(m.mul(p.into(), scale), (exponent / 2).into()));
        }
        debug_assert_eq!(m.mul(x, x), m.mul(y, y));
        Some(gcd(m.sub(x, y), m.n)).filter(|&divisor| divisor != 1 && divisor != m.n)
    }
}
