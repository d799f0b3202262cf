//! The bit work of the huge tier, whose primes are so large that they miss most strands.
//!
//! Visiting such a prime on every strand would be waste, so the caller finds its hits in all of
//! them at once. [`HitList`] and [`keep_below`] pick out those that matter without a branch, and
//! [`Buckets`] holds them back until marking them is worth a trip to main memory.
//!
//! There is no `unsafe` code here, and an argument outside the stated limits panics.

mod buckets;
mod lists;

pub use buckets::{Buckets, Regions};
pub use lists::{HitList, LIST_ROOM, keep_below};
