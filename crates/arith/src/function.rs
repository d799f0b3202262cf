//! Each function of a number, defined once for every size by the number's factors.

use crate::value::{Arithmetic, Overflow, Value};
use factor::wide::SmallFactors;
use std::{fmt, str::FromStr};

/// Makes [`Function`], and the plain functions of a `u64` and of a `u128`, from one table. A row has the
/// variant, its name on the command line, the plain functions' name, and their types.
macro_rules! functions {
    ($($(#[$doc:meta])* $variant:ident, $name:literal, $plain:ident -> $narrow:ty, $wide:ty;)*) => {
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
            $($(#[$doc])* $variant,)*
        }

        impl Function {
            /// Every function.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The function's name on the command line, which `parse` reads and `Display` writes.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        pub(crate) mod of_word {
            $($(#[$doc])* pub fn $plain(n: u64) -> $narrow {
                super::Outcome::of(super::Function::$variant.at(n.into()))
            })*
        }

        pub(crate) mod of_wide {
            $($(#[$doc])* pub fn $plain(n: u128) -> $wide {
                super::Outcome::of(super::Function::$variant.at(n))
            })*
        }
    };
}

functions! {
    /// Euler's φ: how many numbers from 1 to n are coprime to n.
    Totient, "totient", totient -> u64, u128;
    /// Möbius's μ: 0 if a square above 1 divides n, and otherwise −1 to the number of its primes.
    Mobius, "mobius", mobius -> i8, i8;
    /// τ: how many divisors n has.
    DivisorCount, "divisor-count", divisor_count -> u64, u64;
    /// σ: the sum of the divisors of n. If that of a `u128` does not fit one, the error holds it.
    DivisorSum, "divisor-sum", divisor_sum -> u128, Result<u128, crate::Overflow>;
    /// The least prime that divides n; 1 at 1.
    LeastFactor, "least-factor", least_factor -> u64, u128;
    /// The largest prime that divides n; 1 at 1.
    LargestFactor, "largest-factor", largest_factor -> u64, u128;
    /// ω: how many different primes divide n.
    Omega, "omega", omega -> u32, u32;
    /// Ω: how many prime factors n has, with repeats.
    BigOmega, "big-omega", big_omega -> u32, u32;
}

/// What a plain function returns: a type that holds all of its values, or a result.
trait Outcome {
    fn of(value: Value) -> Self;
}

impl<T: crate::value::Integer> Outcome for T {
    fn of(value: Value) -> Self {
        value.to().expect("the type holds every value of the function")
    }
}

impl Outcome for Result<u128, Overflow> {
    fn of(value: Value) -> Self {
        value.to()
    }
}

/// No [`Function`] has this name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no function named {0:?}")]
pub struct UnknownFunction(String);

impl Function {
    /// The value at a number above 0, whose prime `powers` are given in ascending order.
    #[inline]
    pub(crate) fn of_powers<N: Arithmetic>(self, mut powers: impl Iterator<Item = (N, u32)>) -> N {
        #[inline(always)]
        fn product<N: Arithmetic>(factors: impl Iterator<Item = N>) -> N {
            let mut product = N::of(1);
            for factor in factors {
                product = product.times(&factor);
            }
            product
        }
        match self {
            Self::Totient => {
                product(powers.map(|(p, e)| {
                    if e == 1 { p.plus(-1) } else { p.power(e - 1).times(&p.plus(-1)) }
                }))
            }
            Self::Mobius => N::of(powers.map(|(_, e)| -i64::from(e == 1)).product()),
            Self::DivisorCount => product(powers.map(|(_, e)| N::of(i64::from(e) + 1))),
            Self::DivisorSum => product(powers.map(|(p, e)| p.sum_of_powers(e))),
            Self::LeastFactor => powers.next().map_or(N::of(1), |(p, _)| p),
            Self::LargestFactor => powers.last().map_or(N::of(1), |(p, _)| p),
            Self::Omega => N::of(powers.count() as i64),
            Self::BigOmega => N::of(powers.map(|(_, e)| i64::from(e)).sum()),
        }
    }

    /// The value at `n`.
    pub fn at(self, n: u128) -> Value {
        // A small factor often decides, and the rest of the number then need not be split. Below 2^32 the
        // splitting is so quick that only the commonest squares are worth a look.
        let decided = match self {
            Self::Mobius if n >> 32 == 0 => {
                [4, 9, 25].iter().any(|&square| (n as u32).is_multiple_of(square)).then_some(0)
            }
            _ if n >> 32 == 0 => (n == 0).then_some(0),
            Self::LeastFactor => SmallFactors::of(n).next().map(|(p, _)| p),
            Self::Mobius => SmallFactors::of(n).any(|(_, exponent)| exponent > 1).then_some(0),
            _ => None,
        };
        match (decided, u64::try_from(n)) {
            (Some(value), _) => Value::of_unsigned(value),
            (_, Ok(word)) => {
                self.of_word(factor::factorize(word).iter().map(|&(p, e)| (p.into(), e)))
            }
            _ => self.of_wide(factor::wide::factorize(n).iter().copied()),
        }
    }

    /// [`of_powers`](Self::of_powers) for a number below 2^64, whose values all fit an `i128`.
    #[inline]
    pub(crate) fn of_word(self, powers: impl Iterator<Item = (u128, u32)>) -> Value {
        Value::of_signed(self.of_powers(powers.map(|(p, e)| (p as i128, e))))
    }

    pub(crate) fn of_wide(self, powers: impl Iterator<Item = (u128, u32)>) -> Value {
        self.of_powers(powers.map(|(p, e)| (Value::of_unsigned(p), e)))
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
