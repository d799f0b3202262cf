//! The two sieves of §3 as printed, to be read beside the paper.
//!
//! They differ in nothing but numbers against indices. Unlike the printed ones, they include their
//! limit. Comments that start with "Erratum" mark other departures. For speed, use the crate's root.

mod indices;
mod numbers;

pub use indices::index_sieve_of_atkin;
pub use numbers::sieve_of_atkin;
use support::{OutOfMemory, memory};

/// The first step of both: the list of primes so far, and a sieve of `len` entries.
fn initialise(limit: u64, len: u64) -> Result<(Vec<u64>, Vec<bool>), OutOfMemory> {
    let mut primes = memory::prime_list(limit, len)?;
    primes.extend([2, 3].into_iter().filter(|&p| p <= limit));
    Ok((primes, memory::try_filled(len, false)?))
}

/// The bounds for x and for y.
fn bounds(limit: u64) -> (u64, u64) {
    ((limit / 2).isqrt(), limit.isqrt())
}
