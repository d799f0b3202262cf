//! The functions that take a range.

#![expect(clippy::too_many_arguments, reason = "they are Python's keywords")]

use crate::arguments::{Ends, Range, Value, at_least};
use crate::results::{Items, big_int, in_rows, int, with_type};
use crate::{error::exception, question, work::Threads};
use ::oddprimes::big::{Query, Rows};
use ::oddprimes::{Error, Need, Progress};
use numpy::{PyArray1, PyArrayDescrMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use std::ops::ControlFlow::{Break, Continue};
use support::memory::Claim;

/// The bytes of one class in a dict, with its ints and the table's room to grow.
const BYTES_PER_CLASS: u64 = 125;

/// The results of `query`, which is about `range`, as an array.
fn listed<'py>(
    py: Python<'py>,
    query: Query,
    range: &Range,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (items, threads) = (Items::of(dtype)?, Threads::of(threads)?);
    let last = range.stop.as_ref().map(|stop| stop.checked_sub(1).unwrap_or_default());
    // A range without numbers suits any type that is named.
    let last = last.map(|last| {
        if matches!(items, Items::Integers(_)) { range.last().unwrap_or_default() } else { last }
    });
    last.as_ref().map_or(Ok(()), |last| items.check_holds(last))?;
    if let (Items::Integers(dtype), Some(_)) = (&items, &last)
        && dtype.itemsize() < 8
    {
        let columns = query.columns();
        let halves = PyArray1::from_vec(py, threads.ask(py, query, Need::List, list_of_u32)?);
        return in_rows(with_type(halves.into_any(), dtype)?, columns);
    }
    let estimate = query.estimate(Need::List).map_err(exception)?;
    last.as_ref().map_or(Ok(()), |last| items.check_memory(estimate, last.bits()))?;
    items.array(
        py,
        threads.run_at(py, estimate.pace(), move |progress| query.list(progress))?,
        last,
    )
}

/// The results of a `query` that ends below 2^32, in half the memory of its list.
fn list_of_u32(query: &Query, progress: &Progress) -> Result<Vec<u32>, Error> {
    let (mut list, mut claim) = (Vec::new(), Claim::default());
    claim.make_room(&mut list, query.estimate(Need::List)?.listed())?;
    let append = |rows: &Rows<'_>, (): &mut ()| {
        claim
            .make_room(&mut list, (rows.len() * rows.columns()) as u64)
            .map_or_else(Break, Continue)?;
        list.extend(rows.iter().filter_map(|n| n.to_u128()).map(|n| n as u32));
        Continue(())
    };
    let flow = query.map_slices(progress, |_, ()| {}, append)?;
    flow.break_value().map_or(Ok(list), |error| Err(error.into()))
}

/// count([start,] stop): how many primes p have start <= p < stop.
///
/// A wide range is counted by a formula, without finding its primes: up to 10**24, and by class up
/// to 2**64.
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
    *range, start=None, stop=None, r#mod=None, residue=None, k=None, pattern=None, forms=None, prove=false, threads=None
))]
pub fn count<'py>(
    range: &Bound<'py, PyTuple>,
    start: Option<&Value<'py>>,
    stop: Option<&Value<'py>>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    k: Option<&Value<'py>>,
    pattern: Option<&Value<'py>>,
    forms: Option<&Value<'py>>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Ends { positional: range, start, stop }.closed()?);
    let query = match (r#mod.or(residue), k.or(pattern), forms) {
        (_, None, None) => match (r#mod, residue) {
            (Some(modulus), None) => {
                let query = Query::primes(range.numbers()).proved(prove);
                return count_classes(query, modulus, Threads::of(threads)?);
            }
            _ => question::primes(&range, r#mod, residue)?,
        },
        (None, Some(_), None) => question::tuplets(&range, k, pattern)?,
        (None, None, Some(forms)) => question::solutions(&range, forms)?,
        _ => return Err(PyValueError::new_err("give only one of mod, k, pattern and forms")),
    };
    int(py, Threads::of(threads)?.ask(py, query.proved(prove), Need::Count, Query::count)?)
}

fn count_classes<'py>(
    query: Query,
    modulus: &Value<'py>,
    threads: Threads,
) -> PyResult<Value<'py>> {
    let (py, modulus) = (modulus.py(), at_least(1, modulus, "mod")?);
    let count = move |query: &Query, progress: &_| query.count_classes(modulus, progress);
    let counts = threads.ask(py, query, Need::CountClasses(modulus), count)?;
    support::memory::ensure(BYTES_PER_CLASS * counts.iter().count() as u64).map_err(exception)?;
    let classes = PyDict::new(py);
    for (residue, count) in counts.iter() {
        classes.set_item(int(py, residue.into())?, int(py, count)?)?;
        py.check_signals()?;
    }
    Ok(classes.into_any())
}

/// sum_primes([start,] stop): the exact sum of the primes p with start <= p < stop.
///
/// A wide range below 2**64 is summed by a formula, without finding its primes. With `mod` and
/// `residue`, only that class is sieved and summed.
///
/// >>> sum_primes(10), sum_primes(1e12)
/// (17, 18435588552550705911377)
/// >>> sum_primes(10, 30, mod=4, residue=1)
/// 59
#[pyfunction]
#[pyo3(signature = (*range, start=None, stop=None, r#mod=None, residue=None, prove=false, threads=None))]
pub fn sum_primes<'py>(
    range: &Bound<'py, PyTuple>,
    start: Option<&Value<'py>>,
    stop: Option<&Value<'py>>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    prove: bool,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Ends { positional: range, start, stop }.closed()?);
    let query = question::primes(&range, r#mod, residue)?.proved(prove);
    big_int(py, &Threads::of(threads)?.ask(py, query, Need::Sum, Query::sum)?)
}

/// primes([start,] stop): the primes p with start <= p < stop, as a NumPy array of int64.
///
/// If stop is above 2**63, the array holds Python's ints instead. With `mod` and `residue`, only
/// that class is sieved.
///
/// >>> primes(20)
/// array([ 2,  3,  5,  7, 11, 13, 17, 19])
/// >>> primes(100, mod=10, residue=1).tolist()
/// [11, 31, 41, 61, 71]
///
/// `dtype` asks for any integer type that holds the range, or for `object`.
///
/// >>> primes(2**63, 2**63 + 50, dtype="uint64")
/// array([9223372036854775837], dtype=uint64)
#[pyfunction]
#[pyo3(signature = (*range, start=None, stop=None, r#mod=None, residue=None, prove=false, dtype=None, threads=None))]
pub fn primes<'py>(
    range: &Bound<'py, PyTuple>,
    start: Option<&Value<'py>>,
    stop: Option<&Value<'py>>,
    r#mod: Option<&Value<'py>>,
    residue: Option<&Value<'py>>,
    prove: bool,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Ends { positional: range, start, stop }.closed()?);
    listed(py, question::primes(&range, r#mod, residue)?.proved(prove), &range, dtype, threads)
}

/// tuplets([start,] stop, *, k=2): the prime tuplets with every member in the range, one in each row.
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
#[pyo3(signature = (*range, start=None, stop=None, k=None, pattern=None, prove=false, dtype=None, threads=None))]
pub fn tuplets<'py>(
    range: &Bound<'py, PyTuple>,
    start: Option<&Value<'py>>,
    stop: Option<&Value<'py>>,
    k: Option<&Value<'py>>,
    pattern: Option<&Value<'py>>,
    prove: bool,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Ends { positional: range, start, stop }.closed()?);
    listed(py, question::tuplets(&range, k, pattern)?.proved(prove), &range, dtype, threads)
}

/// search([start,] stop, *, forms=...): the n in the range for which every form a*n + b is prime.
///
/// `forms` has up to 64 pairs (a, b), with a >= 1. The array's type is as for `primes`. These are
/// the Sophie Germain primes, and the middles of twins over six:
///
/// >>> search(50, forms=[(1, 0), (2, 1)]).tolist()
/// [2, 3, 5, 11, 23, 29, 41]
/// >>> search(11, forms=[(6, -1), (6, 1)]).tolist()
/// [1, 2, 3, 5, 7, 10]
///
/// With `first`, there are at most that many results. A single number is then the start, and without
/// a stop the array holds Python's ints only if a result needs them.
///
/// >>> search(1000, forms=[(2**32, 1)], first=2).tolist()
/// [1000, 1003]
#[pyfunction]
#[pyo3(signature = (*range, start=None, stop=None, forms, first=None, prove=false, dtype=None, threads=None))]
pub fn search<'py>(
    range: &Bound<'py, PyTuple>,
    start: Option<&Value<'py>>,
    stop: Option<&Value<'py>>,
    forms: &Value<'py>,
    first: Option<&Value<'py>>,
    prove: bool,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Ends { positional: range, start, stop }.range(first.is_some())?);
    let first = first.map(|first| at_least(0, first, "first")).transpose()?;
    let query = first.into_iter().fold(question::solutions(&range, forms)?, Query::first);
    listed(py, query.proved(prove), &range, dtype, threads)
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
#[pyo3(signature = (*range, start=None, stop=None, min=None, prove=false, dtype=None, threads=None))]
pub fn gaps<'py>(
    range: &Bound<'py, PyTuple>,
    start: Option<&Value<'py>>,
    stop: Option<&Value<'py>>,
    min: Option<&Value<'py>>,
    prove: bool,
    dtype: Option<&Value<'py>>,
    threads: Option<&Value<'py>>,
) -> PyResult<Value<'py>> {
    let (py, range) = (range.py(), Ends { positional: range, start, stop }.closed()?);
    let query = match min {
        Some(min) => Query::gaps(range.numbers(), at_least(0, min, "min")?),
        None => Query::record_gaps(range.numbers()),
    };
    listed(py, query.proved(prove), &range, dtype, threads)
}
