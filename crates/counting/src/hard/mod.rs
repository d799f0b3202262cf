//! D: the leaves that need φ itself.
//!
//! ```text
//! D = −Σ[19 < p ≤ ∜x] f(p) · Σ[y/p < m ≤ t/p²] μ(m)·f(m)·φ(t/m, j − 1)
//! ```
//!
//! The positions up to x/y are sieved one prime at a time. Just before the prime of the level j is
//! removed from a segment, its survivors up to a position are the segment's part of φ(…, j − 1).

mod cursor;
mod levels;
mod multipliers;

#[cfg(feature = "parts")]
pub(crate) use levels::largest_level;
pub(crate) use levels::{Hard, positions};
pub(crate) use multipliers::Composites;
