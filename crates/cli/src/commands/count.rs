//! `count`, `sum` and `nth`.

use crate::args::{Count, Sum};
use crate::output::{self, Output};
use crate::work::Work;
use anyhow::{Context, Result, ensure};
use oddprimes::big::{self, Natural};
use oddprimes::{Algorithm, Estimate, Need, Query};
use std::{fmt::Write, ops::Bound};

pub fn run(count: &Count, work: Work) -> Result<()> {
    if let Some(dir) = &count.dir {
        return super::stored::count(count, dir, work);
    }
    let (filter, range) = (&count.filter, count.range.closed()?);
    let query = count.part.of(filter.query(range.clone())?)?;
    match (&filter.modulus, &filter.residue) {
        (Some(modulus), None) => classes(&query, modulus, work),
        _ => total(count, &query, work),
    }
    .map_err(|error| filter.explain(error, range))
}

fn total(count: &Count, query: &big::Query, work: Work) -> Result<()> {
    let estimate = query.estimate(Need::Count)?;
    let work = work.paced(estimate.pace());
    // An algorithm that was named is refused where its memory is lacking.
    if count.filter.algorithm == Algorithm::Auto {
        note_if_short_of_memory(estimate);
    }
    if estimate.can_be_stored() && may_take_an_hour(estimate, work) {
        crate::note(format_args!(
            "this may take an hour or more; with --dir DIR, a count up to STOP is stored in parts, and resumes if it is killed"
        ));
    }
    output::line(work.run(|watch| Ok(query.count(watch.progress)?))?)
}

fn may_take_an_hour(estimate: Estimate, work: Work) -> bool {
    /// An older CPU takes this many times the estimate.
    const SLOWER: f64 = 3.0;
    SLOWER * estimate.seconds() > 3_600.0 * work.thread_count() as f64
}

pub fn sum(sum: &Sum, work: Work) -> Result<()> {
    let range = sum.range.closed()?;
    let query = sum.part.of(match sum.modulus.as_ref().zip(sum.residue.as_ref()) {
        Some((modulus, residue)) => big::Query::class(range, modulus, residue)?,
        None => big::Query::primes(range),
    })?;
    output::line(work.sized_for(&query, Need::Sum)?.run(|watch| Ok(query.sum(watch.progress)?))?)
}

fn classes(query: &big::Query, modulus: &Natural, work: Work) -> Result<()> {
    const BUFFER: usize = 1 << 16;
    let modulus =
        modulus.to_u128().context("all classes can be counted only for a small modulus")?;
    let work = work.sized_for(query, Need::CountClasses(modulus))?;
    let counts = work.run(|watch| Ok(query.count_classes(modulus, watch.progress)?))?;
    let (mut out, mut text) = (Output::stdout(), String::new());
    for (residue, count) in counts.iter() {
        _ = writeln!(text, "{residue} {count}");
        if text.len() >= BUFFER {
            out.write(text.drain(..).as_str().as_bytes())?;
        }
    }
    out.write(text.as_bytes())
}

pub fn nth(n: u128, after: u128, prove: bool, work: Work) -> Result<()> {
    ensure!(n > 0, "there is no prime number 0: primes are counted from 1");
    let query = Query::primes((Bound::Excluded(after), Bound::Unbounded)).proved(prove);
    let estimate = query.estimate(Need::Nth(n))?;
    note_if_short_of_memory(estimate);
    let work = work.paced(estimate.pace());
    if after == 0 && may_take_an_hour(estimate, work) {
        crate::note(format_args!(
            "this may take an hour or more; to be able to resume, count up to some X near the answer with --dir DIR, and go on with --after X"
        ));
    }
    let prime = work.run(|watch| Ok(query.nth(n, watch.progress)?))?;
    let prime = prime.with_context(|| {
        format!("there are fewer than {n} primes above {after} and below 2^128")
    })?;
    output::line(prime)?;
    if !prove && prime > u64::MAX.into() {
        crate::note(format_args!(
            "this is not proved, since it rests on probable primes above 2^64; --prove proves them"
        ));
    }
    Ok(())
}

fn note_if_short_of_memory(estimate: Estimate) {
    if let Err(error) = estimate.check_memory() {
        crate::note(format_args!("{error}; it goes on with less, and will take longer"));
    }
}
