//! `count` and `nth`.

use super::sized;
use crate::output::{self, Output};
use crate::question::Question;
use crate::{args::Count, work::Work};
use anyhow::{Context, Result, ensure};
use oddprimes::{Algorithm, choice, counting, forms, front, wide};
use std::fmt::Write;
use support::span::bounds;

pub fn run(count: &Count, work: Work) -> Result<()> {
    let question = Question::of_primes(count.range.span()?, &count.filter, &count.part, false)?;
    if question.is_plain {
        wide::check_reach(question.span)?;
    }
    let work = sized(work, question.span);
    if let (Some(modulus), None) = (count.filter.modulus, count.filter.residue) {
        let counts = work.run(|watch| {
            Ok(forms::wide::count_classes_as(
                bounds(question.span),
                modulus,
                count.part.prove,
                &watch.progress,
            )?)
        })?;
        return print_classes(&counts);
    }
    output::line(work.run(|watch| {
        if question.is_plain && question.algorithm == Algorithm::Auto {
            note_if_short_of_memory(question.narrow.and_then(choice::formula_for_count));
        }
        question.count(&watch.progress)
    })?)
}

/// Prints each class that is coprime to the modulus or holds a prime, with its count.
fn print_classes(counts: &[u64]) -> Result<()> {
    const BUFFER: usize = 1 << 16;
    let (mut out, mut text) = (Output::stdout(), String::new());
    for (residue, count) in front::shown_classes(counts) {
        _ = writeln!(text, "{residue} {count}");
        if text.len() >= BUFFER {
            out.write(text.drain(..).as_str().as_bytes())?;
        }
    }
    out.write(text.as_bytes())
}

/// Says if Gourdon's formula is to be used up to some x, and must make do with smaller tables.
fn note_if_short_of_memory(formula_up_to: Option<u64>) {
    if let Some(Err(error)) = formula_up_to.map(counting::check_memory) {
        crate::note(format_args!("{error}; it goes on with less, and will take longer"));
    }
}

pub fn nth(n: u64, after: u128, work: Work) -> Result<()> {
    ensure!(n > 0, "there is no prime number 0: primes are counted from 1");
    let prime = Work { small: n <= 10_000, ..work }.run(|watch| {
        note_if_short_of_memory(
            after.try_into().ok().and_then(|after| choice::formula_for_nth(n, after)),
        );
        Ok(front::nth_prime(n, after, &watch.progress)?)
    })?;
    let bits = front::nth_prime_bits(after);
    output::line(prime.with_context(|| {
        format!("there are fewer than {n} primes above {after} and below 2^{bits}")
    })?)
}
