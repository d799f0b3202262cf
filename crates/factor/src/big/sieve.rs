//! Running the quadratic sieve on a number above 2^128, on all threads.

use crate::sieve::{Congruence, Relations, Root, Sieve};
use ::big::{BigInt, BigUint, GoOn};
use num_integer::Integer;
use std::ops::ControlFlow;
use support::{Cancelled, Progress, simd::Simd, threads};

/// The most bits that the sieve takes.
const MOST_BITS: u64 = 256;

/// About the seconds that one thread takes for `n`; `None` if that is too long for the sieve.
pub(super) fn seconds(n: &BigUint) -> Option<f64> {
    (n.bits() <= MOST_BITS).then(|| 60.0 * 2f64.powf((n.bits() as f64 - 256.0) / 10.0))
}

/// A proper divisor of `n`, which is composite and no power, unless the polynomials run out. Each thread sieves whole
/// families, and their relations are taken in the order of drawing. `report` is told the share that is done.
pub(super) fn divisor(
    n: &BigUint,
    simd: Simd,
    go_on: GoOn<'_>,
    mut report: impl FnMut(f64),
) -> Result<Option<BigUint>, Cancelled> {
    let sieve = match Sieve::new(&n.to_u64_digits(), simd) {
        Ok(sieve) => sieve,
        Err(small) => return Ok(Some(small.into())),
    };
    let (mut leaders, mut squares) = (sieve.leaders(), sieve.squares());
    let families = if threads::available() > 1 { 2 * threads::available() } else { 1 };
    let make = |wave: &mut Vec<(Vec<usize>, Relations)>, stop: &Progress| {
        go_on().and(support::advance(stop, 0)).ok()?;
        *wave =
            leaders.by_ref().take(families).map(|leader| (leader, Relations::default())).collect();
        threads::for_each(true, wave, |_, (leader, relations)| {
            _ = sieve.relations(leader, &mut |relation| {
                relations.push(relation);
                let is_stopped = go_on().is_err() || stop.is_cancelled();
                if is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        });
        (!wave.is_empty()).then_some(true)
    };
    let flow = threads::in_waves(make, |wave| {
        for relation in wave.iter().flat_map(|(_, relations)| relations.iter()) {
            if let Some(divisor) = squares.add(relation).and_then(|found| divisor_from(found, n)) {
                return ControlFlow::Break(divisor);
            }
        }
        report(squares.share_done());
        ControlFlow::Continue(())
    });
    flow.break_value().map_or(go_on().map(|()| None), |divisor| Ok(Some(divisor)))
}

fn divisor_from(Congruence { x, y }: Congruence, n: &BigUint) -> Option<BigUint> {
    let size = |root: Root| ((BigInt::from(root.high) << 64u8) + root.low).into_parts().1;
    let times = |product: BigUint, factor: BigUint| product * factor % n;
    let x = x.into_iter().map(size).fold(1u8.into(), times);
    let y = y.into_iter().map(BigUint::from).fold(1u8.into(), times);
    debug_assert_eq!(&x * &x % n, &y * &y % n);
    Some((x + y).gcd(n)).filter(|divisor| divisor.bits() > 1 && divisor != n)
}

#[cfg(test)]
mod tests {
    use super::*;
    use testkit::big::{prime_from, random_number};

    fn assert_splits(sizes: &[(u64, u64)], simd: Simd) {
        for &(small, large) in sizes {
            let [p, q] = [(1, small), (2, large)]
                .map(|(seed, bits)| prime_from(random_number(seed + large, bits)));
            let found = divisor(&(&p * &q), simd, &|| Ok(()), drop).unwrap();
            assert!(found.is_some_and(|found| found == p || found == q), "{p} {q}");
        }
    }

    /// A factorisation would hide a broken method behind another.
    #[test]
    fn the_sieve_splits_semiprimes_by_itself() {
        assert_splits(&[(12, 120), (65, 65)], Simd::best());
    }

    #[test]
    fn long_the_sieve_splits_semiprimes_at_every_level() {
        for (simd, bits) in Simd::supported().zip([70, 75, 80, 85]) {
            assert_splits(&[(bits, bits)], simd);
        }
    }

    /// A whole run at these sizes takes too long, but each relation can be checked by itself.
    #[test]
    fn long_the_relations_are_right_up_to_the_largest_size() {
        for bits in [192, 224, MOST_BITS] {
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
}
