//! The one recursion: the sieve finds its own sieving primes.
//!
//! A slab that ends at n needs primes up to about √n, which are the survivors of lower slabs. Those
//! need primes up to ∜n, and so on, until the numbers are below `SEED_BELOW`, where the seed sieve
//! needs no list. From 2^64, that is three calls deep.

use crate::ascending::try_for_each_tile;
use std::convert::Infallible;
use support::span::Span;

/// Sieves `span`, which lies below 2^32, on this thread. For each tile, its primes are appended to
/// `primes`, and `visit` then gets that list, which it may empty.
pub fn append_primes(span: Span, primes: &mut Vec<u32>, mut visit: impl FnMut(&mut Vec<u32>)) {
    assert!(span.high <= u32::MAX.into());
    let Ok(()) = try_for_each_tile::<Infallible>(span, |base, offsets| {
        primes.extend(offsets.iter().map(|&offset| base as u32 + u32::from(offset)));
        visit(primes);
        Ok(())
    });
}
