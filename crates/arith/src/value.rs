//! A function's exact value, and the types that it can be stored as.

use std::fmt;

/// The exact value of a [`Function`](crate::Function). It may be −1, and a sum of divisors may pass
/// 2^128, so no one primitive type holds them all.
///
/// ```
/// # use arith::*;
/// let sum = Function::DivisorSum.at(u128::MAX);
/// assert_eq!(sum.to_string(), "579635355680680760500280067547463052288");
/// assert!(sum.to::<u128>().is_err());
/// assert_eq!(Function::Mobius.at(30).to::<i8>(), Ok(-1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value {
    /// The value is `high`·2^128 + `low`. Only −1 has a negative `high`, and none has one above 9.
    high: i8,
    low: u128,
}

/// A value does not fit the type that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the value {value} does not fit in {type_name}")]
#[non_exhaustive]
pub struct Overflow {
    /// The value.
    pub value: Value,
    /// The name of the type, such as "u32".
    pub type_name: &'static str,
}

impl Value {
    #[inline(always)]
    pub(crate) fn of_signed(n: i128) -> Self {
        Self { high: (n >> 127) as i8, low: n as u128 }
    }

    #[inline(always)]
    pub(crate) fn of_unsigned(low: u128) -> Self {
        Self { high: 0, low }
    }

    /// The bytes in two's complement, the lowest first.
    #[cfg(feature = "big")]
    pub(crate) fn to_le_bytes(self) -> impl Iterator<Item = u8> {
        self.low.to_le_bytes().into_iter().chain([self.high as u8])
    }

    /// The value as a `T`.
    ///
    /// # Errors
    ///
    /// If it does not fit.
    #[inline(always)]
    pub fn to<T: Integer>(self) -> Result<T, Overflow> {
        T::from_value(self)
            .ok_or_else(|| Overflow { value: self, type_name: std::any::type_name::<T>() })
    }
}

/// What the definitions of the functions need of a number.
pub(crate) trait Arithmetic: Sized {
    fn of(n: i64) -> Self;
    fn plus(&self, n: i64) -> Self;
    fn times(self, other: &Self) -> Self;

    #[inline(always)]
    fn power(&self, exponent: u32) -> Self {
        (0..exponent).fold(Self::of(1), |power, _| power.times(self))
    }

    /// The sum of its powers from the 0th to the `last`, which is at least 1.
    #[inline(always)]
    fn sum_of_powers(&self, last: u32) -> Self {
        (1..last).fold(self.plus(1), |sum, _| sum.times(self).plus(1))
    }
}

/// It is that of two's complement on 136 bits, which hold every value.
impl Arithmetic for i128 {
    #[inline]
    fn of(n: i64) -> Self {
        n.into()
    }

    #[inline]
    fn plus(&self, n: i64) -> Self {
        self + Self::from(n)
    }

    #[inline]
    fn times(self, other: &Self) -> Self {
        self * other
    }
}

impl Arithmetic for Value {
    #[inline(always)]
    fn of(n: i64) -> Self {
        Self::of_signed(n.into())
    }

    #[inline(always)]
    fn plus(&self, n: i64) -> Self {
        let (low, carry) = self.low.overflowing_add(n as u128);
        Self { high: self.high + i8::from(carry) - i8::from(n < 0), low }
    }

    #[inline(always)]
    fn times(self, other: &Self) -> Self {
        let (low, carry) = modular::Word::wide_mul_add(self.low, other.low, 0);
        let across = self
            .high
            .wrapping_mul(other.low as i8)
            .wrapping_add(other.high.wrapping_mul(self.low as i8));
        Self { high: across.wrapping_add(carry as i8), low }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match u128::try_from(self.high) {
            Err(_) => (self.low as i128).fmt(f),
            Ok(0) => self.low.fmt(f),
            Ok(high) => {
                // 2^128 ends in a 6, and a tenth of the value fits in a `u128`.
                let units = 6 * high + self.low % 10;
                let tens = high * (u128::MAX / 10) + self.low / 10 + units / 10;
                f.pad_integral(true, "", &format!("{tens}{}", units % 10))
            }
        }
    }
}

/// A type that values can be stored as: any primitive integer, or [`Value`]. It is sealed.
pub trait Integer: Sealed + Copy + Default + Send + Sync + 'static {}

pub trait Sealed: Sized {
    fn from_value(value: Value) -> Option<Self>;

    /// The value, which must fit.
    fn as_i128(&self) -> i128;
}

impl Integer for Value {}

impl Sealed for Value {
    fn from_value(value: Value) -> Option<Self> {
        Some(value)
    }

    fn as_i128(&self) -> i128 {
        self.low as i128
    }
}

macro_rules! primitive_integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {}

        impl Sealed for $integer {
            #[inline(always)]
            fn from_value(Value { high, low }: Value) -> Option<Self> {
                match high {
                    // One comparison serves both signs, so the values of μ need no branch.
                    _ if high == (low as i128 >> 127) as i8 => (low as i128).try_into().ok(),
                    0 => low.try_into().ok(),
                    _ => None,
                }
            }

            #[inline(always)]
            fn as_i128(&self) -> i128 {
                *self as i128
            }
        }
    )*};
}

primitive_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
