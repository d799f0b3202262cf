//! From relations to a congruence of squares.
//!
//! Gaussian elimination modulo 2 runs as the relations come, so the sieve stops at the first set of
//! them that gives a divisor. A relation's row starts with a bit for each column of odd exponent. From
//! the top down, each set bit's *pivot* is added to the bits below it, and the bit stays as a note
//! of that. The first set bit without a pivot makes the row that column's pivot:
//!
//! ```text
//! [ the pivots that were added to it | its own column | the columns that are still odd ]
//! ```

use std::collections::hash_map::{Entry, HashMap};
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;

pub(super) const MINUS_ONE_COLUMN: u16 = 0;
pub(super) const TWO_COLUMN: u16 = 1;
pub(super) const FIRST_PRIME_COLUMN: u16 = 2;

/// The number `high`·2^64 + `low`.
#[derive(Clone, Copy)]
pub(crate) struct Root {
    pub high: i128,
    pub low: u64,
}

/// `root`² is the product of the `columns` and of the `large_prime`, which may be 1, modulo n.
#[derive(Clone, Copy)]
pub(crate) struct Relation<'a> {
    pub root: Root,
    pub columns: &'a [u16],
    pub large_prime: u32,
}

/// X² ≡ Y² modulo n, with each side as its factors.
pub(crate) struct Congruence {
    pub x: Vec<Root>,
    pub y: Vec<u64>,
}

/// Relations that are kept.
#[derive(Default)]
pub(crate) struct Relations {
    /// Each one's root, large prime, and part of the `columns`.
    each: Vec<(Root, u32, Range<usize>)>,
    columns: Vec<u16>,
}

impl Relations {
    pub fn push(&mut self, Relation { root, columns, large_prime }: Relation<'_>) {
        self.each.push((root, large_prime, self.columns.len()..self.columns.len() + columns.len()));
        self.columns.extend_from_slice(columns);
    }

    pub fn get(&self, place: usize) -> Option<Relation<'_>> {
        let (root, large_prime, columns) = self.each.get(place)?.clone();
        Some(Relation { root, columns: &self.columns[columns], large_prime })
    }

    #[cfg(feature = "big")]
    pub fn iter(&self) -> impl Iterator<Item = Relation<'_>> {
        (0..).map_while(|place| self.get(place))
    }
}

/// The place of a relation without a large prime, or those of a pair with the same.
type Whole = (usize, Option<usize>);

/// Spreads a large prime over a word. The standard hash would take a tenth of a small sieve's time.
#[derive(Default)]
struct Spread(u64);

impl Hasher for Spread {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |word, &byte| word << 8 | u64::from(byte));
    }

    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26)
    }
}

pub(crate) struct Squares<'a> {
    primes: &'a [u32],
    kept: Relations,
    /// The place of the first relation with each large prime.
    waiting: HashMap<u32, usize, BuildHasherDefault<Spread>>,
    /// Each column's pivot, and its row of words.
    pivots: Vec<Option<Whole>>,
    rows: Vec<u64>,
    /// The row that is being reduced.
    row: Vec<u64>,
}

impl<'a> Squares<'a> {
    pub(super) fn new(primes: &'a [u32]) -> Self {
        let columns = primes.len() + usize::from(FIRST_PRIME_COLUMN);
        let (words, room) = (columns.div_ceil(64), 8 * columns);
        Self {
            primes,
            kept: Relations {
                each: Vec::with_capacity(room),
                columns: Vec::with_capacity(16 * room),
            },
            waiting: HashMap::with_capacity_and_hasher(room, Default::default()),
            pivots: vec![None; columns],
            rows: vec![0; columns * words],
            row: vec![0; words],
        }
    }

    /// Takes in a relation, and returns the congruence that it completes, if any.
    pub fn add(&mut self, relation: Relation<'_>) -> Option<Congruence> {
        let place = self.kept.each.len();
        self.kept.push(relation);
        let earlier = match self.waiting.entry(relation.large_prime) {
            _ if relation.large_prime == 1 => None,
            Entry::Occupied(earlier) => Some(*earlier.get()),
            Entry::Vacant(slot) => {
                slot.insert(place);
                return None;
            }
        };
        self.reduces_to_nothing((place, earlier)).then(|| self.congruence((place, earlier)))
    }

    /// About the share of the sieve's time that has passed. Congruences come when nearly all columns have a pivot. Single
    /// relations grow in step with the time, and pairs with its square.
    #[cfg(feature = "big")]
    pub fn share_done(&self) -> f64 {
        let share = |is_pair: bool| {
            let pivots = self.pivots.iter().flatten().filter(|whole| whole.1.is_some() == is_pair);
            pivots.count() as f64 / self.pivots.len() as f64
        };
        let (singles, pairs) = (share(false), share(true));
        (singles + (singles * singles + 4.0 * pairs).sqrt()) / 2.0
    }

    /// Reduces the row of `whole`. If an odd column is left, the row becomes a pivot.
    fn reduces_to_nothing(&mut self, whole: Whole) -> bool {
        let Self { kept, pivots, rows, row, .. } = self;
        row.fill(0);
        for &column in parts(kept, whole).flat_map(|part| part.columns) {
            row[usize::from(column / 64)] ^= 1 << (column % 64);
        }
        // The largest primes are the rarest, so they go first.
        for word in (0..row.len()).rev() {
            let mut below = u64::MAX;
            while let Some(bit) = (row[word] & below).checked_ilog2() {
                let column = 64 * word + bit as usize;
                let pivot = &mut rows[column * row.len()..][..row.len()];
                if pivots[column].is_none() {
                    pivots[column] = Some(whole);
                    pivot.copy_from_slice(row);
                    return false;
                }
                below = (1 << bit) - 1;
                row[word] ^= pivot[word] & below;
                row[..word].iter_mut().zip(pivot).for_each(|(word, other)| *word ^= *other);
            }
        }
        true
    }

    /// The congruence of `whole`, whose row has just been reduced to nothing.
    fn congruence(&mut self, whole: Whole) -> Congruence {
        let (Self { primes, kept, pivots, rows, row, .. }, mut wholes) = (self, vec![whole]);
        // A pivot stands for its own relations and for the higher pivots that were added to it.
        for (column, &pivot) in pivots.iter().enumerate() {
            let (word, bit) = (column / 64, column % 64);
            if row[word] >> bit & 1 == 1 {
                wholes.extend(pivot);
                let added = &rows[column * row.len()..][word..row.len()];
                row[word] ^= added[0] & u64::MAX << bit;
                row[word + 1..]
                    .iter_mut()
                    .zip(&added[1..])
                    .for_each(|(word, other)| *word ^= other);
            }
        }
        let (mut x, mut y, mut exponents) = (Vec::new(), vec![1], vec![0; pivots.len()]);
        for whole in wholes {
            for part in parts(kept, whole) {
                x.push(part.root);
                part.columns.iter().for_each(|&column| exponents[usize::from(column)] += 1);
            }
            multiply(&mut y, kept.each[whole.0].1);
        }
        for (&p, exponent) in [2].iter().chain(*primes).zip(&exponents[TWO_COLUMN.into()..]) {
            (0..exponent / 2).for_each(|_| multiply(&mut y, p));
        }
        Congruence { x, y }
    }
}

fn parts(kept: &Relations, (first, second): Whole) -> impl Iterator<Item = Relation<'_>> {
    [first].into_iter().chain(second).map(|place| kept.get(place).expect("it was kept"))
}

/// Adds `factor` to a product of `words`, in the last of them if it fits.
fn multiply(words: &mut Vec<u64>, factor: u32) {
    let last = words.last_mut().expect("it starts with 1");
    match last.checked_mul(factor.into()) {
        Some(product) => *last = product,
        None => words.push(factor.into()),
    }
}
