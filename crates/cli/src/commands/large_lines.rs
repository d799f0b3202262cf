//! The lines that numbers from 2^128 on get from each command that answers number by number.

use crate::Status;
use anyhow::{Context, Result, bail};
use oddprimes::big::{self, Natural};
use oddprimes::{Function, Progress};
use std::io::Write;

pub fn verdicts(numbers: &[Natural], text: &mut Vec<u8>, progress: &Progress) -> Result<Status> {
    let mut status = Status::Success;
    for (n, verdict) in numbers.iter().zip(big::is_prime_batch(numbers, progress)?) {
        writeln!(text, "{n}: {verdict}")?;
        status = if verdict.is_prime() { status } else { Status::NotPrime };
    }
    Ok(status)
}

/// The status of [`verdicts`], without its lines.
pub fn all_prime(numbers: &[Natural], _: &mut Vec<u8>, progress: &Progress) -> Result<Status> {
    verdicts(numbers, &mut Vec::new(), progress)
}

pub fn factors(
    numbers: &[Natural],
    exponents: bool,
    text: &mut Vec<u8>,
    progress: &Progress,
) -> Result<Status> {
    for n in numbers {
        write!(text, "{n}:")?;
        for (prime, exponent) in big::factorize(n, progress)? {
            match exponent {
                2.. if exponents => write!(text, " {prime}^{exponent}")?,
                _ => text.extend(format!(" {prime}").repeat(exponent as usize).bytes()),
            }
        }
        text.push(b'\n');
    }
    Ok(Status::Success)
}

pub fn divisors(numbers: &[Natural], text: &mut Vec<u8>, progress: &Progress) -> Result<Status> {
    for n in numbers {
        let divisors = big::divisors(n, progress).context("its divisors")?;
        // A divisor has on average half the bits of its number, and a digit has more than three.
        support::memory::ensure(divisors.len() as u64 * u64::from(n.bits()) / 3)
            .context("its divisors")?;
        write!(text, "{n}:")?;
        divisors.into_iter().try_for_each(|divisor| write!(text, " {divisor}"))?;
        text.push(b'\n');
    }
    Ok(Status::Success)
}

pub fn primitive_roots(_: &[Natural], _: &mut Vec<u8>, _: &Progress) -> Result<Status> {
    bail!("primitive roots are found only up to 2^128-1")
}

/// The lines of `values`, or if it `is_npy`, the items of its array.
pub fn values(
    numbers: &[Natural],
    functions: &[Function],
    is_npy: bool,
    bytes: &mut Vec<u8>,
    progress: &Progress,
) -> Result<Status> {
    for n in numbers {
        let values = big::values(functions, n, progress)?;
        if is_npy {
            for (function, value) in functions.iter().zip(values) {
                let item = value
                    .to_i64()
                    .with_context(|| format!("its {function} needs text, and not npy"))?;
                bytes.extend(item.to_le_bytes());
            }
        } else {
            let values: Vec<String> = values.iter().map(big::Value::to_string).collect();
            writeln!(bytes, "{n} {}", values.join(" "))?;
        }
    }
    Ok(Status::Success)
}
