//! The two types of results.

use crate::{form::Form, sieve::Found};
use std::fmt;

/// The type of a search's results: `u64`, or `u128` in [`wide`](crate::wide). It is sealed.
pub trait Number:
    Sealed + Copy + Default + Ord + Into<u128> + fmt::Debug + Send + Sync + 'static
{
}

pub trait Sealed {
    const BITS: u32;

    /// The low bits of `n`.
    fn cut(n: u128) -> Self;
}

impl Number for u64 {}
impl Number for u128 {}

impl Sealed for u64 {
    const BITS: u32 = 64;

    #[inline(always)]
    fn cut(n: u128) -> Self {
        n as u64
    }
}

impl Sealed for u128 {
    const BITS: u32 = 128;

    #[inline(always)]
    fn cut(n: u128) -> Self {
        n
    }
}

/// Replaces `results` with the values of `result` at the solutions of one `piece`.
pub(super) fn order<N: Number>(found: &Found, piece: u32, result: Form, results: &mut Vec<N>) {
    let (first, step) = (result.wrapping_value(found.start), result.multiplier);
    results.clear();
    found.append(piece, results, move |distance| N::cut(first + step * u128::from(distance)));
}
