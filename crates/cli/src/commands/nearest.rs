//! `next` and `prev`.

use crate::{args::Neighbour, output, work::Work};
use anyhow::{Context, Result};
use oddprimes::big;

/// Prints the nearest prime above the number, or below it if `downwards`.
pub fn run(
    Neighbour { n, modulus, residue }: Neighbour,
    downwards: bool,
    work: Work,
) -> Result<()> {
    /// Up to this size, the prime comes within about a millisecond.
    const SMALL_BITS: u32 = 512;
    let class = modulus.zip(residue);
    let small = n.bits().max(class.as_ref().map_or(0, |(modulus, _)| modulus.bits())) <= SMALL_BITS;
    let prime = Work { small, ..work }.run(|watch| {
        Ok(match (&class, downwards, &watch.progress) {
            (None, false, progress) => big::next_prime(&n, progress),
            (None, true, progress) => big::prev_prime(&n, progress),
            (Some((q, r)), false, progress) => big::next_prime_in_class(&n, q, r, progress),
            (Some((q, r)), true, progress) => big::prev_prime_in_class(&n, q, r, progress),
        }?)
    })?;
    output::line(prime.with_context(|| {
        let n = n.abridged();
        let class = class.map_or(String::new(), |(q, r)| {
            format!(" that is {} modulo {}", r.abridged(), q.abridged())
        });
        match downwards {
            true => format!("there is no prime below {n}{class}"),
            false => format!("there is no prime above {n} and below 2^65536{class}"),
        }
    })?)
}
