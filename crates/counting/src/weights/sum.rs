//! The weight f(n) = n, which sums. Its values wrap modulo 2^128, and the sum at 2^64 has 122 bits.

use super::count::{PERIOD, ROUGH_IN_PERIOD, is_rough, tabled_phi};
use super::ranks::{block_of, find_ranks};
use super::segment::{self, BYTE_WIDTH, Level, MOST_SEGMENT_BYTES, Segment};
use crate::cpu::{Cpu, RESIDUES};
use crate::parameters::Parameters;
use crate::phi0::TABLED_LEVELS;
use crate::pi_table::PiTable;
use crate::sweep::{Partial, Tally};
use crate::tuning::BATCH;
use crate::weight::{EasyKernel, HardKernel, Periodic, Weight};
use std::num::Wrapping;

type Value = Wrapping<u128>;

#[inline(always)]
fn value(n: u64) -> Value {
    Wrapping(n.into())
}

/// `n` times a small signed factor.
#[inline(always)]
fn signed(n: u64, factor: i64) -> Value {
    Wrapping((i128::from(n) * i128::from(factor)) as u128)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sum;

impl Weight for Sum {
    type Value = Value;
    type Periodic = Tabled;
    type Easy = Lookups;
    type Hard<C: Cpu> = Sieve<C>;

    #[inline(always)]
    fn zero(self) -> Value {
        Wrapping(0)
    }

    #[inline(always)]
    fn add_each(self, total: &mut Value, base: u64, offsets: &[impl Copy + Into<u64>]) {
        let of_offsets: u64 = offsets.iter().map(|&offset| offset.into()).sum();
        *total += value(base) * value(offsets.len() as u64) + value(of_offsets);
    }

    #[inline(always)]
    fn add_multiple(self, total: &mut Value, n: u64, other: &Value) {
        *total += value(n) * other;
    }

    #[inline(always)]
    fn totals_stride_bits(self) -> u32 {
        5
    }

    fn hard_segment_numbers(self, parameters: &Parameters) -> u64 {
        segment::segment_numbers(parameters)
    }
}

/// For each v below the period, at (v + 1)/2, the sum of the numbers up to v that have no tabled prime.
static ROUGH_SUMS: [u32; PERIOD as usize / 2 + 1] = {
    let (mut sums, mut half) = ([0; PERIOD as usize / 2 + 1], 1);
    while half < sums.len() {
        let n = 2 * half - 1;
        sums[half] = sums[half - 1] + if is_rough(n) { n as u32 } else { 0 };
        half += 1;
    }
    sums
};

/// The sum of Φ₀.
pub(crate) struct Tabled(Value);

impl Periodic<Sum> for Tabled {
    fn new(_: Sum, _: &Parameters) -> Self {
        Self(Wrapping(0))
    }

    #[inline(always)]
    fn levels(&self) -> usize {
        TABLED_LEVELS
    }

    #[inline(always)]
    fn add(&mut self, sign: i64, divisor: u64, v: u128) {
        let v = u64::try_from(v).expect("sums end at 2^64");
        let (periods, rest) = (v / PERIOD, v % PERIOD);
        // In whole periods, the numbers pair up round the middle.
        let start = value(periods * PERIOD);
        let whole = start * value(periods * (ROUGH_IN_PERIOD / 2));
        let last =
            start * value(tabled_phi(rest)) + value(ROUGH_SUMS[rest.div_ceil(2) as usize].into());
        self.0 += signed(divisor, sign) * (whole + last);
    }

    fn total(self) -> Value {
        self.0
    }
}

/// The leaves of one segment of E.
#[derive(Default)]
pub(crate) struct Lookups {
    /// The sum of the segment's first primes, for each number of them. They are below 2^32.
    totals: Vec<u64>,
    sum: Value,
    factor: Value,
}

impl EasyKernel<Sum> for Lookups {
    fn new(_: Sum) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn start(&mut self, counts: &PiTable) {
        (self.sum, self.factor) = Default::default();
        let mut total = 0;
        self.totals.clear();
        self.totals.push(total);
        counts.for_each_prime(|p| {
            total += p;
            self.totals.push(total);
        });
    }

    #[inline(always)]
    fn add(
        &mut self,
        counts: &PiTable,
        odd_numbers: &mut [u32],
        primes: &[u32],
        divisor: u64,
        times: i64,
    ) {
        let mut sum = Wrapping(0);
        for (&odd_numbers, &r) in odd_numbers.iter().zip(primes) {
            sum += value(self.totals[counts.rank(odd_numbers)]) * value(r.into());
        }
        let factor = signed(divisor, times);
        self.sum += factor * sum;
        self.factor += factor * value(primes.iter().map(|&r| u64::from(r)).sum());
    }

    fn finish(&mut self, _: &PiTable) -> Partial<Value> {
        let found = value(self.totals[self.totals.len() - 1]);
        Partial { sum: self.sum, tallies: vec![Tally { found, factor: self.factor }] }
    }
}

/// The *moments* of some survivors are their count, and the sum of their offsets from the segment's
/// start. One word holds both, so they add up together:
///
/// ```text
/// bit 63 ……… 40 39 ……………………… 0
///       count     sum of the offsets
/// ```
const COUNT_SHIFT: u32 = 40;
const _: () = {
    let bytes = MOST_SEGMENT_BYTES as u64;
    assert!(8 * bytes * (BYTE_WIDTH * bytes / 2) < 1 << COUNT_SHIFT, "the offsets fit");
};

/// The count and the sum of the offsets.
#[inline(always)]
fn unpack(moments: u64) -> (u64, u64) {
    (moments >> COUNT_SHIFT, moments % (1 << COUNT_SHIFT))
}

/// The moments of each of the `words` of the block at `place`.
#[inline(always)]
fn moments<C: Cpu>(cpu: C, words: C::Vector, place: usize) -> C::Vector {
    const WORD_WIDTH: u64 = 8 * BYTE_WIDTH;
    let block_start = cpu.splat(WORD_WIDTH * (C::LANES * place) as u64);
    let starts = cpu.plus(block_start, cpu.vector(|lane| WORD_WIDTH * lane as u64));
    let counts = cpu.ones(words);
    let offsets = cpu.plus(cpu.offsets(words), cpu.times(counts, starts));
    cpu.plus(cpu.shifted(counts, cpu.splat(COUNT_SHIFT.into())), offsets)
}

/// D's sieve. As for a count, a leaf is the stored vector of the blocks before its own, plus the
/// first bits of that block.
pub(crate) struct Sieve<C: Cpu> {
    cpu: C,
    segment: Segment,
    /// The sum of the offsets of all the segment's survivors.
    offsets: u64,
    /// For each block, the moments of those before it. It is right up to the block `counted`.
    before: Vec<C::Vector>,
    counted: usize,
    ranks: [u32; BATCH],
    sum: Value,
}

impl<C: Cpu> Sieve<C> {
    /// Makes `before` right up to the block `furthest`.
    #[inline(always)]
    fn count_up_to(&mut self, furthest: usize) {
        let (cpu, blocks) = (self.cpu, C::blocks(self.segment.padded()));
        if self.counted < furthest {
            let mut total = self.before[self.counted];
            let pairs =
                blocks[self.counted..furthest].iter().zip(&mut self.before[self.counted + 1..]);
            for (place, (block, after)) in (self.counted..).zip(pairs) {
                total = cpu.plus(total, moments(cpu, cpu.words(block), place));
                *after = total;
            }
            self.counted = furthest;
        }
    }

    /// Finds `offsets` afresh, after a mask has been laid.
    #[inline(never)]
    fn count_all(&mut self) {
        let last = self.before.len() - 1;
        self.counted = 0;
        self.cpu.run(
            #[inline(always)]
            || self.count_up_to(last),
        );
        self.offsets = unpack(self.cpu.across(self.before[last])).1;
    }
}

impl<C: Cpu> HardKernel<Sum, C> for Sieve<C> {
    type Level = Level<Value>;

    fn new(
        _: Sum,
        cpu: C,
        parameters: &Parameters,
        primes: &[u32],
        low: u64,
    ) -> (Self, Vec<Self::Level>) {
        let segment = Segment::new(parameters, primes);
        let before = vec![cpu.splat(0); C::blocks(segment.padded()).len()];
        let sieve =
            Self { cpu, segment, offsets: 0, before, counted: 0, ranks: [0; _], sum: Wrapping(0) };
        (sieve, Level::all(primes, low))
    }

    fn start(&mut self, low: u64) {
        self.segment.reset(self.cpu, low);
        self.count_all();
    }

    #[inline(always)]
    fn add(
        &mut self,
        Level { hits, tally }: &mut Self::Level,
        t: u64,
        multipliers: &[u32],
        sign: i64,
    ) {
        let (cpu, low) = (self.cpu, self.segment.low);
        let Some(&furthest) = find_ranks(t, low, multipliers, &mut self.ranks).first() else {
            return;
        };
        self.count_up_to(block_of::<C>(furthest));
        let blocks = C::blocks(self.segment.padded());
        let (before, mut counts, mut offsets) = (&self.before[..blocks.len()], 0, Wrapping(0));
        for (&rank, &m) in self.ranks.iter().zip(multipliers) {
            let place = block_of::<C>(rank);
            let own = moments(cpu, cpu.first_words(&blocks[place], rank), place);
            let (count, offset) = unpack(cpu.across(cpu.plus(before[place], own)));
            counts += count * u64::from(m);
            offsets += value(offset) * value(m.into());
        }
        let factor = signed(hits.p.into(), sign);
        let of_leaves = factor * value(multipliers.iter().map(|&m| u64::from(m)).sum());
        self.sum += factor * (value(low) * value(counts) + offsets) + of_leaves * tally.found;
        tally.factor += of_leaves;
    }

    #[inline(always)]
    fn remove(&mut self, Level { hits, tally }: &mut Self::Level, place: usize) {
        let survivors = self.segment.survivors;
        tally.found += value(self.segment.low) * value(survivors) + value(self.offsets);
        if self.segment.remove_by_mask(self.cpu, place) {
            return self.count_all();
        }
        // A survivor that is removed lies at its bit's first hit, plus some rounds.
        let (first_bytes, mut of_bits) = (hits.first_bytes, [0u16; 8]);
        let (mut round, mut rounds) = (0, 0);
        self.segment.remove_by_marks(
            hits,
            #[inline(always)]
            |were_set| {
                let bits = &BITS[usize::from(were_set)];
                of_bits = std::array::from_fn(|bit| of_bits[bit].wrapping_add(bits[bit]));
                rounds += round * u64::from(were_set.count_ones());
                round += 1;
            },
        );
        let first_hit =
            |bit: usize| u64::from(BYTE_WIDTH as u32 * first_bytes[bit] + RESIDUES[bit]);
        let first_hits: u64 = (0..8).map(|bit| u64::from(of_bits[bit]) * first_hit(bit)).sum();
        self.offsets -= first_hits + rounds * BYTE_WIDTH * u64::from(hits.p);
        self.counted = 0;
    }

    fn finish(self, levels: Vec<Self::Level>) -> Partial<Value> {
        Partial { sum: self.sum, tallies: Level::tallies(&levels) }
    }
}

/// The eight bits of each byte, apart.
static BITS: [[u16; 8]; 256] = {
    let (mut bits, mut place) = ([[0; 8]; 256], 0);
    while place < 8 * bits.len() {
        bits[place / 8][place % 8] = ((place / 8) >> (place % 8)) as u16 & 1;
        place += 1;
    }
    bits
};
