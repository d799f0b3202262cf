//! Numbers up to 2^128 − 1.
//!
//! Every answer here is proved, but those of [`is_probable_prime`] and its batch. Ranges are asked of a
//! [`Query`](crate::Query).
//!
//! A *probable* prime passes the Baillie-PSW test, which no composite is known to. Below 2^64 every
//! answer is certain.
//!
//! ```
//! use oddprimes::wide;
//!
//! assert_eq!(wide::factorize(10u128.pow(38) - 1).last(), Some(&(1_111_111_111_111_111_111, 1)));
//! assert_eq!(wide::prev_prime(u128::MAX), Some(u128::MAX - 158));
//! ```

pub use arith::wide::*;
pub use factor::wide::{Factors, factorize, is_prime, next_prime, prev_prime};
pub use primality::wide::{is_probable_prime, is_probable_prime_batch};
pub use query::{ProvedVerdicts, is_prime_batch_wide as is_prime_batch};
