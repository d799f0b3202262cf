//! The functions that take a range.

use crate::arguments::{Range, Value, at_least};
use crate::error::Refusal;
use crate::question::{Question, Sought, tuplet_pattern};
use crate::results::Numbers;
use crate::work::Threads;
use ::oddprimes::survey::{self, Select};
use ::oddprimes::{Progress, forms, front, wide};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use support::span::bounds;

/// Answers a `question` in this `way`.
pub fn ask<T: Send + 'static>(
    py: Python<'_>,
    question: Question,
    threads: Option<&Value<'_>>,
    way: fn(&Question, &Progress) -> Result<T, Refusal>,
) -> PyResult<T> {
    let threads = Threads::of(threads)?;
    if question.is_tiny() {
        return Ok(way(&question, &Progress::new())?);
    }
    threads.run(py, move |progress| way(&question, progress))
}

/// count([start,] stop): how many primes p have start <= p < stop.
///
/// A wide range is counted by a formula, without finding its primes.
///
/// >>> count(100), count(1e12, 1e13)
/// (25, 308457624821)
///
/// With `mod` and `residue`, only the primes of that class count. With `mod` alone, the result is a
/// dict with the count of each class that is coprime to it or holds a prime.
///
/// >>> count(100, mod=4, residue=1)
/// 11
/// >>> count(100, mod=4)
/// {1: 11, 2: 1, 3: 13}
///
/// With `k` or `pattern` it counts what `tuplets` lists, and with `forms` what `search` does.
///
/// >>> count(1e6, k=2), count(1e6, forms=[(1, 0), (2, 1)])
/// (8169, 7746)
#[pyfunction]
#[pyo3(signature = (
    *range, r#mod=None, residue=None, k=None, pattern=None, forms=None, prove=false, threads=None
))]
#[expect(clippy::too_many_arguments, reason = "they are Python's keywords")]
pub fn count<'py>(
    range: &Bound<'py, PyTuple>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    k: Option<&Value<'py>>,
    pattern: Option<&Value<'py>>,
    forms: Option<&Value<'py>>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Range::of(range)?);
    let sought = match (r#mod.or(residue), k.or(pattern), forms) {
        (_, None, None) => match (r#mod, residue) {
            (Some(modulus), None) => {
                return count_classes(range, modulus, prove, Threads::of(threads)?);
            }
            _ => Sought::primes(r#mod, residue)?,
        },
        (None, Some(_), None) => Sought::Tuplets(tuplet_pattern(k, pattern)?),
        (None, None, Some(forms)) => Sought::solutions(forms, range)?,
        _ => return Err(PyValueError::new_err("give only one of mod, k, pattern and forms")),
    };
    let count = ask(py, Question { sought, span: range.span, prove }, threads, Question::count)?;
    Ok(count.into_pyobject(py)?.into_any())
}

fn count_classes<'py>(
    range: Range,
    modulus: &Value<'py>,
    prove: bool,
    threads: Threads,
) -> PyResult<Value<'py>> {
    let (py, modulus) = (modulus.py(), at_least(1, modulus, "mod")?);
    let counts = threads.run(py, move |progress| {
        wide::check_reach(range.span)?;
        Ok(forms::wide::count_classes_as(bounds(range.span), modulus, prove, progress)?)
    })?;
    let classes = PyDict::new(py);
    for (residue, count) in front::shown_classes(&counts) {
        classes.set_item(residue, count)?;
        py.check_signals()?;
    }
    Ok(classes.into_any())
}

/// primes([start,] stop): the primes p with start <= p < stop, as a NumPy array of uint64.
///
/// If stop is above 2**64, the array holds Python's ints instead. With `mod` and `residue`, only
/// that class is sieved.
///
/// >>> primes(20)
/// array([ 2,  3,  5,  7, 11, 13, 17, 19], dtype=uint64)
/// >>> primes(100, mod=10, residue=1).tolist()
/// [11, 31, 41, 61, 71]
#[pyfunction]
#[pyo3(signature = (*range, r#mod=None, residue=None, prove=false, threads=None))]
pub fn primes<'py>(
    range: &Bound<'py, PyTuple>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, span) = (range.py(), Range::of(range)?.span);
    let question = Question { sought: Sought::primes(r#mod, residue)?, span, prove };
    ask(py, question, threads, Question::list)?.into_array(py)
}

/// tuplets([start,] stop): the prime tuplets with every member in the range, one in each row.
///
/// They are twins, unless `k` gives another number of members, from 2 to 12, or `pattern` the
/// members' offsets. For `k`, every admissible shape of the least width counts. The array's type is
/// as for `primes`.
///
/// >>> tuplets(20).tolist()
/// [[3, 5], [5, 7], [11, 13], [17, 19]]
/// >>> tuplets(15, k=3).tolist()
/// [[5, 7, 11], [7, 11, 13]]
/// >>> tuplets(100, 120, pattern=[0, 4]).tolist()
/// [[103, 107], [109, 113]]
#[pyfunction]
#[pyo3(signature = (*range, k=None, pattern=None, prove=false, threads=None))]
pub fn tuplets<'py>(
    range: &Bound<'py, PyTuple>,
    k: Option<&Value<'py>>,
    pattern: Option<&Value<'py>>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, span, pattern) = (range.py(), Range::of(range)?.span, tuplet_pattern(k, pattern)?);
    let members = pattern.member_count();
    let question = Question { sought: Sought::Tuplets(pattern), span, prove };
    ask(py, question, threads, Question::list)?.into_table(py, members)
}

/// search([start,] stop, forms=...): the n in the range for which every form a*n + b is prime.
///
/// `forms` has up to 64 pairs (a, b), with a >= 1. The array's type is as for `primes`. These are
/// the Sophie Germain primes, and the middles of twins over six:
///
/// >>> search(50, forms=[(1, 0), (2, 1)]).tolist()
/// [2, 3, 5, 11, 23, 29, 41]
/// >>> search(11, forms=[(6, -1), (6, 1)]).tolist()
/// [1, 2, 3, 5, 7, 10]
#[pyfunction]
#[pyo3(signature = (*range, forms, prove=false, threads=None))]
pub fn search<'py>(
    range: &Bound<'py, PyTuple>,
    forms: &Value<'py>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Range::of(range)?);
    let question = Question { sought: Sought::solutions(forms, range)?, span: range.span, prove };
    ask(py, question, threads, Question::list)?.into_array(py)
}

/// gaps([start,] stop): rows (size, lower, upper) for gaps between consecutive primes of the range.
///
/// They are the gaps that are larger than all before them in the range; or with `min`, every gap of
/// at least that size. The array's type is as for `primes`.
///
/// >>> gaps(100).tolist()
/// [[1, 2, 3], [2, 3, 5], [4, 7, 11], [6, 23, 29], [8, 89, 97]]
/// >>> gaps(1000, min=18).tolist()
/// [[18, 523, 541], [20, 887, 907]]
#[pyfunction]
#[pyo3(signature = (*range, min=None, prove=false, threads=None))]
pub fn gaps<'py>(
    range: &Bound<'py, PyTuple>,
    min: Option<&Value<'py>>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, span) = (range.py(), Range::of(range)?.span);
    let select =
        min.map_or(Ok(Select::Records), |min| at_least(0, min, "min").map(Select::AtLeast))?;
    let rows = Threads::of(threads)?.run(py, move |progress| {
        let mut rows = Numbers::up_to(span.map_or(0, |span| span.high));
        let flow = survey::wide::for_each_gap_as(bounds(span), select, prove, progress, |gap| {
            rows.extend([gap.size(), gap.lower, gap.upper].into_iter())
        })?;
        rows.unless_broken(flow)
    })?;
    rows.into_table(py, 3)
}
