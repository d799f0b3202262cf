//! Odd numbers by their index k = (n − 3)/2, after Wolf & Wolf, *Primality test and primes
//! enumeration using odd numbers indexation* (2020).
//!
//! - [`Index`] is the map both ways (§1.2), with squares, multiples and Remark 4-3-1's steps.
//! - [`Family`] is the two families of composite indices (§2.1), with the residuals A, B, A′ and
//!   B′ and their Δ-recurrences (§2.2, §2.3).
//!
//! Nothing here panics, and nothing wraps unless its name says so: a result that does not fit is an
//! [`IndexError`].
//!
//! ```
//! use oddindex::{Family, Index};
//!
//! let seven = Index::of(7)?;
//! assert_eq!(seven.get(), 2);
//! assert_eq!(seven.square()?.number(), 49);
//!
//! // 7 divides 91, so it divides the residual of 91's index.
//! let k = Index::of(91)?;
//! assert_eq!(Family::of(k).index_residual(k, seven)? % 7, 0);
//! # Ok::<(), oddindex::IndexError>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

mod family;
mod index;

pub use family::Family;
pub use index::{Index, IndexError};
