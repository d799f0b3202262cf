//! The functions that take one number.

use crate::arguments::Fraction::{Refused, RoundedDown, RoundedUp};
use crate::arguments::{Range, Value, at_least, clamped};
use crate::{arrays, question, results::int, work::Threads};
use ::oddprimes::{Error, Need, Query, wide};
use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt};
use std::ops::Bound::{Excluded, Unbounded};

/// Calls `answer` with `n`. Above 2^64 that can take milliseconds, so the GIL is released.
fn about<T: Send>(py: Python<'_>, n: u128, answer: fn(u128) -> T) -> T {
    if n <= u64::MAX.into() { answer(n) } else { py.detach(|| answer(n)) }
}

/// Whether n is prime, for certain. Negative numbers are not.
///
/// For an array, a list, a tuple or a range, the result is an array of bools of the same shape. The
/// numbers are then tested together, which is up to several times as fast. A masked array keeps its
/// mask.
///
/// >>> is_prime(2**127 - 1)
/// True
/// >>> is_prime([-7, 1, 2, 91, 97]).tolist()
/// [False, False, True, False, True]
#[pyfunction]
#[pyo3(signature = (n, /, *, threads=None))]
pub fn is_prime<'py>(n: &Value<'py>, threads: Option<&Value<'py>>) -> PyResult<Value<'py>> {
    let as_bool = |verdict: bool| Ok(PyBool::new(n.py(), verdict).to_owned().into_any());
    // For the usual call, the general checks would take longer than the test.
    if let (None, Ok(Ok(n))) = (threads, n.cast_exact::<PyInt>().map(|n| n.extract())) {
        return as_bool(::oddprimes::is_prime(n));
    }
    let threads = Threads::of(threads)?;
    if arrays::holds_several(n)? {
        return arrays::verdicts(n, threads);
    }
    as_bool(about(n.py(), clamped(n, Refused, "n")?, wide::is_prime))
}

/// The factors of n >= 1, as a dict from each prime to its exponent, ascending.
///
/// >>> factorize(360), factorize(1)
/// ({2: 3, 3: 2, 5: 1}, {})
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn factorize<'py>(n: &Value<'py>) -> PyResult<Bound<'py, PyDict>> {
    let (py, factors) = (n.py(), PyDict::new(n.py()));
    for &(prime, exponent) in &about(py, at_least(1, n, "n")?, wide::factorize) {
        factors.set_item(int(py, prime), exponent)?;
    }
    Ok(factors)
}

/// The smallest prime above n; with `mod` and `residue`, the smallest of that class.
///
/// >>> next_prime(7), next_prime(-5), next_prime(7, mod=4, residue=1)
/// (11, 2, 13)
#[pyfunction]
#[pyo3(signature = (n, /, *, r#mod=None, residue=None))]
pub fn next_prime<'py>(
    n: &Value<'py>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, n) = (n.py(), clamped(n, RoundedDown, "n")?);
    if r#mod.or(residue).is_some() {
        let above = Range { start: Some(n.saturating_add(1)), stop: None };
        return first_of_class(
            py,
            question::primes(above, r#mod, residue)?,
            "above n and below 2**128",
        );
    }
    let none = || PyOverflowError::new_err("there is no prime above n and below 2**128");
    Ok(int(py, about(py, n, wide::next_prime).ok_or_else(none)?))
}

/// The largest prime below n; with `mod` and `residue`, the largest of that class.
///
/// >>> prev_prime(2**64), prev_prime(2**30, mod=2**23, residue=1)
/// (18446744073709551557, 998244353)
#[pyfunction]
#[pyo3(signature = (n, /, *, r#mod=None, residue=None))]
pub fn prev_prime<'py>(
    n: &Value<'py>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, n) = (n.py(), clamped(n, RoundedUp, "n")?);
    if r#mod.or(residue).is_some() {
        let below = question::primes(Range { start: Some(0), stop: Some(n) }, r#mod, residue)?;
        return first_of_class(py, below.descending(true), "below n");
    }
    let none = || PyValueError::new_err("there is no prime below n: it must be at least 3");
    Ok(int(py, about(py, n, wide::prev_prime).ok_or_else(none)?))
}

/// The first prime of `query`, proved. `place` says where it was sought.
fn first_of_class<'py>(py: Python<'py>, query: Query, place: &str) -> PyResult<Value<'py>> {
    let prime = Threads::ONE
        .ask(py, query.proved(true), Need::Nth(1), |query, progress| query.nth(1, progress))?;
    let none = || PyValueError::new_err(format!("there is no prime of that class {place}"));
    Ok(int(py, prime.ok_or_else(none)?))
}

/// How many primes there are up to and including x.
///
/// >>> prime_pi(7), prime_pi(1e13), prime_pi(1000**0.5)
/// (4, 346065536839, 11)
#[pyfunction]
#[pyo3(signature = (x, /, *, threads=None))]
pub fn prime_pi<'py>(x: &Value<'py>, threads: Option<&Value<'py>>) -> PyResult<Value<'py>> {
    let (py, query) = (x.py(), Query::primes(..=clamped(x, RoundedDown, "x")?));
    Ok(int(py, Threads::of(threads)?.ask(py, query, Need::Count, Query::count)?))
}

/// The nth prime, counted from 1; with `after`, the nth of those above that number.
///
/// Without `after`, the answer must be below 2**64.
///
/// >>> nth_prime(1), nth_prime(1e10), nth_prime(2, after=11)
/// (2, 252097800623, 17)
#[pyfunction]
#[pyo3(signature = (n, /, *, after=None, threads=None))]
pub fn nth_prime<'py>(
    n: &Value<'py>,
    after: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, n) = (n.py(), at_least(1, n, "n")?);
    let after = after.map_or(Ok(0), |after| clamped(after, RoundedDown, "after"))?;
    let (threads, query) = (Threads::of(threads)?, Query::primes((Excluded(after), Unbounded)));
    let too_few = |end: &str| {
        PyOverflowError::new_err(format!(
            "there are fewer than {n} primes above {after} and below {end}"
        ))
    };
    if after == 0 && query.estimate(Need::Nth(n)) == Err(Error::OutOfReach) {
        return Err(too_few("2**64, and without after, nth_prime stops there"));
    }
    let prime =
        threads.ask(py, query, Need::Nth(n), move |query, progress| query.nth(n, progress))?;
    Ok(int(py, prime.ok_or_else(|| too_few("2**128"))?))
}
