//! A modulus for a number-theoretic transform of length 2^23: the largest prime below 2^30 that is
//! 1 modulo that length, with a root of unity of that order.
//!
//!     cargo run --release --example ntt_modulus

use std::error::Error;

const LENGTH: u64 = 1 << 23;

/// `base` to the `exponent`, for a `modulus` below 2^32.
fn power(base: u64, exponent: u64, modulus: u64) -> u64 {
    (0..u64::BITS).rev().fold(1, |power, bit| {
        let square = power * power % modulus;
        if exponent >> bit & 1 == 1 { square * base % modulus } else { square }
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let candidates = oddprimes::Query::class(..1 << 30, LENGTH.into(), 1)?;
    let modulus =
        candidates.descending(true).iter()?.next().ok_or("no prime suits this length")? as u64;
    let generator = oddprimes::primitive_root(modulus).ok_or("every prime has a generator")?;
    let factors = oddprimes::factorize(modulus - 1);
    let root = power(generator, (modulus - 1) / LENGTH, modulus);

    println!("the modulus {modulus} = {factors} + 1 has the generator {generator}");
    println!("{root} is a root of unity of order {LENGTH}");
    Ok(())
}
