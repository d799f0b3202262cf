//! Testing many numbers at once.

use crate::arguments::{Fraction, Value};
use crate::arrays::{Flat, Part, Reading};
use crate::{error::exception, work::Threads};
use ::oddprimes::{Progress, big, is_prime_batch, wide};
use numpy::PyArray1;
use pyo3::prelude::*;
use rayon::prelude::*;

/// The numbers in one thread's task. An array of machine integers no longer than this is tested on
/// the calling thread.
const TASK: usize = 256;

/// An array of the same shape as `numbers`, which says which of them are prime.
pub fn of<'py>(numbers: &Value<'py>, threads: Threads) -> PyResult<Value<'py>> {
    let (py, flat) = (numbers.py(), Flat::of(numbers)?);
    let mut verdicts = support::memory::try_with_capacity(flat.len as u64).map_err(exception)?;
    for part in flat.parts(Reading::Clamped(Fraction::Refused)) {
        verdicts.extend(match part? {
            Part::Narrow(numbers) => test_narrow(py, numbers, threads)?,
            Part::Wide(numbers) => threads.run(py, |progress| Ok(test_wide(numbers, progress)))?,
            Part::Large(numbers) => {
                let found =
                    threads.run(py, move |progress| big::is_prime_batch(&numbers, progress))?;
                found.into_iter().map(big::Verdict::is_prime).collect()
            }
        });
    }
    flat.shaped(PyArray1::<bool>::from_vec(py, verdicts).into_any())
}

fn test_narrow(py: Python<'_>, numbers: Vec<u64>, threads: Threads) -> PyResult<Vec<bool>> {
    let mut verdicts = vec![false; numbers.len()];
    // `for_each` takes a chunk at a time, and so is faster than a loop.
    let test = |(numbers, verdicts): (&[u64], &mut [bool])| {
        is_prime_batch(numbers).enumerate().for_each(|(i, verdict)| verdicts[i] = verdict);
    };
    if numbers.len() <= TASK {
        test((&numbers, &mut verdicts));
    } else if threads == Threads::ONE {
        // A part takes only milliseconds, so signals can wait for it.
        py.detach(|| test((&numbers, &mut verdicts)));
    } else {
        return threads.run(py, move |_| {
            numbers.par_chunks(TASK).zip(verdicts.par_chunks_mut(TASK)).for_each(test);
            Ok(verdicts)
        });
    }
    Ok(verdicts)
}

/// The verdicts are void once `progress` is cancelled.
fn test_wide(numbers: Vec<u128>, progress: &Progress) -> Vec<bool> {
    let test = |numbers: &[u128]| -> Option<Vec<bool>> {
        let unless_cancelled = |verdict| (!progress.is_cancelled()).then_some(verdict);
        wide::is_prime_batch(numbers).map(unless_cancelled).collect()
    };
    numbers.par_chunks(TASK).map(test).while_some().collect::<Vec<_>>().concat()
}
