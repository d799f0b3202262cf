//! The number type.

use num_bigint::BigUint;
use std::{borrow::Cow, fmt, str::FromStr};

/// A whole number from 0 to 2^262144 − 1.
///
/// It carries numbers to and from this library, and is not meant for arithmetic. Any other type of
/// big integer converts through little-endian bytes. With the feature `num-bigint-04`, that crate's
/// `BigUint` converts directly.
///
/// ```
/// # use big::*;
/// let n: Natural = "340282366920938463463374607431768211457".parse()?;
/// assert_eq!(Natural::power(2, 128)?.checked_add(1), Some(n.clone()));
/// assert_eq!((n.bits(), n.to_u128()), (129, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Natural(Stored);

/// Each number has one representation, so the derived comparisons are those of the numbers.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Stored {
    Below2To128(u128),
    Larger(BigUint),
}

/// A number has more than [`Natural::MOST_BITS`] bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a number can have at most {} bits", Natural::MOST_BITS)]
pub struct TooLarge;

/// Why some text is no [`Natural`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// It is empty, or has something other than the digits 0 to 9.
    #[error("a number is written with the digits 0 to 9 alone")]
    NotDigits,
    /// It has too many digits.
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
}

impl Natural {
    /// The most bits that a number can have.
    pub const MOST_BITS: u32 = 262_144;

    /// `base` to the power `exponent`.
    ///
    /// # Errors
    ///
    /// At once, if that is too large.
    pub fn power(base: u128, exponent: u32) -> Result<Self, TooLarge> {
        if base.max(1).ilog2().saturating_mul(exponent) >= Self::MOST_BITS {
            return Err(TooLarge);
        }
        Self::new(BigUint::from(base).pow(exponent))
    }

    /// The number with these `bytes`, the lowest first.
    ///
    /// # Errors
    ///
    /// If it is too large.
    pub fn from_le_bytes(bytes: &[u8]) -> Result<Self, TooLarge> {
        match bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1) {
            len if len > Self::MOST_BITS as usize / 8 => Err(TooLarge),
            len => Self::new(BigUint::from_bytes_le(&bytes[..len])),
        }
    }

    /// The number's bytes, the lowest first. There are as few as possible, but at least one.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.big().to_bytes_le()
    }

    /// The number, if it is below 2^128.
    #[inline]
    pub fn to_u128(&self) -> Option<u128> {
        if let Stored::Below2To128(n) = self.0 { Some(n) } else { None }
    }

    /// How many bits it takes to write the number. For 0 that is none.
    #[inline]
    pub fn bits(&self) -> u32 {
        match &self.0 {
            Stored::Below2To128(n) => u128::BITS - n.leading_zeros(),
            Stored::Larger(n) => n.bits() as u32,
        }
    }

    /// The sum; `None` if it is too large.
    pub fn checked_add(&self, other: impl Into<Self>) -> Option<Self> {
        let other = other.into();
        let short = self.to_u128().zip(other.to_u128()).and_then(|(a, b)| a.checked_add(b));
        short.map(Self::from).or_else(|| Self::new(&*self.big() + &*other.big()).ok())
    }

    /// The difference; `None` if it is negative.
    #[inline]
    pub fn checked_sub(&self, other: impl Into<Self>) -> Option<Self> {
        let other = other.into();
        match (self.to_u128(), other.to_u128()) {
            (Some(a), Some(b)) => a.checked_sub(b).map(Self::from),
            _ if *self < other => None,
            _ => Self::new(&*self.big() - &*other.big()).ok(),
        }
    }

    /// The number for a message: in full if it is short, and otherwise its first digits and its length.
    pub fn abridged(&self) -> String {
        match self.to_string() {
            digits if digits.len() > 50 => {
                format!("{}... ({} digits)", &digits[..30], digits.len())
            }
            digits => digits,
        }
    }
}

#[doc(hidden)]
impl Natural {
    /// The most decimal digits that a number can have.
    pub const MOST_DIGITS: usize = 78_914;

    pub fn new(n: BigUint) -> Result<Self, TooLarge> {
        match u128::try_from(&n) {
            Ok(n) => Ok(n.into()),
            Err(_) if n.bits() > Self::MOST_BITS.into() => Err(TooLarge),
            Err(_) => Ok(Self(Stored::Larger(n))),
        }
    }

    /// The largest number.
    pub fn limit() -> BigUint {
        (BigUint::from(1u8) << Self::MOST_BITS) - 1u8
    }

    /// The number as the type that has arithmetic.
    pub fn big(&self) -> Cow<'_, BigUint> {
        match &self.0 {
            &Stored::Below2To128(n) => Cow::Owned(n.into()),
            Stored::Larger(n) => Cow::Borrowed(n),
        }
    }
}

impl From<u128> for Natural {
    #[inline]
    fn from(n: u128) -> Self {
        Self(Stored::Below2To128(n))
    }
}

/// It is 0.
impl Default for Natural {
    fn default() -> Self {
        0.into()
    }
}

#[cfg(feature = "num-bigint-04")]
impl TryFrom<BigUint> for Natural {
    type Error = TooLarge;

    fn try_from(n: BigUint) -> Result<Self, TooLarge> {
        Self::new(n)
    }
}

#[cfg(feature = "num-bigint-04")]
impl From<Natural> for BigUint {
    fn from(n: Natural) -> Self {
        n.big().into_owned()
    }
}

/// It reads decimal digits.
impl FromStr for Natural {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseError::NotDigits);
        }
        if let Ok(short) = text.parse::<u128>() {
            return Ok(short.into());
        }
        match text.trim_start_matches('0') {
            digits if digits.len() > Self::MOST_DIGITS => Err(TooLarge.into()),
            digits => Ok(Self::new(digits.parse().unwrap_or_default())?),
        }
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Stored::Below2To128(n) => n.fmt(f),
            Stored::Larger(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
