//! Pollard's rho with Brent's cycle search.

use crate::gcd;
use modular::{Modulus, Word};

/// Differences multiplied together between two gcds.
const BATCH: u32 = 64;

/// Sixteen times the steps that a 32-bit factor is expected to need.
const LONGEST_LAP: u32 = 1 << 20;

/// A proper divisor of the modulus, unless a fixed number of polynomials all fail.
pub(crate) fn split(modulus: Modulus) -> Option<u64> {
    (1..=32).find_map(|constant| attempt(modulus, constant, LONGEST_LAP))
}

/// A proper divisor, if y² + `constant` shows one before its laps pass `longest_lap`.
pub(crate) fn attempt<W: Word>(modulus: Modulus<W>, constant: u64, longest_lap: u32) -> Option<W> {
    let step = |y: W| modulus.mul_add(y, y, constant.into());
    let (mut y, mut product, mut lap) = (modulus.one, modulus.one, BATCH);
    while lap <= longest_lap {
        let x = y;
        for _ in 0..lap / BATCH {
            let before = y;
            for _ in 0..BATCH {
                y = step(y);
                product = modulus.mul(product, modulus.sub(x, y));
            }
            match gcd(product, modulus.n) {
                one if one == W::ONE => {}
                // The batch caught every factor, so go through it again one step at a time.
                all if all == modulus.n => {
                    let ys = std::iter::successors(Some(step(before)), |&y| Some(step(y)));
                    return ys
                        .take(BATCH as usize)
                        .map(|y| gcd(modulus.sub(x, y), all))
                        .find(|&divisor| divisor != W::ONE)
                        .filter(|&divisor| divisor != all);
                }
                divisor => return Some(divisor),
            }
        }
        lap *= 2;
    }
    None
}
