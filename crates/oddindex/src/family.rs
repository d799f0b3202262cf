//! The two families of composite indices, and the residuals that detect them.

use crate::{Index, IndexError};

/// One of the two families that together hold every composite index (Corollary 2-1).
///
/// For each odd p, a family has one arithmetic sequence. It starts at a *reference point* and
/// steps by 2p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    /// S₁: the numbers p(p + 4x), which are 1 modulo 4 and have odd indices. Goes with A and A′.
    S1,
    /// S₂: the numbers p(p + 4x + 2), which are 3 modulo 4 and have even indices. Goes with B
    /// and B′.
    S2,
}

impl Family {
    /// The family that `k` is in if it is composite.
    ///
    /// ```
    /// # use oddindex::{Family, Index};
    /// assert_eq!(Family::of(Index::of(21)?), Family::S1); // 21 = 3·(3 + 4)
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    #[inline]
    pub const fn of(k: Index) -> Self {
        if k.get() % 2 == 1 { Self::S1 } else { Self::S2 }
    }

    /// 0 for S₁ and 1 for S₂: the only difference between their formulas.
    #[inline]
    const fn shift(self) -> u64 {
        self as u64
    }

    /// The first term of `i`'s sequence: the index of p² or of p(p + 2), the paper's f_A and f_B.
    ///
    /// ```
    /// # use oddindex::{Family, Index};
    /// assert_eq!(Family::S2.reference_point(Index::of(5)?), Index::of(35));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that number passes `u64::MAX`.
    #[inline]
    pub const fn reference_point(self, i: Index) -> Result<Index, IndexError> {
        i.multiple(i.get() + 1 + self.shift())
    }

    /// The terms of `i`'s sequence, as far as they fit.
    ///
    /// ```
    /// # use oddindex::{Family, Index};
    /// let numbers = Family::S2.sequence(Index::of(5)?).map(Index::number);
    /// assert!(numbers.take(3).eq([35, 55, 75]));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    pub fn sequence(self, i: Index) -> impl Iterator<Item = Index> + Clone {
        let next = move |k: &Index| Index::new(k.get() + 2 * i.number()).ok();
        core::iter::successors(self.reference_point(i).ok(), next)
    }

    /// A(n, p) = n − p² or B(n, p) = n − p(p + 2) (Definition 2-2). It may be negative.
    ///
    /// ```
    /// assert_eq!(oddindex::Family::S1.residual(29, 5), Ok(4));
    /// ```
    ///
    /// # Errors
    ///
    /// If `p` has no index, or its reference point passes `u64::MAX`.
    #[inline]
    pub fn residual(self, n: u64, p: u64) -> Result<i128, IndexError> {
        Ok(i128::from(n) - i128::from(self.reference_point(Index::of(p)?)?.number()))
    }

    /// A′(k, i) or B′(k, i) (Definition 2-3): a quarter of the [`residual`](Self::residual). It
    /// is a multiple of `i`'s number exactly when `k`'s number is.
    ///
    /// # Errors
    ///
    /// If `k` is of the other family, or `i`'s reference point passes `u64::MAX`.
    #[inline]
    pub fn index_residual(self, k: Index, i: Index) -> Result<i64, IndexError> {
        if Self::of(k) != self {
            return Err(IndexError::OtherFamily(k.number()));
        }
        Ok((k.get() as i64 - self.reference_point(i)?.get() as i64) / 2)
    }

    /// ΔA or ΔB (Remark 2-2): how far the residual falls from `p` to `next`, for any n.
    ///
    /// ```
    /// assert_eq!(oddindex::Family::S2.delta(3, 5), Ok(20));
    /// ```
    ///
    /// # Errors
    ///
    /// If `p` or `next` has no index, `next` is the smaller, or the result passes `u64::MAX`.
    #[inline]
    pub fn delta(self, p: u64, next: u64) -> Result<u64, IndexError> {
        let quarter = self.index_delta(Index::of(p)?, Index::of(next)?)?;
        quarter.checked_mul(4).ok_or(IndexError::Overflow)
    }

    /// ΔA′ or ΔB′ (Remark 2-3): how far the index residual falls from `i` to `next`, for any k.
    ///
    /// ```
    /// # use oddindex::{Family, Index};
    /// assert_eq!(Family::S1.index_delta(Index::of(3)?, Index::of(5)?), Ok(4));
    /// # Ok::<(), oddindex::IndexError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `next` is smaller than `i`, or the result passes `u64::MAX`.
    #[inline]
    pub fn index_delta(self, i: Index, next: Index) -> Result<u64, IndexError> {
        let alpha = i.gap(next)?;
        let factor = (alpha + i.number()).checked_add(self.shift());
        factor.and_then(|factor| factor.checked_mul(alpha)).ok_or(IndexError::Overflow)
    }
}
