//! From Python's keywords to a query.

use crate::arguments::{self, Fraction, Range, Value, at_least, items, natural};
use crate::error::exception;
use ::oddprimes::big::{Form, Natural, Query};
use ::oddprimes::{Forms, Pattern};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A pattern's offsets may come from an endless iterator, so no more than this many are read.
const MOST_OFFSETS: usize = 10_000;

/// The modulus and the residue of a class, if one is given.
pub fn class(
    modulus: Option<&Value<'_>>,
    residue: Option<&Value<'_>>,
) -> PyResult<Option<[Natural; 2]>> {
    match (modulus, residue) {
        (None, None) => Ok(None),
        (Some(modulus), Some(residue)) => {
            Ok(Some([natural(1, modulus, "mod")?, natural(0, residue, "residue")?]))
        }
        (Some(_), None) => Err(PyValueError::new_err("mod needs residue, to say which class")),
        (None, Some(_)) => Err(PyValueError::new_err("residue needs mod")),
    }
}

/// All primes of `range`, or those of a class.
#[inline]
pub fn primes(
    range: &Range,
    modulus: Option<&Value<'_>>,
    residue: Option<&Value<'_>>,
) -> PyResult<Query> {
    match class(modulus, residue)? {
        None => Ok(Query::primes(range.numbers())),
        Some([modulus, residue]) => {
            Query::class(range.numbers(), &modulus, &residue).map_err(exception)
        }
    }
}

/// The solutions in `range` of `forms`, which are pairs (a, b).
pub fn solutions(range: &Range, forms: &Value<'_>) -> PyResult<Query> {
    if range.start.is_none() {
        return Err(PyValueError::new_err("start must be at least 0 in a search for forms"));
    }
    let form = |pair: &Value<'_>| {
        let [a, b] = &items(pair, 2, "a form (a, b)")?[..] else {
            return Err(PyValueError::new_err("a form a*n + b is a pair (a, b)"));
        };
        let (a, b) =
            (natural(1, a, "a form's a")?, arguments::integer(b, Fraction::Refused, "a form's b")?);
        let size = natural(0, &b.abs()?, "the size of a form's b")?;
        Ok(if b.lt(0)? { Form::minus(a, size) } else { Form::plus(a, size) })
    };
    let forms: Vec<Form> =
        items(forms, Forms::MOST, "forms")?.iter().map(form).collect::<PyResult<_>>()?;
    Query::solutions(range.numbers(), &forms).map_err(exception)
}

/// The tuplets in `range` with `k` members, or with the offsets in `pattern`; twins if neither is
/// given.
pub fn tuplets(
    range: &Range,
    k: Option<&Value<'_>>,
    pattern: Option<&Value<'_>>,
) -> PyResult<Query> {
    let pattern = match (k, pattern) {
        (None, None) => Pattern::tuplet(2),
        (Some(k), None) => Pattern::tuplet(at_least(2, k, "k")?),
        (None, Some(pattern)) => {
            let offsets = items(pattern, MOST_OFFSETS, "pattern")?;
            let offsets = offsets.iter().map(|offset| at_least(0, offset, "an offset"));
            let offsets: Vec<u64> = offsets.collect::<PyResult<_>>()?;
            return Query::offsets(range.numbers(), &offsets).map_err(exception);
        }
        (Some(_), Some(_)) => return Err(PyValueError::new_err("give k or pattern, not both")),
    };
    Ok(Query::tuplets(range.numbers(), &pattern.map_err(exception)?))
}
