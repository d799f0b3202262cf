//! π(x) and the nth prime without listing the primes, by Gourdon's formula (2001).
//!
//! ```
//! assert_eq!(counting::count(..=1_000_000_000_000), 37_607_912_018);
//! assert_eq!(counting::nth_prime(1_000_000_000), Some(22_801_763_489));
//! ```
//!
//! The time grows about as x^(2/3), whatever the range's width, so a narrow window is faster with
//! the `wheel` crate. The `oddprimes` crate chooses between the two. With the default feature
//! `parallel`, large jobs run on the current rayon pool.
//!
//! # Words
//!
//! These are for readers of the source, and `docs/counting.md` in the repository tells the method.
//! The formula is π(x) = A − B + C + D + Φ₀ + Σ. Every `/` rounds down, as does every root.
//!
//! | Word | Meaning |
//! |---|---|
//! | y | the parameter, between ∛x and √x, up to which the primes are stored |
//! | φ(v, j) | how many numbers from 1 to v have no factor among the first j primes |
//! | level | a prime p ≤ ∛x, or its number j = π(p). It has t = x/p |
//! | k | the first k ≤ 8 levels are in Φ₀ |
//! | leaf | one summand of A, C or D: a level, and a square-free *multiplier* m ≤ y with no factor up to p |
//! | position | the number t/m, at which a leaf needs π or φ |
//! | easy, hard | a leaf of A or C needs only π of its position; one of D needs φ |
//! | segment | the positions that are in cache at once |
//! | sweep, stretch | a term's pass over all its positions; and the segments of it that one task takes |
//!
//! Sums wrap modulo 2^64. Their true total is below that, so it comes out exact.

// Each module imports only from those before it.
mod roots;
mod tuning;

mod cpu;

mod parameters;
mod pi_table;
mod sweep;

mod tables;

mod easy;
mod hard;
mod phi0;
mod sigma;
mod two_primes;

mod small;

mod formula;

mod count;
mod nth;

#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use count::bytes;
pub use count::{check_memory, count, count_with};
pub use nth::{nth_prime, nth_prime_after, nth_prime_after_with};
pub use support::{Cancelled, OutOfMemory, Progress};
#[doc(hidden)]
pub use tuning::{THREADS_FROM, nanoseconds};
