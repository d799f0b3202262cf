//! Count, list, test and factor the primes of `u64`, and in [`wide`] those of `u128`.
//!
//! A plain function takes machine words and no options; everything else is a [`Query`] or [`Integers`].
//!
//! This crate gathers the others, and holds no code. If you need one algorithm, depend on its
//! crate alone. Any range is legal, no argument panics, and large jobs use the current rayon pool
//! (the default feature `parallel`). rayon itself panics if its global pool cannot start, so where
//! threads are scarce, build a pool first. The examples of single items assume `use oddprimes::*`.
//!
//! # A tour
//!
//! How many thirteen-digit primes are there? [`count`] finds out without listing them.
//!
//! ```
//! assert_eq!(oddprimes::count(10u64.pow(12)..10u64.pow(13)), 308_457_624_821);
//! ```
//!
//! Which is the last palindromic prime below a million? [`primes`] is lazy at both ends.
//!
//! ```
//! let is_palindrome = |p: &u64| p.to_string().bytes().rev().eq(p.to_string().bytes());
//! assert_eq!(oddprimes::primes(..1_000_000).rfind(is_palindrome), Some(98_689));
//! ```
//!
//! A prime size for a hash table, the largest 61-bit modulus, and the 10,001st prime:
//!
//! ```
//! assert_eq!(oddprimes::next_prime(1 << 20), Some(1_048_583));
//! assert_eq!(oddprimes::prev_prime(1 << 61), Some((1 << 61) - 1));
//! assert_eq!(oddprimes::nth_prime(10_001), Some(104_743));
//! ```
//!
//! How many reduced fractions lie between 0 and 1 with a denominator up to a million? Each d has φ(d),
//! and [`Integers`] sieves for a [`Function`] of a whole range.
//!
//! ```
//! use oddprimes::{Function, Integers, Progress};
//!
//! let totients: Vec<u64> = Integers::range(2..=1_000_000).values(Function::Totient, &Progress::new())?;
//! assert_eq!(totients.iter().sum::<u64>(), 303_963_552_391);
//! assert_eq!(oddprimes::totient(600_851_475_143), 591_194_251_200);
//! # Ok::<(), oddprimes::Error>(())
//! ```
//!
//! In how many ways is 10,000 a sum of two primes? For many questions, sieve once.
//!
//! ```
//! let table = oddprimes::PrimeTable::new(10_000)?;
//! let ways = oddprimes::primes(..=5_000).filter(|p| table.is_prime(10_000 - p) == Some(true));
//! assert_eq!(ways.count(), 127);
//! # Ok::<(), oddprimes::OutOfMemory>(())
//! ```
//!
//! The first twin primes past a trillion:
//!
//! ```
//! let twins = oddprimes::Pattern::tuplet(2)?;
//! let first = oddprimes::tuplets(10u64.pow(12).., &twins).next().unwrap();
//! assert_eq!(first.to_string(), "1000000000061 1000000000063");
//! # Ok::<(), oddprimes::PatternError>(())
//! ```
//!
//! Chernick showed that (6n + 1)(12n + 1)(18n + 1) is a Carmichael number if all three factors are
//! prime. Which is the first above 10^30?
//!
//! ```
//! let chernick = oddprimes::Forms::new([(6, 1), (12, 1), (18, 1)])?;
//! let n = oddprimes::search(917_202_022.., &chernick)?.iter().next().unwrap();
//! let product: u128 = [6, 12, 18].map(|a| u128::from(a * n + 1)).iter().product();
//! assert!(product > 10u128.pow(30) && oddprimes::wide::factorize(product).len() == 3);
//! # Ok::<(), oddprimes::FormsError>(())
//! ```
//!
//! A [`Query`] is any such question about a range as a value, with options, progress and one type of
//! error. The command and the Python package are written with it. Here is one machine's share of a
//! search for proved primes that end in 001:
//!
//! ```
//! use oddprimes::{Progress, Query};
//!
//! let start = 10u128.pow(24);
//! let query = Query::class(start..start + 8_000_000, 1_000, 1)?.proved(true).shard(3, 8)?;
//! let found = query.list(&Progress::new())?;
//! assert!(!found.is_empty() && found.numbers().all(|p| p % 1_000 == 1 && p > start + 3_000_000));
//! # Ok::<(), oddprimes::Error>(())
//! ```
//!
//! With an [`Algorithm`], a query runs by any of the paper's methods. The feature `survey` adds the
//! `survey` crate, for prime gaps and searches that span machines. The feature `big` adds the module `big`,
//! for numbers of up to 262,144 bits. The feature `parts` adds `counting::parts`, for counts that resume and
//! span machines.

#![forbid(unsafe_code)]

#[cfg(feature = "big")]
pub mod big;
pub mod wide;

pub use arith::{Factored, Function, Value, primitive_root, random_prime, random_primes};
pub use arith::{
    big_omega, divisor_count, divisor_sum, largest_factor, least_factor, mobius, omega, totient,
};
pub use factor::{Factors, divisors, factorize};
pub use forms::{Form, Forms, FormsError, search};
pub use primality::{Verdicts, is_prime, next_prime, prev_prime};
pub use query::{Algorithm, Error, ShardError, UnknownAlgorithm};
pub use query::{ClassCounts, Estimate, Integers, Keys, Need, Pace, Query, Rows, Task};
pub use query::{
    Tuplets, count, count_tuplets, is_prime_batch, nth_prime, nth_prime_after, tuplets,
};
#[cfg(feature = "survey")]
pub use survey;
pub use wheel::{Cancelled, OutOfMemory, Progress};
pub use wheel::{Pattern, PatternError, PrimeTable, Primes, Tuplet, collect_primes, primes};
pub use wheel::{nth_prime_bounds, nth_prime_estimate, prime_count_bounds, prime_count_estimate};
pub use {arith, atkin, counting, diophantine, forms, oddindex, trialdiv, wheel};
