//! A and C: the leaves whose φ is only a count of primes.
//!
//! ```text
//! A = Σ[x* < p ≤ ∛x] Σ[p < q ≤ √t] π(t/q), twice where t/q < y
//! C = −Σ[k < j ≤ π(x*)] Σ[m > y/p, m > t/p²] μ(m)·(π(t/m) − j + 2)
//! ```
//!
//! In C, m is a prime q or a product of two. The leaves of A and the primes of C share one sweep of
//! the positions up to √x. The products lie below y, and read the stored counts.

mod levels;
mod lookup;
mod segments;

pub(crate) use levels::unswept;
pub(crate) use lookup::Lookup;
pub(crate) use segments::{stretches, sweep};
