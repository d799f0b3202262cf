//! Results of any size, as a table.

use ::big::Natural;
use std::borrow::Cow;

/// Some results of a [`Query`](crate::big::Query), each as a row of numbers, as in the
/// [`Rows`](crate::Rows) of smaller numbers. They are stored as words where they can be.
#[derive(Clone, Debug)]
pub struct Rows<'a>(pub(super) crate::Rows<'a>);

impl Rows<'_> {
    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many numbers each row has.
    pub fn columns(&self) -> usize {
        self.0.columns
    }

    /// All the numbers, row after row.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Natural> + '_ {
        self.0.numbers.naturals()
    }

    /// The number at `place` among those, if there are so many.
    #[inline]
    pub fn get(&self, place: usize) -> Option<Natural> {
        (place < self.0.numbers.len()).then(|| self.0.numbers.natural(place))
    }

    /// The same numbers as a slice, which is a copy unless some are from 2^128 on.
    pub fn numbers(&self) -> Cow<'_, [Natural]> {
        match self.0.numbers.large() {
            [] => self.iter().collect(),
            large => large.into(),
        }
    }

    /// The same numbers as words, if they are stored so.
    pub fn as_u64(&self) -> Option<&[u64]> {
        self.0.as_u64()
    }

    /// Those words as a vector, which for a list is not a copy.
    ///
    /// # Errors
    ///
    /// The rows come back if their numbers are not stored as words.
    pub fn into_u64(self) -> Result<Vec<u64>, Self> {
        self.0.into_u64().map_err(Self)
    }
}
