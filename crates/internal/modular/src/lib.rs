//! Montgomery arithmetic, and the ladders that the tests and the proofs of primality climb with it.
//!
//! Each *shape* of arithmetic has one power and one Lucas ladder, which serve all of its sizes.
//!
//! | Shape | Arithmetic | Power and strong test | Lucas ladder |
//! |---|---|---|---|
//! | one `u64` or `u128`, by value | [`Modulus`] | [`fermat`] | [`lucas`] |
//! | eight of those in lanes | [`lanes::limbs`] | [`lanes::ladders`] | the same |
//! | one long number, in place | `long::montgomery` | `long::ladders` | the same |
//! | long numbers in lanes | [`lanes::limbs`] | `long::lanes` | the same |
//!
//! `long::shared` has the arithmetic of curves, whose lanes share one modulus. [`short`] has the signed arithmetic of the test below 2^32. Without its feature `long`, this crate
//! needs neither `std` nor an allocator. It is internal, and may change in any release.

#![cfg_attr(not(feature = "long"), no_std)]
#![allow(missing_docs)]

// Each module imports only from those before it.
mod word;

mod montgomery;

pub mod fermat;
pub mod lucas;
pub mod short;

pub mod lanes;

#[cfg(feature = "long")]
pub mod long;

pub use lucas::jacobi;
pub use montgomery::{Modulus, inverse, word_inverse};
pub use word::Word;
