//! `count` and `nth`.

use crate::output::{self, Output};
use crate::{args::Count, work::Work};
use anyhow::{Context, Result, ensure};
use oddprimes::big::{self, Natural};
use oddprimes::{Algorithm, Error, Estimate, Need, Query};
use std::{fmt::Write, ops::Bound};

pub fn run(count: &Count, work: Work) -> Result<()> {
    let (filter, range) = (&count.filter, count.range.closed()?);
    let query = count.part.of(filter.query(range.clone())?)?;
    match (&filter.modulus, &filter.residue) {
        (Some(modulus), None) => classes(&query, modulus, work),
        _ => total(&query, filter.algorithm, work),
    }
    .map_err(|error| filter.explain(error, range))
}

fn total(query: &big::Query, algorithm: Algorithm, work: Work) -> Result<()> {
    let estimate =
        query.narrowed(Need::Count).map(|query| query.estimate(Need::Count)).transpose()?;
    // An algorithm that was named is refused where its memory is lacking.
    if let (Some(estimate), Algorithm::Auto) = (estimate, algorithm) {
        note_if_short_of_memory(estimate);
    }
    let work = estimate.map_or(work, |estimate| work.sized(estimate));
    output::line(work.run(|watch| Ok(query.count(&watch.progress)?))?)
}

fn classes(query: &big::Query, modulus: &Natural, work: Work) -> Result<()> {
    const BUFFER: usize = 1 << 16;
    let modulus =
        modulus.to_u128().context("all classes can be counted only for a small modulus")?;
    let work = work.sized_for(query, Need::CountClasses(modulus))?;
    let counts = work.run(|watch| Ok(query.count_classes(modulus, &watch.progress)?))?;
    let (mut out, mut text) = (Output::stdout(), String::new());
    for (residue, count) in counts.iter() {
        _ = writeln!(text, "{residue} {count}");
        if text.len() >= BUFFER {
            out.write(text.drain(..).as_str().as_bytes())?;
        }
    }
    out.write(text.as_bytes())
}

pub fn nth(n: u64, after: u128, work: Work) -> Result<()> {
    ensure!(n > 0, "there is no prime number 0: primes are counted from 1");
    let too_few =
        |bits: u32| format!("there are fewer than {n} primes above {after} and below 2^{bits}");
    let query = Query::primes((Bound::Excluded(after), Bound::Unbounded));
    let estimate = query.estimate(Need::Nth(n.into()));
    ensure!(
        after > 0 || estimate != Err(Error::OutOfReach),
        too_few(u64::BITS) + ", and without --after, nth stops there"
    );
    note_if_short_of_memory(estimate?);
    let prime = work.sized(estimate?).run(|watch| Ok(query.nth(n.into(), &watch.progress)?))?;
    output::line(prime.with_context(|| too_few(u128::BITS))?)
}

fn note_if_short_of_memory(estimate: Estimate) {
    if let Err(error) = estimate.check_memory() {
        crate::note(format_args!("{error}; it goes on with less, and will take longer"));
    }
}
