//! The public ways to ask, but for counting.

pub(crate) mod collect;
pub(crate) mod nth;
#[cfg(feature = "parallel")]
pub(crate) mod par_iter;
pub(crate) mod prime_table;
pub(crate) mod primes;
mod skip;
pub(crate) mod slices;
pub(crate) mod tuplets;
