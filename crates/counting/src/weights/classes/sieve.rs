//! D by class, with the segment turned sideways.
//!
//! The wheel's period M is a multiple of the modulus. A *block* has one word for each spoke, and a
//! word has a bit for each of 64 rows:
//!
//! ```text
//!              spoke 1    spoke 5    spoke 7    spoke 11        M = 12
//! bit 0           1          5          7          11
//! bit 1          13         17         19          23
//! …
//! bit 63        757        761        763         767
//! ```
//!
//! So each lane of a vector keeps to one class, and lanes are never added together. A leaf adds the
//! counts of all the spokes to the totals for the class of p·m, and the classes are multiplied only
//! at the end of the stretch.

use super::group::{Classes, Counts, Group};
use super::spokes::{spoke_count, spokes};
use crate::cpu::{Cpu, unrolled};
use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::sweep::{Partial, Tally};
use crate::tuning::BATCH;
use crate::weight::HardKernel;
use crate::weights::ranks::offset;
use diophantine::Normalizer;

/// The fastest period for vectors of that many `lanes`. A longer one has fewer bits to sieve, and
/// more vectors for each leaf to add.
pub(super) fn best_period(group: &Group, lanes: usize) -> u64 {
    /// Sieving costs as much as the leaves do at about this period.
    const BALANCE: f64 = 48.0;
    let cost = |&period: &u64| {
        // One vector takes as long to sieve as two, which take turns.
        let vectors = spoke_count(group, period).div_ceil(lanes as u64).max(2);
        (1e6 * vectors as f64 * (1.0 + BALANCE / period as f64)) as u64
    };
    let periods = [1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 24, 30].map(|factor| factor * group.modulus);
    periods
        .into_iter()
        .filter(|period| period.is_multiple_of(2))
        .min_by_key(cost)
        .expect("some are even")
}

/// Where one prime hits the next block.
pub(crate) struct Hits<C: Cpu> {
    p: u64,
    /// A bit at each multiple of p below 64; none if p divides the period.
    pattern: u64,
    /// The first row that it hits on each spoke, which is below p.
    rows: Box<[C::Vector]>,
    /// How many survivors it has left on each spoke, in the blocks so far. The next level's leaves
    /// count these.
    left: Box<[C::Vector]>,
}

pub(crate) struct Level<'a, C: Cpu> {
    hits: Hits<C>,
    factor: Counts<'a>,
}

pub(crate) struct Sieve<'a, C: Cpu> {
    group: &'a Group,
    period: u64,
    spokes: Vec<u64>,
    /// The spokes in vectors, and a block before any sieving. The lanes that are left over hold 0.
    spoke_vectors: Box<[C::Vector]>,
    unsieved: Box<[C::Vector]>,
    segment: Segment<C>,
    first_primes: Vec<Hits<C>>,
    low: u64,
    /// The sum of the leaves' counts of each spoke, for each class and the void one. Then come as
    /// many again, for the leaves that are subtracted.
    totals: Vec<C::Vector>,
    /// For each leaf of a batch, its block and its *cut*. The upper half of a cut plus a spoke is the
    /// shift that drops the bits beyond the position: the later rows, and on the spokes beyond the
    /// position's own, its row too.
    blocks: [u32; BATCH],
    cuts: [u64; BATCH],
}

struct Segment<C: Cpu> {
    cpu: C,
    /// For each vector of each block, its survivors, and the counts of those in the stretch's earlier
    /// blocks.
    cells: Vec<[C::Vector; 2]>,
}

impl<C: Cpu> Segment<C> {
    /// Removes the multiples of a prime, counts what is left, and moves its `hits` on.
    #[inline(always)]
    fn remove(&mut self, hits: &mut Hits<C>) {
        let mut done = 0;
        while done < hits.rows.len() {
            done += match hits.rows.len() - done {
                1 => self.remove_from::<1>(done, hits),
                2 | 4 => self.remove_from::<2>(done, hits),
                _ => self.remove_from::<3>(done, hits),
            };
        }
    }

    /// Does that for the `N` vectors of each block from the `first` on, and returns `N`. A vector's
    /// row waits for its row in the block before, so several vectors take turns.
    #[inline(always)]
    fn remove_from<const N: usize>(&mut self, first: usize, hits: &mut Hits<C>) -> usize {
        let (cpu, vectors) = (self.cpu, hits.rows.len());
        let (pattern, p) = (cpu.splat(hits.pattern), cpu.splat(hits.p));
        let back_64 =
            cpu.splat(if hits.p > 64 { hits.p - 64 } else { (hits.p - 64 % hits.p) % hits.p });
        let [mut rows, mut counts] = [[cpu.splat(0); N]; 2];
        counts.copy_from_slice(&hits.left[first..][..N]);
        rows.copy_from_slice(&hits.rows[first..][..N]);
        for block in self.cells.chunks_exact_mut(vectors) {
            for (i, cell) in block[first..][..N].iter_mut().enumerate() {
                let words = cpu.without(cell[0], cpu.shifted(pattern, rows[i]));
                *cell = [words, counts[i]];
                counts[i] = cpu.plus(counts[i], cpu.ones(words));
                rows[i] = cpu.plus_modulo(rows[i], back_64, p);
            }
        }
        hits.rows[first..][..N].copy_from_slice(&rows);
        hits.left[first..][..N].copy_from_slice(&counts);
        N
    }
}

impl<'a, C: Cpu> Sieve<'a, C> {
    /// The vectors that have `word(spoke)` in the lane of each spoke.
    fn for_spokes(&self, word: impl Fn(u64) -> u64) -> Box<[C::Vector]> {
        let vector = |spokes: &[u64]| {
            self.segment.cpu.vector(|lane| spokes.get(lane).map_or(0, |&spoke| word(spoke)))
        };
        self.spokes.chunks(C::LANES).map(vector).collect()
    }

    /// The hits of `p` in the block at `low`; `None` if it divides the period.
    fn hits(&self, p: u64, low: u64) -> Option<Hits<C>> {
        let (unit_row, start) = (Normalizer::new(self.period, p).ok()?.solve(1).row, low % p);
        let pattern = (0..64).step_by(p as usize).fold(0, |pattern, bit| pattern | 1 << bit);
        let rows = self.for_spokes(|spoke| (start + spoke) * unit_row % p);
        Some(Hits { p, pattern, rows, left: self.for_spokes(|_| 0) })
    }

    /// Adds `sign`·f(`n`) times the counts that `vectors` has for the spokes to `total`.
    fn add_by_class(&self, total: &mut Counts<'a>, n: u64, vectors: &[C::Vector], sign: i64) {
        let class_of = self.group.times(n);
        for (spokes, &vector) in self.spokes.chunks(C::LANES).zip(vectors) {
            for (lane, &spoke) in spokes.iter().enumerate() {
                total.add_to(
                    class_of(spoke),
                    self.segment.cpu.lane(vector, lane).wrapping_mul(sign as u64),
                );
            }
        }
    }
}

impl<'a, C: Cpu> HardKernel<Classes<'a>, C> for Sieve<'a, C> {
    type Level = Level<'a, C>;

    fn new(
        Classes(group): Classes<'a>,
        cpu: C,
        parameters: &Parameters,
        primes: &[u32],
        low: u64,
    ) -> (Self, Vec<Self::Level>) {
        let (period, zero) = (best_period(group, C::LANES), cpu.splat(0));
        let (spokes, blocks) =
            (spokes(group, period), parameters.hard_segment_numbers.div_ceil(64 * period));
        let vectors = spokes.len().div_ceil(C::LANES);
        let mut sieve = Self {
            group,
            period,
            spokes,
            spoke_vectors: Box::default(),
            unsieved: Box::default(),
            segment: Segment { cpu, cells: vec![[zero; 2]; blocks as usize * vectors] },
            first_primes: Vec::new(),
            low,
            totals: vec![zero; 2 * (group.len() + 1) * vectors],
            blocks: [0; _],
            cuts: [0; _],
        };
        sieve.spoke_vectors = sieve.for_spokes(|spoke| spoke);
        sieve.unsieved = sieve.for_spokes(|_| u64::MAX);
        sieve.first_primes = FIRST_PRIMES.iter().filter_map(|&p| sieve.hits(p, low)).collect();
        let zeros = || vec![zero; vectors].into_boxed_slice();
        let level = |p: u64| Level {
            hits: sieve.hits(p, low).unwrap_or_else(|| Hits {
                p,
                pattern: 0,
                rows: zeros(),
                left: zeros(),
            }),
            factor: Counts::zero(group),
        };
        let levels = primes.iter().map(|&p| level(p.into())).collect();
        (sieve, levels)
    }

    fn start(&mut self, low: u64) {
        let Self { segment, unsieved, first_primes, .. } = self;
        segment.cpu.run(
            #[inline(always)]
            || {
                for (cell, &words) in segment.cells.iter_mut().zip(unsieved.iter().cycle()) {
                    cell[0] = words;
                }
                // No period has all of the first primes, so this counts the survivors too.
                for hits in first_primes {
                    segment.remove(hits);
                }
            },
        );
        self.low = low;
    }

    #[inline(always)]
    fn add(&mut self, level: &mut Self::Level, t: u64, multipliers: &[u32], sign: i64) {
        let (cpu, period) = (self.segment.cpu, self.period);
        // An offset is below 2^24 and the period below 2^16, so this reciprocal divides exactly.
        let reciprocal = (1 << 40) / period + 1;
        for ((block, cut), &m) in self.blocks.iter_mut().zip(&mut self.cuts).zip(multipliers) {
            let offset = u64::from(offset(t, self.low, m));
            let row = (offset * reciprocal) >> 40;
            *block = (row / 64) as u32;
            *cut = ((64 - row % 64) << 32) - (offset - row * period + 1);
        }
        let (class_of, half) = (self.group.times(level.hits.p), self.totals.len() / 2);
        let totals = &mut self.totals[if sign < 0 { half } else { 0 }..];
        let (cells, factor) = (&self.segment.cells[..], level.factor.as_mut());
        unrolled(
            self.spoke_vectors.len(),
            #[inline(always)]
            |vectors| {
                let spokes = &self.spoke_vectors[..vectors];
                for ((&block, &cut), &m) in self.blocks.iter().zip(&self.cuts).zip(multipliers) {
                    let (class, cut) = (class_of(m.into()), cpu.splat(cut));
                    factor[class] = factor[class].wrapping_add(sign as u64);
                    let block =
                        &cells[block as usize * vectors..block as usize * vectors + vectors];
                    let total = &mut totals[class * vectors..class * vectors + vectors];
                    for vector in 0..vectors {
                        let [words, before] = block[vector];
                        let places = cpu.upper_half(cpu.plus(cut, spokes[vector]));
                        let counts = cpu.plus(before, cpu.ones(cpu.shifted(words, places)));
                        total[vector] = cpu.plus(total[vector], counts);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn remove(&mut self, level: &mut Self::Level, _: usize) {
        self.segment.remove(&mut level.hits);
    }

    fn finish(self, levels: Vec<Self::Level>) -> Partial<Counts<'a>> {
        let mut sum = Counts::zero(self.group);
        for (totals, sign) in self.totals.chunks(self.totals.len() / 2).zip([1, -1]) {
            for (&residue, total) in
                self.group.residues.iter().zip(totals.chunks(self.spoke_vectors.len()))
            {
                self.add_by_class(&mut sum, residue.into(), total, sign);
            }
        }
        let mut left = self.first_primes.last().expect("no period has them all").left.clone();
        let tally = |level: Self::Level| {
            let mut found = Counts::zero(self.group);
            self.add_by_class(&mut found, 1, &std::mem::replace(&mut left, level.hits.left), 1);
            Tally { found, factor: level.factor }
        };
        Partial { sum, tallies: levels.into_iter().map(tally).collect() }
    }
}
