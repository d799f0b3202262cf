//! The weight f(n) = 1, which counts. Its values wrap modulo 2^64.

use super::ranks::Ranks;
use super::segment::{self, Level, Segment};
use crate::cpu::Cpu;
use crate::parameters::Parameters;
use crate::phi0::TABLED_LEVELS;
use crate::pi_table::{Entry, PiTable};
use crate::sweep::{Partial, Tally};
use crate::weight::{EasyKernel, HardKernel, Periodic, Weight};
use std::num::Wrapping;

type Value = Wrapping<u64>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Count;

impl Weight for Count {
    type Value = Value;
    type Periodic = Tabled;
    type Easy = Lookups;
    type Hard<C: Cpu> = Sieve<C>;

    #[inline(always)]
    fn zero(self) -> Value {
        Wrapping(0)
    }

    #[inline(always)]
    fn add_each(self, total: &mut Value, _: u64, offsets: &[impl Copy + Into<u64>]) {
        *total += offsets.len() as u64;
    }

    #[inline(always)]
    fn add_multiple(self, total: &mut Value, _: u64, value: &Value) {
        *total += value;
    }

    /// Adding any number of primes takes no time, so no total is stored.
    #[inline(always)]
    fn totals_stride_bits(self) -> u32 {
        31
    }

    fn hard_segment_numbers(self, parameters: &Parameters) -> u64 {
        segment::segment_numbers(parameters)
    }
}

/// The product of the tabled primes.
pub(super) const PERIOD: u64 = 30_030;

/// Whether the odd number `n` has none of the tabled primes as a factor.
pub(super) const fn is_rough(n: usize) -> bool {
    !(n.is_multiple_of(3)
        || n.is_multiple_of(5)
        || n.is_multiple_of(7)
        || n.is_multiple_of(11)
        || n.is_multiple_of(13))
}

/// φ(v, 6) for each v below the period, at (v + 1)/2, since even numbers add nothing.
static PHI_6: [u16; PERIOD as usize / 2 + 1] = {
    let (mut counts, mut half) = ([0; PERIOD as usize / 2 + 1], 1);
    while half < counts.len() {
        counts[half] = counts[half - 1] + is_rough(2 * half - 1) as u16;
        half += 1;
    }
    counts
};

/// φ(period, 6).
pub(super) const ROUGH_IN_PERIOD: u64 = PHI_6[PERIOD as usize / 2] as u64;

/// φ(`v`, [`TABLED_LEVELS`]).
#[inline(always)]
pub(crate) fn tabled_phi(v: u64) -> u64 {
    v / PERIOD * ROUGH_IN_PERIOD + u64::from(PHI_6[(v % PERIOD).div_ceil(2) as usize])
}

/// The sum of Φ₀.
pub(crate) struct Tabled(Value);

impl Periodic<Count> for Tabled {
    fn new(_: Count, _: &Parameters) -> Self {
        Self(Wrapping(0))
    }

    #[inline(always)]
    fn levels(&self) -> usize {
        TABLED_LEVELS
    }

    #[inline(always)]
    fn add(&mut self, sign: i64, _: u64, v: u128) {
        let phi = u64::try_from(v).map(tabled_phi).unwrap_or_else(|_| {
            let (periods, rest) = (v / u128::from(PERIOD), v % u128::from(PERIOD));
            (periods as u64).wrapping_mul(ROUGH_IN_PERIOD).wrapping_add(tabled_phi(rest as u64))
        });
        self.0 += phi.wrapping_mul(sign as u64);
    }

    fn total(self) -> Value {
        self.0
    }
}

/// The sum of one segment's leaves of E, and how many they are with their signs.
#[derive(Default)]
pub(crate) struct Lookups {
    sum: Value,
    leaves: Value,
}

impl EasyKernel<Count> for Lookups {
    fn new(_: Count) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn start(&mut self, _: &PiTable) {
        *self = Self::default();
    }

    #[inline(always)]
    fn add(&mut self, counts: &PiTable, odd_numbers: &mut [u32], _: &[u32], _: u64, times: i64) {
        let (entries, mut sum) = (counts.entries(), 0);
        // Only the loads are scalar. Each slot becomes the bits that lie beyond its position.
        let mut load = |slot: &mut u32| {
            let Entry { bits, through } = entries[*slot as usize / 32];
            sum += u64::from(through);
            *slot = bits >> (*slot % 32);
        };
        let (fours, rest) = odd_numbers.as_chunks_mut::<4>();
        fours.iter_mut().for_each(|four| four.iter_mut().for_each(&mut load));
        rest.iter_mut().for_each(load);
        sum -= u64::from(odd_numbers.iter().map(|beyond| beyond.count_ones()).sum::<u32>());
        self.sum += sum.wrapping_mul(times as u64);
        self.leaves += (odd_numbers.len() as i64 * times) as u64;
    }

    fn finish(&mut self, counts: &PiTable) -> Partial<Value> {
        let found = Wrapping(counts.entries().last().map_or(0, |entry| entry.through.into()));
        Partial { sum: self.sum, tallies: vec![Tally { found, factor: self.leaves }] }
    }
}

/// D's sieve.
pub(crate) struct Sieve<C: Cpu> {
    cpu: C,
    segment: Segment,
    ranks: Ranks<C>,
    sum: Value,
}

impl<C: Cpu> HardKernel<Count, C> for Sieve<C> {
    type Level = Level<Value>;

    fn new(
        _: Count,
        cpu: C,
        parameters: &Parameters,
        primes: &[u32],
        low: u64,
    ) -> (Self, Vec<Self::Level>) {
        let segment = Segment::new(parameters, primes);
        (
            Self { cpu, ranks: Ranks::new(&segment), segment, sum: Wrapping(0) },
            Level::all(primes, low),
        )
    }

    fn start(&mut self, low: u64) {
        self.segment.reset(self.cpu, low);
    }

    #[inline(always)]
    fn add(
        &mut self,
        Level { tally, .. }: &mut Self::Level,
        t: u64,
        multipliers: &[u32],
        sign: i64,
    ) {
        let survivors = self.ranks.sum(self.cpu, &self.segment, t, multipliers);
        let leaves = Wrapping((multipliers.len() as i64 * sign) as u64);
        self.sum += Wrapping(survivors.wrapping_mul(sign as u64)) + leaves * tally.found;
        tally.factor += leaves;
    }

    #[inline(always)]
    fn remove(&mut self, level: &mut Self::Level, place: usize) {
        level.tally.found += self.segment.survivors;
        self.ranks.reset();
        if !self.segment.remove_by_mask(self.cpu, place) {
            self.segment.remove_by_marks(&mut level.hits, drop);
        }
    }

    fn finish(self, levels: Vec<Self::Level>) -> Partial<Value> {
        Partial { sum: self.sum, tallies: Level::tallies(&levels) }
    }
}
