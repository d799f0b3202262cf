//! The plain functions for the commonest questions, each of which asks one query.

mod algorithms;
pub(crate) mod batch;
pub(crate) mod classes;
pub(crate) mod primes;
pub(crate) mod tuplets;
pub(crate) mod wide;

use crate::error::Error;
use std::ops::{Bound, RangeBounds};
use support::Cancelled;
use support::span::{self, Span, WideSpan};

/// The same numbers as a range of `u128`, which has an end even if `range` has none.
#[inline]
fn widened(range: impl RangeBounds<u64>) -> (Bound<u128>, Bound<u128>) {
    span::bounds(Span::of(range).map(WideSpan::from))
}

/// The answer to a query that ends below 2^64, names no algorithm and keeps no list.
#[inline]
fn only_cancelled<T>(answer: Result<T, Error>) -> Result<T, Cancelled> {
    answer.map_err(|error| match error {
        Error::Cancelled(cancelled) => cancelled,
        other => unreachable!("such a query is never refused, but: {other}"),
    })
}
