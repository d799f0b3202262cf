//! The normalizer of c + m·Π′ = y·p (Wolf & Wolf 2020, Proposition 4-2-2).
//!
//! For a *period* Π′ and a *modulus* p that are coprime, each c has exactly one m in `0..p` that
//! solves the equation. That m is the *row* m_c: on the spoke c of a wheel, it is the first row
//! that p divides. Rows add and multiply as their c do, so one solution gives all the others.
//!
//! ```
//! use diophantine::Normalizer;
//!
//! let normalizer = Normalizer::new(15, 7)?;
//! let solution = normalizer.solve(4);
//! assert_eq!(4 + solution.row * 15, solution.quotient * 7);
//! assert_eq!(normalizer.add(normalizer.row(4), normalizer.row(9)), normalizer.row(13));
//! assert_eq!(normalizer.multiply(normalizer.row(4), 5), normalizer.row(20));
//! # Ok::<(), diophantine::NormalizerError>(())
//! ```
//!
//! The *unit row* is the row of c = 1. [`unit_rows`] finds those of many moduli at once, as a sieve
//! needs them.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod batch;
mod gcd;
mod inverse;
mod normalizer;

pub use batch::unit_rows;
pub use gcd::gcd;
pub use inverse::inverse_mod_2_64;
pub use normalizer::{Normalizer, NormalizerError, Solution};
