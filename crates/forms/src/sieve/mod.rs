//! Sieving one slab for one system: setting the primes up, marking each spoke's strand, testing the
//! survivors, and gathering the solutions.

mod cofactors;
mod few_spokes;
mod found;
mod harvest;
mod hits;
mod marker;
mod slab;
mod streamed;
mod survivors;

pub use few_spokes::{FewSpokes, Sieved};
pub use survivors::has_proof;

pub(crate) use found::Found;
pub(crate) use harvest::Harvest;
pub(crate) use slab::{Watch, sieve};
