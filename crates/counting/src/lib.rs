//! The count, the sum and the classes of the primes up to x, and the nth prime, without listing the
//! primes. All come from one weighted form of Gourdon's formula (2001).
//!
//! ```
//! assert_eq!(counting::count(..=1_000_000_000_000), 37_607_912_018);
//! assert_eq!(counting::nth_prime(1_000_000_000), Some(22_801_763_489));
//! assert_eq!(counting::sum(..=1_000_000_000, &counting::Progress::new()), Ok(24_739_512_092_254_535));
//! ```
//!
//! The time grows about as x^(2/3), whatever the range's width, so a narrow window is faster with
//! the `wheel` crate. The `oddprimes` crate chooses between the two. With the default feature
//! `parallel`, large jobs run on the current rayon pool. The feature `parts` adds counts in stored
//! parts, which resume and merge.
//!
//! # Words
//!
//! These are for readers of the source, and `docs/counting.md` in the repository tells the method.
//! The formula is F(x) = Φ₀ + D + E − B + F(y) − 1. Every `/` rounds down, as does every root.
//!
//! | Word | Meaning |
//! |---|---|
//! | f, weight | what each number adds: 1, itself, or a count in its class |
//! | F(v) | the sum of f over the primes up to v. For f = 1 it is π(v) |
//! | φ(v, j) | the sum of f over the numbers from 1 to v that have no factor among the first j primes |
//! | y | the parameter, between ∛x and √x, up to which the primes are stored |
//! | first primes | the eight primes up to 19, which are in Φ₀ |
//! | level | a later prime p ≤ y, or its number j = π(p). It has t = x/p |
//! | leaf | one summand of D or E: a level, and a square-free *multiplier* m ≤ y with no factor up to p |
//! | position | the number t/m, at which a leaf needs F or φ |
//! | easy, hard | a leaf of E needs only F of its position; one of D needs φ |
//! | segment | the positions that are in cache at once |
//! | sweep, stretch | a term's pass over all its positions; and the segments of it that one task takes |
//! | piece, part | some consecutive positions of one term; and the pieces that one stored file holds |

// Each module imports only from those before it.
mod bound;
mod roots;
mod tuning;

mod cpu;
mod quantity;

mod parameters;
mod pi_table;
mod sweep;

mod tables;
mod weight;

mod easy;
mod hard;
mod phi0;
mod two_primes;

mod formula;
mod weights;

mod small;

mod up_to;

mod nth;
mod ranges;

#[cfg(feature = "parts")]
pub mod parts;

#[cfg(test)]
mod tests;

pub use nth::{nth_prime, nth_prime_after, nth_prime_after_with};
pub use ranges::{Error, count, count_classes, count_wide, count_with, sum};
pub use support::{Cancelled, OutOfMemory, Progress};
#[doc(hidden)]
pub use {
    quantity::{MOST_X, Quantity},
    ranges::bytes,
    tuning::THREADS_FROM,
};
