//! The weight that keeps a count for each residue class of a modulus q.
//!
//! f(n) has a 1 in the class of n, and values multiply as their classes do. It is 0 if n shares a
//! factor with q, so no prime factor of q is special, and the caller adds those at the end.

// Each module imports only from those before it.
mod group;
mod spokes;

mod lookups;
mod periodic;
mod sieve;

pub(crate) use group::{Classes, Group};

use crate::cpu::{Cpu, Words};
use crate::parameters::Parameters;
use crate::weight::Weight;
use group::Counts;

impl<'a> Weight for Classes<'a> {
    type Value = Counts<'a>;
    type Periodic = periodic::Tallies<'a>;
    type Easy = lookups::Lookups<'a>;
    type Hard<C: Cpu> = sieve::Sieve<'a, C>;

    fn zero(self) -> Counts<'a> {
        Counts::zero(self.0)
    }

    #[inline(always)]
    fn add_each(self, total: &mut Counts<'a>, base: u64, offsets: &[impl Copy + Into<u64>]) {
        let (class_of, base) = (self.0.times(1), self.0.reduce(base));
        let counts = total.as_mut();
        for &offset in offsets {
            let count = &mut counts[class_of(base + offset.into())];
            *count = count.wrapping_add(1);
        }
    }

    #[inline(always)]
    fn add_multiple(self, total: &mut Counts<'a>, n: u64, value: &Counts<'a>) {
        total.add_product(n, 1, value);
    }

    /// The stored totals then take about two bytes for each prime.
    fn totals_stride_bits(self) -> u32 {
        (4 * self.0.len() + 32).next_power_of_two().ilog2()
    }

    fn hard_segment_numbers(self, parameters: &Parameters) -> u64 {
        fn lanes<W: Words>(_: W) -> usize {
            W::LANES
        }
        let period =
            sieve::best_period(self.0, support::match_cpu!(parameters.simd, cpu => lanes(cpu)));
        parameters.hard_segment_numbers.next_multiple_of(64 * period)
    }
}
