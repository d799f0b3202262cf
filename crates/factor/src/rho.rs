//! Pollard's rho with Brent's cycle search.

use crate::gcd;
use primality::montgomery::Modulus;

/// Differences multiplied together between two gcds.
const BATCH: u32 = 64;

/// Sixteen times the steps that a 32-bit factor is expected to need.
const LONGEST_LAP: u32 = 1 << 20;

/// A proper divisor of the modulus, unless a fixed number of polynomials all fail.
pub(crate) fn split(modulus: Modulus) -> Option<u64> {
    (1..=32).find_map(|constant| attempt(modulus, constant).filter(|&divisor| divisor != modulus.n))
}

fn attempt(modulus: Modulus, constant: u64) -> Option<u64> {
    let step = |y: u64| modulus.mul_add(y, y, constant);
    let (mut y, mut product, mut lap) = (modulus.one, modulus.one, BATCH);
    while lap <= LONGEST_LAP {
        let x = y;
        for _ in 0..lap / BATCH {
            let before = y;
            for _ in 0..BATCH {
                y = step(y);
                product = modulus.mul(product, x.abs_diff(y));
            }
            match gcd(product, modulus.n) {
                1 => {}
                // The batch caught every factor, so go through it again one step at a time.
                all if all == modulus.n => {
                    let ys = std::iter::successors(Some(step(before)), |&y| Some(step(y)));
                    return ys
                        .take(BATCH as usize)
                        .map(|y| gcd(x.abs_diff(y), all))
                        .find(|&divisor| divisor != 1);
                }
                divisor => return Some(divisor),
            }
        }
        lap *= 2;
    }
    None
}
