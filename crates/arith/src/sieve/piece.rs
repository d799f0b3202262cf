//! Sieving one piece for one rule.
//!
//! ```text
//! each number 2^e·m of the piece, with an odd m, gets a cell with rest = m and value = f(2^e)
//! for each odd prime p up to the depth:
//!     for each multiple of p in the piece:
//!         divide rest by p as often as it goes, say k times, and let value gain p^k
//! for each cell whose rest is above 1:
//!     rest is prime, and value gains it
//! ```

use super::rules::{Rule, Word};
use super::slab::{Hit, Slab, Stored};
use std::hint::select_unpredictable;
use support::span::Span;

#[derive(Clone, Copy, Debug, Default)]
struct Cell<Word, Value> {
    rest: Word,
    value: Value,
}

/// One thread's cells.
#[derive(Default)]
pub(crate) struct Sieve<R: Rule> {
    cells: Vec<Cell<R::Word, R::Value>>,
}

impl<R: Rule> Sieve<R> {
    /// The value of `rule` at each number of the piece at `place`, in order.
    #[inline]
    pub fn piece(
        &mut self,
        rule: &mut R,
        slab: &Slab,
        place: usize,
    ) -> impl Iterator<Item = R::Value> {
        let piece = slab.piece(place);
        self.divide_by_two(rule, piece);
        for prime in slab.stored_for(piece) {
            self.divide_by_stored(rule, prime, prime.first_multiple(piece.low));
        }
        slab.hits(place).for_each(|hit| self.divide_by_large(rule, hit));
        if slab.plan.depth < piece.high.isqrt() {
            self.factor_from(rule, (slab.plan.depth + 1).pow(2));
        }
        self.cells.iter().map(|&Cell { rest, value }| {
            select_unpredictable(rest.get() > 1, rule.times(value, rest.get(), 1), value)
        })
    }

    /// Starts the cells. The numbers with the same power of 2 have consecutive odd parts.
    fn divide_by_two(&mut self, rule: &mut R, piece: Span) {
        self.cells.resize(piece.width() as usize, Cell::default());
        for twos in 0..=piece.high.ilog2() {
            let first = piece.low.div_ceil(1 << twos) | 1;
            if first > piece.high >> twos {
                continue;
            }
            let (mut rest, mut place) = (first, ((first << twos) - piece.low) as usize);
            let step = 2usize.saturating_pow(twos + 1).min(self.cells.len());
            while let Some(cell) = self.cells.get_mut(place) {
                let one = R::at_one(place);
                let value = if twos == 0 { one } else { rule.times(one, 2, twos) };
                *cell = Cell { rest: Word::of(rest), value };
                (rest, place) = (rest.wrapping_add(2), place + step);
            }
        }
    }

    #[inline(always)]
    fn divide_by_stored(&mut self, rule: &mut R, prime: &Stored, mut place: usize) {
        let (p, &Stored { inverse, most_quotient, .. }) = (prime.index.number(), prime);
        let cells = &mut self.cells[..];
        while let Some(cell) = cells.get_mut(place) {
            let mut rest = cell.rest.get().wrapping_mul(inverse);
            // Each rule is far shorter where it knows the exponent to be 1.
            if rest.wrapping_mul(inverse) > most_quotient {
                cell.value = rule.times(cell.value, p, 1);
            } else {
                let mut exponent = 1;
                while rest.wrapping_mul(inverse) <= most_quotient {
                    (rest, exponent) = (rest.wrapping_mul(inverse), exponent + 1);
                }
                cell.value = rule.times(cell.value, p, exponent);
            }
            cell.rest = Word::of(rest);
            place += p as usize;
        }
    }

    #[inline(always)]
    fn divide_by_large(&mut self, rule: &mut R, Hit { place, p }: Hit) {
        let (cell, p) = (&mut self.cells[place as usize], u64::from(p));
        let (mut rest, mut exponent) = (cell.rest.get() / p, 1);
        while rest.is_multiple_of(p) {
            (rest, exponent) = (rest / p, exponent + 1);
        }
        *cell = Cell { rest: Word::of(rest), value: rule.times(cell.value, p, exponent) };
    }

    /// Factors what is left of each number, where that is at least `least_composite`.
    fn factor_from(&mut self, rule: &mut R, least_composite: u64) {
        for cell in self.cells.iter_mut().filter(|cell| cell.rest.get() >= least_composite) {
            let factors = factor::factorize(std::mem::replace(&mut cell.rest, Word::of(1)).get());
            cell.value = factors.iter().fold(cell.value, |value, &(p, e)| rule.times(value, p, e));
        }
    }
}
