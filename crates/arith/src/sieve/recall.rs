//! The values of a piece from those at all the numbers up to half its end, which needs no division.
//!
//! ```text
//! each number n of the piece gets the value that it would have as a prime
//! for each prime p up to the square root, and each of its powers q in ascending order:
//!     for each odd m with q·m in the piece:
//!         the value at q·m is that at m, once it has gained q
//! ```
//!
//! That is wrong where p divides m, but a higher power of p then overwrites it.

use super::rules::Rule;
use super::slab::Slab;
use crate::value::{Integer, Value};

/// Writes the values of the piece at `place` into its `slots`. `from_one` has the values at 1, 2 and
/// so on. A `T` must hold every value up to the piece's end.
pub(crate) fn piece<R: Rule<Value: Into<i128> + TryFrom<i128>>, T: Integer>(
    rule: &mut R,
    slab: &Slab,
    place: usize,
    from_one: &[T],
    slots: &mut [T],
) {
    let piece = slab.piece(place);
    // Only a value that will be overwritten can fail to fit.
    let store = |value: R::Value| Value::of_signed(value.into()).to().unwrap_or_default();
    let load = |stored: T| R::Value::try_from(stored.as_i128()).unwrap_or_default();
    for (slot, n) in slots.iter_mut().zip(piece.low..) {
        *slot = store(rule.times(R::at_one(0), n, 1));
    }
    let odd_primes = slab.stored_for(piece).iter().map(|prime| prime.index.number());
    for p in [2].into_iter().chain(odd_primes) {
        // The step is cut short only where it would pass the slots anyway.
        let step = |power: u64| (2 * power).min(piece.width()) as usize;
        let mut write = |power: u64, exponent: u32| {
            let first = piece.low.div_ceil(power);
            if first * power > piece.high {
                return false;
            }
            let mut place = ((first | 1) * power - piece.low).min(piece.width()) as usize;
            let (mut cofactor, step) = ((first | 1) as usize - 1, step(power));
            while let Some(slot) = slots.get_mut(place) {
                *slot = store(rule.times(load(from_one[cofactor]), p, exponent));
                (place, cofactor) = (place + step, cofactor + 2);
            }
            true
        };
        // The first call stands apart, so that it is compiled for the exponent 1.
        let (mut is_met, mut power, mut exponent) = (write(p, 1), p, 1);
        while is_met && power <= piece.high / p {
            (power, exponent) = (power * p, exponent + 1);
            is_met = write(power, exponent);
        }
    }
}
