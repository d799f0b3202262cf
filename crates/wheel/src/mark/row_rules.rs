//! Where primes first hit: the rule of `diophantine` for many primes at a time.
//!
//! Vectors have no integer division, so each quotient is found with floats, to within one, and the
//! remainder is then corrected. The tests compare the result with the rule.

use crate::tuning::DEEPEST;
use strand::Simd;
use support::lanes::{NEAREST_F64_LIMIT, exact_f64, lift, nearest_f64};

/// Below this base row, `origins` uses floats.
const FLOAT_ROWS: u64 = 1 << 50;

/// The stored primes, with their spare, stay below this.
const PRIMES_BELOW: u64 = DEEPEST + DEEPEST / 4;

const _: () = assert!(FLOAT_ROWS + PRIMES_BELOW / 2 * PRIMES_BELOW <= NEAREST_F64_LIMIT);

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wheels::Wheel;
    use diophantine::Normalizer;
    use oddindex::Index;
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
}
