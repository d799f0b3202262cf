//! Exact arithmetic on the values of an expression, within bounds on their size.
//!
//! The operators of num-rational take the gcd of two long numbers after every step, which at these
//! lengths takes a thousand times as long as the step. Here a denominator is short, and so is its gcd.

use super::NumberError;
use big::Natural;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// The most bits in the numerator of a value on the way, and in its denominator.
pub(super) const MOST_BITS: u64 = 2 * Natural::MOST_BITS as u64;
pub(super) const MOST_FRACTION_BITS: u64 = 1_024;

pub(super) type Value = Result<BigRational, NumberError>;

/// `above`/`below` in its lowest terms.
pub(super) fn fraction(above: BigInt, below: BigInt) -> Value {
    if below.is_zero() {
        return Err(NumberError::DivisionByZero);
    }
    let (whole, rest) = above.div_rem(&below);
    let value = if rest.is_zero() {
        whole.into()
    } else {
        let common = rest.gcd(&below) * below.signum();
        BigRational::new_raw(above / &common, below / common)
    };
    match value {
        _ if value.numer().bits() > MOST_BITS => Err(NumberError::Unwieldy),
        _ if value.denom().bits() > MOST_FRACTION_BITS => Err(NumberError::TooFine),
        _ => Ok(value),
    }
}

pub(super) fn sum(a: &BigRational, b: &BigRational) -> Value {
    fraction(a.numer() * b.denom() + b.numer() * a.denom(), a.denom() * b.denom())
}

pub(super) fn product(a: &BigRational, b: &BigRational) -> Value {
    fraction(a.numer() * b.numer(), a.denom() * b.denom())
}

pub(super) fn quotient(a: &BigRational, b: &BigRational) -> Value {
    fraction(a.numer() * b.denom(), a.denom() * b.numer())
}

/// `value` times a power of `base`. The size is checked first, so a tower of powers is refused without
/// being worked out.
pub(super) fn times_power(
    value: &BigRational,
    base: &BigRational,
    exponent: &BigRational,
) -> Value {
    if !exponent.is_integer() {
        return Err(NumberError::FractionalExponent);
    }
    let (times, bits) =
        (exponent.numer().magnitude(), base.numer().bits().max(base.denom().bits()));
    let times = match times.to_u32() {
        // The powers of 0, 1 and −1 repeat.
        _ if bits == 1 && !times.is_zero() => 2 - u32::from(times.bit(0)),
        Some(times) if u64::from(times) * (bits - 1) <= MOST_BITS => times,
        _ => return Err(NumberError::Unwieldy),
    };
    let power = BigRational::new_raw(base.numer().pow(times), base.denom().pow(times));
    if exponent.is_negative() { quotient(value, &power) } else { product(value, &power) }
}

/// The product of the numbers from 1 to `last` that `is_factor` picks.
pub(super) fn product_up_to(last: &BigInt, is_factor: fn(u64) -> bool) -> Value {
    /// Halves of equal length multiply far sooner than one factor after another.
    fn product(factors: &[u64]) -> BigInt {
        match factors.len() {
            ..=16 => factors.iter().product(),
            len => product(&factors[..len / 2]) * product(&factors[len / 2..]),
        }
    }
    let (mut factors, mut bits) = (Vec::new(), 0.0);
    // The product passes the limit within some ten thousand factors, however large `last` is.
    for factor in (1..=last.to_u64().unwrap_or(u64::MAX)).filter(|&n| is_factor(n)) {
        factors.push(factor);
        bits += (factor as f64).log2();
        if bits > MOST_BITS as f64 {
            return Err(NumberError::Unwieldy);
        }
    }
    Ok(product(&factors).into())
}
