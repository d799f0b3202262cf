//! Results of any size, as a table.

use ::big::Natural;

/// Some results of a [`Query`](crate::big::Query), each as a row of numbers, as in the
/// [`Rows`](crate::Rows) of smaller numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows {
    pub(super) numbers: Vec<Natural>,
    pub(super) columns: usize,
}

impl Rows {
    /// How many rows there are.
    pub fn len(&self) -> usize {
        self.numbers.len() / self.columns
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// How many numbers each row has.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// All the numbers, row after row.
    pub fn numbers(&self) -> &[Natural] {
        &self.numbers
    }

    /// The same numbers as a vector.
    pub fn into_numbers(self) -> Vec<Natural> {
        self.numbers
    }
}
