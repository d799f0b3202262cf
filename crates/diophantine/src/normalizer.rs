//! The normalizer of one period and one modulus.

use alloc::vec::Vec;

/// The map from c to its row m_c, for one period and one modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Normalizer {
    period: u64,
    modulus: u64,
    unit_row: u64,
}

/// The one solution of c + row·period = quotient·modulus with `row < modulus`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Solution {
    /// The paper's m_c.
    pub row: u64,
    /// The paper's y_c. Less than the period whenever c is.
    pub quotient: u64,
}

/// Why there is no normalizer or no table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NormalizerError {
    /// The period or the modulus is 0.
    #[error("the period and the modulus must both be at least 1")]
    Zero,
    /// The period and the modulus share a factor.
    #[error("the period {period} and the modulus {modulus} are not coprime: {factor} divides both")]
    NotCoprime {
        /// The period given.
        period: u64,
        /// The modulus given.
        modulus: u64,
        /// Their greatest common divisor.
        factor: u64,
    },
    /// The table is longer than [`Normalizer::TABLE_LIMIT`] or cannot be allocated.
    #[error("a table of {0} rows is too large")]
    TableTooLarge(u64),
}

impl Normalizer {
    /// The longest [`table`](Self::table): 2^27 rows, or 1 GiB. Without `std` the free memory is
    /// unknown, so the limit is fixed.
    pub const TABLE_LIMIT: u64 = 1 << 27;

    /// The normalizer for this period and modulus. Neither need be prime.
    ///
    /// ```
    /// assert!(diophantine::Normalizer::new(15, 5).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If either is 0, or they share a factor.
    pub fn new(period: u64, modulus: u64) -> Result<Self, NormalizerError> {
        if period == 0 || modulus == 0 {
            return Err(NormalizerError::Zero);
        }
        // Euclid's algorithm. The period's coefficients alternate in sign, so only their sizes
        // are kept, and those never pass the modulus.
        let (mut larger, mut smaller) = (modulus, period % modulus);
        let (mut before, mut coefficient, mut negative) = (0, 1, true);
        while smaller != 0 {
            (before, coefficient) = (coefficient, before + larger / smaller * coefficient);
            (larger, smaller) = (smaller, larger % smaller);
            negative = !negative;
        }
        if larger != 1 {
            return Err(NormalizerError::NotCoprime { period, modulus, factor: larger });
        }
        Ok(Self { period, modulus, unit_row: if negative { before } else { modulus - before } })
    }

    /// The period, the paper's Π′.
    pub const fn period(&self) -> u64 {
        self.period
    }

    /// The modulus, the paper's p.
    pub const fn modulus(&self) -> u64 {
        self.modulus
    }

    /// The row m_c.
    #[inline]
    pub fn row(&self, c: u64) -> u64 {
        self.multiply(self.unit_row, c)
    }

    /// The row of `c` with its quotient.
    pub fn solve(&self, c: u64) -> Solution {
        let row = self.row(c);
        let sum = u128::from(c) + u128::from(row) * u128::from(self.period);
        // With row < modulus, the quotient is at most the larger of c and the period.
        Solution { row, quotient: (sum / u128::from(self.modulus)) as u64 }
    }

    /// The additive rule: the row of c + d, from the rows of c and d.
    #[inline]
    pub fn add(&self, row: u64, other: u64) -> u64 {
        self.reduce(u128::from(row) + u128::from(other))
    }

    /// The multiplicative rule: the row of `factor`·c, from the row of c.
    #[inline]
    pub fn multiply(&self, row: u64, factor: u64) -> u64 {
        self.reduce(u128::from(row) * u128::from(factor))
    }

    /// The row of every c in `0..modulus`, by additions alone (Algorithm 7-2).
    ///
    /// ```
    /// assert_eq!(diophantine::Normalizer::new(3, 5)?.table()?, [0, 3, 1, 4, 2]);
    /// # Ok::<(), diophantine::NormalizerError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the table would be longer than [`TABLE_LIMIT`](Self::TABLE_LIMIT), or cannot be
    /// allocated.
    pub fn table(&self) -> Result<Vec<u64>, NormalizerError> {
        let mut rows = Vec::new();
        if self.modulus > Self::TABLE_LIMIT
            || rows.try_reserve_exact(self.modulus as usize).is_err()
        {
            return Err(NormalizerError::TableTooLarge(self.modulus));
        }
        rows.resize(self.modulus as usize, 0);
        let c_of_row_one = self.modulus - self.period % self.modulus;
        let mut c = 0;
        for row in 1..self.modulus {
            c += c_of_row_one;
            if c >= self.modulus {
                c -= self.modulus;
            }
            rows[c as usize] = row;
        }
        Ok(rows)
    }

    #[inline]
    fn reduce(&self, value: u128) -> u64 {
        match u64::try_from(value) {
            Ok(value) => value % self.modulus,
            Err(_) => (value % u128::from(self.modulus)) as u64,
        }
    }
}
