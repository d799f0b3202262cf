//! The plain functions for the commonest questions, each of which asks one query.

pub(crate) mod batch;
pub(crate) mod primes;
pub(crate) mod tuplets;

use crate::error::Error;
use std::ops::{Bound, RangeBounds};
use support::Progress;
use support::span::{self, Span, WideSpan};

/// The same numbers as a range of `u128`, which has an end even if `range` has none.
#[inline]
fn widened(range: impl RangeBounds<u64>) -> (Bound<u128>, Bound<u128>) {
    span::bounds(Span::of(range).map(WideSpan::from))
}

/// The `answer` to a query that ends below 2^64, names no algorithm and keeps no list.
#[inline]
fn surely<T>(answer: impl FnOnce(&Progress) -> Result<T, Error>) -> T {
    answer(&Progress::new()).expect("such a query is never refused")
}
