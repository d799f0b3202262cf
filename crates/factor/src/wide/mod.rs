//! Factors and proved primes for every `u128`.
//!
//! Every answer here is certain. Nothing depends on chance, so a number always takes the same path,
//! and none takes more than some milliseconds.
//!
//! ```
//! use factor::wide;
//!
//! assert_eq!(wide::factorize((1 << 67) - 1).to_string(), "193707721 * 761838257287");
//! assert!(wide::is_prime((1 << 127) - 1));
//! ```

mod pieces;
mod proof;
mod split;
mod trial;

use pieces::Pieces;
use primality::wide::is_probable_prime;
#[doc(hidden)]
pub use trial::SmallFactors;

/// The [`Factors`](crate::Factors) of a `u128`. The product of the first 27 primes passes 2^128.
pub type Factors = crate::Factors<[(u128, u32); 26]>;

/// The primes that divide `n`, ascending, with their exponents. 0 and 1 have none.
///
/// ```
/// # use factor::*;
/// assert_eq!(*wide::factorize((1 << 64) + 1), [(274_177, 1), (67_280_421_310_721, 1)]);
/// ```
pub fn factorize(n: u128) -> Factors {
    let mut pieces = Pieces::new(n);
    while pieces.refine() {}
    pieces.primes
}

/// Whether `n` is prime, with a proof if it is.
///
/// A composite is rejected as fast as by the probable-prime test. A prime of 128 bits takes
/// about a hundred times as long, since its proof needs factors of n ± 1.
///
/// ```
/// # use factor::*;
/// assert!(wide::is_prime(u128::MAX - 158));
/// assert!(!wide::is_prime(3_317_044_064_679_887_385_961_981)); // it passes thirteen bases
/// ```
pub fn is_prime(n: u128) -> bool {
    is_probable_prime(n) && (n <= u64::MAX.into() || proof::proves(n))
}

/// The smallest prime strictly above `n`; `None` from the last prime of `u128` on.
///
/// ```
/// # use factor::*;
/// assert_eq!(wide::next_prime(1 << 64), Some((1 << 64) + 13));
/// assert_eq!(wide::next_prime(u128::MAX - 158), None);
/// ```
pub fn next_prime(n: u128) -> Option<u128> {
    (n.checked_add(1)?..=u128::MAX).find(|&n| is_prime(n))
}

/// The largest prime strictly below `n`; `None` up to 2.
///
/// ```
/// # use factor::*;
/// assert_eq!(wide::prev_prime(1 << 64), Some((1 << 64) - 59));
/// assert_eq!(wide::prev_prime(2), None);
/// ```
pub fn prev_prime(n: u128) -> Option<u128> {
    (0..n).rev().find(|&n| is_prime(n))
}
