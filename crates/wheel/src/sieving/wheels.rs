//! The wheels that the sieve uses, each built when first needed.

use crate::IndexWheel;
use diophantine::Normalizer;
use std::sync::OnceLock;

/// Π′ and the number of spokes, by order. The planner needs them without building the wheels.
pub(crate) const PERIODS: [u64; 7] = [1, 3, 15, 105, 1_155, 15_015, 255_255];
pub(crate) const SPOKES: [u64; 7] = [1, 2, 8, 48, 480, 5_760, 92_160];

/// The order of the largest wheel whose row fits in a word, as ordered output needs.
pub(crate) const ORDERED: usize = 3;

/// That wheel's spokes as numbers, 11 to 211.
pub(crate) const ORDERED_NUMBERS: [u8; 48] = {
    let (mut numbers, mut found, mut n) = ([0; 48], 0, 3u8);
    while found < 48 {
        if n % 3 != 0 && n % 5 != 0 && n % 7 != 0 {
            numbers[found] = n;
            found += 1;
        }
        n += 2;
    }
    numbers
};

pub(crate) fn get(order: usize) -> &'static IndexWheel {
    static WHEELS: [OnceLock<IndexWheel>; 7] = [const { OnceLock::new() }; 7];
    WHEELS[order].get_or_init(|| IndexWheel::new(order).expect("a wheel of at most 360 KiB"))
}

/// For each prime p, the row m with 1 + m·Π′ = y·p.
///
/// The quotient y depends only on p modulo Π′, so Euclid's algorithm runs once a residue.
pub(crate) fn unit_rows(order: usize, primes: &[u32]) -> Vec<u32> {
    let period = PERIODS[order] as u32;
    if period == 1 {
        return primes.iter().map(|p| p - 1).collect();
    }
    let mut quotients = vec![0; period as usize];
    // The division by Π′ is exact, so a multiplication does it.
    let inverse = primality::montgomery::inverse(period.into()) as u32;
    // The fractional part of p/Π′, scaled by 2^64, gives the residue without a division.
    let share = u64::MAX / u64::from(period) + 1;
    let unit_row = |&p: &u32| {
        let residue = (u128::from(share.wrapping_mul(p.into())) * u128::from(period)) >> 64;
        let quotient = &mut quotients[residue as usize];
        if *quotient == 0 {
            let normalizer = Normalizer::new(period.into(), p.into());
            *quotient = normalizer.expect("p is not a wheel prime").solve(1).quotient as u32;
        }
        quotient.wrapping_mul(p).wrapping_sub(1).wrapping_mul(inverse)
    };
    primes.iter().map(unit_row).collect()
}
