//! One sieve for every function: where the paper's families put a mark, it divides by the prime.

// Each module imports only from those before it.
mod plan;
pub(crate) mod rules;

mod slab;

mod piece;
pub(crate) mod recall;

mod columns;

pub(crate) use columns::write_factors;
pub(crate) use piece::Sieve;
pub(crate) use plan::Plan;
pub use plan::{factoring_cycles, sieving_cycles};
pub(crate) use slab::Slab;
