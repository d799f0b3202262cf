//! The huge tier: primes so large that they miss most strands.
//!
//! Visiting such a prime on every strand would be waste. So the strands are taken as the columns
//! of one table, whose *cell* `row·period + column` a prime hits every p cells. [`Walk`] finds
//! those hits, [`Buckets`] sorts them by strand, and [`mark_rows`] marks a bucket at once.
//!
//! There is no `unsafe` code here, and an argument outside the stated limits panics.

mod buckets;
mod walk;

pub use buckets::{Buckets, mark_rows};
pub use walk::{LONGEST_PERIOD, Walk};
