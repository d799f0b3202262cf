//! E: the leaves whose φ has only primes in it.
//!
//! ```text
//! E = −Σ[19 < p ≤ y] f(p) · Σ[m > y/p, m > t/p²] μ(m)·f(m)·(1 + F(t/m) − F(p − 1))
//! ```
//!
//! The difference is left out where t/m is below p. A multiplier m is a prime r, or a product of
//! two. The values F(t/m) come from one sweep of the positions up to √x, and all else is a closed
//! form in F up to y.

mod closed;
mod levels;
mod lookup;
mod segments;

pub(crate) use closed::closed;
pub(crate) use lookup::{Lookup, reciprocals};
pub(crate) use segments::{positions, stretches, sweep};
