//! Ordered output: slabs held whole, transposed and decoded a tile at a time.

pub(crate) mod collect;
pub(crate) mod cursor;
#[cfg(feature = "parallel")]
pub(crate) mod par_iter;
pub(crate) mod primes;
pub(crate) mod slab;
pub(crate) mod slabs;
pub(crate) mod slices;
