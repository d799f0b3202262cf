//! Numbers of up to 262,144 bits, and the Baillie-PSW test for them.
//!
//! ```
//! use big::{Natural, Progress};
//!
//! let (top, progress) = (Natural::power(2, 255)?, Progress::new());
//! assert_eq!(big::prev_probable_prime(&top, &progress)?, top.checked_sub(19));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! "Not prime" is certain, and so is every answer below 2^64. A larger *probable* prime has passed
//! the test, which no composite is known to. The `oddprimes` crate proves those below 2^128, and adds
//! factors and ranges. Nothing here runs in constant time, so none of it is fit for secrets.
//!
//! The tests run on our own Montgomery arithmetic, in the lanes of AVX-512 IFMA, AVX2 or
//! NEON. With the default feature `parallel`, long jobs use the current rayon pool.

#![forbid(unsafe_code)]

// Each module imports only from those before it.
mod natural;

mod form;
mod trial;

mod tester;

mod nearest;

#[cfg(test)]
mod tests;

pub use form::Form;
pub use natural::{Natural, ParseError, TooLarge};
pub use nearest::{next_probable_prime, prev_probable_prime};
pub use support::{Cancelled, Progress};
pub use tester::{is_probable_prime, is_probable_prime_batch};
#[doc(hidden)]
pub use {
    modular::long::GoOn,
    nearest::find_prime,
    num_bigint::{BigInt, BigUint},
    tester::{first_passing, passes_sieved, test_cycles, tested_together, trial_depth},
    trial::{least_small_factor, remove_small_factors},
};
