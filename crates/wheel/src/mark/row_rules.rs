//! Where primes first hit: the rules of `diophantine` and `oddindex` for many primes at a time.
//!
//! Vectors have no integer division, so each quotient is found with floats, to within one, and the
//! remainder is then corrected. The tests compare each function with the rule it stands for.

use crate::plan::LEAST_HUGE;
use crate::tuning::DEEPEST;
use oddindex::Index;
use strand::Simd;
use support::lanes::{NEAREST_F64_LIMIT, exact_f64, lift, nearest_f64};

/// Below this base row, `origins` uses floats.
const FLOAT_ROWS: u64 = 1 << 50;

/// The stored primes, with their spare, stay below this.
const PRIMES_BELOW: u64 = DEEPEST + DEEPEST / 4;

const _: () = {
    assert!(FLOAT_ROWS + PRIMES_BELOW / 2 * PRIMES_BELOW <= NEAREST_F64_LIMIT);
    // `first_multiples` needs a quotient whose float is off by less than a half.
    assert!(Index::MAX.get() / LEAST_HUGE <= NEAREST_F64_LIMIT / 8);
};

/// Writes each prime's origin, counted from the wheel's `base_row`.
///
/// On the spoke 0, the prime with the index i hits the row of c = −i (Remark 4-2-2), which is −i
/// unit rows. So the origin is −(`base_row` + i·unit) modulo p.
pub(super) fn origins(
    simd: Simd,
    base_row: u64,
    primes: &[u32],
    unit_rows: &[u32],
    origins: &mut [u32],
) {
    assert!(primes.last().is_none_or(|&p| u64::from(p) < PRIMES_BELOW));
    let lanes = origins.iter_mut().zip(primes).zip(unit_rows);
    let behind = move |p: u32, unit: u32| base_row + u64::from((p - 3) / 2) * u64::from(unit);
    if base_row >= FLOAT_ROWS {
        for ((origin, &p), &unit) in lanes {
            *origin = p - 1 - ((behind(p, unit) + u64::from(p - 1)) % u64::from(p)) as u32;
        }
        return;
    }
    simd.run(
        #[inline(always)]
        || {
            for ((origin, &p), &unit) in lanes {
                let behind = behind(p, unit);
                let quotient = nearest_f64(exact_f64(behind) / f64::from(p as i32)) as u32;
                *origin = lift(quotient.wrapping_mul(p).wrapping_sub(behind as u32), p);
            }
        },
    );
}

/// Writes `start.distance_to_multiple` of each prime, for primes from `LEAST_HUGE` on whose index
/// is at most `start`.
pub(super) fn first_multiples(simd: Simd, start: Index, primes: &[u32], distances: &mut [u32]) {
    let start = start.get();
    simd.run(
        #[inline(always)]
        move || {
            for (&p, distance) in primes.iter().zip(distances) {
                // The multiples have the indices i + y·p, where i = (p − 3)/2. The y nearest to
                // start/p − 1/2 is that of the first from `start` on, or of the one before.
                let (p, i) = (u64::from(p), u64::from((p - 3) / 2));
                let y = nearest_f64(start as f64 / exact_f64(p) - 0.5);
                let ahead = y.wrapping_mul(p).wrapping_add(i).wrapping_sub(start);
                let is_behind = ahead >> 63;
                *distance = ahead.wrapping_add(p & is_behind.wrapping_neg()) as u32;
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wheels::Wheel;
    use diophantine::Normalizer;
    use testkit::{Magnitude, check, primes_from};

    fn assert_follows_the_normalizer(low: u64, base_row: u64, wheel: Wheel) {
        let primes = primes_from(low, 35);
        let units = diophantine::unit_rows(wheel.period(), &primes).unwrap();
        let by_the_rule = |&p: &u32| {
            let (p, first) = (u64::from(p), base_row * wheel.period());
            let c = first + p - Index::of(p).unwrap().get();
            Normalizer::new(wheel.period(), p).unwrap().row(c) as u32
        };
        let expected: Vec<u32> = primes.iter().map(by_the_rule).collect();
        for simd in Simd::supported() {
            let mut at_spoke_0 = vec![0; 35];
            origins(simd, base_row, &primes, &units, &mut at_spoke_0);
            assert_eq!(at_spoke_0, expected, "{simd:?}");
        }
    }

    #[test]
    fn origins_are_the_normalizers() {
        fn property(low: Magnitude<26>, index: Magnitude<63>, order: u8) {
            let wheel = Wheel::all().cycle().nth(order.into()).unwrap();
            let low = low.0.clamp(19, PRIMES_BELOW - 2_000);
            assert_follows_the_normalizer(low, index.0 / wheel.period(), wheel);
        }
        check(3_000, property as fn(_, _, _));
    }

    #[test]
    fn origins_are_exact_where_floats_end() {
        for base_row in [FLOAT_ROWS - 1, FLOAT_ROWS] {
            for low in [19, PRIMES_BELOW - 2_000] {
                assert_follows_the_normalizer(low, base_row, Wheel::OF_210);
            }
        }
        assert!(crate::tuning::with_spare(DEEPEST) < PRIMES_BELOW);
    }

    #[test]
    fn first_multiples_are_those_of_oddindex() {
        fn property(Magnitude(low): Magnitude<32>, Magnitude(start): Magnitude<63>, nudge: u8) {
            let primes = primes_from(low.clamp(LEAST_HUGE, (1 << 32) - 2_000), 19);
            // Start on or beside a multiple, where rounding matters most.
            let p = u64::from(primes[0]);
            let start = (start.max(1 << 33) / p - 1) * p + p / 2 - 2 + u64::from(nudge % 3);
            let start = Index::new(start).unwrap();
            let distance = |&p: &u32| start.distance_to_multiple(Index::at_least(p.into())) as u32;
            let expected: Vec<u32> = primes.iter().map(distance).collect();
            for simd in Simd::supported() {
                let mut distances = vec![0; 19];
                first_multiples(simd, start, &primes, &mut distances);
                assert_eq!(distances, expected, "{simd:?}");
            }
        }
        check(3_000, property as fn(_, _, _));
    }
}
