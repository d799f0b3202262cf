//! The functions as values, and each one's definition by a number's factors.

use crate::value::Value;
use std::{fmt, str::FromStr};

/// A function of a whole number that follows from its prime factors. Each is 0 at 0.
///
/// ```
/// # use arith::*;
/// let function: Function = "divisor-count".parse()?;
/// assert_eq!(function.at(12).to_string(), "6");
/// # Ok::<(), UnknownFunction>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Function {
    /// Euler's φ: how many numbers from 1 to n are coprime to n.
    Totient,
    /// Möbius's μ: 0 if a square above 1 divides n, and otherwise −1 to the number of its primes.
    Mobius,
    /// τ: how many divisors n has.
    DivisorCount,
    /// σ: the sum of the divisors of n.
    DivisorSum,
    /// The least prime that divides n; 1 at 1.
    LeastFactor,
    /// The largest prime that divides n; 1 at 1.
    LargestFactor,
    /// ω: how many different primes divide n.
    Omega,
    /// Ω: how many prime factors n has, with repeats.
    BigOmega,
}

/// No [`Function`] has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no function named {0:?}")]
pub struct UnknownFunction(String);

impl Function {
    /// Every function.
    pub const ALL: &[Self] = &[
        Self::Totient,
        Self::Mobius,
        Self::DivisorCount,
        Self::DivisorSum,
        Self::LeastFactor,
        Self::LargestFactor,
        Self::Omega,
        Self::BigOmega,
    ];

    /// The function's name on the command line, which `parse` reads and `Display` writes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Totient => "totient",
            Self::Mobius => "mobius",
            Self::DivisorCount => "divisor-count",
            Self::DivisorSum => "divisor-sum",
            Self::LeastFactor => "least-factor",
            Self::LargestFactor => "largest-factor",
            Self::Omega => "omega",
            Self::BigOmega => "big-omega",
        }
    }

    /// The value at `n`.
    pub fn at(self, n: u128) -> Value {
        match u64::try_from(n) {
            // Where there is a small factor, the rest of the number need not be split.
            _ if self == Self::LeastFactor && n > 0 && n.is_multiple_of(2) => Value::of_unsigned(2),
            Ok(narrow) => {
                self.of_powers(n, factor::factorize(narrow).iter().map(|&(p, e)| (p.into(), e)))
            }
            Err(_) => self.of_powers(n, factor::wide::factorize(n).into_iter()),
        }
    }

    /// The value at `n`, whose prime `powers` are given in ascending order.
    #[inline]
    pub(crate) fn of_powers(self, n: u128, mut powers: impl Iterator<Item = (u128, u32)>) -> Value {
        Value::of_unsigned(match self {
            _ if n == 0 => 0,
            Self::Totient => powers.map(|(p, e)| p.pow(e - 1) * (p - 1)).product(),
            Self::Mobius => {
                return Value::of_signed(powers.map(|(_, e)| -i128::from(e == 1)).product());
            }
            Self::DivisorCount => powers.map(|(_, e)| u128::from(e) + 1).product(),
            Self::DivisorSum => return divisor_sum(n, powers),
            Self::LeastFactor => powers.next().map_or(1, |(p, _)| p),
            Self::LargestFactor => powers.last().map_or(1, |(p, _)| p),
            Self::Omega => powers.count() as u128,
            Self::BigOmega => powers.map(|(_, e)| u128::from(e)).sum(),
        })
    }

    /// A bound on the function's values at the numbers up to `n`, or `u128::MAX` if that is less.
    ///
    /// ```
    /// # use arith::*;
    /// assert!(Function::DivisorCount.bound(1_000_000) <= u16::MAX.into());
    /// ```
    pub fn bound(self, n: u128) -> u128 {
        match self {
            Self::Totient | Self::LeastFactor | Self::LargestFactor => n,
            Self::Mobius => 1,
            // Divisors pair up round the square root. The most for a `u128` is below 2^29.
            Self::DivisorCount => (2 * n.isqrt()).min(1 << 29),
            // σ(n)/n is below the product of p/(p − 1) over as many of the first primes as n can have.
            Self::DivisorSum => n.saturating_mul(if n <= u64::MAX.into() { 8 } else { 9 }),
            Self::Omega | Self::BigOmega => n.max(1).ilog2().into(),
        }
    }
}

/// σ(`n`). It is found modulo 2^128, and where it may pass that, floats tell by how many times.
fn divisor_sum(n: u128, powers: impl Iterator<Item = (u128, u32)>) -> Value {
    let may_wrap = n >> 124 > 0;
    let (mut low, mut estimate) = (1u128, 1.0);
    for (p, e) in powers {
        low = low.wrapping_mul((0..e).fold(1u128, |sum, _| sum.wrapping_mul(p).wrapping_add(1)));
        if may_wrap {
            estimate *= (0..e).fold(1.0, |sum, _| sum * p as f64 + 1.0);
        }
    }
    if may_wrap { Value::near(estimate, low) } else { Value::of_unsigned(low) }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Function {
    type Err = UnknownFunction;

    fn from_str(name: &str) -> Result<Self, UnknownFunction> {
        let found = Self::ALL.iter().find(|function| function.name() == name);
        found.copied().ok_or_else(|| UnknownFunction(name.into()))
    }
}
