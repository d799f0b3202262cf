//! The index map and its arithmetic.

use core::fmt;

/// The index k of an odd number 2k + 3 that fits in a `u64` (§1.2). It displays as k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Index(u64);

/// Why there is no such index or value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IndexError {
    /// Only odd numbers have an index.
    #[error("{0} is even, so it has no index")]
    Even(u64),
    /// Indices start at the number 3.
    #[error("{0} is less than 3, so it has no index")]
    TooSmall(u64),
    /// The result would not fit in 64 bits.
    #[error("the result is too large for 64 bits")]
    Overflow,
    /// A step was asked for from a larger index to a smaller one.
    #[error("a step must go upwards, not from index {0} to index {1}")]
    Descending(u64, u64),
    /// The number is in the other family's class modulo 4.
    #[error("{0} is in the other family's class modulo 4")]
    OtherFamily(u64),
}

impl Index {
    /// The index of 3.
    pub const MIN: Self = Self(0);
    /// The index of `u64::MAX`.
    pub const MAX: Self = Self((u64::MAX - 3) / 2);

    /// The index whose value is `k`.
    ///
    /// ```
    /// assert_eq!(oddindex::Index::new(4).map(|k| k.number()), Ok(11));
    /// ```
    ///
    /// # Errors
    ///
    /// If `k` is above [`Index::MAX`].
    #[inline]
    pub const fn new(k: u64) -> Result<Self, IndexError> {
        if k <= Self::MAX.0 { Ok(Self(k)) } else { Err(IndexError::Overflow) }
    }

    /// The index whose value is `k`. Every `u32` is one.
    ///
    /// ```
    /// assert_eq!(oddindex::Index::from_u32(4).number(), 11);
    /// ```
    #[inline]
    pub const fn from_u32(k: u32) -> Self {
        Self(k as u64)
    }

    /// The index of `number`, the paper's f⁻¹.
    ///
    /// ```
    /// # use oddindex::{Index, IndexError};
    /// assert_eq!(Index::of(11).map(Index::get), Ok(4));
    /// assert_eq!(Index::of(12), Err(IndexError::Even(12)));
    /// ```
    ///
    /// # Errors
    ///
    /// Unless `number` is odd and at least 3.
    #[inline]
    pub const fn of(number: u64) -> Result<Self, IndexError> {
        match number {
            _ if number.is_multiple_of(2) => Err(IndexError::Even(number)),
            1 => Err(IndexError::TooSmall(number)),
            _ => Ok(Self((number - 3) / 2)),
        }
    }

    /// The smallest index whose number is at least `number`.
    ///
    /// ```
    /// assert_eq!(oddindex::Index::at_least(10).number(), 11);
    /// ```
    #[inline]
    pub const fn at_least(number: u64) -> Self {
        Self(number.saturating_sub(2) / 2)
    }

    /// The largest index whose number is at most `number`; `None` below 3.
    ///
    /// ```
    /// assert_eq!(oddindex::Index::at_most(10).map(|k| k.number()), Some(9));
    /// ```
    #[inline]
    pub const fn at_most(number: u64) -> Option<Self> {
        if number < 3 { None } else { Some(Self((number - 3) / 2)) }
    }

    /// The value k.
    #[inline]
    pub const fn get(self) -> u64 {
        self.0
    }

    /// The odd number 2k + 3, the paper's f.
    #[inline]
    pub const fn number(self) -> u64 {
        2 * self.0 + 3
    }

    /// The index of this number's square: 2k² + 6k + 3 (Remark 3-2).
    ///
    /// # Errors
    ///
    /// If the square passes `u64::MAX`.
    #[inline]
    pub const fn square(self) -> Result<Self, IndexError> {
        self.times(self)
    }

    /// The index of the product of the two numbers.
    ///
    /// ```
    /// # use oddindex::Index;
    /// assert_eq!(Index::of(5)?.times(Index::of(7)?), Index::of(35));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the product passes `u64::MAX`.
    #[inline]
    pub const fn times(self, other: Self) -> Result<Self, IndexError> {
        self.multiple(other.0 + 1)
    }

    /// The index of this number times 2y + 1: k + (2k + 3)·y, the paper's k_j(n).
    ///
    /// ```
    /// # use oddindex::Index;
    /// assert_eq!(Index::of(5)?.multiple(1), Index::of(15));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the product passes `u64::MAX`.
    #[inline]
    pub const fn multiple(self, y: u64) -> Result<Self, IndexError> {
        match self.number().checked_mul(y) {
            Some(step) => Self::new(step.saturating_add(self.0)),
            None => Err(IndexError::Overflow),
        }
    }

    /// How far above this index the first odd multiple of `divisor`'s number lies; 0 if this
    /// number is one.
    ///
    /// ```
    /// # use oddindex::Index;
    /// // From 101, the next odd multiple of 7 is 105, two indices on.
    /// assert_eq!(Index::of(101)?.distance_to_multiple(Index::of(7)?), 2);
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    #[inline]
    pub const fn distance_to_multiple(self, divisor: Self) -> u64 {
        match self.0.checked_sub(divisor.0 + 1) {
            Some(past) => divisor.number() - 1 - past % divisor.number(),
            None => divisor.0 - self.0,
        }
    }

    /// β of Remark 4-3-1: the step from the index of this number's square to that of `next`'s.
    ///
    /// ```
    /// # use oddindex::Index;
    /// assert_eq!(Index::of(5)?.square_step(Index::of(7)?), Ok((49 - 25) / 2));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `next` is smaller than this index, or the step passes `u64::MAX`.
    #[inline]
    pub fn square_step(self, next: Self) -> Result<u64, IndexError> {
        let alpha = self.gap(next)?;
        (2 * alpha).checked_mul(alpha + self.number()).ok_or(IndexError::Overflow)
    }

    /// γ of Remark 4-3-1: the step from the index of `factor` times this number to that of
    /// `factor` times `next`'s.
    ///
    /// ```
    /// # use oddindex::Index;
    /// assert_eq!(Index::of(5)?.multiple_step(Index::of(7)?, 11), Ok((77 - 55) / 2));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `next` is smaller than this index, or the step passes `u64::MAX`.
    #[inline]
    pub fn multiple_step(self, next: Self, factor: u64) -> Result<u64, IndexError> {
        self.gap(next)?.checked_mul(factor).ok_or(IndexError::Overflow)
    }

    /// The paper's α′: how far `next` lies above this index.
    #[inline]
    pub(crate) fn gap(self, next: Self) -> Result<u64, IndexError> {
        next.0.checked_sub(self.0).ok_or(IndexError::Descending(self.0, next.0))
    }
}

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
