//! `next` and `prev`.

use crate::{args::Neighbour, output, work::Work};
use anyhow::{Context, Result};
use oddprimes::{Query, wide};
use std::ops::Bound::{Excluded, Unbounded};

/// Prints the nearest prime above the number, or below it if `downwards`.
pub fn run(
    Neighbour { n, modulus, residue }: Neighbour,
    downwards: bool,
    work: Work,
) -> Result<()> {
    let (prime, class) = match modulus.zip(residue) {
        None => (if downwards { wide::prev_prime(n) } else { wide::next_prime(n) }, String::new()),
        Some((modulus, residue)) => {
            let beyond =
                if downwards { (Unbounded, Excluded(n)) } else { (Excluded(n), Unbounded) };
            let query = Query::class(beyond, modulus, residue)?.descending(downwards).proved(true);
            let prime =
                Work { small: true, ..work }.run(|watch| Ok(query.nth(1, &watch.progress)?))?;
            (prime, format!(" that is {residue} modulo {modulus}"))
        }
    };
    output::line(prime.with_context(|| match downwards {
        true => format!("there is no prime below {n}{class}"),
        false => format!("there is no prime above {n} and below 2^128{class}"),
    })?)
}
