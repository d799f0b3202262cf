//! Φ₀ by class. φ(v) has each spoke of a wheel once for each whole period, and those up to the
//! remainder once more. So it is enough to tally quotients and remainders.

use super::group::{Classes, Counts, Group};
use super::spokes::{spoke_count, spokes};
use crate::parameters::{FIRST_PRIMES, Parameters};
use crate::phi0::TABLED_LEVELS;
use crate::weight::Periodic;

/// The wheel takes in the first primes until its tallies would pass this many, or y.
const MOST_TALLIES: u64 = 1 << 17;

pub(crate) struct Tallies<'a> {
    group: &'a Group,
    levels: usize,
    period: u64,
    spokes: Vec<u64>,
    /// For each remainder, how many spokes are at most it.
    spokes_up_to: Vec<u32>,
    /// For each class of the divisor, a row. Its entry n tallies the terms that have the first n
    /// spokes, and so its last entry the whole periods.
    rows: Vec<u64>,
}

impl<'a> Periodic<Classes<'a>> for Tallies<'a> {
    fn new(Classes(group): Classes<'a>, parameters: &Parameters) -> Self {
        let (mut levels, mut period) = (0, group.modulus);
        for &p in &FIRST_PRIMES[..TABLED_LEVELS] {
            let longer = if period.is_multiple_of(p) { period } else { period * p };
            let tallies = spoke_count(group, longer) * group.len() as u64;
            if p > 2 && longer > period && tallies > MOST_TALLIES.min(parameters.y) {
                break;
            }
            (levels, period) = (levels + 1, longer);
        }
        let (spokes, mut spokes_up_to) = (spokes(group, period), Vec::new());
        for (before, &spoke) in (0..).zip(spokes.iter().chain([&period])) {
            spokes_up_to.resize(spoke as usize, before);
        }
        let rows = vec![0; (group.len() + 1) * (spokes.len() + 1)];
        Self { group, levels, period, spokes, spokes_up_to, rows }
    }

    #[inline(always)]
    fn levels(&self) -> usize {
        self.levels
    }

    #[inline(always)]
    fn add(&mut self, sign: i64, divisor: u64, v: u128) {
        let (v, whole) = (u64::try_from(v).expect("classes end at 2^64"), self.spokes.len());
        let class = self.group.times(1)(self.group.reduce(divisor));
        let row = &mut self.rows[class * (whole + 1)..];
        let partial = self.spokes_up_to[(v % self.period) as usize] as usize;
        for (entry, terms) in [(whole, v / self.period), (partial, 1)] {
            row[entry] = row[entry].wrapping_add(terms.wrapping_mul(sign as u64));
        }
    }

    fn total(self) -> Counts<'a> {
        let mut total = Counts::zero(self.group);
        for (&residue, row) in
            self.group.residues.iter().zip(self.rows.chunks(self.spokes.len() + 1))
        {
            let (class_of, mut terms) = (self.group.times(residue.into()), 0u64);
            for (&spoke, &ending_here) in self.spokes.iter().zip(&row[1..]).rev() {
                terms = terms.wrapping_add(ending_here);
                total.add_to(class_of(spoke), terms);
            }
        }
        total
    }
}
