//! The multiples of huge primes that no small prime marks.
//!
//! The prime p, with the index i, has the odd multiples p·(2y + 1), with the indices i + y·p. If
//! the cofactor 2y + 1 has a small factor, that one marks the multiple. So a few periodic tables,
//! read at y, pick out the two multiples in seven that are worth a mark, 56 at a time.

use crate::plan::LEAST_HUGE;
use crate::tuning::{COFACTOR_PERIODS, HUGE_BATCH};
use oddindex::Index;
use strand::Simd;
use strand::huge::{HitList, LIST_ROOM, keep_below};
use support::hints::opaque;
use support::lanes::{NEAREST_F64_LIMIT, exact_f64, nearest_f64};

/// The multiples that one load from each table decides: a word, less a byte for the bits before
/// the first.
const WORD_HITS: u32 = 56;

const TABLES: usize = COFACTOR_PERIODS.len();

/// The bytes of a table that are set aside for one period. A period of P bytes holds eight periods
/// of P bits.
const PERIOD_ROOM: usize = 1 << 14;

/// The byte of a table that stands for y = 0. It leaves room for remainders of either sign.
const ORIGIN: u32 = PERIOD_ROOM as u32 / 2;

/// After that room, a table goes on for the most hits that a prime can have, and one word.
const TABLE_BYTES: usize = PERIOD_ROOM + ((1 << 32) / LEAST_HUGE / 8) as usize + 8;

const _: () = {
    // Each quotient's float is off by less than a half.
    assert!(Index::MAX.get() / LEAST_HUGE <= NEAREST_F64_LIMIT / 8);
    let mut table = 0;
    while table < TABLES {
        assert!(COFACTOR_PERIODS[table] / 2 + 1 < ORIGIN);
        table += 1;
    }
};

/// For each period, a bit for each y that is set if 2y + 1 is coprime to it.
static COPRIME: [[u8; TABLE_BYTES]; TABLES] = {
    let mut tables = [[u8::MAX; _]; _];
    let mut table = 0;
    while table < TABLES {
        let (mut rest, mut q) = (COFACTOR_PERIODS[table] as usize, 3);
        while rest > 1 {
            if rest.is_multiple_of(q) {
                let mut bit = (8 * ORIGIN as usize + q / 2) % q;
                while bit < 8 * tables[table].len() {
                    tables[table][bit / 8] &= !(1 << (bit % 8));
                    bit += q;
                }
                rest /= q;
            }
            q += 2;
        }
        table += 1;
    }
    tables
};

/// What is known of each prime in a batch.
struct Batch {
    /// For each prime of the batch, its first odd multiple as a cell, and how many of its multiples
    /// fall in the table.
    first_cells: [u32; HUGE_BATCH],
    hits: [u32; HUGE_BATCH],
    /// Where that multiple's cofactor stands in each table: a byte, and a bit that is the same in
    /// all.
    bytes: [[u32; HUGE_BATCH]; TABLES],
    bits: [u32; HUGE_BATCH],
    /// A bit for each of its next `WORD_HITS` hits that is worth a mark.
    words: [u64; HUGE_BATCH],
}

/// Finds multiples among the `cells`, which are the indices from `start` on, counted from 0.
pub(super) struct Multiples {
    simd: Simd,
    start: Index,
    cells: u32,
    batch: Batch,
    slots: [u32; LIST_ROOM + 8],
}

/// The y of the first odd multiple of `p` from the index `start` on, and its distance from there.
#[inline(always)]
fn first_multiple(start: u64, p: u32, reciprocal: f64) -> (u64, u32) {
    // The y nearest to start/p − 1/2 is that of the first from `start` on, or of the one before.
    let (p, i) = (u64::from(p), u64::from((p - 3) / 2));
    let y = nearest_f64(start as f64 * reciprocal - 0.5);
    let ahead = y.wrapping_mul(p).wrapping_add(i).wrapping_sub(start);
    let is_behind = ahead >> 63;
    (y + is_behind, ahead.wrapping_add(p & is_behind.wrapping_neg()) as u32)
}

impl Multiples {
    pub fn new(simd: Simd, start: Index, cells: u32) -> Self {
        let batch = Batch {
            first_cells: [0; _],
            hits: [0; _],
            bytes: [[0; _]; _],
            bits: [0; _],
            words: [0; _],
        };
        Self { simd, start, cells, batch, slots: [0; _] }
    }

    /// Hands `take` the cells of the multiples whose cofactors are coprime to `COFACTOR_PERIODS`,
    /// in no order. The `primes` ascend from `LEAST_HUGE` or above.
    pub fn find(&mut self, primes: &[u32], take: &mut dyn FnMut(&[u32])) {
        let Self { simd, start, cells, ref mut batch, ref mut slots } = *self;
        let mut hitting = [0; HUGE_BATCH];
        simd.run(
            #[inline(always)]
            || {
                let mut list = HitList::new(slots);
                for mut primes in primes.chunks(HUGE_BATCH) {
                    assert!(u64::from(primes[0]) >= LEAST_HUGE);
                    let most_hits = cells.div_ceil(primes[0]);
                    if primes[0] / 3 * 2 > cells {
                        // Many miss every cell, and it costs less to drop them first.
                        let firsts = batch.only_first_cells(start, primes);
                        primes = keep_below(simd, firsts, cells + cells % 2, primes, &mut hitting);
                    }
                    batch.fill(start, cells, primes);
                    batch.list(primes, most_hits, &mut list, take);
                }
                take(list.take());
            },
        );
    }
}

impl Batch {
    #[inline(always)]
    fn only_first_cells(&mut self, start: Index, primes: &[u32]) -> &[u32] {
        for (first_cell, &p) in self.first_cells.iter_mut().zip(primes) {
            *first_cell = first_multiple(start.get(), p, exact_f64(p.into()).recip()).1;
        }
        &self.first_cells[..primes.len()]
    }

    #[inline(always)]
    fn fill(&mut self, start: Index, cells: u32, primes: &[u32]) {
        for (place, &p) in primes[..primes.len().min(HUGE_BATCH)].iter().enumerate() {
            let reciprocal = exact_f64(p.into()).recip();
            let (y, first_cell) = first_multiple(start.get(), p, reciprocal);
            // ⌈(cells − first_cell)/p⌉. The half keeps the quotient clear of whole numbers.
            let left = f64::from(cells) - 0.5 - exact_f64(first_cell.into());
            self.hits[place] = nearest_f64(left * reciprocal + 0.5) as u32;
            (self.first_cells[place], self.bits[place]) = (first_cell, y as u32 % 8);
            for (bytes, period) in self.bytes.iter_mut().zip(COFACTOR_PERIODS) {
                let periods = nearest_f64(exact_f64(y / 8) * f64::from(period).recip()) as u32;
                let remainder = ((y / 8) as u32).wrapping_sub(periods.wrapping_mul(period));
                bytes[place] = remainder.wrapping_add(ORIGIN);
            }
        }
    }

    /// Each prime takes as many steps as one with `most_hits` does, so the branches predict well.
    #[inline(always)]
    fn list(
        &mut self,
        primes: &[u32],
        most_hits: u32,
        list: &mut HitList<'_>,
        take: &mut dyn FnMut(&[u32]),
    ) {
        for passed in (0..most_hits).step_by(WORD_HITS as usize) {
            self.next_words(primes.len(), passed);
            let words = self.words.iter().zip(&self.first_cells).zip(primes);
            match (most_hits - passed).min(WORD_HITS).div_ceil(8) {
                // Most primes need only one byte, and a constant saves them a loop.
                1 => push_all(words, 1, list, take),
                bytes => push_all(words, bytes, list, take),
            }
            for (first_cell, &p) in self.first_cells.iter_mut().zip(primes) {
                *first_cell = first_cell.wrapping_add(p.wrapping_mul(WORD_HITS));
            }
        }
    }

    /// Sets the `words` of the first `len` primes for their hits after the first `passed`.
    #[inline(always)]
    fn next_words(&mut self, len: usize, passed: u32) {
        let tables =
            COPRIME.each_ref().map(|table| &table[passed as usize / 8..][..PERIOD_ROOM + 8]);
        for (place, word) in self.words[..len].iter_mut().enumerate() {
            let coprime =
                tables.iter().zip(&self.bytes).fold(u64::MAX, |coprime, (table, bytes)| {
                    let bytes = table[bytes[place] as usize % PERIOD_ROOM..].first_chunk();
                    coprime & u64::from_le_bytes(*bytes.expect("eight spare bytes"))
                });
            // Opaque, or the compiler gathers the loads in vectors, which takes longer.
            *word = opaque(coprime);
        }
        for ((word, &bit), &hits) in self.words[..len].iter_mut().zip(&self.bits).zip(&self.hits) {
            *word = *word >> bit & ((1 << hits.saturating_sub(passed).min(WORD_HITS)) - 1);
        }
    }
}

/// Lists the cells of each ((word, first cell), prime).
#[inline(always)]
fn push_all<'a>(
    words: impl Iterator<Item = ((&'a u64, &'a u32), &'a u32)>,
    bytes: u32,
    list: &mut HitList<'_>,
    take: &mut dyn FnMut(&[u32]),
) {
    for ((&word, &first_cell), &p) in words {
        list.push(word, bytes, first_cell, p);
        if list.is_full() {
            take(list.take());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::{Magnitude, check, gcd, primes_from};

    #[test]
    fn the_cells_are_those_that_oddindex_gives() {
        fn property(low: Magnitude<32>, start: Magnitude<63>, cells: Magnitude<32>, nudge: u8) {
            let primes = primes_from(low.0.clamp(LEAST_HUGE, (1 << 32) - 2_000), 37);
            // Start and end on or beside a multiple, where rounding matters most.
            let (p, nudge) = (u64::from(primes[0]), u64::from(nudge));
            let start = (start.0.max(1 << 33) / p - 1) * p + p / 2 - 2 + nudge % 3;
            let cells = if nudge >= 128 { cells.0 } else { cells.0 / p * p + nudge / 3 % 4 };
            let (start, cells) = (Index::new(start).unwrap(), cells.clamp(1, u32::MAX.into()));
            let product: u64 = COFACTOR_PERIODS.map(u64::from).iter().product();
            let cells_of = |p: u64| {
                let first = start.distance_to_multiple(Index::at_least(p));
                let cofactor = move |cell: u64| 2 * ((start.get() + cell - (p - 3) / 2) / p) + 1;
                let multiples = (0..).map(move |j| first + j * p).take_while(|&cell| cell < cells);
                multiples.filter(move |&cell| gcd(cofactor(cell), product) == 1)
            };
            let mut expected: Vec<u64> = primes.iter().flat_map(|&p| cells_of(p.into())).collect();
            expected.sort_unstable();
            for simd in Simd::supported() {
                let mut found: Vec<u64> = Vec::new();
                Multiples::new(simd, start, cells as u32)
                    .find(&primes, &mut |cells| found.extend(cells.iter().map(|&c| u64::from(c))));
                found.sort_unstable();
                assert!(found == expected, "{simd:?}");
            }
        }
        check(1_000, property as fn(_, _, _, _));
    }
}
