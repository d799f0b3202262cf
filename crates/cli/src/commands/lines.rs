//! The lines that some numbers get from each command that answers number by number.

use crate::{Status, decimal};
use anyhow::{Context, Result};
use oddprimes::{Factored, wide};

pub fn verdicts(numbers: &[u128], text: &mut Vec<u8>) -> Result<Status> {
    let mut status = Status::Success;
    for (&n, prime) in numbers.iter().zip(wide::is_prime_batch(numbers)) {
        decimal::push(text, n);
        text.extend_from_slice(if prime { b": prime\n" } else { b": not prime\n" });
        status = if prime { status } else { Status::NotPrime };
    }
    Ok(status)
}

/// The status of [`verdicts`], without its lines.
pub fn all_prime(numbers: &[u128], _: &mut Vec<u8>) -> Result<Status> {
    let are_all_prime = wide::is_prime_batch(numbers).all(|prime| prime);
    Ok(if are_all_prime { Status::Success } else { Status::NotPrime })
}

pub fn factors(numbers: &[u128], exponents: bool, text: &mut Vec<u8>) -> Result<Status> {
    for &n in numbers {
        match u64::try_from(n) {
            Ok(narrow) => {
                push_line(text, n, oddprimes::factorize(narrow).iter().copied(), exponents)
            }
            Err(_) => push_line(text, n, wide::factorize(n).iter().copied(), exponents),
        }
    }
    Ok(Status::Success)
}

/// Appends the line of `n`, which lists these `powers` after a colon.
#[inline(always)]
fn push_line(
    text: &mut Vec<u8>,
    n: u128,
    powers: impl Iterator<Item = (impl Copy + Into<u128>, u32)>,
    exponents: bool,
) {
    decimal::push(text, n);
    text.push(b':');
    for (prime, exponent) in powers {
        for _ in 0..if exponents { 1 } else { exponent } {
            text.push(b' ');
            decimal::push(text, prime.into());
        }
        if exponents && exponent > 1 {
            text.push(b'^');
            decimal::push(text, exponent.into());
        }
    }
    text.push(b'\n');
}

/// The lines of [`factors`], for numbers that are factored already.
pub fn factored(numbers: &Factored, exponents: bool, text: &mut Vec<u8>) {
    for place in 0..numbers.len() {
        push_line(text, numbers.number(place), numbers.factors(place), exponents);
    }
}

pub fn divisors(numbers: &[u128], text: &mut Vec<u8>) -> Result<Status> {
    for &n in numbers {
        let divisors = wide::divisors(n).with_context(|| format!("the divisors of {n}"))?;
        // A divisor has on average half the digits of its number.
        let bytes = divisors.len() as u64 * u64::from(n.max(1).ilog10() / 2 + 2);
        support::memory::ensure(2 * bytes).with_context(|| format!("the divisors of {n}"))?;
        push_line(text, n, divisors.into_iter().map(|divisor| (divisor, 1)), false);
    }
    Ok(Status::Success)
}

pub fn primitive_roots(numbers: &[u128], text: &mut Vec<u8>) -> Result<Status> {
    for &n in numbers {
        decimal::push(text, n);
        text.extend_from_slice(b": ");
        match wide::primitive_root(n) {
            Some(root) => decimal::push(text, root),
            None => text.extend_from_slice(b"none"),
        }
        text.push(b'\n');
    }
    Ok(Status::Success)
}
