//! Residue classes.

use super::{number::Number, search::Search};
use crate::form::{Form, FormsError};
use crate::job::Job;
use std::ops::{ControlFlow, RangeBounds};
use support::span::{Span, WideSpan};
use support::{Cancelled, Progress};

/// The largest modulus whose classes are all counted. Its counts take 80 MB.
const MOST_CLASSES: u128 = 10_000_000;

/// The primes in `range` that are `residue` modulo `modulus`.
///
/// Only that class is sieved. If the two numbers share a factor, it holds at most one prime, which
/// is found at once.
///
/// ```
/// # use forms::*;
/// assert_eq!(primes_in_class(..10_000_000_000, 1_000, 1)?.count(), 1_137_232);
/// assert!(primes_in_class(.., 15, 5)?.iter().eq([5]));
/// # Ok::<(), FormsError>(())
/// ```
///
/// # Errors
///
/// Unless `residue` is below `modulus`.
pub fn primes_in_class(
    range: impl RangeBounds<u64>,
    modulus: u64,
    residue: u64,
) -> Result<Search, FormsError> {
    class(Span::of(range).map(WideSpan::from), modulus.into(), residue.into())
}

pub(crate) fn class<N: Number>(
    span: Option<WideSpan>,
    modulus: u128,
    residue: u128,
) -> Result<Search<N>, FormsError> {
    match modulus {
        0 => return Err(FormsError::ZeroModulus),
        _ if residue >= modulus => return Err(FormsError::ResidueTooLarge(residue, modulus)),
        _ => {}
    }
    let form = Form::plus(modulus, residue);
    let span = span.and_then(|span| {
        WideSpan::of(form.first_reaching(span.low)?..=form.last_within(span.high)?)
    });
    Ok(Search::new(Job::of_one(form, span), form))
}

/// For each residue from 0 to `modulus` − 1, how many primes of `range` have it.
///
/// It counts the classes in turn, or lists the primes of the range, whichever is faster.
///
/// ```
/// # use forms::*;
/// // Here the primes 4n + 1 are ahead of the primes 4n + 3 for the first time.
/// assert_eq!(count_classes(..=26_861, 4)?, [0, 1_473, 1, 1_472]);
/// # Ok::<(), FormsError>(())
/// ```
///
/// # Errors
///
/// Unless `modulus` is from 1 to 10^7.
pub fn count_classes(range: impl RangeBounds<u64>, modulus: u64) -> Result<Vec<u64>, FormsError> {
    let mut counts = vec![0; class_count(modulus.into())?];
    add_to_classes(Span::of(range), &mut counts, &Progress::new())?;
    Ok(counts)
}

/// How many classes `modulus` has, unless they are none or too many to count.
pub fn class_count(modulus: u128) -> Result<usize, FormsError> {
    match modulus {
        0 => Err(FormsError::ZeroModulus),
        1..=MOST_CLASSES => Ok(modulus as usize),
        _ => Err(FormsError::TooManyClasses(modulus)),
    }
}

/// About the cycles that one thread takes to count all classes of `span`, and whether that is by
/// counting each in turn. Counting needs no prime to be read out, but starts a sieve for each class.
pub fn class_count_cycles(span: Span, modulus: u64) -> (f64, bool) {
    /// Finding one listed prime's class and adding it; and drawing the stencils of one sieve.
    const CYCLES_PER_PRIME: f64 = 8.0;
    const START_CYCLES: f64 = 3e5;
    let primes = span.width() as f64 / (span.high.max(3) as f64).ln();
    if CYCLES_PER_PRIME * primes < START_CYCLES {
        return (span.width() as f64, false);
    }
    let listed = wheel::cycles(span, None, true) + CYCLES_PER_PRIME * primes;
    // At least a seventh of the residues of such a modulus are coprime to it.
    if listed < START_CYCLES * modulus as f64 / 7.0 {
        return (listed, false);
    }
    let one =
        primes_in_class(span, modulus, 1 % modulus).map_or(f64::INFINITY, |one| one.cycles(false));
    let in_turn = (one + START_CYCLES) * coprime_residues(modulus);
    (listed.min(in_turn), in_turn < listed)
}

/// Euler's φ(`modulus`).
fn coprime_residues(modulus: u64) -> f64 {
    factor::factorize(modulus)
        .iter()
        .fold(modulus as f64, |count, &(p, _)| count * (1.0 - 1.0 / p as f64))
}

/// Adds each prime of `span` to the count of its class.
pub fn add_to_classes(
    span: Option<Span>,
    counts: &mut [u64],
    progress: &Progress,
) -> Result<(), Cancelled> {
    let modulus = counts.len() as u64;
    if let Some(span) = span.filter(|&span| class_count_cycles(span, modulus).1) {
        support::begin(progress, modulus)?;
        for (residue, count) in (0..).zip(counts) {
            let class = primes_in_class(span, modulus, residue).expect("a residue of the modulus");
            *count += support::within(progress, || class.count_with(progress))?;
            support::advance(progress, 1)?;
        }
        return Ok(());
    }
    let find = |primes: &[u64], residues: &mut Vec<u32>| {
        residues.clear();
        residues.extend(primes.iter().map(|&p| (p % modulus) as u32));
    };
    let add = |_: &[u64], residues: &mut Vec<u32>| {
        residues.iter().for_each(|&residue| counts[residue as usize] += 1);
        ControlFlow::<()>::Continue(())
    };
    wheel::map_slices_with(span, None, progress, find, add).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_in_turn_gives_what_the_list_does() {
        let span = Span { low: 0, high: 20_000_000 };
        for modulus in [1, 4, 6] {
            assert!(class_count_cycles(span, modulus).1, "{modulus}");
            let mut expected = vec![0; modulus as usize];
            wheel::primes(span).for_each(|p| expected[(p % modulus) as usize] += 1);
            assert_eq!(count_classes(span, modulus), Ok(expected));
        }
        assert!(!class_count_cycles(span, 10_007).1);
    }
}
