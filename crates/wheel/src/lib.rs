//! A fast prime sieve on the index wheels of Wolf & Wolf (2020, §4).
//!
//! ```
//! assert_eq!(wheel::count(..=1_000_000_000), 50_847_534);
//! assert!(wheel::primes(100..).take(3).eq([101, 103, 107]));
//! ```
//!
//! | To | Use |
//! |---|---|
//! | count | [`count`], [`count_tuplets`] |
//! | iterate on one thread | [`primes`], [`tuplets`] |
//! | get primes in order from all threads | [`collect_primes`], [`for_each_slice`], [`map_slices`], `par_primes` |
//! | find the nth prime | [`nth_prime`], [`nth_prime_after`] |
//! | ask many questions below a limit | [`PrimeTable`] |
//! | bound or estimate | [`prime_count_bounds`], [`nth_prime_bounds`], and their `_estimate` twins |
//! | follow the paper | [`IndexWheel`], [`paper`] |
//!
//! Every range of `u64` is legal, and memory does not grow with a range's length. With the default
//! feature `parallel`, large jobs run on the current rayon pool. The vector instructions are
//! chosen at run time; `ODDPRIMES_SIMD=portable|avx2|avx512` caps them.

// Data flows through the modules in this order.
mod index_wheel;

mod plan;

mod sieving;

mod mark;

mod count;
mod order;

mod query;
mod tuplet;

mod kernels;
pub mod paper;
#[cfg(test)]
mod seams;

pub use count::{count, count_with};
pub use index_wheel::{IndexWheel, WheelError};
pub use oddindex::Index;
pub use order::collect::collect_primes;
#[cfg(feature = "parallel")]
pub use order::par_iter::par_primes;
pub use order::primes::{Primes, primes};
pub use order::slices::{for_each_slice, map_slices};
pub use query::estimate::{
    nth_prime_bounds, nth_prime_estimate, prime_count_bounds, prime_count_estimate,
};
pub use query::nth::{nth_prime, nth_prime_after, nth_prime_after_with};
pub use query::table::PrimeTable;
pub use support::{Cancelled, OutOfMemory, Progress};
pub use tuplet::pattern::{Pattern, PatternError};
pub use tuplet::{Tuplet, Tuplets, count_tuplets, count_tuplets_with, for_each_tuplet, tuplets};
