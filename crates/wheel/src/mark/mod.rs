//! Marking a slab. The `strand` crate sets the bits; this module tells it where each prime hits.
//!
//! | File | Job |
//! |---|---|
//! | `row_rules` | the normalizer's rules, for many primes at a time |
//! | `cofactors` | where the cofactor of a hit lies in the rolled tier's table |
//! | `stored` | the stored primes on one slab: `strand`'s tiers, with their first rows on any spoke |
//! | `rolled` | when the rolled tier has cofactors, and sieving them |
//! | `seed`, `confirm`, `huge` | the three other ways to sieve |
//! | `marker` | sieving any spokes of one slab, and what is kept from slab to slab |
//! | `slab` | a whole slab in memory, as the huge tier and ascending output need it |

mod cofactors;
mod confirm;
mod huge;
mod marker;
mod rolled;
mod row_rules;
mod seed;
mod slab;
mod stored;

pub(crate) use marker::{Marker, MarkerCache};
pub(crate) use slab::Slab;
