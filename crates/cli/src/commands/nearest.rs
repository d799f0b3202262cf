//! `next` and `prev`.

use crate::{args::Neighbour, output, work::Work};
use anyhow::{Context, Result};
use oddprimes::Task;
use oddprimes::big::{self, Natural};

/// Prints the nearest prime above the number, or below it if `downwards`.
pub fn run(
    Neighbour { n, modulus, residue }: Neighbour,
    downwards: bool,
    work: Work,
) -> Result<()> {
    let class = modulus.zip(residue).map(<[_; 2]>::from);
    let pace =
        Task::Search.pace(class.iter().flatten().map(Natural::bits).fold(n.bits(), u32::max));
    let prime = work
        .paced(pace)
        .run(|watch| Ok(big::nearest_prime(&n, class.as_ref(), downwards, watch.progress)?))?;
    output::line(prime.with_context(|| {
        let n = n.abridged();
        let class = class.map_or(String::new(), |[q, r]| {
            format!(" that is {} modulo {}", r.abridged(), q.abridged())
        });
        match downwards {
            true => format!("there is no prime below {n}{class}"),
            false => format!("there is no prime above {n} and below 2^262144{class}"),
        }
    })?)
}
