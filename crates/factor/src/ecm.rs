//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parameters.

use crate::{gcd, small_primes::odd_primes};
use primality::montgomery::{Modulus, Word};
use std::hint::select_unpredictable;

/// The stage-one bound of each curve; the last repeats. Cheap curves go first, since most factors
/// are small.
const BOUNDS: [u64; 6] = [32, 50, 80, 125, 165, 205];
const CURVES: usize = 100;

/// Stage two reaches this many times as far as stage one, in giant steps of `GIANT`.
const STAGE_TWO: u64 = 25;
const GIANT: usize = 90;

/// The odd numbers below half a giant step that are coprime to it.
const BABIES: [usize; 12] = [1, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43];

/// A proper divisor of the modulus, unless every curve fails.
pub(crate) fn split(modulus: Modulus) -> Option<u64> {
    split_with(modulus, (0..CURVES).map(|curve| BOUNDS[curve.min(BOUNDS.len() - 1)]))
}

/// Looks for a proper divisor with one curve for each of the stage-one `bounds`.
pub(crate) fn split_with<W: Word>(
    modulus: Modulus<W>,
    bounds: impl Iterator<Item = u64>,
) -> Option<W> {
    (6..).zip(bounds).find_map(|(sigma, bound)| {
        let (curve, start) = Curve::suyama(modulus, sigma);
        let point = curve.stage_one(start, bound);
        let divisor = match gcd(point.z, modulus.n) {
            one if one == W::ONE => gcd(curve.stage_two(point, bound), modulus.n),
            divisor => divisor,
        };
        (divisor != W::ONE && divisor != modulus.n).then_some(divisor)
    })
}

/// A point without its y, in projective form.
#[derive(Clone, Copy)]
struct Point<W> {
    x: W,
    z: W,
}

/// B·y² = x³ + A·x² + x, with (A + 2)/4 kept as a fraction to avoid an inversion.
struct Curve<W> {
    modulus: Modulus<W>,
    numerator: W,
    denominator: W,
}

impl<W: Word> Curve<W> {
    /// The curve for `sigma`, whose order is a multiple of 12, and a point on it. Both are ratios
    /// of terms of equal degree, so the Montgomery scale cancels.
    fn suyama(m: Modulus<W>, sigma: u64) -> (Self, Point<W>) {
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        let [u, v, sum, sixteen_v] = [u, v, 3 * u + v, 16 * v].map(W::from);
        let cube = |a: W| m.mul(m.mul(a, a), a);
        let (numerator, denominator) = (m.mul(cube(m.sub(v, u)), sum), m.mul(cube(u), sixteen_v));
        (Self { modulus: m, numerator, denominator }, Point { x: cube(u), z: cube(v) })
    }

    #[inline(always)]
    fn double(&self, p: Point<W>) -> Point<W> {
        let m = self.modulus;
        let (sum, difference) = (m.add(p.x, p.z), m.sub(p.x, p.z));
        let (sum, difference) = (m.mul(sum, sum), m.mul(difference, difference));
        let (cross, scaled) = (m.sub(sum, difference), m.mul(difference, self.denominator));
        Point {
            x: m.mul(sum, scaled),
            z: m.mul(cross, m.add(scaled, m.mul(cross, self.numerator))),
        }
    }

    /// p + q, given p − q.
    #[inline(always)]
    fn add(&self, p: Point<W>, q: Point<W>, between: Point<W>) -> Point<W> {
        let m = self.modulus;
        let (a, b) =
            (m.mul(m.sub(p.x, p.z), m.add(q.x, q.z)), m.mul(m.add(p.x, p.z), m.sub(q.x, q.z)));
        let (sum, difference) = (m.add(a, b), m.sub(a, b));
        Point {
            x: m.mul(between.z, m.mul(sum, sum)),
            z: m.mul(between.x, m.mul(difference, difference)),
        }
    }

    /// `k` times `p`, by Montgomery's ladder.
    fn times(&self, p: Point<W>, k: u64) -> Point<W> {
        let (mut low, mut high) = (p, self.double(p));
        for bit in (0..k.ilog2()).rev() {
            let one = k >> bit & 1 == 1;
            let (sum, doubled) =
                (self.add(low, high, p), self.double(select_unpredictable(one, high, low)));
            (low, high) = select_unpredictable(one, (sum, doubled), (doubled, sum));
        }
        low
    }

    /// Multiplies by every prime power up to `bound`, a word's worth at a time.
    fn stage_one(&self, mut point: Point<W>, bound: u64) -> Point<W> {
        let mut multiplier: u64 = 1;
        for p in odd_primes().take_while(|&p| p <= bound) {
            let power = p.pow(bound.ilog(p));
            multiplier = multiplier.checked_mul(power).unwrap_or_else(|| {
                point = self.times(point, multiplier);
                power
            });
        }
        (0..bound.ilog2() + 1).fold(self.times(point, multiplier), |point, _| self.double(point))
    }

    /// A product that a factor divides if the point's order modulo it is one more prime.
    fn stage_two(&self, point: Point<W>, bound: u64) -> W {
        let m = self.modulus;
        // odd[i] is (2i + 1) times the point.
        let (mut odd, twice) = ([point; GIANT / 4 + 1], self.double(point));
        for i in 1..odd.len() {
            odd[i] = self.add(odd[i - 1], twice, odd[i.saturating_sub(2)]);
        }
        let babies = BABIES.map(|j| (odd[j / 2], m.mul(odd[j / 2].x, odd[j / 2].z)));
        let step = self.double(odd[GIANT / 4]);
        let (mut giant, mut next, mut products) = (step, self.double(step), [m.one; 2]);
        for _ in 0..bound * STAGE_TWO / GIANT as u64 {
            let giant_xz = m.mul(giant.x, giant.z);
            for (i, &(baby, baby_xz)) in babies.iter().enumerate() {
                // The cross product of the two points, with one multiplication.
                let cross = m.sub(
                    m.mul(m.sub(giant.x, baby.x), m.add(giant.z, baby.z)),
                    m.sub(giant_xz, baby_xz),
                );
                products[i % 2] = m.mul(products[i % 2], cross);
            }
            (giant, next) = (next, self.add(next, step, giant));
        }
        m.mul(products[0], products[1])
    }
}
