//! φ, μ, σ and their kin: of one number from its factors, and of a range by a sieve.
//!
//! ```
//! use arith::{Function, Progress};
//!
//! assert_eq!(arith::totient(100), 40);
//!
//! let mut mobius = [0i8; 7];
//! arith::fill(Function::Mobius, 0, &mut mobius, &Progress::new())?;
//! assert_eq!(mobius, [0, 1, -1, -1, 0, -1, 1]);
//! # Ok::<(), arith::RangeError>(())
//! ```
//!
//! Every function is 0 at 0. [`fill`], [`map_values`] and [`map_factors`] always sieve, on the current
//! rayon pool with the default feature `parallel`. The `oddprimes` crate chooses between them and
//! single numbers. Nothing here runs in constant time, so none of it is fit for secrets.
//!
//! # Words
//!
//! These are for readers of the source, and `docs/functions.md` in the repository tells the method.
//!
//! | Word | Meaning |
//! |---|---|
//! | rule | how a function's value changes when its number gains a new prime power |
//! | slab | the numbers for which the large primes are generated once |
//! | piece | the numbers of a slab that one thread takes at a time |
//! | cell | one number's value so far, and the part of the number that is not yet factored |
//! | recall | to find the value at q·m from that at m, where all the earlier values are kept |
//! | stored, large | the primes that visit every piece; and those whose hits wait in lists |
//! | depth | the largest sieving prime. If that is short of the square root, cells end by factoring |

#![forbid(unsafe_code)]

// Each module imports only from those before it.
mod value;

mod function;
mod random;

mod factored;
pub mod wide;

#[cfg(feature = "big")]
pub mod big;

mod sieve;

mod range;

#[cfg(test)]
mod forced_plans;

pub use factored::Factored;
pub use function::{Function, UnknownFunction, of_word::*};
pub use random::{BitsError, RandomPrimes, random_prime, random_primes};
pub use range::{RangeError, fill, map_factors, map_values};
#[doc(hidden)]
pub use sieve::{factoring_cycles, sieving_cycles};
pub use support::{Cancelled, OutOfMemory, Progress};
pub use value::{Integer, Overflow, Value};

/// [`wide::primitive_root`], for a `u64`.
pub fn primitive_root(n: u64) -> Option<u64> {
    wide::primitive_root(n.into()).map(|root| root as u64)
}
