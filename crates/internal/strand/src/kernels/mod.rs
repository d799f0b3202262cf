//! The inner loops of the tiers that mark prime by prime.
//!
//! Each `mark` is a safe function. It stores without checks, because its [`Hits`](hits::Hits)
//! vouch for the primes and their first rows, and it checks the lengths itself.

#![allow(unsafe_code)]

pub(crate) mod cofactors;
pub(crate) mod hits;
pub(crate) mod overrun;
pub(crate) mod queue;
pub(crate) mod rolled;
pub(crate) mod sparse;
pub(crate) mod strided;
#[cfg(test)]
mod tests;
