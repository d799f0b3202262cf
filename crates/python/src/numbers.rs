//! The questions about primes that take one number, or an array of them.

use crate::arguments::Fraction::{Refused, RoundedDown, RoundedUp};
use crate::arguments::{Value, at_least, clamped, fitting, plain};
use crate::arrays::{Flat, Reading};
use crate::containers::holds_several;
use crate::results::{Items, big_int, int};
use crate::{error::exception, ints, question, work::Threads};
use ::oddprimes::big::{self, Natural};
use ::oddprimes::{Error, Need, Progress, Query, Task};
use numpy::PyArray1;
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt};
use std::fmt::Display;
use std::ops::Bound::{Excluded, Unbounded};

/// Whether n is prime. Negative numbers are not.
///
/// Below 2**128 that is certain. From there on, True means a probable prime (Baillie-PSW).
///
/// For an array, a list, a tuple or a range, the result is an array of bools of the same shape. The
/// numbers are then tested together, which is up to several times as fast. A masked entry or a null
/// gets a masked answer.
///
/// >>> is_prime(2**255 - 19)
/// True
/// >>> is_prime([-7, 1, 2, 91, 97]).tolist()
/// [False, False, True, False, True]
#[pyfunction]
#[pyo3(signature = (n, /, *, threads=None))]
pub fn is_prime<'py>(n: &Value<'py>, threads: Option<&Value<'py>>) -> PyResult<Value<'py>> {
    let as_bool = |verdict: bool| Ok(PyBool::new(n.py(), verdict).to_owned().into_any());
    if let Some(n) = plain(n, threads) {
        return as_bool(::oddprimes::is_prime(n));
    } else if let (Ok(int), None) = (n.cast_exact::<PyInt>(), threads)
        && ints::is_plainly_composite(int)?
    {
        return as_bool(false);
    }
    let (py, threads) = (n.py(), Threads::of(threads)?);
    if !holds_several(n)? {
        let n = clamped(n, Refused, "n")?;
        return as_bool(
            threads
                .at_once_or_about(py, Task::Test.pace(n.bits()), move |progress| {
                    big::is_prime(&n, progress)
                })?
                .is_prime(),
        );
    }
    let flat = Flat::of(n)?;
    let mut verdicts = support::memory::try_with_capacity(flat.len as u64).map_err(exception)?;
    for part in flat.parts(Reading::Clamped(Refused)) {
        let part = part?;
        let estimate = part.estimate(Task::Test);
        verdicts
            .extend(threads.run_estimated(py, estimate, move |progress| part.are_prime(progress))?);
    }
    flat.shaped(PyArray1::<bool>::from_vec(py, verdicts).into_any())
}

/// The smallest prime above n; with `mod` and `residue`, the smallest of that class.
///
/// For an array, the result is an array of the same shape, as for `prime_pi`.
///
/// >>> next_prime(7), next_prime(-5), next_prime(7, mod=4, residue=1)
/// (11, 2, 13)
#[pyfunction]
#[pyo3(signature = (n, /, *, r#mod=None, residue=None, dtype=None, threads=None))]
pub fn next_prime<'py>(
    n: &Value<'py>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    nearest(n, false, [r#mod, residue], dtype, threads)
}

/// The largest prime below n; with `mod` and `residue`, the largest of that class.
///
/// For an array, the result is an array of the same shape, as for `prime_pi`.
///
/// >>> prev_prime(2**64), prev_prime(2**30, mod=2**23, residue=1)
/// (18446744073709551557, 998244353)
#[pyfunction]
#[pyo3(signature = (n, /, *, r#mod=None, residue=None, dtype=None, threads=None))]
pub fn prev_prime<'py>(
    n: &Value<'py>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    nearest(n, true, [r#mod, residue], dtype, threads)
}

/// The nearest prime above `n`, or below it if `downwards`, and of the class if one is given.
fn nearest<'py>(
    n: &Value<'py>,
    downwards: bool,
    [modulus, residue]: [Option<&Value<'py>>; 2],
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let find_narrow = if downwards { ::oddprimes::prev_prime } else { ::oddprimes::next_prime };
    if let Some(prime) = plain(n, modulus.or(residue).or(threads)).and_then(find_narrow) {
        return int(n.py(), prime.into());
    }
    let (py, threads, fraction) =
        (n.py(), Threads::of(threads)?, if downwards { RoundedUp } else { RoundedDown });
    let class = question::class(modulus, residue)?;
    let (is_plain, class_bits) =
        (class.is_none(), class.as_ref().map_or(0, |[modulus, _]| modulus.bits()));
    let none = || match (is_plain, downwards) {
        (true, false) => PyOverflowError::new_err("there is no prime above n and below 2**262144"),
        (true, true) => PyValueError::new_err("there is no prime below n: it must be at least 3"),
        (_, false) => PyValueError::new_err("there is no prime of that class above n"),
        (_, true) => PyValueError::new_err("there is no prime of that class below n"),
    };
    if let Some([modulus, residue]) = &class {
        _ = big::Query::class(.., modulus, residue).map_err(exception)?;
    }
    let find = move |n: &Natural, progress: &Progress| {
        big::nearest_prime(n, class.as_ref(), downwards, progress)
    };
    if !holds_several(n)? {
        let n = clamped(n, fraction, "n")?;
        let prime =
            threads.about(py, Task::Search.pace(n.bits().max(class_bits)), move |progress| {
                find(&n, progress)
            })?;
        return big_int(py, &prime.ok_or_else(none)?);
    }
    let (items, flat) = (Items::of(dtype)?, Flat::of(n)?);
    let numbers = flat.integers(Reading::Clamped(fraction))?;
    let find_each = move |progress: &Progress| {
        numbers.each(Task::Search, progress, |part, place| find(&part.number(place), progress))
    };
    flat.shaped(items.array_of_answers::<Natural>(py, threads.run(py, find_each)?, none)?)
}

/// The array of the `answers` that `find` gives for the numbers of `array`. `none` is the error for a missing one.
fn for_each<'py, Answer: Clone + Into<Option<u128>> + Send + 'static>(
    array: &Value<'py>,
    (reading, answers): (Reading, &'static str),
    dtype: Option<&Value<'py>>,
    threads: Threads,
    find: impl FnOnce(Vec<u128>, &Progress) -> Result<Vec<Answer>, Error> + Send + 'static,
    none: impl FnOnce() -> PyErr,
) -> PyResult<Value<'py>> {
    let (py, items, flat) = (array.py(), Items::of(dtype)?, Flat::of(array)?);
    let numbers = flat.integers(reading)?;
    let answers = threads.run(py, move |progress| find(numbers.to_u128(answers)?, progress))?;
    flat.shaped(items.array_of_answers::<u128>(py, answers, none)?)
}

/// How many primes there are up to and including x; with `mod` and `residue`, of that class.
///
/// >>> prime_pi(7), prime_pi(1e13), prime_pi(1000**0.5)
/// (4, 346065536839, 11)
///
/// For an array, a list or a range, the result is an array of the same shape, which is far faster
/// than a loop. It is of int64 if the answers fit that, and of Python's ints if not, unless `dtype`
/// names another type.
///
/// >>> prime_pi([100, 10, 100], mod=4, residue=1).tolist()
/// [11, 1, 11]
#[pyfunction]
#[pyo3(signature = (x, /, *, r#mod=None, residue=None, dtype=None, threads=None))]
pub fn prime_pi<'py>(
    x: &Value<'py>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, threads) = (x.py(), Threads::of(threads)?);
    let look_up = |x: u64| Query::primes(..=u128::from(x)).look_up(Need::Count);
    if let Some(count) = plain(x, r#mod.or(residue)).and_then(look_up) {
        return int(py, count);
    }
    let query = match question::class(r#mod, residue)? {
        None => Query::primes(..),
        Some([q, r]) => {
            Query::class(.., fitting(&q, "mod")?, fitting(&r, "residue")?).map_err(exception)?
        }
    };
    if holds_several(x)? {
        let count =
            move |points: Vec<u128>, progress: &Progress| query.counts_up_to(&points, progress);
        return for_each(
            x,
            (Reading::Clamped(RoundedDown), "counts of primes"),
            dtype,
            threads,
            count,
            || unreachable!("every point has a count"),
        );
    }
    let query = query.within(..=fitting::<u128>(&clamped(x, RoundedDown, "x")?, "x")?);
    let pace = query.estimate(Need::Count).map_err(exception)?.pace();
    int(py, threads.run_at(py, pace, move |progress| query.count(progress))?)
}

/// The nth prime, counted from 1; with `after`, the nth of those above that number.
///
/// Without `after`, the answer may be up to 10**24. One above 2**64 is not proved, since it rests on
/// probable primes, unless `prove` is set. For an array, the result is an array of the same shape, as
/// for `prime_pi`.
///
/// >>> nth_prime(1), nth_prime(1e10), nth_prime(2, after=11)
/// (2, 252097800623, 17)
#[pyfunction]
#[pyo3(signature = (n, /, *, after=None, prove=false, dtype=None, threads=None))]
pub fn nth_prime<'py>(
    n: &Value<'py>,
    after: Option<&Value<'py>>,
    prove: bool,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, threads) = (n.py(), Threads::of(threads)?);
    if let Some(prime) =
        plain(n, after).and_then(|n| Query::primes(..).look_up(Need::Nth(n.into())))
    {
        return int(py, prime);
    }
    let after =
        after.map_or(Ok(0), |after| fitting(&clamped(after, RoundedDown, "after")?, "after"))?;
    let query = Query::primes((Excluded(after), Unbounded)).proved(prove);
    let too_few = |n: &dyn Display| {
        PyOverflowError::new_err(format!(
            "there are fewer than {n} primes above {after} and below 2**128"
        ))
    };
    if holds_several(n)? {
        let find = move |ns: Vec<u128>, progress: &Progress| query.nth_each(&ns, progress);
        return for_each(n, (Reading::AtLeast(1), "nth primes"), dtype, threads, find, || {
            too_few(&"n")
        });
    }
    let n = at_least(1, n, "n")?;
    let estimate = query.estimate(Need::Nth(n)).map_err(|error| match error {
        Error::OutOfReach if after == 0 || n > u64::MAX.into() => {
            PyOverflowError::new_err(error.to_string())
        }
        other => exception(other),
    })?;
    let prime = threads.run_at(py, estimate.pace(), move |progress| query.nth(n, progress))?;
    int(py, prime.ok_or_else(|| too_few(&n))?)
}
