//! Numbers up to 2^128 − 1.
//!
//! | Above 2^64 | Functions |
//! |---|---|
//! | proved | [`is_prime`] and its batch, [`next_prime`], [`prev_prime`], [`factorize`] and the functions that follow from factors; any [`Query`](crate::Query) or [`Search`](crate::Search) that is set to be `proved` |
//! | probable | [`is_probable_prime`] and its batch; [`count`], [`nth_prime_after`], [`primes`], [`search`], the classes, tuplets and gaps |
//!
//! A *probable* prime passes the Baillie-PSW test, which no composite is known to. Below 2^64 every
//! answer is certain.
//!
//! ```
//! use oddprimes::wide;
//!
//! assert_eq!(wide::factorize(10u128.pow(38) - 1).last(), Some(&(1_111_111_111_111_111_111, 1)));
//! assert_eq!(wide::prev_prime(u128::MAX), Some(u128::MAX - 158));
//! assert_eq!(wide::count(u128::MAX - 9_999..), Ok(114));
//! ```

pub use arith::wide::{
    big_omega, divisor_count, divisor_sum, divisors, largest_factor, least_factor, mobius, omega,
    primitive_root, totient,
};
pub use factor::wide::{Factors, factorize, is_prime, next_prime, prev_prime};
pub use forms::wide::{primes, primes_in_class, search, tuplet_starts};
pub use primality::wide::{Verdicts, is_probable_prime, is_probable_prime_batch};
pub use query::wide::{
    ProvedVerdicts, count, count_classes, count_classes_with, count_with, is_prime_batch,
    nth_prime_after, nth_prime_after_with,
};
#[cfg(feature = "survey")]
pub use survey::wide::{Gap, for_each_gap, for_each_gap_with};
