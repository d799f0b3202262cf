//! Moving first rows from one strand to another, for many primes at a time.
//!
//! Where strands lie side by side, a prime's first row moves by the same *unit row* from each to
//! the next. So c strands from one on which it is `origin`, it is origin + c·unit modulo the prime.
//! These are the additive and multiplicative rules of the `diophantine` crate's normalizer.
//!
//! Vectors have no integer division, so each quotient is found with floats, to within one, and the
//! remainder is then corrected. Units and origins must be below their primes.

use crate::first_rows::Rows;
use crate::limits::PRIMES_BELOW;
use support::lanes::{NEAREST_F32_LIMIT, NEAREST_F64_LIMIT, lift, nearest_f32, nearest_f64};
use support::simd::Simd;

/// Below these values of c, the error of a float quotient is under a quarter.
const SHORT_BELOW: u64 = 1 << 19;
const LONG_BITS: u32 = 48;

const _: () = {
    assert!(SHORT_BELOW < NEAREST_F32_LIMIT && 1 << LONG_BITS < NEAREST_F64_LIMIT);
    // `lift` reads the sign of a remainder.
    assert!(PRIMES_BELOW <= 1 << 30);
};

/// The remainder of origin + c·unit, from a `quotient` that is exact or one too large.
#[inline(always)]
fn remainder(c: u32, p: u32, unit: u32, origin: u32, quotient: u32) -> u32 {
    lift(c.wrapping_mul(unit).wrapping_add(origin).wrapping_sub(quotient.wrapping_mul(p)), p)
}

#[inline(always)]
fn moved_short(c: u32, p: u32, unit: u32, origin: u32) -> u32 {
    let float = |n: u32| n as i32 as f32;
    remainder(c, p, unit, origin, nearest_f32((float(c) * float(unit) + float(origin)) / float(p)))
}

/// `c` is given by its low bits, and as a float.
#[inline(always)]
fn moved_long((c, float_c): (u32, f64), p: u32, unit: u32, origin: u32) -> u32 {
    let float = |n: u32| f64::from(n as i32);
    let quotient = nearest_f64((float_c * float(unit) + float(origin)) / float(p));
    remainder(c, p, unit, origin, quotient as u32)
}

fn moved_any(c: u64, p: u32, unit: u32, origin: u32) -> u32 {
    let p = u64::from(p);
    ((u64::from(origin) + c % p * u64::from(unit)) % p) as u32
}

impl Rows<'_> {
    /// Fills in the rows `c` strands from the `origins`.
    pub fn fill_moved(&mut self, c: u64, unit_rows: &[u32], origins: &[u32]) {
        let lanes = self.steps().iter().zip(unit_rows).zip(origins);
        if c < SHORT_BELOW {
            self.fill(lanes.map(move |((&p, &unit), &row)| moved_short(c as u32, p, unit, row)));
        } else if c >> LONG_BITS == 0 {
            let c = (c as u32, c as f64);
            self.fill(lanes.map(move |((&p, &unit), &row)| moved_long(c, p, unit, row)));
        } else {
            self.fill(lanes.map(move |((&p, &unit), &row)| moved_any(c, p, unit, row)));
        }
    }
}

/// c·unit modulo each of `primes`, which are below 2^30. `c` is given as words, the lowest first.
pub fn multiples(simd: Simd, c: &[u64], primes: &[u32], unit_rows: &[u32]) -> Vec<u32> {
    /// Horner's rule runs on digits of this many bits, which floats can take.
    const DIGIT: usize = LONG_BITS as usize - 1;
    let mut rows = vec![0; primes.len()];
    let top = c.iter().rposition(|&word| word != 0);
    let digits = top.map_or(0, |top| 64 * top + c[top].ilog2() as usize + 1).div_ceil(DIGIT);
    let word = |place: usize| c.get(place).map_or(0, |&word| u128::from(word));
    for place in (0..digits).rev() {
        let (base, bit) = (1u64 << DIGIT, place * DIGIT);
        let digit = ((word(bit / 64 + 1) << 64 | word(bit / 64)) >> (bit % 64)) as u64 % base;
        let [base, digit] = [base, digit].map(|c| (c as u32, c as f64));
        let is_first = place + 1 == digits;
        simd.run(
            #[inline(always)]
            || {
                for ((row, &p), &unit) in rows.iter_mut().zip(primes).zip(unit_rows) {
                    let shifted = if is_first { 0 } else { moved_long(base, p, *row, 0) };
                    *row = moved_long(digit, p, unit, shifted);
                }
            },
        );
    }
    rows
}

/// Replaces each of `rows` with minus its product with a factor, modulo its prime. From the unit
/// rows of two periods, that gives the unit row of their product.
pub fn combine(simd: Simd, rows: &mut [u32], factors: &[u32], primes: &[u32]) {
    simd.run(
        #[inline(always)]
        || {
            for ((row, &factor), &p) in rows.iter_mut().zip(factors).zip(primes) {
                let negated = p - factor;
                *row = moved_long((negated, f64::from(negated as i32)), p, *row, 0);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use diophantine::{Normalizer, unit_rows};
    use testkit::{Magnitude, check, first_rows_below, primes_from};

    fn assert_follows_the_normalizer(low: u64, c: u128, seed: u64) {
        let primes = primes_from(low.clamp(11, u64::from(PRIMES_BELOW) - 2_000), 35);
        let (units, origins) = (unit_rows(105, &primes).unwrap(), first_rows_below(&primes, seed));
        let by_the_rules = |c: u128, origins: &[u32]| -> Vec<u32> {
            let row = |(&p, &origin): (&u32, &u32)| {
                let normalizer = Normalizer::new(105, p.into()).unwrap();
                normalizer.add(normalizer.row((c % u128::from(p)) as u64), origin.into()) as u32
            };
            primes.iter().zip(origins).map(row).collect()
        };
        for simd in Simd::supported() {
            let mut rows = vec![0; 35];
            let fill = |rows: &mut Rows<'_>| rows.fill_moved(c as u64, &units, &origins);
            Rows::fetch(simd, &primes, &mut rows, fill).unwrap();
            assert_eq!(rows, by_the_rules((c as u64).into(), &origins), "{simd:?}");
            let words = [c as u64, (c >> 64) as u64];
            assert_eq!(
                multiples(simd, &words, &primes, &units),
                by_the_rules(c, &[0; 35]),
                "{simd:?}"
            );
            let mut product = unit_rows(64, &primes).unwrap();
            combine(simd, &mut product, &units, &primes);
            assert_eq!(product, unit_rows(64 * 105, &primes).unwrap(), "{simd:?}");
        }
    }

    #[test]
    fn moved_rows_are_the_normalizers() {
        fn property(low: Magnitude<30>, c: Magnitude, high: Option<Magnitude>, seed: u64) {
            let c = u128::from(high.map_or(0, |high| high.0)) << 64 | u128::from(c.0);
            assert_follows_the_normalizer(low.0, c, seed);
        }
        check(3_000, property as fn(_, _, _, _));
    }

    #[test]
    fn moved_rows_are_exact_where_floats_end() {
        for end in [1, SHORT_BELOW.into(), 1 << (LONG_BITS - 1), 1 << LONG_BITS, u128::MAX] {
            for (c, low) in [(end - 1, 0), (end, 0), (end - 1, u64::MAX), (end, u64::MAX)] {
                assert_follows_the_normalizer(low, c, 7);
            }
        }
    }
}
