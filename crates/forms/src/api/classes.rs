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
/// It takes about as long as listing the primes of the range.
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
    count_classes_with(range, modulus, &Progress::new())
}

/// [`count_classes`], watched and cancelled through `progress`.
///
/// # Errors
///
/// As for that function, or if it is cancelled.
pub fn count_classes_with(
    range: impl RangeBounds<u64>,
    modulus: u64,
    progress: &Progress,
) -> Result<Vec<u64>, FormsError> {
    let mut counts = vec![0; class_count(modulus.into())?];
    add_narrow(Span::of(range), &mut counts, progress)?;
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

/// Adds each prime of `span` to the count of its class.
pub(crate) fn add_narrow(
    span: Option<Span>,
    counts: &mut [u64],
    progress: &Progress,
) -> Result<(), Cancelled> {
    let find = residues_modulo(counts.len() as u64);
    wheel::map_slices_with(span, None, progress, find, |_, residues| add(residues, counts))
        .map(drop)
}

/// Adds each result of `search` to the count of its class.
pub(crate) fn add_wide(
    search: &Search<u128>,
    counts: &mut [u64],
    progress: &Progress,
) -> Result<(), Cancelled> {
    let find = residues_modulo(counts.len() as u64);
    search.map_slices_with(progress, find, |_, residues| add(residues, counts)).map(drop)
}

/// What finds the residues of a slice of primes, on the pool.
fn residues_modulo<N: Number>(modulus: u64) -> impl Fn(&[N], &mut Vec<u32>) + Sync {
    move |primes, residues| {
        // The primes of a slice lie within a `u64` of each other.
        let base = primes[0].into() - primes[0].into() % u128::from(modulus);
        residues.clear();
        residues.extend(primes.iter().map(|&p| ((p.into() - base) as u64 % modulus) as u32));
    }
}

fn add(residues: &[u32], counts: &mut [u64]) -> ControlFlow<()> {
    residues.iter().for_each(|&residue| counts[residue as usize] += 1);
    ControlFlow::Continue(())
}
