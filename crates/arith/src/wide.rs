//! The functions of one number up to 2^128 − 1. Each is exact, and 0 at 0.
//!
//! ```
//! assert_eq!(arith::wide::totient((1 << 64) + 1), 274_176 * 67_280_421_310_720);
//! ```

pub use crate::function::of_wide::*;
use factor::wide::factorize;
use modular::{Modulus, Word};
use support::{OutOfMemory, memory};

/// The divisors of `n`, ascending. For 0, which every number divides, the list is empty.
///
/// ```
/// # use arith::*;
/// assert_eq!(wide::divisors(28)?, [1, 2, 4, 7, 14, 28]);
/// # Ok::<(), OutOfMemory>(())
/// ```
///
/// # Errors
///
/// If they would not fit in memory. A `u128` can have some hundred million.
pub fn divisors(n: u128) -> Result<Vec<u128>, OutOfMemory> {
    let factors = factorize(n);
    let mut divisors =
        memory::try_with_capacity(factors.iter().map(|&(_, e)| u64::from(e) + 1).product())?;
    divisors.extend((n > 0).then_some(1));
    for &(p, exponent) in &factors {
        for lower in 0..divisors.len() * exponent as usize {
            divisors.push(divisors[lower] * p);
        }
    }
    divisors.sort_unstable();
    Ok(divisors)
}

/// The least number whose powers give every unit modulo `n`, if there is one.
///
/// Only 1, 2, 4, the powers of an odd prime and twice those have one. Modulo 1 it is 0.
///
/// ```
/// # use arith::*;
/// assert_eq!([998_244_353, 50, 8].map(wide::primitive_root), [Some(3), Some(3), None]);
/// ```
pub fn primitive_root(n: u128) -> Option<u128> {
    let (p, exponent) = match factorize(n)[..] {
        _ if matches!(n, 1 | 2 | 4) => return Some(n - 1),
        [(2, 1), power] | [power @ (3.., _)] => power,
        _ => return None,
    };
    // A root modulo the odd prime power is one modulo twice that, if it is odd.
    let (odd, order, below) = (p.pow(exponent), p.pow(exponent - 1) * (p - 1), factorize(p - 1));
    let parts = below.iter().map(|&(q, _)| q).chain((exponent > 1).then_some(p)).map(|q| order / q);
    let mut units = (2..n).filter(|root| root % p != 0 && (root | n) % 2 == 1);
    match u64::try_from(odd).map(Modulus::new) {
        Ok(modulus) => units.find(|&root| has_no_power_of_one(modulus, root, parts.clone())),
        Err(_) => units.find(|&root| has_no_power_of_one(Modulus::new(odd), root, parts.clone())),
    }
}

/// Whether no power of the small number `base` to one of the `exponents` is 1.
fn has_no_power_of_one<W: Word>(
    modulus: Modulus<W>,
    base: u128,
    mut exponents: impl Iterator<Item = u128>,
) -> bool {
    let residue = modulus.mul(W::truncated(base), modulus.scale());
    exponents.all(|exponent| modulus.pow(residue, W::truncated(exponent)) != modulus.one)
}
