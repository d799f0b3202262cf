//! The functions of one number below 2^64.

use crate::function::Function;
use crate::wide::{self, fitting};

/// [`Function::Totient`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(totient(100), 40);
/// ```
pub fn totient(n: u64) -> u64 {
    fitting(Function::Totient, n.into())
}

/// [`Function::Mobius`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(mobius(30), -1);
/// ```
pub fn mobius(n: u64) -> i8 {
    fitting(Function::Mobius, n.into())
}

/// [`Function::DivisorCount`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(divisor_count(12), 6);
/// ```
pub fn divisor_count(n: u64) -> u64 {
    fitting(Function::DivisorCount, n.into())
}

/// [`Function::DivisorSum`] of `n`, which can pass 2^64.
///
/// ```
/// # use arith::*;
/// assert_eq!(divisor_sum(12), 28);
/// ```
pub fn divisor_sum(n: u64) -> u128 {
    fitting(Function::DivisorSum, n.into())
}

/// [`Function::LeastFactor`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(least_factor(91), 7);
/// ```
pub fn least_factor(n: u64) -> u64 {
    fitting(Function::LeastFactor, n.into())
}

/// [`Function::LargestFactor`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(largest_factor(91), 13);
/// ```
pub fn largest_factor(n: u64) -> u64 {
    fitting(Function::LargestFactor, n.into())
}

/// [`Function::Omega`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(omega(12), 2);
/// ```
pub fn omega(n: u64) -> u32 {
    fitting(Function::Omega, n.into())
}

/// [`Function::BigOmega`] of `n`.
///
/// ```
/// # use arith::*;
/// assert_eq!(big_omega(12), 3);
/// ```
pub fn big_omega(n: u64) -> u32 {
    fitting(Function::BigOmega, n.into())
}

/// The least number whose powers give every unit modulo `n`, if there is one.
///
/// Only 1, 2, 4, the powers of an odd prime and twice those have one. Modulo 1 it is 0.
///
/// ```
/// # use arith::*;
/// assert_eq!([primitive_root(998_244_353), primitive_root(8)], [Some(3), None]);
/// ```
pub fn primitive_root(n: u64) -> Option<u64> {
    wide::primitive_root(n.into()).map(|root| root as u64)
}
