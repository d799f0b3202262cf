//! The three weights, each with its kernels.
//!
//! | Weight | f(n) | Its total over the primes |
//! |---|---|---|
//! | [`Count`] | 1 | π(x), modulo 2^64 |
//! | [`Sum`] | n | their sum |
//! | [`Classes`] | the class of n | how many there are in each class |

// Each module imports only from those before it.
mod segment;

mod ranks;

mod classes;
mod count;
mod sum;

pub(crate) use classes::{Classes, Group};
pub(crate) use count::{Count, tabled_phi};
pub(crate) use sum::Sum;
