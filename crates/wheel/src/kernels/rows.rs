//! The first row that each prime hits on a strand: the normalizer's rules, many primes at a time.

use support::simd::Simd;

/// Spokes below this keep the quotient's rounding error under one quarter.
const FLOAT_SPOKES: u64 = 1 << 19;

/// Adding this rounds a small `f32` to an integer, which then stands in its low bits.
const ROUND: f32 = 12_582_912.0;

/// The same for an `f64` below 2^52.
const ROUND_WIDE: f64 = 4_503_599_627_370_496.0;
const LOW_BITS: u64 = (1 << 52) - 1;

/// The integer nearest to `x`, which is within ±2^22, in two's complement.
#[inline(always)]
pub(super) fn nearest(x: f32) -> u32 {
    (x + ROUND).to_bits().wrapping_sub(ROUND.to_bits())
}

/// `n`, which is below 2^52, without the conversion that AVX2 lacks.
#[inline(always)]
fn wide(n: u64) -> f64 {
    f64::from_bits(ROUND_WIDE.to_bits() | n) - ROUND_WIDE
}

/// For each prime below 2^26, the first row it hits on the spoke 0, counted from `first_row`.
///
/// That is Remark 4-2-2 with a′ = 0: the row of c = −i, for the prime's index i.
pub(crate) fn origins(
    simd: Simd,
    first_row: u64,
    primes: &[u32],
    unit_rows: &[u32],
    origins: &mut [u32],
) {
    let lanes = origins.iter_mut().zip(primes).zip(unit_rows);
    let behind = move |p: u32, unit: u32| first_row + u64::from((p - 3) / 2) * u64::from(unit);
    if first_row >= 1 << 50 {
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
                let quotient = (wide(behind) / f64::from(p as i32) + ROUND_WIDE).to_bits() as u32;
                *origin = lift(quotient.wrapping_mul(p).wrapping_sub(behind as u32), p);
            }
        },
    );
}

/// A remainder between −p and p, brought to `0..p`.
#[inline(always)]
fn lift(rest: u32, p: u32) -> u32 {
    rest.wrapping_add(p & (rest as i32 >> 31) as u32)
}

/// `rows = (origins + spoke · unit_rows) mod primes`, for primes below 2^30.
pub(crate) fn first_rows(
    simd: Simd,
    spoke: u64,
    primes: &[u32],
    unit_rows: &[u32],
    origins: &[u32],
    rows: &mut [u32],
) {
    let lanes = rows.iter_mut().zip(primes).zip(unit_rows).zip(origins);
    if spoke >= FLOAT_SPOKES {
        for (((row, &p), &unit), &origin) in lanes {
            let p = u64::from(p);
            *row = ((u64::from(origin) + spoke % p * u64::from(unit)) % p) as u32;
        }
        return;
    }
    simd.run(
        #[inline(always)]
        || {
            let (c, float) = (spoke as u32, |n: u32| n as i32 as f32);
            for (((row, &p), &unit), &origin) in lanes {
                // The quotient is off by less than one, so the rest lies between −p and p.
                let quotient = nearest((float(c) * float(unit) + float(origin)) / float(p));
                let rest = c
                    .wrapping_mul(unit)
                    .wrapping_add(origin)
                    .wrapping_sub(quotient.wrapping_mul(p));
                *row = lift(rest, p);
            }
        },
    );
}

/// Moves `rows` on by one block: `rows = (rows − carries) mod primes`.
pub(crate) fn carry(simd: Simd, primes: &[u32], carries: &[u32], rows: &mut [u32]) {
    simd.run(
        #[inline(always)]
        || {
            for ((row, &p), &carry) in rows.iter_mut().zip(primes).zip(carries) {
                let rest = row.wrapping_sub(carry);
                *row = lift(rest, p);
            }
        },
    );
}

/// For primes of at least 2^16 and at most the square root, the distance from the index `start` to
/// each one's next odd multiple.
pub(crate) fn first_multiples(simd: Simd, start: u64, primes: &[u32], distances: &mut [u32]) {
    simd.run(
        #[inline(always)]
        move || {
            for (&p, distance) in primes.iter().zip(distances) {
                // The multiples' indices are i + y·p. The quotient is below 2^47, so the nearest y
                // is the right one or one too small.
                let p = u64::from(p);
                let y = (start as f64 / wide(p) - 0.5 + ROUND_WIDE).to_bits() & LOW_BITS;
                let excess = y.wrapping_mul(p).wrapping_add(p / 2).wrapping_sub(start + 1);
                let short = excess >> 63;
                *distance = excess.wrapping_add(p & short.wrapping_neg()) as u32;
            }
        },
    );
}
