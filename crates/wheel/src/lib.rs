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
//! | get ascending primes from all threads | [`collect_primes`], [`for_each_slice`], [`map_slices`], `par_primes` |
//! | find the nth prime | [`nth_prime`], [`nth_prime_after`] |
//! | ask many questions below a limit | [`PrimeTable`] |
//! | bound or estimate | [`prime_count_bounds`], [`nth_prime_bounds`], and their `_estimate` twins |
//! | follow the paper | [`IndexWheel`], [`paper`] |
//!
//! Every range of `u64` is legal, and memory does not grow with a range's length. With the default
//! feature `parallel`, large jobs run on the current rayon pool. The vector instructions are
//! chosen at run time; `ODDPRIMES_SIMD=portable|vec128|avx2|avx512` caps them. The examples of
//! single items assume `use wheel::*`.
//!
//! # Words
//!
//! These are for readers of the source. `docs/sieve.md` in the repository tells the method, and the
//! `strand` crate defines *strand*, *block*, *stencil*, *tier*, *tile* and the other words of
//! marking.
//!
//! | Word | Meaning |
//! |---|---|
//! | index | k = (n − 3)/2, for the odd number n |
//! | wheel | the indices whose numbers are coprime to its *period* Π′ = 3·5·7·…; it is named by 2Π′ |
//! | order | how many odd primes a wheel has taken out: the wheel 210 has order 3 |
//! | spoke, row | an index on a wheel is spoke + row·Π′. Each spoke has one strand, with a bit for each row |
//! | slab | the part of a range that is sieved at once |
//! | job, plan | what is wanted of a range; and its next slab, with how to sieve it |
//! | sieving primes | those whose multiples are marked. They are stored up to a plan's *depth* |
//! | unit row | how far a prime's first row moves from one spoke to the next: the normalizer's m₁ |
//! | origin | a prime's first row on the spoke 0 of a slab |
//! | survivor | a number whose row is unmarked |
//! | pattern | the offsets of a tuplet's members; the last is its *reach* |
//! | piece | the tiles that one thread decodes at a time. A caller gets its primes as a *slice* |
//! | wave | the pieces that the pool decodes while the caller reads the wave before |
//!
//! A set bit means *not prime* in a strand, *unmarked* in a tile's row, *prime* in a
//! [`PrimeTable`], and *worth marking* in the rolled tier's table of cofactors.

#![forbid(unsafe_code)]

// Each module imports only from those before it. The one exception is `bootstrap`, through which the
// sieve finds its own sieving primes.
mod estimate;
mod index_wheel;
mod tuning;

mod wheels;

mod pattern;

mod plan;

mod bootstrap;

mod sieving;

mod mark;

mod ascending;
mod count;

mod api;

pub mod paper;

#[cfg(test)]
mod forced_plans;

pub use api::collect::{collect_primes, collect_primes_with};
pub use api::nth::{nth_prime, nth_prime_after, nth_prime_after_with};
#[cfg(feature = "parallel")]
pub use api::par_iter::par_primes;
pub use api::prime_table::PrimeTable;
pub use api::primes::{Primes, primes};
pub use api::slices::{for_each_slice, map_slices};
pub use api::tuplets::{Tuplet, Tuplets, count_tuplets, count_tuplets_with, tuplets};
pub use count::{count, count_with};
pub use estimate::{
    nth_prime_bounds, nth_prime_estimate, prime_count_bounds, prime_count_estimate,
};
pub use index_wheel::{IndexWheel, WheelError};
pub use oddindex::Index;
pub use pattern::{Pattern, PatternError};
pub use support::{Cancelled, OutOfMemory, Progress};
#[doc(hidden)]
pub use {
    api::nth::nth_prime_near,
    api::slices::map_slices_with,
    ascending::try_for_each_tile,
    bootstrap::append_primes,
    estimate::{PRIMES_IN_U64, expected_width, most_primes_in, near_nth_prime},
    plan::cycles,
};
