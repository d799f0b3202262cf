//! Sieving one piece for one rule.
//!
//! Written plainly, it is this loop:
//!
//! ```text
//! for each e, the layer of the numbers 2^e·m of the piece with an odd m:
//!     each m gets a cell, with rest = m and value = f(2^e)
//!     for each odd prime p up to the depth:
//!         for each index of the layer in the families of p, which is every p-th one:
//!             divide rest by p as often as it goes, say k times, and let value gain p^k
//!     for each cell whose rest is above 1:
//!         rest is prime, and value gains it
//! ```
//!
//! The code takes a layer a block at a time. It treats every multiple of a stored prime as if k were
//! 1, which needs no test, and then does the few multiples of its square again. The large primes
//! visit no block, since the slab has listed their hits.

use super::rules::{Rule, Word};
use super::slab::{Hit, Slab, Stored};
use oddindex::Index;
use std::hint::select_unpredictable;
use support::span::Span;

#[derive(Clone, Copy, Debug)]
struct Cell<Word, Value> {
    rest: Word,
    value: Value,
}

type CellOf<R> = Cell<<R as Rule>::Word, <R as Rule>::Value>;

/// The values of one block.
pub(crate) struct Values<'a, Value> {
    /// The place in the piece of the first value's number.
    pub place: usize,
    /// How many factors 2 each of the numbers has.
    pub twos: u32,
    pub values: &'a [Value],
}

impl<Value> Values<'_, Value> {
    /// The step from each of the numbers to the next.
    pub fn step(&self) -> usize {
        2usize.saturating_pow(self.twos + 1)
    }
}

/// What appends the values at some consecutive odd numbers, given the first and how many they are.
pub(crate) type Recall<'a, R> = dyn Fn(u64, usize, &mut Vec<<R as Rule>::Value>) + 'a;

/// What receives each block's values, with the rule that made them.
type Take<'a, R> = dyn FnMut(&mut R, Values<'_, <R as Rule>::Value>) + 'a;

/// The numbers of a piece that have the same number of factors 2.
#[derive(Clone, Copy, Debug, Default)]
struct Layer {
    /// Their least odd part, and how many they are.
    first: u64,
    len: usize,
    /// How many blocks the layers before this one have.
    blocks_before: usize,
}

/// One thread's rule and buffers.
#[derive(Default)]
pub(crate) struct Sieve<R: Rule> {
    rule: R,
    cells: Vec<CellOf<R>>,
    values: Vec<R::Value>,
    /// For each stored prime, how many indices lie before its next multiple, and before that of its
    /// square.
    waits: Vec<[u64; 2]>,
    /// The places of a square's multiples, with their cells from before the prime came.
    saved: Vec<(usize, CellOf<R>)>,
    /// The hits on each block of the piece.
    hits: Vec<Vec<Hit>>,
}

impl<R: Rule> Sieve<R> {
    /// Gives `take` the value of each number of the piece at `place`, a block at a time.
    ///
    /// If there is a way to `recall` the values at the odd numbers before the piece, and those reach
    /// half its end, only its odd numbers need to be sieved.
    pub fn piece(
        &mut self,
        slab: &Slab,
        place: usize,
        recall: Option<&Recall<'_, R>>,
        take: &mut Take<'_, R>,
    ) {
        let (piece, block_len) = (slab.piece(place), slab.plan.block_len);
        let layers = self.sort_hits(slab, place);
        for (twos, layer) in (0u32..).zip(layers).filter(|(_, layer)| layer.len > 0) {
            let is_settled = twos >= R::SETTLED_BY_TWOS;
            let recall = recall.filter(|_| twos > 0);
            let needed: &[Stored] = if is_settled || recall.is_some() { &[] } else { &slab.stored };
            let stored = self.start_layer(needed, layer);
            for (block, done) in (layer.blocks_before..).zip((0..layer.len).step_by(block_len)) {
                let (first, len) = (layer.first + 2 * done as u64, block_len.min(layer.len - done));
                let value =
                    if twos == 0 { R::at_one() } else { self.rule.times(R::at_one(), 2, twos) };
                self.values.clear();
                if is_settled {
                    self.values.resize(len, value);
                } else if let Some(recall) = recall {
                    recall(first, len, &mut self.values);
                    self.values.iter_mut().for_each(|odd| *odd = self.rule.times(*odd, 2, twos));
                } else {
                    self.cells.clear();
                    self.cells.extend(
                        (0..len as u64).map(|i| Cell { rest: Word::of(first + 2 * i), value }),
                    );
                    self.divide_by_stored(stored);
                    self.divide_by_large(block);
                    self.finish(slab);
                }
                let place = ((first << twos) - piece.low) as usize;
                take(&mut self.rule, Values { place, twos, values: &self.values });
            }
        }
    }

    /// Moves the hits on the piece at `place` to their blocks, and returns the piece's layers.
    fn sort_hits(&mut self, slab: &Slab, place: usize) -> [Layer; 64] {
        let (Span { low, high }, block_len) = (slab.piece(place), slab.plan.block_len);
        let mut blocks = 0;
        let layers: [Layer; 64] = std::array::from_fn(|twos| {
            let first = low.div_ceil(1 << twos) | 1;
            let len = (high >> twos).checked_sub(first).map_or(0, |width| width as usize / 2 + 1);
            let blocks_before = blocks;
            blocks += len.div_ceil(block_len);
            Layer { first, len, blocks_before }
        });
        self.hits.iter_mut().for_each(Vec::clear);
        self.hits.resize_with(blocks.max(self.hits.len()), Vec::new);
        let block_bits = block_len.ilog2();
        slab.hits(place).for_each(|Hit { place, p }| {
            let n = low + u64::from(place);
            let layer = &layers[n.trailing_zeros() as usize % 64];
            let index = (((n >> n.trailing_zeros()) - layer.first) / 2) as usize;
            let hit = Hit { place: (index & (block_len - 1)) as u32, p };
            self.hits[layer.blocks_before + (index >> block_bits)].push(hit);
        });
        layers
    }

    /// Finds where those of the `stored` primes that `layer` needs first hit it, and returns them.
    fn start_layer<'a>(&mut self, stored: &'a [Stored], layer: Layer) -> &'a [Stored] {
        let root = (layer.first + 2 * (layer.len as u64 - 1)).isqrt();
        let stored = &stored[..stored.partition_point(|prime| prime.index.number() <= root)];
        // The number 1 has no index. It stands one step before the index 0.
        let (first, before) = (Index::at_least(layer.first), u64::from(layer.first == 1));
        let waits = |prime: &Stored| {
            let square = prime.index.square().expect("a stored prime is small");
            [prime.index, square].map(|divisor| first.distance_to_multiple(divisor) + before)
        };
        self.waits.clear();
        self.waits.extend(stored.iter().map(waits));
        stored
    }

    fn divide_by_stored(&mut self, stored: &[Stored]) {
        let Self { rule, cells, waits, saved, .. } = self;
        let (len, cells) = (cells.len() as u64, &mut cells[..]);
        for (prime, [wait, wait_of_square]) in stored.iter().zip(waits) {
            let (p, inverse) = (prime.index.number(), prime.inverse);
            while *wait_of_square < len {
                saved.push((*wait_of_square as usize, cells[*wait_of_square as usize]));
                *wait_of_square += p * p;
            }
            let mut place = *wait as usize;
            while let Some(cell) = cells.get_mut(place) {
                *cell = Cell {
                    rest: Word::of(cell.rest.get().wrapping_mul(inverse)),
                    value: rule.times(cell.value, p, 1),
                };
                place += p as usize;
            }
            (*wait, *wait_of_square) = (place as u64 - len, *wait_of_square - len);
            while let Some((place, Cell { rest, value })) = saved.pop() {
                let (mut rest, mut exponent) =
                    (rest.get().wrapping_mul(inverse.wrapping_mul(inverse)), 2);
                while rest.wrapping_mul(inverse) <= prime.most_quotient {
                    (rest, exponent) = (rest.wrapping_mul(inverse), exponent + 1);
                }
                cells[place] = Cell { rest: Word::of(rest), value: rule.times(value, p, exponent) };
            }
        }
    }

    fn divide_by_large(&mut self, block: usize) {
        for &Hit { place, p } in &self.hits[block] {
            let (cell, p) = (&mut self.cells[place as usize], u64::from(p));
            let (mut rest, mut exponent) = (cell.rest.get() / p, 1);
            while rest.is_multiple_of(p) {
                (rest, exponent) = (rest / p, exponent + 1);
            }
            *cell = Cell { rest: Word::of(rest), value: self.rule.times(cell.value, p, exponent) };
        }
    }

    /// Gives each value what is left of its number, and moves it to `values`.
    fn finish(&mut self, slab: &Slab) {
        let Self { rule, cells, values, .. } = self;
        if slab.plan.depth < slab.span.high.isqrt() {
            let composite_from = (slab.plan.depth + 1).pow(2);
            for cell in cells.iter_mut().filter(|cell| cell.rest.get() >= composite_from) {
                let factors =
                    factor::factorize(std::mem::replace(&mut cell.rest, Word::of(1)).get());
                cell.value =
                    factors.iter().fold(cell.value, |value, &(p, e)| rule.times(value, p, e));
            }
        }
        let with_rest = |&Cell { rest, value }: &Cell<R::Word, _>| {
            let rest = rest.get();
            select_unpredictable(rest > 1, rule.times(value, rest, 1), value)
        };
        values.extend(cells.iter().map(with_rest));
    }
}
