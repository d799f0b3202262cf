//! Finding one divisor of a composite above 2^128 that has no small factor.

use crate::ecm;
use crate::ring::{Ring, Shared};
use crate::sieve::{Congruence, Relations, Root, Sieve};
use ::big::{BigInt, BigUint};
use modular::long::montgomery::{Modulus, Words, number_of};
use modular::with_modulus;
use num_integer::Integer;
use std::ops::{ControlFlow, Range};
use support::{Cancelled, Progress, simd::Simd, threads};

/// The most bits that the sieve takes. It needs about a minute for them.
const MOST_SIEVED_BITS: u64 = 256;

/// The curves after which a number that is too large for the sieve is given up. A prime of 60 bits
/// takes a seventh of their time on average.
const MOST_CURVES: u64 = 400;

/// A proper divisor, and how many curves have found nothing in the rest of the number.
pub(super) struct Split {
    pub divisor: BigUint,
    pub curves: u64,
}

/// `n` as a root and an exponent above 1, if it is a power. No sieve splits a prime's power. It has no factor up to `divided_to`.
pub(super) fn as_power(
    n: &BigUint,
    divided_to: u64,
    progress: &Progress,
) -> Result<Option<(BigUint, u32)>, Cancelled> {
    let most = n.bits() / u64::from(divided_to.min(primality::table::LIMIT).ilog2());
    for exponent in (2..=most).filter(|&e| primality::is_prime(e)) {
        support::advance(progress, 0)?;
        // Modulo a prime q = k·e + 1, the k-th power of an e-th power is 0 or 1. Only one other number in e passes that.
        let passes = |q: u64| {
            let modulus = modular::Modulus::new(q);
            let residue =
                modulus.mul(modulus.scale(), (n % q).try_into().expect("a remainder by a word"));
            residue == 0 || modulus.pow(residue, q / exponent) == modulus.one
        };
        let primes = (1..).map(|k| 2 * k * exponent + 1).filter(|&q| primality::is_prime(q));
        let root = primes
            .take(1 + 8 / exponent.ilog2() as usize)
            .all(passes)
            .then(|| n.nth_root(exponent as u32));
        if let Some(root) = root.filter(|root| root.pow(exponent as u32) == *n) {
            return Ok(Some((root, exponent as u32)));
        }
    }
    Ok(None)
}

/// Splits `n`, which is no power, and in which the first `tried` curves find nothing.
pub(super) fn split(
    n: &BigUint,
    tried: u64,
    progress: &Progress,
) -> Result<Option<Split>, Cancelled> {
    if n.bits() > MOST_SIEVED_BITS {
        return by_curves(n, tried..MOST_CURVES, progress);
    }
    // These take about a tenth of the sieve's time, which doubles with every ten bits.
    let curves = tried.max((7.0 * 2f64.powf((n.bits() - 128) as f64 / 20.0)) as u64);
    if let Some(split) = by_curves(n, tried..curves, progress)? {
        return Ok(Some(split));
    }
    Ok(by_sieve(n, Simd::best(), progress)?.map(|divisor| Split { divisor, curves }))
}

/// The stage-one bound of a curve. The bounds rise, since most factors are small.
fn bound_of(curve: u64) -> u64 {
    100 + 60 * curve
}

/// The divisor that the first successful one of the `curves` finds.
fn by_curves(
    n: &BigUint,
    mut curves: Range<u64>,
    progress: &Progress,
) -> Result<Option<Split>, Cancelled> {
    /// A curve is worth a thread once its bound times the square of the number's bits is this much.
    const SPREAD_FROM: u64 = 50_000_000;
    support::begin(progress, curves.clone().map(bound_of).sum())?;
    while !curves.is_empty() {
        let spread = bound_of(curves.start) * n.bits().pow(2) > SPREAD_FROM;
        let wave = curves.by_ref().take(if spread { threads::available() } else { 1 });
        let mut wave: Vec<(u64, Option<BigUint>)> = wave.map(|curve| (curve, None)).collect();
        threads::for_each(spread, &mut wave, |_, (curve, divisor)| {
            let (bound, go_on) = (bound_of(*curve), || !progress.is_cancelled());
            *divisor = with_modulus!(n, ring => ecm::attempt(ring, *curve, bound, go_on), 4 6 8);
        });
        support::advance(progress, wave.iter().map(|&(curve, _)| bound_of(curve)).sum())?;
        for (curve, divisor) in wave {
            if let Some(divisor) = divisor {
                return Ok(Some(Split { divisor, curves: curve }));
            }
        }
    }
    Ok(None)
}

/// Each thread sieves whole families, and their relations are taken in the order of drawing.
fn by_sieve(n: &BigUint, simd: Simd, progress: &Progress) -> Result<Option<BigUint>, Cancelled> {
    let sieve = match Sieve::new(&n.to_u64_digits(), simd) {
        Ok(sieve) => sieve,
        Err(small) => return Ok(Some(small.into())),
    };
    let (mut leaders, mut squares) = (sieve.leaders(), sieve.squares());
    let families = if threads::available() > 1 { 2 * threads::available() } else { 1 };
    let make = |wave: &mut Vec<(Vec<usize>, Relations)>, stop: &Progress| {
        support::advance(progress, 0).and(support::advance(stop, 0)).ok()?;
        *wave =
            leaders.by_ref().take(families).map(|leader| (leader, Relations::default())).collect();
        threads::for_each(true, wave, |_, (leader, relations)| {
            _ = sieve.relations(leader, &mut |relation| {
                relations.push(relation);
                let is_stopped = progress.is_cancelled() || stop.is_cancelled();
                if is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        });
        (!wave.is_empty()).then_some(true)
    };
    let (mut done, all) = squares.rank();
    support::begin(progress, all)?;
    let flow = threads::in_waves(make, |wave| {
        for relation in wave.iter().flat_map(|(_, relations)| relations.iter()) {
            if let Some(divisor) = squares.add(relation).and_then(|found| divisor_from(found, n)) {
                return ControlFlow::Break(divisor);
            }
        }
        let rank = squares.rank().0;
        _ = support::advance(progress, rank - std::mem::replace(&mut done, rank));
        ControlFlow::Continue(())
    });
    support::advance(progress, 0).map(|()| flow.break_value())
}

fn divisor_from(Congruence { x, y }: Congruence, n: &BigUint) -> Option<BigUint> {
    let size = |root: Root| ((BigInt::from(root.high) << 64u8) + root.low).into_parts().1;
    let times = |product: BigUint, factor: BigUint| product * factor % n;
    let x = x.into_iter().map(size).fold(1u8.into(), times);
    let y = y.into_iter().map(BigUint::from).fold(1u8.into(), times);
    debug_assert_eq!(&x * &x % n, &y * &y % n);
    Some((x + y).gcd(n)).filter(|divisor| divisor.bits() > 1 && divisor != n)
}

impl<W: Words> Ring for Modulus<'_, W> {
    type Residue = W;
    type Divisor = BigUint;
    const CURVES: u64 = 1;

    fn small(&self, of_curve: impl Fn(u64) -> u64) -> W {
        self.words(&of_curve(0).into())
    }

    #[inline(never)]
    fn add(&self, a: &W, b: &W) -> W {
        changed(a, |sum| Modulus::add(self, sum, b))
    }

    #[inline(never)]
    fn sub(&self, a: &W, b: &W) -> W {
        changed(a, |difference| Modulus::sub(self, difference, b))
    }

    fn mul(&self, a: &W, b: &W) -> W {
        changed(a, |product| Modulus::mul(self, product, a, b))
    }

    fn square(&self, a: &W) -> W {
        changed(a, |square| Modulus::square(self, square, a))
    }

    fn shared(&self, product: &W) -> Shared<BigUint> {
        match number_of(product.as_ref()).gcd(self.number) {
            one if one.bits() == 1 => Shared::Nothing,
            all if all == *self.number => Shared::Everything,
            divisor => Shared::Proper(divisor),
        }
    }
}

/// A copy of `words`, after the `change`.
#[inline(always)]
fn changed<W: Words>(words: &W, change: impl FnOnce(&mut W)) -> W {
    let mut copy = words.clone();
    change(&mut copy);
    copy
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::big::{prime_from, random_number};

    fn assert_splits(sizes: &[(u64, u64)], split: impl Fn(&BigUint) -> Option<BigUint>) {
        for &(small, large) in sizes {
            let [p, q] = [(1, small), (2, large)]
                .map(|(seed, bits)| prime_from(random_number(seed + large, bits)));
            assert!(split(&(&p * &q)).is_some_and(|found| found == p || found == q), "{p} {q}");
        }
    }

    /// A factorisation would hide a broken method behind the next one.
    #[test]
    fn each_method_splits_semiprimes_by_itself() {
        let progress = &Progress::new();
        let sizes = [(36, 100), (34, 222), (30, 260), (28, 340), (26, 400), (24, 520)];
        assert_splits(&sizes, |n| Some(by_curves(n, 0..40, progress).unwrap()?.divisor));
        assert_splits(&[(12, 120), (65, 65)], |n| by_sieve(n, Simd::best(), progress).unwrap());
    }

    #[test]
    fn long_the_sieve_splits_semiprimes_at_every_level() {
        for (simd, bits) in Simd::supported().zip([70, 75, 80, 85]) {
            assert_splits(&[(bits, bits)], |n| by_sieve(n, simd, &Progress::new()).unwrap());
        }
    }

    /// A whole run at these sizes takes too long, but each relation can be checked by itself.
    #[test]
    fn long_the_relations_are_right_up_to_the_largest_size() {
        for bits in [192, 224, MOST_SIEVED_BITS] {
            let n = prime_from(random_number(bits, bits));
            let sieve = Sieve::new(&n.to_u64_digits(), Simd::best()).unwrap();
            let (mut seen, leader) = (0, sieve.leaders().next().unwrap());
            _ = sieve.relations(&leader, &mut |relation| {
                // Taken twice, a relation is a congruence.
                let mut squares = sieve.squares();
                let found = squares.add(relation).or_else(|| squares.add(relation)).unwrap();
                let signed = |root: &Root| (BigInt::from(root.high) << 64u8) + root.low;
                let x: BigInt = found.x.iter().map(signed).product();
                let y: BigUint = found.y.into_iter().map(BigUint::from).product();
                assert_eq!(x.magnitude().pow(2) % &n, y.pow(2) % &n);
                seen += 1;
                if seen < 8 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            assert_eq!(seen, 8);
        }
    }

    #[test]
    fn powers_are_found_and_their_neighbours_are_not() {
        for (bits, exponent) in [(70, 2), (200, 3), (15, 11), (15, 101)] {
            let root = prime_from(random_number(3, bits));
            let found = [0u8, 2]
                .map(|less| as_power(&(root.pow(exponent) - less), 1 << 14, &Progress::new()));
            assert_eq!(found, [Ok(Some((root, exponent))), Ok(None)]);
        }
    }
}
