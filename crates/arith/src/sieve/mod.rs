//! One sieve for every function: where the paper's families put a mark, it divides by the prime.

// Each module imports only from those before it.
mod plan;
pub(crate) mod rules;

mod slab;

mod piece;

mod chains;

pub(crate) use chains::Chains;
pub(crate) use piece::{Recall, Sieve};
pub(crate) use plan::Plan;
pub use plan::{factoring_cycles, sieving_cycles};
pub(crate) use slab::Slab;
