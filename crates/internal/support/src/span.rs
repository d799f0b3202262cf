//! Every form of range, reduced to one.

use std::ops::{Bound, RangeBounds};

macro_rules! define_span {
    ($span:ident, $number:ident) => {
        /// The numbers `low..=high`. Never empty: an empty range is `None`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $span {
            pub low: $number,
            pub high: $number,
        }

        impl $span {
            pub fn of(range: impl RangeBounds<$number>) -> Option<Self> {
                let low = match range.start_bound() {
                    Bound::Included(&n) => n,
                    Bound::Excluded(&n) => n.checked_add(1)?,
                    Bound::Unbounded => 0,
                };
                let high = match range.end_bound() {
                    Bound::Included(&n) => n,
                    Bound::Excluded(&n) => n.checked_sub(1)?,
                    Bound::Unbounded => $number::MAX,
                };
                (low <= high).then_some(Self { low, high })
            }

            /// How many numbers it holds; one too few for the whole of their type.
            pub fn width(self) -> $number {
                (self.high - self.low).saturating_add(1)
            }

            /// Its lowest `width` numbers, and at least one.
            pub fn first(self, width: $number) -> Self {
                Self {
                    high: self.high.min(self.low.saturating_add(width.saturating_sub(1))),
                    ..self
                }
            }

            /// Its highest `width` numbers, and at least one.
            pub fn last(self, width: $number) -> Self {
                Self {
                    low: self.low.max(self.high.saturating_sub(width.saturating_sub(1))),
                    ..self
                }
            }

            /// Its numbers greater than `n`.
            pub fn above(self, n: $number) -> Option<Self> {
                Self::of(self.low.max(n.checked_add(1)?)..=self.high)
            }

            /// Its numbers less than `n`.
            pub fn below(self, n: $number) -> Option<Self> {
                Self::of(self.low..=self.high.min(n.checked_sub(1)?))
            }
        }

        impl RangeBounds<$number> for $span {
            fn start_bound(&self) -> Bound<&$number> {
                Bound::Included(&self.low)
            }

            fn end_bound(&self) -> Bound<&$number> {
                Bound::Included(&self.high)
            }
        }
    };
}

define_span!(Span, u64);
define_span!(WideSpan, u128);

/// The range of a span that may be empty.
pub fn bounds(span: Option<WideSpan>) -> (Bound<u128>, Bound<u128>) {
    match span {
        Some(WideSpan { low, high }) => (Bound::Included(low), Bound::Included(high)),
        None => (Bound::Included(0), Bound::Excluded(0)),
    }
}

impl From<Span> for WideSpan {
    fn from(Span { low, high }: Span) -> Self {
        Self { low: low.into(), high: high.into() }
    }
}

impl WideSpan {
    /// Its numbers below 2^64.
    pub fn narrow_part(self) -> Option<Span> {
        Some(Span {
            low: self.low.try_into().ok()?,
            high: self.high.try_into().unwrap_or(u64::MAX),
        })
    }

    /// Its numbers from 2^64 on.
    pub fn wide_part(self) -> Option<Self> {
        self.above(u64::MAX.into())
    }

    /// The part `index` of `count` equal ones, counted from 0. It starts ⌊width·index/count⌋ above
    /// `low`. Stored surveys rely on this rule.
    pub fn part(self, index: u32, count: u32) -> Option<Self> {
        // The width is `whole`·count + `rest`, neither of which overflows.
        let (index, count, less_one) = (u128::from(index), u128::from(count), self.high - self.low);
        let (whole, rest) = (less_one / count, less_one % count + 1);
        let start = |index: u128| self.low + whole * index + rest * index / count;
        let high = if index + 1 < count { start(index + 1).checked_sub(1)? } else { self.high };
        Self::of(start(index)..=high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_follow_their_rule_and_join_up() {
        for (low, width, count) in [(0, 1, 3), (0, 10, 4), (7, 3, 8), (5, 1_000, 7), (9, 12, 1)] {
            let span = WideSpan { low, high: low + width - 1 };
            let start = |index: u32| low + width * u128::from(index) / u128::from(count);
            for index in 0..count {
                assert_eq!(span.part(index, count), WideSpan::of(start(index)..start(index + 1)));
            }
        }
        let all = WideSpan { low: 0, high: u128::MAX };
        assert_eq!([all.part(0, 1), all.part(1, 2)], [Some(all), WideSpan::of(1 << 127..)]);
        assert_eq!(all.part(u32::MAX - 1, u32::MAX).unwrap().high, u128::MAX);
    }
}
