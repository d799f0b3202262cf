//! Every form of range, reduced to one.

use std::ops::{Bound, RangeBounds};

/// The numbers `low..=high`. Never empty: an empty range is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub low: u64,
    pub high: u64,
}

impl Span {
    pub fn of(range: impl RangeBounds<u64>) -> Option<Self> {
        let low = match range.start_bound() {
            Bound::Included(&n) => n,
            Bound::Excluded(&n) => n.checked_add(1)?,
            Bound::Unbounded => 0,
        };
        let high = match range.end_bound() {
            Bound::Included(&n) => n,
            Bound::Excluded(&n) => n.checked_sub(1)?,
            Bound::Unbounded => u64::MAX,
        };
        (low <= high).then_some(Self { low, high })
    }

    /// How many numbers it holds; one too few for the whole of `u64`.
    pub fn width(self) -> u64 {
        (self.high - self.low).saturating_add(1)
    }

    /// Its lowest `width` numbers, and at least one.
    pub fn first(self, width: u64) -> Self {
        Self { high: self.high.min(self.low.saturating_add(width.saturating_sub(1))), ..self }
    }

    /// Its highest `width` numbers, and at least one.
    pub fn last(self, width: u64) -> Self {
        Self { low: self.low.max(self.high.saturating_sub(width.saturating_sub(1))), ..self }
    }

    /// Its numbers greater than `n`.
    pub fn above(self, n: u64) -> Option<Self> {
        Self::of(self.low.max(n.checked_add(1)?)..=self.high)
    }

    /// Its numbers less than `n`.
    pub fn below(self, n: u64) -> Option<Self> {
        Self::of(self.low..=self.high.min(n.checked_sub(1)?))
    }
}

impl RangeBounds<u64> for Span {
    fn start_bound(&self) -> Bound<&u64> {
        Bound::Included(&self.low)
    }

    fn end_bound(&self) -> Bound<&u64> {
        Bound::Included(&self.high)
    }
}
