//! Sharing the primes out among the kernels, and marking strands with them.

mod ends;
mod mark;
mod runs;
mod schedule;
mod shortcuts;

pub use mark::Scratch;
pub use schedule::Tiers;
pub use shortcuts::{Rolled, Shortcuts};
