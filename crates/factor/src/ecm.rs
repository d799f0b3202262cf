//! Lenstra's elliptic curve method, on Montgomery curves with Suyama's parameters.
//!
//! The curve's arithmetic serves every size. The stages here are for one or two words, whose bounds are too low to repay
//! the plan that `big::curves` makes. All of it is inlined, and keeps residues out of closures, so that it compiles to vectors in a ring
//! that has them. A test build leaves the curve's methods as calls, or it would take a minute longer.

use crate::ring::{InLanes, Ring, Shared};
use crate::small_primes::odd_primes;
use modular::lanes::{WideLanes, limbs::Moduli};
use modular::{Modulus, Word};

/// Stage two reaches this many times as far as stage one, in giant steps of `GIANT`.
const STAGE_TWO: u64 = 25;
const GIANT: usize = 90;

/// The odd numbers below half a giant step that are coprime to it.
const BABIES: [usize; 12] = [1, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43];

/// Looks for a proper divisor with one curve for each of the stage-one `bounds`.
pub(crate) fn split<W: Word>(modulus: Modulus<W>, bounds: impl Iterator<Item = u64>) -> Option<W> {
    (0..).zip(bounds).find_map(|(round, bound)| attempt_singly(modulus, round, bound))
}

fn attempt_singly<W: Word>(modulus: Modulus<W>, round: u64, bound: u64) -> Option<W> {
    attempt(&modulus, round, bound)
}

/// As [`split`], with eight curves for each bound.
pub(crate) fn split_in_lanes<C: WideLanes, W: Word>(
    cpu: C,
    modulus: Modulus<W>,
    bounds: impl Iterator<Item = u64>,
) -> Option<W> {
    let attempt = match modulus.n.into() {
        n if W::BITS == 64 && n <= Moduli::<C, W, 1>::MOST => attempt_in_lanes::<C, W, 1>,
        n if W::BITS == 64 || n <= Moduli::<C, W, 2>::MOST => attempt_in_lanes::<C, W, 2>,
        _ => attempt_in_lanes::<C, W, 3>,
    };
    (0..).zip(bounds).find_map(|(round, bound)| attempt(cpu, modulus, round, bound))
}

fn attempt_in_lanes<C: WideLanes, W: Word, const L: usize>(
    cpu: C,
    modulus: Modulus<W>,
    round: u64,
    bound: u64,
) -> Option<W> {
    cpu.run(
        #[inline(always)]
        || attempt(&InLanes::<C, W, L>::new(cpu, modulus), round, bound),
    )
}

/// Looks for a proper divisor with the curves of one `round`, whose stage one goes to `bound`.
#[inline(always)]
fn attempt<R: Ring>(ring: &R, round: u64, bound: u64) -> Option<R::Divisor> {
    let (curve, start) = Curve::new(ring, |lane| suyama(6 + round * R::CURVES + lane));
    let point = curve.stage_one(start, bound);
    match ring.shared(&curve.stage_two(&point, bound)) {
        // Stage one alone may have caught only some of the factors.
        Shared::Everything => ring.shared(&point.z).proper(),
        shared => shared.proper(),
    }
}

/// Suyama's u, v and 3u + v for `sigma`. The order of that curve is a multiple of 12.
#[inline(always)]
pub(crate) fn suyama(sigma: u64) -> [u64; 3] {
    let (u, v) = (sigma.pow(2) - 5, 4 * sigma);
    [u, v, 3 * u + v]
}

/// A point without its y, in projective form.
#[derive(Clone)]
pub(crate) struct Point<Residue> {
    pub x: Residue,
    pub z: Residue,
}

pub(crate) type PointOf<R> = Point<<R as Ring>::Residue>;

/// B·y² = x³ + A·x² + x, with (A + 2)/4 kept as a fraction to avoid an inversion.
pub(crate) struct Curve<'a, R: Ring> {
    pub ring: &'a R,
    numerator: R::Residue,
    denominator: R::Residue,
}

impl<'a, R: Ring> Curve<'a, R> {
    /// For each lane's `parameters` u, v and w, the curve with (A + 2)/4 = (v − u)³·w / 16u³v, and its point u³/v³. Both
    /// are ratios of terms of equal degree, so the Montgomery scale cancels.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(m: &'a R, parameters: impl Fn(u64) -> [u64; 3]) -> (Self, PointOf<R>) {
        let (u, v) = (m.small(|lane| parameters(lane)[0]), m.small(|lane| parameters(lane)[1]));
        let (x, z, difference) =
            (m.mul(&m.square(&u), &u), m.mul(&m.square(&v), &v), m.sub(&v, &u));
        let cube = m.mul(&m.square(&difference), &difference);
        let numerator = m.mul(&cube, &m.small(|lane| parameters(lane)[2]));
        let denominator = m.mul(&x, &m.small(|lane| 16 * parameters(lane)[1]));
        (Self { ring: m, numerator, denominator }, Point { x, z })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn double(&self, p: &PointOf<R>) -> PointOf<R> {
        let m = self.ring;
        let (sum, difference) = (m.square(&m.add(&p.x, &p.z)), m.square(&m.sub(&p.x, &p.z)));
        let (cross, scaled) = (m.sub(&sum, &difference), m.mul(&difference, &self.denominator));
        Point {
            x: m.mul(&sum, &scaled),
            z: m.mul(&cross, &m.add(&scaled, &m.mul(&cross, &self.numerator))),
        }
    }

    /// p + q, given p − q.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&self, p: &PointOf<R>, q: &PointOf<R>, between: &PointOf<R>) -> PointOf<R> {
        let m = self.ring;
        let a = m.mul(&m.sub(&p.x, &p.z), &m.add(&q.x, &q.z));
        let b = m.mul(&m.add(&p.x, &p.z), &m.sub(&q.x, &q.z));
        Point {
            x: m.mul(&between.z, &m.square(&m.add(&a, &b))),
            z: m.mul(&between.x, &m.square(&m.sub(&a, &b))),
        }
    }

    /// `k` times `p`, by Montgomery's ladder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn times(&self, p: &PointOf<R>, k: u64) -> PointOf<R> {
        // With j the bits of k so far, these are j and j + 1 times p: the even multiple and the odd one.
        let (mut even, mut odd, changes) = (self.double(p), p.clone(), k ^ (k >> 1));
        for bit in (0..k.ilog2()).rev() {
            let sum = self.add(&even, &odd, p);
            even = self.double(if changes >> bit & 1 == 1 { &odd } else { &even });
            odd = sum;
        }
        if k % 2 == 1 { odd } else { even }
    }

    /// Multiplies by every prime power up to `bound`, a word's worth at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stage_one(&self, mut point: PointOf<R>, bound: u64) -> PointOf<R> {
        let (mut primes, mut multiplier) = (odd_primes(), 1u64);
        while multiplier > 0 {
            // The 0 after the last prime has the rest of the multiplier taken in.
            let p = primes.next().filter(|&p| p <= bound).unwrap_or(0);
            let mut power = p;
            while (1..=bound).contains(&(power * p)) {
                power *= p;
            }
            multiplier = match multiplier.checked_mul(power) {
                Some(product @ 1..) => product,
                _ => {
                    point = self.times(&point, multiplier);
                    power
                }
            };
        }
        for _ in 0..=bound.ilog2() {
            point = self.double(&point);
        }
        point
    }

    /// The multiples 1, 5, 7, 11, 13, … of the `point` below half a giant step, so that the multiple j
    /// is at j/3; and the giant step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn steps(&self, point: &PointOf<R>) -> ([PointOf<R>; GIANT / 6], PointOf<R>) {
        let twice = self.double(point);
        let thrice = self.add(&twice, point, point);
        let six_times = self.double(&thrice);
        // They form two chains in steps of six, which do not wait for each other.
        let mut multiples: [PointOf<R>; GIANT / 6] = std::array::from_fn(|_| point.clone());
        multiples[1] = self.add(&thrice, &twice, point);
        for i in 2..multiples.len() {
            // A point and its negative have the same x, so 5 and 1 stand for −5 and −1.
            let between = if i < 4 { 3 - i } else { i - 4 };
            multiples[i] = self.add(&multiples[i - 2], &six_times, &multiples[between]);
        }
        let [.., four_below_half, two_below_half] = &multiples;
        let step = self.double(&self.add(two_below_half, &twice, four_below_half));
        (multiples, step)
    }

    /// A product that a factor divides if the point's order modulo it is 1, or one more prime.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stage_two(&self, point: &PointOf<R>, bound: u64) -> R::Residue {
        let m = self.ring;
        let (multiples, step) = self.steps(point);
        let mut baby_xzs = BABIES.map(|_| point.z.clone());
        for (xz, baby) in baby_xzs.iter_mut().zip(BABIES) {
            *xz = m.mul(&multiples[baby / 3].x, &multiples[baby / 3].z);
        }
        let (mut giant, mut next) = (step.clone(), self.double(&step));
        let mut products = [point.z.clone(), point.z.clone()];
        for left in (0..bound * STAGE_TWO / GIANT as u64).rev() {
            let giant_xz = m.mul(&giant.x, &giant.z);
            for first in (0..BABIES.len()).step_by(products.len()) {
                for (i, product) in (first..).zip(&mut products) {
                    let (baby, baby_xz) = (&multiples[BABIES[i] / 3], &baby_xzs[i]);
                    // The cross product of the two points, with one multiplication.
                    let mixed = m.mul(&m.sub(&giant.x, &baby.x), &m.add(&giant.z, &baby.z));
                    *product = m.mul(product, &m.add(&mixed, &m.sub(baby_xz, &giant_xz)));
                }
            }
            let after = if left > 1 { self.add(&next, &step, &giant) } else { giant };
            giant = std::mem::replace(&mut next, after);
        }
        m.mul(&products[0], &products[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use modular::lanes::{WIDE_MODEL, native};
    use testkit::{random_bits, wide_prime_up_to};

    /// A wrong multiple would only make the curves find fewer factors.
    #[test]
    fn the_ladder_and_the_steps_give_what_repeated_addition_does() {
        for (sigma, n) in (6..).zip(random_bits(1, 64).take(20).map(wide_prime_up_to)) {
            let m = Modulus::new(n as u64);
            let (curve, point) = Curve::new(&m, |_| suyama(sigma));
            let mut plain = vec![point.clone(), curve.double(&point)];
            for i in 2..200 {
                plain.push(curve.add(&plain[i - 1], &point, &plain[i - 2]));
            }
            let is_multiple = |p: &Point<u64>, k: usize| {
                p.z != 0 && m.mul(p.x, plain[k - 1].z) == m.mul(p.z, plain[k - 1].x)
            };
            assert!((1..=200).all(|k| is_multiple(&curve.times(&point, k as u64), k)));
            let (multiples, step) = curve.steps(&point);
            assert!(BABIES.iter().all(|&baby| is_multiple(&multiples[baby / 3], baby)));
            assert!(is_multiple(&step, GIANT));
        }
    }

    /// Eight curves in lanes find a divisor if one of them alone does, and none that those miss.
    fn assert_as_single_curves<W>(cpu: impl WideLanes, n: W)
    where
        W: Word + std::fmt::Debug,
    {
        let modulus = Modulus::new(n);
        let alone: Vec<W> = (0..8).filter_map(|round| attempt_singly(modulus, round, 40)).collect();
        let together = split_in_lanes(cpu, modulus, [40].into_iter());
        assert!(together.map_or(alone.is_empty(), |divisor| alone.contains(&divisor)), "{n:?}");
    }

    #[test]
    fn long_curves_in_lanes_find_what_single_ones_do_up_to_the_end_of_each_length() {
        for bits in [48u32, 49, 64, 65, 100, 101, 128] {
            for small in random_bits(bits.into(), 24).take(40).map(wide_prime_up_to) {
                let n = small * wide_prime_up_to((u128::MAX >> (128 - bits)) / small);
                match u64::try_from(n) {
                    Ok(n) => {
                        assert_as_single_curves(WIDE_MODEL, n);
                        native().inspect(|&cpu| assert_as_single_curves(cpu, n));
                    }
                    Err(_) => {
                        assert_as_single_curves(WIDE_MODEL, n);
                        native().inspect(|&cpu| assert_as_single_curves(cpu, n));
                    }
                }
            }
        }
    }
}
