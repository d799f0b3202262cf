//! What the work on single numbers costs, and so how it is cut up and where it is done.

use support::span::{Span, WideSpan};

/// The kind of work that is done on each of some numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Task {
    /// Testing whether it is prime.
    Test,
    /// Searching for a prime near it, or of its size.
    Search,
    /// Factoring it, and whatever follows from that.
    Factor,
}

/// About how long some work takes, for a caller who must choose where to do it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pace {
    /// Some microseconds.
    Instant,
    /// Up to some milliseconds, which is not worth other threads or a progress bar.
    Brief,
    /// Any longer.
    Long,
}

impl Task {
    /// The pace of this work on one number of that many `bits`.
    #[inline]
    pub fn pace(self, bits: u32) -> Pace {
        match (self, bits) {
            (_, ..=64) => Pace::Instant,
            (_, ..=128) | (Self::Test | Self::Search, ..=512) => Pace::Brief,
            _ => Pace::Long,
        }
    }

    /// About the cycles of this work on one of many numbers up to `highest`.
    pub(crate) fn cycles(self, highest: u128) -> f64 {
        /// The most that a number above 2^64 takes, on average.
        const WIDE_CYCLES: f64 = 1e6;
        match (self, u64::try_from(highest)) {
            (_, Err(_)) => WIDE_CYCLES,
            (Self::Factor, Ok(high)) => arith::factoring_cycles(Span { low: high, high }),
            (Self::Test, Ok(high)) if high < primality::table::LIMIT => 8.0,
            (Self::Test, _) => 200.0,
            (Self::Search, _) => 2_000.0,
        }
    }

    /// How many numbers up to `highest` one thread takes at a time. Tests share the lanes.
    pub(crate) fn part_len(self, highest: u128) -> usize {
        match (self, highest > u64::MAX.into()) {
            (Self::Test, false) => 2_048,
            (Self::Test, true) | (_, false) => 256,
            (_, true) => 16,
        }
    }

    /// The start of the consecutive numbers `span` for which this work is done sooner by a sieve than one
    /// by one. Both take about as long where the choice changes.
    pub(crate) fn sieved(self, span: WideSpan) -> Option<Span> {
        let is_faster =
            |&narrow: &Span| arith::sieving_cycles(narrow) < arith::factoring_cycles(narrow);
        span.narrow_part().filter(|_| self == Self::Factor).filter(is_faster)
    }
}
