//! An exact primality test for every `u64`, without `std` or allocation.
//!
//! The test is Baillie-PSW: trial division, a strong test to base 2, and an extra strong Lucas
//! test. Every base-2 pseudoprime below 2^64 is known (Feitsma and Galway), and none passes the
//! Lucas test, so the answer is certain. [`wide`] has the same test for `u128`, where it is not.
//! Below 2^32, three strong tests decide sooner, and as surely. Below 2^20, a table of 64 KiB does.
//! The examples of single items assume `use primality::*`.
//!
//! ```
//! assert!(primality::is_prime(18_446_744_073_709_551_557));
//! assert_eq!(primality::next_prime(1_000_000), Some(1_000_003));
//! ```

#![no_std]

mod batch;
mod lanes;
mod open;
mod screen;
mod short;
#[doc(hidden)]
pub mod table;
pub mod wide;

pub use batch::{Verdicts, is_prime_batch};
use modular::{Modulus, lucas::passes_both};
#[doc(hidden)]
pub use {batch::Options, open::Tests};

/// Whether `n` is prime.
///
/// ```
/// # use primality::*;
/// assert!(is_prime(97));
/// assert!(!is_prime(3_215_031_751)); // a strong pseudoprime to 2, 3, 5 and 7
/// ```
#[inline]
pub fn is_prime(n: u64) -> bool {
    if n < table::LIMIT { table::is_prime(n) } else { passes_the_tests(n) }
}

fn passes_the_tests(n: u64) -> bool {
    match u32::try_from(n) {
        Ok(short) => short::is_prime(short),
        Err(_) => !screen::finds_divisor(n) && passes_both(Modulus::new(n)),
    }
}

/// The smallest prime strictly above `n`; `None` from the last prime of `u64` on.
///
/// ```
/// # use primality::*;
/// assert_eq!(next_prime(5), Some(7));
/// assert_eq!(next_prime(u64::MAX - 58), None);
/// ```
#[inline]
pub fn next_prime(n: u64) -> Option<u64> {
    if n < 2 {
        return Some(2);
    }
    if n < table::LIMIT
        && let Some(prime) = table::odd_primes_from(n + 1).next()
    {
        return Some(prime.into());
    }
    (n.checked_add(1)? | 1..=u64::MAX).step_by(2).find(|&n| is_prime(n))
}

/// The largest prime strictly below `n`; `None` up to 2.
///
/// ```
/// # use primality::*;
/// assert_eq!(prev_prime(7), Some(5));
/// assert_eq!(prev_prime(2), None);
/// ```
pub fn prev_prime(n: u64) -> Option<u64> {
    match n {
        0..=2 => None,
        3 => Some(2),
        _ => (3..=(n - 2) | 1).rev().step_by(2).find(|&n| is_prime(n)),
    }
}
